package dev.maquette.domain.identity;

import dev.maquette.domain.settings.Site;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A row of {@code registration}: that a token is an agent's, as far as the chain last showed. */
record Claim(
        String workspaceId,
        String agentId,
        Token token,
        String owner,
        String uri,
        String txHash,
        Instant registeredAt,
        @Nullable Instant lapsedAt) {

    /** A token of one identity registry. */
    record Token(long chainId, String registry, BigInteger id) {
        String agentRegistry() {
            return "eip155:" + chainId + ":" + registry;
        }

        String page() {
            return "/a/" + chainId + "/" + id;
        }
    }

    static Claim read(ResultSet row, int number) throws SQLException {
        Timestamp lapsedAt = row.getTimestamp("lapsed_at");
        return new Claim(
                row.getString("workspace_id"),
                row.getString("agent_id"),
                new Token(
                        row.getLong("chain_id"),
                        row.getString("registry"),
                        row.getBigDecimal("chain_agent_id").toBigIntegerExact()),
                row.getString("owner_address"),
                row.getString("uri"),
                row.getString("tx_hash"),
                row.getTimestamp("registered_at").toInstant(),
                lapsedAt == null ? null : lapsedAt.toInstant());
    }

    boolean stands() {
        return lapsedAt == null;
    }

    Registration shown(Site site) {
        return new Registration(
                agentId,
                token.chainId(),
                token.id(),
                token.agentRegistry(),
                owner,
                uri,
                txHash,
                site.url(token.page()),
                registeredAt);
    }
}
