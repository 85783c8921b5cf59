package dev.maquette.domain.oauth;

import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Seat;
import dev.maquette.domain.secret.Tokens;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Codes and tokens, kept as hashes. A writer locks a grant before its tokens, as deleting the grant does. */
@Component
class TokenTable {
    private final JdbcClient jdbc;

    TokenTable(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Needs no tenant. */
    Optional<StoredToken> find(String token) {
        String hash = Tokens.hash(token);
        return jdbc.sql("select * from grant_of_token(?)")
                .param(hash)
                .query((row, number) -> new StoredToken(
                        hash,
                        TokenKind.valueOf(row.getString("kind")),
                        Scope.split(row.getString("scopes")),
                        Audience.valueOf(row.getString("audience")),
                        row.getTimestamp("created_at").toInstant(),
                        time(row, "used_at"),
                        row.getTimestamp("expires_at").toInstant(),
                        new StoredToken.Grant(
                                row.getString("grant_id"),
                                row.getString("account_id"),
                                Seat.of(row),
                                row.getString("client_id"),
                                row.getString("redirect_uri"),
                                row.getString("code_challenge"),
                                time(row, "last_used_at"))))
                .optional();
    }

    void add(String token, TokenKind kind, String grantId, List<Scope> scopes, Audience audience, Instant now) {
        jdbc.sql("insert into oauth_token values (?, current_workspace(), ?, ?, ?, ?, ?, null, ?)")
                .params(Tokens.hash(token), grantId, kind.name(), Scope.join(scopes), audience.name())
                .params(Timestamp.from(now), Timestamp.from(now.plus(kind.lifetime())))
                .update();
    }

    /** Locks a grant and keeps it until {@code until}. Tells whether it is still there. */
    boolean renewGrant(String grantId, Instant now, Instant until) {
        return jdbc.sql("update oauth_grant set last_used_at = ?, expires_at = greatest(expires_at, ?) where id = ?")
                        .params(Timestamp.from(now), Timestamp.from(until), grantId)
                        .update()
                == 1;
    }

    /** Marks a token as used, under its grant's lock. Gives the time of its first use, unless this is the first. */
    Optional<Instant> use(StoredToken token, Instant now) {
        Optional<Instant> earlier = jdbc.sql(
                        "select used_at from oauth_token where token_hash = ? and used_at is not null")
                .param(token.hash())
                .query((row, number) -> row.getTimestamp(1).toInstant())
                .optional();
        if (earlier.isEmpty()) {
            jdbc.sql("update oauth_token set used_at = ? where token_hash = ?")
                    .params(Timestamp.from(now), token.hash())
                    .update();
        }
        return earlier;
    }

    void delete(StoredToken token) {
        jdbc.sql("delete from oauth_token where token_hash = ?")
                .param(token.hash())
                .update();
    }

    /** Ends a grant with all its tokens, and tells whether it was still there. */
    boolean deleteGrant(String grantId) {
        return jdbc.sql("delete from oauth_grant where id = ?").param(grantId).update() == 1;
    }

    private static @Nullable Instant time(ResultSet row, String column) throws SQLException {
        Timestamp time = row.getTimestamp(column);
        return time == null ? null : time.toInstant();
    }
}
