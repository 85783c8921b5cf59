package dev.maquette.api.identity;

import static dev.maquette.api.testing.TestChain.ENS_REGISTRY;
import static dev.maquette.api.testing.TestChain.IDENTITY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestWallet;
import dev.maquette.api.testing.WebhookReceiver;
import dev.maquette.domain.registry.TokenChanged;
import dev.maquette.domain.sweep.Sweeps;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.event.ApplicationEventMulticaster;
import org.web3j.abi.datatypes.DynamicBytes;
import tools.jackson.databind.JsonNode;

/** Finding agents by a token, an address or a name, and ceasing to once the chain has moved on. */
class ResolvingTest {
    private final TestChain chain = TestChain.get();
    private final TestServer server = TestServer.get();
    private final Client stranger = Client.anonymous();

    @Test
    void anAddressGivesOnlyWhatItsOwnerHasTiedToItInPublic() {
        TestWallet wallet = TestWallet.ethereum();
        Client owner = wallet.signIn();
        Registrant untied = Registrant.of(owner, wallet.address());
        Registrant hidden = Registrant.of(owner, wallet.address(), "visibility", "private");
        Registrant unlisted = Registrant.of(
                owner,
                wallet.address(),
                "visibility",
                "unlisted",
                "manifest",
                Map.of("brain", Map.of("instructions", "tulip")));
        Registrant linked = Registrant.of(owner, wallet.address());
        Registrant linkedUnlisted = Registrant.of(owner, wallet.address(), "visibility", "unlisted");
        untied.prepare().expect(200);
        long hiddenId = hidden.register();
        unlisted.register();
        for (Registrant agent : List.of(linked, linkedUnlisted, hidden)) {
            owner.post(agent.path() + "/wallet", wallet.consent(owner, agent.path()))
                    .expect(200);
        }

        Answer found = owner.get("/api/agents/by-address/" + wallet.address().toLowerCase(Locale.ROOT))
                .expect(200);

        assertThat(found.json().findValuesAsString("id")).containsExactly(linked.agentId(), unlisted.agentId());
        assertThat(found.text("/0/wallet_address")).isEqualTo(wallet.address());
        assertThat(found.body()).doesNotContain("tulip");
        stranger.get(Registrant.token(hiddenId) + "/agent").refused(404, "AGENT_NOT_FOUND");
        stranger.get("/api/agents/by-address/0x12").invalid("address");
        stranger.get("/api/erc8004/31337/-1/agent").invalid("agentId");
        stranger.get("/api/erc8004/5/1/agent").refused(400, "CHAIN_NOT_SUPPORTED");
    }

    @Test
    void aPassportTellsStrangersThePrivateAgentsTokenAndOtherWidgetsDoNot() {
        Registrant aria = Registrant.make("visibility", "private", "avatar_id", "avtr_starter");
        long id = aria.register();

        JsonNode passport = widget(aria, "passport");

        assertThat(passport.at("/agent/chain_agent_id").asLong(-1)).isEqualTo(id);
        assertThat(passport.at("/agent/creator_address").asString()).isEqualTo(aria.wallet());
        assertThat(widget(aria, "turntable").toString()).doesNotContain(aria.wallet());
    }

    @Test
    void aTransferEndsTheClaimAsSoonAsAnyoneAsks() {
        Registrant aria = Registrant.make();
        long id = aria.register();
        assertThat(listed()).contains(id);

        chain.write(aria.wallet(), IDENTITY, "transferFrom", aria.wallet(), TestChain.newAddress(), id);

        assertThat(stranger.get("/api/agents/by-address/" + aria.wallet()).body())
                .isEqualTo("[]");
        stranger.get(Registrant.token(id) + "/agent").refused(404, "AGENT_NOT_FOUND");
        assertThat(aria.claimsAToken()).isFalse();
        assertThat(listed()).doesNotContain(id);
        assertThat(aria.prepare().text("/action")).isEqualTo("register");
    }

    @Test
    void theCrawlersWordEndsTheClaimToABurnedTokenAndWebhooksHearOfBoth() {
        WebhookReceiver receiver = new WebhookReceiver();
        Registrant aria = Registrant.make();
        aria.client()
                .post(
                        "/api/webhooks",
                        Map.of("url", receiver.url(), "events", List.of("agent.registered", "agent.unregistered")))
                .expect(201);
        long id = aria.register();
        JsonNode registered = receiver.next().json();

        TestServer.CLOCK.advance(Duration.ofMinutes(1));
        chain.write(aria.wallet(), IDENTITY, "burn", id);
        server.bean(ApplicationEventMulticaster.class)
                .multicastEvent(
                        new PayloadApplicationEvent<>(this, new TokenChanged(TestChain.ID, BigInteger.valueOf(id))));

        assertThat(aria.claimsAToken()).isFalse();
        JsonNode unregistered = receiver.next().json();
        assertThat(List.of(
                        registered.get("type").asString(),
                        unregistered.get("type").asString()))
                .containsExactly("agent.registered", "agent.unregistered");
        assertThat(unregistered.get("data")).isEqualTo(registered.get("data"));
        assertThat(registered.at("/data/chain_agent_id").asLong(-1)).isEqualTo(id);
    }

    @Test
    void theSweepFollowsAReorganisationBothWays() {
        Registrant aria = Registrant.make();
        Answer prepared = aria.prepare();
        String before = chain.snapshot();
        long id = aria.confirm(aria.send(prepared)).json().get("chain_agent_id").asLong();

        chain.revert(before);
        before = chain.snapshot();
        // The same owner gets the same id, so only the URI tells.
        assertThat(chain.register(aria.wallet(), "ipfs://other")).isEqualTo(id);
        sweep();
        assertThat(aria.claimsAToken()).isFalse();

        chain.revert(before);
        aria.send(prepared);
        sweep();
        assertThat(aria.claimsAToken()).isTrue();
        assertThat(aria.client().get(aria.path() + "/registrations").text("/registrations/0/agent_uri"))
                .isEqualTo(prepared.text("/agent_uri"));
    }

    @Test
    void aNodeThatHasNotSeenANewTokenYetEndsNoClaim() {
        Registrant aria = Registrant.make();
        String before = chain.snapshot();
        long id = aria.register();
        chain.revert(before);

        stranger.get(Registrant.token(id) + "/agent").expect(200);
        sweep();
        assertThat(aria.claimsAToken()).isFalse();
    }

    @Test
    void aTokenThatIsTakenDownAnswersOnNoRoute() {
        long id = Registrant.make("avatar_id", "avtr_starter").register();
        List<String> paths = Stream.of("", "/card", "/agent", "/reputation", "/validations")
                .map(route -> Registrant.token(id) + route)
                .toList();
        paths.forEach(path -> stranger.get(path).expect(200));

        server.owner()
                .sql("insert into chain_takedown values (?, ?, null, now())")
                .params(TestChain.ID, id)
                .update();

        paths.forEach(path -> stranger.get(path).refused(404, "AGENT_NOT_FOUND"));
        server.owner()
                .sql("delete from chain_takedown where agent_id = ?")
                .param(id)
                .update();
    }

    @Test
    void aDeletedAgentLeavesTheDomainsList() {
        Registrant aria = Registrant.make();
        long id = aria.register();
        Answer list = stranger.get("/.well-known/agent-registration.json").expect(200);
        assertThat(list.body())
                .contains("{\"agentId\":" + id + ",\"agentRegistry\":\"eip155:31337:" + IDENTITY + "\"}");
        assertThat(list.header("Access-Control-Allow-Origin")).isEqualTo("*");

        aria.client().delete(aria.path()).expect(200);

        assertThat(listed()).doesNotContain(id);
    }

    @Test
    void anEnsNameIsNormalisedAndLeadsToItsAddressesAgent() {
        Registrant aria = Registrant.make();
        aria.register();
        chain.name(aria.wallet(), "zoë.eth");
        chain.name(TestChain.newAddress(), "idle.eth");

        assertThat(stranger.get("/api/agents/ens/ZOE%CC%88.eth").expect(200).text("/id"))
                .isEqualTo(aria.agentId());
        for (String name : List.of("idle.eth", "nobody.eth", "sub.zo%C3%AB.eth")) {
            stranger.get("/api/agents/ens/" + name).refused(404, "AGENT_NOT_FOUND");
        }
        // The second has a Cyrillic letter among Latin ones.
        for (String name : List.of(
                "a..eth", "%D0%B0ria.eth", "eth", "a%20b.eth", "a".repeat(300) + ".eth", "a.".repeat(10) + "eth")) {
            stranger.get("/api/agents/ens/" + name).invalid("name");
        }
    }

    @Test
    void aWildcardResolverIsAskedButItsUrlIsNotFollowed() {
        WebhookReceiver gateway = new WebhookReceiver();
        Registrant aria = Registrant.make();
        aria.register();
        DynamicBytes known = new DynamicBytes("\4aria\4wild\3eth\0".getBytes(UTF_8));
        String resolver = chain.deploy("WildcardResolver", known, aria.wallet(), gateway.url());
        chain.write(aria.wallet(), ENS_REGISTRY, "setResolver", TestChain.node("wild.eth"), resolver);

        assertThat(stranger.get("/api/agents/ens/aria.wild.eth").expect(200).text("/id"))
                .isEqualTo(aria.agentId());
        stranger.get("/api/agents/ens/other.wild.eth").refused(404, "AGENT_NOT_FOUND");
        assertThat(gateway.hasMore()).isFalse();
    }

    private void sweep() {
        TestServer.CLOCK.advance(Duration.ofMinutes(5));
        server.bean(Sweeps.class).run();
    }

    private List<Long> listed() {
        return stranger.get("/.well-known/agent-registration.json").json().findValues("agentId").stream()
                .map(JsonNode::asLong)
                .toList();
    }

    private JsonNode widget(Registrant of, String type) {
        Map<String, String> widget =
                Map.of("type", type, "name", "Card", "agent_id", of.agentId(), "visibility", "public");
        return stranger.get("/api/widgets/"
                        + of.client().post("/api/widgets", widget).expect(201).text("/id"))
                .expect(200)
                .json();
    }
}
