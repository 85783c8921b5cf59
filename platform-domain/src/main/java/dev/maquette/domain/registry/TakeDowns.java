package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The on-chain agents that the operator has hidden. To a caller they look as if the registry had none such. */
@Component
public class TakeDowns {
    private final JdbcClient jdbc;

    TakeDowns(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    public void requireShown(Chain chain, BigInteger agentId) {
        if (jdbc.sql("select exists (select from chain_takedown where chain_id = ? and agent_id = ?)")
                .params(chain.id(), new BigDecimal(agentId))
                .query(Boolean.class)
                .single()) {
            throw missing();
        }
    }

    public static Refusal missing() {
        return new Refusal(
                ErrorCode.AGENT_NOT_FOUND, "This chain's registry has no such agent. Check the chain and the id.");
    }
}
