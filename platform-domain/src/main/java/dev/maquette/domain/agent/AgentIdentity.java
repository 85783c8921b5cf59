package dev.maquette.domain.agent;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** What ties an agent to chains: its oldest standing registration, and its wallets. */
public record AgentIdentity(
        @Nullable Long chainId,
        @Nullable BigInteger chainAgentId,
        @Nullable String creatorAddress,
        @Nullable String walletAddress,
        @Nullable String signingAddress) {
    public static final AgentIdentity NONE = new AgentIdentity(null, null, null, null, null);

    static final String QUERY = """
        select r.chain_id, r.chain_agent_id, r.owner_address, w.wallet_address, w.signing_address
        from agent a
        left join agent_wallet w on w.agent_id = a.id
        left join registration r on r.agent_id = a.id and r.lapsed_at is null
        where a.id = ? order by r.registered_at, r.chain_id limit 1\
        """;

    static AgentIdentity ofRow(ResultSet row, int number) throws SQLException {
        BigDecimal token = row.getBigDecimal("chain_agent_id");
        return new AgentIdentity(
                row.getObject("chain_id", Long.class),
                token == null ? null : token.toBigIntegerExact(),
                row.getString("owner_address"),
                row.getString("wallet_address"),
                row.getString("signing_address"));
    }
}
