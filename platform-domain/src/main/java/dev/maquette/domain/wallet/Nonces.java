package dev.maquette.domain.wallet;

import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Tokens;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Nonces that carry their own expiry and our signature. Issuing one stores nothing, so strangers can fill no table and
 * push out nobody's nonce; only one that has let a wallet in is written down.
 */
@Component
class Nonces {
    static final Duration LIFETIME = Duration.ofMinutes(10);

    private static final int TIME_DIGITS = 10;
    private static final int SIGNED_LENGTH = 32;

    private final byte[] key;
    private final JdbcClient jdbc;

    Nonces(SecretKeys secrets, JdbcClient jdbc) {
        this.key = secrets.derive("wallet nonce");
        this.jdbc = jdbc;
    }

    String issue(Instant expiresAt) {
        String time = HexFormat.of().toHexDigits(expiresAt.getEpochSecond(), TIME_DIGITS);
        return signed((time + Tokens.next("")).substring(0, SIGNED_LENGTH));
    }

    /** Gives the time at which a nonce lapses, or nothing if this instance did not issue it. */
    Optional<Instant> expiryOf(String nonce) {
        boolean ours = nonce.length() > SIGNED_LENGTH
                && MessageDigest.isEqual(
                        signed(nonce.substring(0, SIGNED_LENGTH)).getBytes(StandardCharsets.UTF_8),
                        nonce.getBytes(StandardCharsets.UTF_8));
        return ours
                ? Optional.of(Instant.ofEpochSecond(HexFormat.fromHexDigitsToLong(nonce, 0, TIME_DIGITS)))
                : Optional.empty();
    }

    /** Tells whether this is the first use. Call it in the transaction that it pays for, so that a refusal undoes it. */
    boolean spend(String nonce, Instant expiresAt) {
        return jdbc.sql("insert into spent_nonce values (?, ?) on conflict do nothing")
                        .params(nonce, Timestamp.from(expiresAt))
                        .update()
                == 1;
    }

    private String signed(String start) {
        return start + HexFormat.of().formatHex(SecretKeys.hmac(key, start), 0, 16);
    }
}
