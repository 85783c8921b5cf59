package dev.maquette.api.identity;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestWallet;
import java.util.HashMap;
import java.util.Map;

/** An account that a wallet opened, and one of its agents. */
record Registrant(Client client, String wallet, String agentId) {
    static final String PREPARE = "/api/agents/register-prep";
    static final String CONFIRM = "/api/agents/register-confirm";

    /** Makes one with a public agent, which has more members as names and values in turn. */
    static Registrant make(Object... members) {
        TestChain.get();
        TestWallet wallet = TestWallet.ethereum();
        return of(wallet.signIn(), wallet.address(), members);
    }

    static Registrant of(Client client, String wallet, Object... members) {
        Map<String, Object> agent = with(Map.of("name", "Aria", "visibility", "public"), members);
        return new Registrant(
                client, wallet, client.post("/api/agents", agent).expect(201).text("/id"));
    }

    String path() {
        return "/api/agents/" + agentId;
    }

    Answer prepare(Object... members) {
        return client.post(PREPARE, with(Map.of("agent_id", agentId, "chain_id", TestChain.ID), members));
    }

    /** Sends a prepared transaction from its wallet, and gives the hash. */
    String send(Answer prepared) {
        return sendFrom(wallet, prepared);
    }

    static String sendFrom(String sender, Answer prepared) {
        return TestChain.get()
                .send(sender, prepared.expect(200).text("/transaction/to"), prepared.text("/transaction/data"));
    }

    Answer confirm(String hash) {
        return client.post(CONFIRM, Map.of("agent_id", agentId, "chain_id", TestChain.ID, "tx_hash", hash));
    }

    /** Takes all three steps, and gives the token's id. */
    long register() {
        return confirm(send(prepare())).expect(200).json().get("chain_agent_id").asLong();
    }

    /** Tells whether the agent's record claims a token, which asks no chain. */
    boolean claimsAToken() {
        return !client.get(path()).expect(200).json().required("chain_agent_id").isNull();
    }

    static String token(long id) {
        return "/api/erc8004/" + TestChain.ID + "/" + id;
    }

    private static Map<String, Object> with(Map<String, Object> base, Object... members) {
        Map<String, Object> all = new HashMap<>(base);
        for (int index = 0; index < members.length; index += 2) {
            all.put((String) members[index], members[index + 1]);
        }
        return all;
    }
}
