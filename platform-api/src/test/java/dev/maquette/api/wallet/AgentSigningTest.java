package dev.maquette.api.wallet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestWallet;
import dev.maquette.domain.action.LogCheck;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.signing.PersonalMessages;
import dev.maquette.domain.signing.Signer;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Credentials;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class AgentSigningTest {
    private static final String ACTIONS = "/api/agent-actions";

    private final TestAgent agent = TestAgent.thatReplies(FakeReply.says("Hello."));
    private final Client owner = agent.owner();
    private final String path = agent.path() + "/wallet";
    private final TestWallet wallet = TestWallet.ethereum();

    private Answer link(TestWallet who) {
        return owner.post(path, who.consent(owner, agent.path()));
    }

    private Answer sign(Map<String, Object> body) {
        return owner.post(agent.path() + "/sign", body);
    }

    private String actionText(String salt) {
        return "Maquette action\nAgent: " + agent.id() + "\nType: speak\nSkill: \nPayload: "
                + Tokens.hash(salt + "\nkim\n{\"text\":\"Hi\"}");
    }

    private Map<String, Object> actionBy(TestWallet who) {
        String salt = UUID.randomUUID().toString();
        return new HashMap<>(Map.of(
                "agent_id", agent.id(),
                "type", "speak",
                "subject", "kim",
                "payload", Map.of("text", "Hi"),
                "salt", salt,
                "signature", who.sign(actionText(salt)),
                "signer_address", who.address()));
    }

    private Answer changed(String name, Object value) {
        Map<String, Object> action = actionBy(wallet);
        action.put(name, value);
        return owner.post(ACTIONS, action);
    }

    private List<String> export() {
        return owner.get(ACTIONS + "/export?agent_id=" + agent.id())
                .body()
                .lines()
                .toList();
    }

    private Map<Signer, Long> signers() {
        LogCheck check = new LogCheck();
        export().forEach(check::read);
        return check.finish().signed();
    }

    @Test
    void theErrorForAWrongLinkEndsWithTheTextToSign() {
        String error = owner.post(path, Map.of("address", wallet.address(), "signature", wallet.sign("Hi")))
                .invalid("signature")
                .text("/error");
        String text = error.substring(error.indexOf('\n') + 1);
        assertThat(text).contains(TestServer.get().url(), agent.id(), wallet.address());
        Answer linked = owner.post(path, Map.of("address", wallet.address(), "signature", wallet.sign(text)));
        assertThat(linked.expect(200).text("/ok")).isEqualTo("true");
        assertThat(linked.text("/wallet_address")).isEqualTo(wallet.address());
    }

    @Test
    void aConsentLinksOneAgentOnce() {
        Map<String, Object> consent = wallet.consent(owner, agent.path());
        owner.post(TestAgent.of(owner, Map.of()).path() + "/wallet", consent).invalid("signature");
        assertThat(AtOnce.send(4, index -> owner.post(path, consent)))
                .extracting(Answer::status)
                .containsOnlyOnce(200);
        String ownKey = owner.get(path).text("/signing_address");

        owner.delete(path).expect(200);
        owner.post(path, consent).invalid("signature");
        assertThat(owner.get(path).json().get("wallet_address").isNull()).isTrue();
        assertThat(link(wallet).expect(200).text("/signing_address")).isEqualTo(ownKey);
    }

    @Test
    void anAgentHasOneKeyWhichIsSealed() {
        List<Answer> answers = AtOnce.send(
                6, index -> sign(Map.of("message", "Grüße " + index)).expect(200));
        String address = owner.get(path).text("/signing_address");
        for (int index = 0; index < 6; index++) {
            assertThat(PersonalMessages.signerOf(
                            ("Grüße " + index).getBytes(UTF_8),
                            answers.get(index).text("/signature")))
                    .contains(address);
        }
        byte[] sealed = TestServer.get()
                .owner()
                .sql("select sealed_key from agent_wallet where agent_id = ?")
                .param(agent.id())
                .query((row, number) -> row.getBytes(1))
                .single();
        String secret = HexFormat.of()
                .formatHex(TestServer.get()
                        .bean(SecretKeys.class)
                        .vault("agent key\n" + agent.id())
                        .open(sealed));
        assertThat(Credentials.create(secret).getAddress()).isEqualToIgnoringCase(address);
        assertThat(HexFormat.of().formatHex(sealed)).doesNotContain(secret);
        assertThat(owner.get("/api/workspaces/" + owner.workspaceId() + "/audit?action=agent.message_signed")
                        .json()
                        .findValuesAsString("note"))
                .contains(answers.getFirst().text("/message_hash"));
    }

    @Test
    void onlyPersonalMessagesAreSigned() {
        assertThat(sign(Map.of("message", "0x4869", "encoding", "hex")).text("/signature"))
                .isEqualTo(sign(Map.of("message", "Hi")).text("/signature"))
                .isNotEqualTo(sign(Map.of("message", "0x4869")).text("/signature"));
        sign(Map.of("hash", "0x" + "ab".repeat(32))).invalid("message");
        sign(Map.of("message", Map.of("domain", Map.of(), "primaryType", "Permit")))
                .invalid("message");
        sign(Map.of("message", "0x" + "ab".repeat(32), "encoding", "hash")).invalid("encoding");
        sign(Map.of("message", "0xabc", "encoding", "hex")).invalid("message");
        sign(Map.of("message", "")).invalid("message");
        sign(Map.of("message", "é".repeat(8193))).invalid("message");
    }

    @Test
    void theAgentsOwnActionsAreSignedAndNobodyElseCanHaveOneSigned() {
        agent.chat("Hi").conversation();
        JsonNode spoken = agent.actions().get(0);
        String address = owner.get(path).text("/signing_address");
        String text = spoken.get("signed_message").asString();
        assertThat(PersonalMessages.signerOf(
                        text.getBytes(UTF_8), spoken.get("signature").asString()))
                .contains(address);

        sign(Map.of("message", actionText("s"))).invalid("message");
        sign(Map.of("message", "0x" + HexFormat.of().formatHex(text.getBytes(UTF_8)), "encoding", "hex"))
                .invalid("message");
        owner.post(ACTIONS, Map.of("agent_id", agent.id(), "type", "speak")).expect(201);
        assertThat(agent.actions().at("/0/signature").isNull()).isTrue();
        assertThat(signers()).isEqualTo(Map.of(new Signer(address, null), 1L));
    }

    @Test
    void aSignatureMustBeTheLinkedWalletsAndCoverTheWholeAction() {
        owner.post(ACTIONS, actionBy(wallet)).invalid("signature");
        link(wallet).expect(200);
        owner.post(ACTIONS, actionBy(TestWallet.ethereum())).invalid("signer_address");
        changed("type", "wave").invalid("signature");
        changed("subject", "lee").invalid("signature");
        changed("source_skill", "greeting").invalid("signature");
        changed("payload", Map.of("text", "Bye")).invalid("signature");
        changed("signature", null).invalid("signature");
        assertThat(changed("salt", null).text("/error")).endsWith("\n" + actionText(""));
        assertThat(changed("salt", "s".repeat(16)).text("/error")).endsWith("\n" + actionText("s".repeat(16)));
        assertThat(agent.actions()).isEmpty();
        changed("signer_address", null).expect(201);
        Map<String, Object> unsalted = actionBy(wallet);
        unsalted.remove("salt");
        unsalted.put("signature", wallet.sign(actionText("")));
        owner.post(ACTIONS, unsalted).expect(201);
        assertThat(signers()).isEqualTo(Map.of(new Signer(wallet.address(), null), 2L));
    }

    @Test
    void aSignedActionIsLoggedOnceAndOutlivesErasureAndUnlinking() {
        link(wallet).expect(200);
        Map<String, Object> action = actionBy(wallet);
        assertThat(AtOnce.send(4, index -> owner.post(ACTIONS, action)))
                .extracting(Answer::status)
                .containsExactlyInAnyOrder(201, 409, 409, 409);
        owner.delete(agent.path() + "/subject?subject=kim").expect(200);
        owner.post(ACTIONS, action).refused(409, "CONFLICT");
        owner.delete(path).expect(200);
        owner.post(ACTIONS, actionBy(wallet)).invalid("signature");
        assertThat(export().getFirst()).doesNotContain("\"kim\"", (String) action.get("salt"));
        assertThat(signers()).isEqualTo(Map.of(new Signer(wallet.address(), null), 1L));
    }

    @Test
    void aContractWalletSignsActionsOnItsChain() {
        TestWallet contract = wallet.contract();
        link(contract.claiming(contract.address(), 1)).invalid("signature");
        assertThat(link(contract).expect(200).text("/chain_id")).isEqualTo("31337");
        owner.post(ACTIONS, actionBy(TestWallet.ethereum().claiming(contract.address(), TestChain.ID)))
                .invalid("signature");
        owner.post(ACTIONS, actionBy(contract)).expect(201);
        assertThat(signers()).isEqualTo(Map.of(new Signer(contract.address(), TestChain.ID), 1L));
    }

    @Test
    void anActionThatWasChangedAndHashedAnewFailsByItsSignature() {
        link(wallet).expect(200);
        owner.post(ACTIONS, actionBy(wallet)).expect(201);
        ObjectNode line = Json.readObject(export().getFirst()).put("type", "wave");
        long millis = Instant.parse(line.get("created_at").asString()).toEpochMilli();
        String hashed = Stream.of(
                        "previous_hash sequence id agent_id type source_skill signature signer_address".split(" "))
                .map(name -> line.get(name).isNull() ? "" : line.get(name).asString())
                .collect(Collectors.joining("\n"));
        line.put(
                "hash",
                Tokens.hash(
                        hashed + "\n" + millis + "\n" + line.get("payload_hash").asString()));
        assertThatThrownBy(() -> new LogCheck().read(line.toString())).hasMessageContaining("not its signer's");
        assertThatThrownBy(
                        () -> new LogCheck().read(line.put("signer_chain_id", 1).toString()))
                .hasMessageContaining("hash does not match");
    }
}
