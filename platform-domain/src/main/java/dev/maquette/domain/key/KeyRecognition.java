package dev.maquette.domain.key;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Seat;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Finds the caller of a key. Nothing is cached, so a revocation or a change of role holds at once on all replicas. */
@Service
public class KeyRecognition {
    /** A busy key costs one write a minute, not one a request. */
    private static final Duration LAST_USE_STEP = Duration.ofMinutes(1);

    private record Found(
            String id,
            Seat seat,
            String accountId,
            Set<Scope> scopes,
            @Nullable Timestamp expiresAt,
            @Nullable Timestamp lastUsedAt) {}

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Clock clock;

    KeyRecognition(Transactions transactions, JdbcClient jdbc, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    public Caller recognise(KeySecret secret, String address) {
        Found key =
                transactions.read(null, "select * from key_of_token(?)", KeyRecognition::found, secret.hash()).stream()
                        .findFirst()
                        .orElseThrow(() -> new Refusal(
                                ErrorCode.UNAUTHORIZED,
                                "This API key is unknown or revoked. Make one at POST /api/api-keys."));
        Instant now = clock.instant();
        if (key.expiresAt() != null && !key.expiresAt().toInstant().isAfter(now)) {
            throw new Refusal(
                    ErrorCode.UNAUTHORIZED,
                    "This API key expired at " + key.expiresAt().toInstant() + ". Make one at POST /api/api-keys.");
        }
        if (key.lastUsedAt() == null
                || key.lastUsedAt().toInstant().plus(LAST_USE_STEP).isBefore(now)) {
            transactions.run(
                    key.seat().workspaceId(),
                    () -> jdbc.sql("update api_key set last_used_at = ? where id = ?")
                            .params(Timestamp.from(now), key.id())
                            .update());
        }
        return new Caller(Caller.Kind.KEY, key.accountId(), key.id(), key.seat(), key.scopes(), address);
    }

    private static Found found(ResultSet row, int number) throws SQLException {
        return new Found(
                row.getString("id"),
                Seat.of(row),
                row.getString("account_id"),
                Set.copyOf(Scope.split(row.getString("scopes"))),
                row.getTimestamp("expires_at"),
                row.getTimestamp("last_used_at"));
    }
}
