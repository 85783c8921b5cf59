package dev.maquette.api.identity;

import static dev.maquette.api.identity.Registrant.CONFIRM;
import static dev.maquette.api.identity.Registrant.PREPARE;
import static dev.maquette.api.testing.TestChain.IDENTITY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestWallet;
import dev.maquette.domain.identity.PublishedFiles;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.web3j.abi.datatypes.Bool;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.utils.Numeric;
import tools.jackson.databind.JsonNode;

/** The two steps of registering, on a real chain, by an instance that serves the files itself. */
class RegistrationTest {
    private final TestChain chain = TestChain.get();
    private final Client stranger = Client.anonymous();

    @Test
    void publishesAFileWhoseEveryLinkWorksAndThatHoldsNoSecret() {
        Registrant aria = Registrant.make(
                "visibility",
                "private",
                "avatar_id",
                "avtr_starter",
                "description",
                "A <b>guide</b>",
                "manifest",
                Map.of("brain", Map.of("instructions", "The password is tulip")));
        Answer prepared = aria.prepare().expect(200);

        assertThat(List.of(prepared.text("/action"), prepared.text("/storage"))).containsExactly("register", "hosted");
        assertThat(prepared.json().get("transaction").propertyNames()).containsExactly("to", "data");
        assertThat(prepared.body()).doesNotContain("tulip", "token=");
        JsonNode file = stranger.get(prepared.text("/agent_uri")).expect(200).json();
        assertThat(file).isEqualTo(prepared.json().get("manifest"));
        assertThat(file.get("type").asString()).endsWith("eip-8004#registration-v1");
        assertThat(file.get("services").findValuesAsString("name")).containsExactly("web", "MCP", "avatar");
        assertThat(stranger.get(file.at("/services/0/endpoint").asString())
                        .expect(200)
                        .body())
                .contains("<h1>Aria</h1>", "A &lt;b&gt;guide");
        stranger.post(file.at("/services/1/endpoint").asString(), Map.of()).expect(401);
        assertThat(stranger.get(file.at("/services/2/endpoint").asString())
                        .expect(200)
                        .bytes())
                .isEqualTo(stranger.get("/api/avatars/avtr_starter/model.glb").bytes());
        assertThat(Models.coverage(Models.picture(stranger.get(file.get("image").asString()))))
                .isGreaterThan(0.05);
        assertThat(aria.prepare().body()).isEqualTo(prepared.body());
    }

    @Test
    void confirmsOnceHoweverOftenItIsAsked() {
        Registrant aria = Registrant.make();
        Answer prepared = aria.prepare();
        String hash = aria.send(prepared);

        List<Answer> answers = AtOnce.send(4, index -> aria.confirm(hash));

        assertThat(answers)
                .extracting(answer -> answer.expect(200).body())
                .containsOnly(answers.getFirst().body());
        JsonNode confirmed = answers.getFirst().json();
        JsonNode agent = stranger.get(aria.path()).json();
        assertThat(agent.get("chain_id").asLong()).isEqualTo(TestChain.ID);
        assertThat(agent.get("chain_agent_id"))
                .isEqualTo(confirmed.get("chain_agent_id"))
                .isEqualTo(confirmed.at("/agent/chain_agent_id"));
        assertThat(agent.get("creator_address").asString()).isEqualTo(aria.wallet());
        assertThat(TestServer.get()
                        .owner()
                        .sql("select action from audit_event where target_id = ? order by id")
                        .param(aria.agentId())
                        .query(String.class)
                        .list())
                .containsExactly("agent.created", "agent.published", "agent.registered");

        Answer file = stranger.get(prepared.text("/agent_uri"));
        assertThat(file.json().get("registrations"))
                .hasToString("[{\"agentId\":" + agent.get("chain_agent_id") + ",\"agentRegistry\":\"eip155:31337:"
                        + IDENTITY + "\"}]");
        assertThat(TestServer.get().bean(PublishedFiles.class).read(prepared.text("/agent_uri")))
                .contains(file.bytes());
        assertThat(stranger.get("/a/" + aria.agentId()).expect(302).header("Location"))
                .isEqualTo(confirmed.get("url").asString());
        assertThat(aria.prepare().text("/action")).isEqualTo("none");
    }

    @Test
    void takesTheOverviewsSpellingsAndTheOnlyChain() {
        Registrant aria = Registrant.make();
        String hash = aria.send(aria.client().post(PREPARE, Map.of("agentId", aria.agentId())));

        aria.client()
                .key("agents:write")
                .post(
                        CONFIRM,
                        Map.of(
                                "agentId",
                                aria.agentId(),
                                "txHash",
                                "0x" + hash.substring(2).toUpperCase(Locale.ROOT)))
                .expect(200);
        assertThat(aria.claimsAToken()).isTrue();
    }

    @Test
    void refusesSomeoneElsesTransactionEvenWithTheirAddressNamed() {
        Registrant victim = Registrant.make();
        Registrant thief = Registrant.make();
        String hash = victim.send(victim.prepare());

        thief.confirm(hash).refused(409, "CONFLICT");
        thief.prepare("owner_address", victim.wallet()).expect(200);
        assertThat(thief.confirm(hash).invalid("tx_hash").body()).contains("another URI");
        new Registrant(thief.client(), thief.wallet(), victim.agentId())
                .confirm(hash)
                .refused(404, "AGENT_NOT_FOUND");
        new Registrant(thief.client(), thief.wallet(), victim.agentId())
                .prepare()
                .refused(404, "AGENT_NOT_FOUND");

        assertThat(thief.claimsAToken()).isFalse();
        victim.confirm(hash).expect(200);
    }

    @Test
    void refusesAFrontRunnersTokenWithTheSameUri() {
        Registrant aria = Registrant.make();
        Answer prepared = aria.prepare();
        String copied = Registrant.sendFrom(TestChain.newAddress(), prepared);
        String own = aria.send(prepared);

        aria.confirm(copied).refused(403, "FORBIDDEN");
        long id = aria.confirm(own).expect(200).json().get("chain_agent_id").asLong();

        stranger.get(Registrant.token(id - 1) + "/agent").refused(404, "AGENT_NOT_FOUND");
        assertThat(stranger.get(Registrant.token(id) + "/agent").text("/id")).isEqualTo(aria.agentId());
    }

    @Test
    void refusesALookAlikeEventARevertAndAnotherUri() {
        Registrant aria = Registrant.make();
        Answer prepared = aria.prepare();
        String uri = prepared.text("/agent_uri");
        // The token is real, so only the event's contract is wrong.
        long real = chain.register(aria.wallet(), uri);

        String pretended = chain.send(
                aria.wallet(), chain.deploy("LookAlike"), TestChain.encode("pretend", real, uri, aria.wallet()));
        assertThat(aria.confirm(pretended).invalid("tx_hash").body()).contains("neither registered");
        String reverted = chain.send(TestChain.newAddress(), IDENTITY, TestChain.encode("setAgentURI", real, uri));
        assertThat(aria.confirm(reverted).invalid("tx_hash").body()).contains("reverted");
        String other = chain.send(aria.wallet(), IDENTITY, TestChain.encode("register", uri + "\0"));
        assertThat(aria.confirm(other).invalid("tx_hash").body()).contains("another URI");

        assertThat(aria.claimsAToken()).isFalse();
    }

    @Test
    void asksForARetryWhileNoBlockHasTheTransaction() {
        Registrant aria = Registrant.make();
        aria.prepare().expect(200);

        assertThat(aria.confirm("0x" + "ab".repeat(32))
                        .refused(409, "TRANSACTION_PENDING")
                        .header("Retry-After"))
                .isEqualTo("2");
    }

    @Test
    void takesAMissingTokenForBurnedOnlyOnceEveryNodeMustKnowOfIt() {
        Registrant aria = Registrant.make();
        String hash = aria.send(aria.prepare());
        chain.write(aria.wallet(), IDENTITY, "burn", minted(hash));

        aria.confirm(hash).refused(409, "TRANSACTION_PENDING");
        chain.rpc("anvil_mine", 2, 60);
        assertThat(aria.confirm(hash).refused(409, "CONFLICT").body()).contains("burned");
    }

    @Test
    void goesByTheOwnerAndNotTheSenderOfASmartAccount() {
        TestWallet key = TestWallet.ethereum();
        TestWallet account = key.contract();
        Registrant aria = Registrant.of(account.signIn(), account.address());
        DynamicBytes call =
                new DynamicBytes(Numeric.hexStringToByteArray(aria.prepare().text("/transaction/data")));

        String hash = chain.send(key.address(), account.address(), TestChain.encode("execute", IDENTITY, call));

        assertThat(aria.confirm(hash).expect(200).text("/owner_address")).isEqualTo(account.address());
    }

    @Test
    void takesAnUnlinkedWalletOnlyOnceItIsNamed() {
        Registrant aria = Registrant.of(Client.register(), TestChain.newAddress());
        String hash = aria.send(aria.prepare());
        aria.confirm(hash).refused(403, "FORBIDDEN");

        Answer named = aria.prepare("ownerAddress", aria.wallet().toLowerCase(Locale.ROOT));

        assertThat(named.text("/transaction/from")).isEqualTo(aria.wallet());
        aria.confirm(hash).expect(200);
    }

    @Test
    void takesTheAgentsOwnWalletAndLeadsToItsOwnPicture() {
        TestWallet wallet = TestWallet.ethereum();
        Registrant aria = Registrant.of(Client.register(), wallet.address());
        aria.client()
                .post(aria.path() + "/wallet", wallet.consent(aria.client(), aria.path()))
                .expect(200);

        String token = Registrant.token(aria.register());

        String picture = stranger.get(token + "/image").expect(302).header("Location");
        assertThat(stranger.get(token + "/card").text("/thumbnail_url")).isEqualTo(picture);
        stranger.get(picture).expect(200);
        Answer beyond = aria.client().get(aria.path() + "/registrations?offset=1");
        assertThat(beyond.body()).isEqualTo("{\"registrations\":[],\"total\":1,\"limit\":20,\"offset\":1}");
    }

    @Test
    void tiesNoAgentToAnAddressThatWasOnlySentTheToken() {
        Registrant liar = Registrant.make();
        String famous = TestChain.newAddress();
        Answer prepared = liar.prepare("owner_address", famous);
        String minted = liar.send(prepared);
        long id = minted(minted);
        String pointed =
                chain.send(liar.wallet(), IDENTITY, TestChain.encode("setAgentURI", id, prepared.text("/agent_uri")));
        chain.write(liar.wallet(), IDENTITY, "transferFrom", liar.wallet(), famous, id);

        liar.confirm(minted).refused(409, "CONFLICT");
        liar.confirm(pointed).refused(403, "FORBIDDEN");
        assertThat(stranger.get("/api/agents/by-address/" + famous).body()).isEqualTo("[]");
    }

    @Test
    void updatesItsTokenThroughTheSameRoutesAndTakesNoSecond() {
        Registrant aria = Registrant.make();
        Answer first = aria.prepare();
        long id = aria.confirm(aria.send(first)).json().get("chain_agent_id").asLong();
        aria.confirm(aria.send(first)).refused(409, "CONFLICT");
        aria.prepare("chain_agent_id", id + 1).refused(409, "CONFLICT");
        aria.client().patch(aria.path(), Map.of("name", "Aria II")).expect(200);
        assertThat(stranger.get(first.text("/agent_uri")).text("/name")).isEqualTo("Aria");
        String operator = TestChain.newAddress();
        chain.write(aria.wallet(), IDENTITY, "setApprovalForAll", operator, new Bool(true));

        Answer update = aria.prepare();
        Answer confirmed = aria.confirm(Registrant.sendFrom(operator, update)).expect(200);

        assertThat(List.of(update.text("/action"), update.text("/transaction/from")))
                .containsExactly("update", aria.wallet());
        assertThat(confirmed.json().get("chain_agent_id").asLong()).isEqualTo(id);
        assertThat(stranger.get(confirmed.text("/agent_uri")).text("/name")).isEqualTo("Aria II");
    }

    @Test
    void givesATokenToOneAgentAtATime() {
        Registrant first = Registrant.make();
        long id = first.register();
        Registrant second = Registrant.of(Client.register(), first.wallet());
        second.prepare("chain_agent_id", id).refused(403, "FORBIDDEN");
        second.prepare("chain_agent_id", id + 1000).invalid("chain_agent_id");

        second.confirm(second.send(second.prepare("chain_agent_id", id, "owner_address", first.wallet())))
                .expect(200);

        assertThat(first.claimsAToken()).isFalse();
        assertThat(stranger.get(Registrant.token(id) + "/agent").text("/id")).isEqualTo(second.agentId());
    }

    @Test
    void keepsTheTokensFileWhenOldOnesAreDropped() {
        Registrant aria = Registrant.make();
        aria.register();
        String named = aria.prepare().text("/agent_uri");
        List<String> later = IntStream.range(0, 21)
                .mapToObj(edition -> {
                    aria.client()
                            .patch(aria.path(), Map.of("name", "Aria " + edition))
                            .expect(200);
                    return aria.prepare().text("/agent_uri");
                })
                .toList();

        stranger.get(named).expect(200);
        stranger.get(later.get(0)).refused(404, "NOT_FOUND");
        stranger.get(later.get(1)).expect(200);
    }

    @Test
    void publishesOnlyWithLicenceRightsAndRoomAndUntilTheAgentIsDeleted() {
        Client owner = Client.register();
        String avatar = Models.ready(owner, Models.restricted());
        Registrant aria =
                Registrant.of(owner, TestChain.newAddress(), "visibility", "private", "avatar_id", Models.idOf(avatar));
        aria.prepare().refused(409, "LICENSE_RESTRICTED");
        new Registrant(owner.key("agents:write"), aria.wallet(), aria.agentId())
                .prepare("acknowledge_license", true)
                .refused(403, "FORBIDDEN");
        TestServer.get().limit(owner.workspaceId(), "max_storage_bytes = 100");
        aria.prepare("acknowledge_license", true).refused(403, "PLAN_LIMIT");
        stranger.get("/a/" + aria.agentId()).expect(404);
        TestServer.get().limit(owner.workspaceId(), "max_storage_bytes = 100000000");

        Answer prepared = aria.prepare("acknowledge_license", true).expect(200);
        owner.delete(avatar).expect(200);

        List<String> links =
                List.of("/agent_uri", "/manifest/image", "/manifest/body/uri", "/manifest/services/0/endpoint");
        links.forEach(link -> stranger.get(prepared.text(link)).expect(200));
        owner.delete(aria.path()).expect(200);
        links.forEach(link -> stranger.get(prepared.text(link)).expect(404));
    }

    @Test
    void namesTheFaultOfBadInput() {
        Registrant aria = Registrant.make();
        aria.prepare("chain_id", 5).refused(400, "CHAIN_NOT_SUPPORTED");
        aria.prepare("owner_address", "0x12").invalid("owner_address");
        aria.prepare("chain_agent_id", -1).invalid("chain_agent_id");
        aria.client().post(PREPARE, Map.of()).invalid("agent_id");
        aria.confirm("0x12").invalid("tx_hash");
        stranger.get(aria.path() + "/published/x.json").refused(404, "NOT_FOUND");
    }

    private long minted(String hash) {
        return Long.decode(chain.rpc("eth_getTransactionReceipt", hash)
                .at("/logs/0/topics/3")
                .asString());
    }
}
