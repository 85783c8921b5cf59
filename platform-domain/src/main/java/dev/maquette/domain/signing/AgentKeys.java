package dev.maquette.domain.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Vault;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Optional;
import org.bouncycastle.util.BigIntegers;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;

/** Each agent's own key, which is made when it is first needed and never leaves this class. */
@Component
public class AgentKeys {
    /** How the signed text of an action begins. The key signs such a text for the log alone. */
    public static final String ACTION_HEADING = "Maquette action\n";

    private static final SecureRandom RANDOM = new SecureRandom();

    /** A signature, and the address of the key that made it. */
    public record Signed(String address, String signature) {}

    private final JdbcClient jdbc;
    private final SecretKeys secrets;

    AgentKeys(JdbcClient jdbc, SecretKeys secrets) {
        this.jdbc = jdbc;
        this.secrets = secrets;
    }

    /** Signs within the transaction of the agent's workspace. */
    public Signed sign(String agentId, String text) {
        return sign(agentId, text.getBytes(UTF_8));
    }

    Signed sign(String agentId, byte[] message) {
        ECKeyPair key = ECKeyPair.create(vault(agentId).open(sealedKey(agentId)));
        return new Signed(addressOf(key), PersonalMessages.sign(message, key));
    }

    /** Makes sure that the agent has its key, and so its row. */
    void provide(String agentId) {
        sealedKey(agentId);
    }

    private byte[] sealedKey(String agentId) {
        return stored(agentId).orElseGet(() -> {
            BigInteger secret = BigIntegers.createRandomInRange(
                    BigInteger.ONE, Sign.CURVE_PARAMS.getN().subtract(BigInteger.ONE), RANDOM);
            jdbc.sql("""
                insert into agent_wallet as held (workspace_id, agent_id, signing_address, sealed_key)
                values (current_workspace(), ?, ?, ?)
                on conflict (agent_id) do update
                set signing_address = excluded.signing_address, sealed_key = excluded.sealed_key
                where held.sealed_key is null\
                """)
                    .param(agentId)
                    .param(addressOf(ECKeyPair.create(secret)))
                    .param(vault(agentId).seal(BigIntegers.asUnsignedByteArray(32, secret)))
                    .update();
            // Read back, as another request may have made the key first.
            return stored(agentId).orElseThrow();
        });
    }

    private Optional<byte[]> stored(String agentId) {
        return jdbc.sql("select sealed_key from agent_wallet where agent_id = ? and sealed_key is not null")
                .param(agentId)
                .query((row, number) -> row.getBytes(1))
                .optional();
    }

    private Vault vault(String agentId) {
        return secrets.vault("agent key\n" + agentId);
    }

    private static String addressOf(ECKeyPair key) {
        return Addresses.canonical(Keys.getAddress(key));
    }
}
