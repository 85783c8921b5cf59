package dev.maquette.launcher.admin;

import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.settings.SetupException;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code maquette admin chains}. */
@Command(name = "chains", description = "See how far chains are indexed, and take on-chain agents down.")
@SuppressWarnings("NullAway.Init")
final class ChainCommands {
    private static final String CHAIN = "The chain's id.";
    private static final String AGENT = "The agent's id in the chain's identity registry.";

    @ParentCommand
    private AdminCommand admin;

    @Command(name = "list", description = "List the chains that have been crawled, with the last round's error.")
    void list(@Option(names = "--json", description = Listing.JSON) boolean json) {
        admin.list(json, operator -> operator.sql("""
            select chain_id, registry, (select count(*) from chain_agent where chain_id = c.chain_id) as agents,
              (select max(number) from chain_block where chain_id = c.chain_id) as indexed_block, caught_up_at, error
            from chain_cursor c order by chain_id\
            """));
    }

    @Command(name = "take-down", description = "Hide an on-chain agent from this instance's searches and pages.")
    void takeDown(
            @Parameters(paramLabel = "CHAIN", description = CHAIN) String chain,
            @Parameters(paramLabel = "AGENT", description = AGENT) String agent,
            @Option(names = "--reason", paramLabel = "TEXT", description = "Kept in the audit record.") @Nullable
                    String reason) {
        admin.change(operator -> {
            operator.sql("""
                insert into chain_takedown values (?, ?, ?, now())
                on conflict (chain_id, agent_id) do update set reason = excluded.reason\
                """).params(key(chain, agent)).param(reason).update();
            operator.audit(null, "chain_agent.taken_down", id(chain, agent), reason);
            return "Took " + id(chain, agent) + " down.";
        });
    }

    @Command(name = "put-back", description = "Show an on-chain agent again.")
    void putBack(
            @Parameters(paramLabel = "CHAIN", description = CHAIN) String chain,
            @Parameters(paramLabel = "AGENT", description = AGENT) String agent) {
        admin.change(operator -> {
            int found = operator.sql("delete from chain_takedown where chain_id = ? and agent_id = ?")
                    .params(key(chain, agent))
                    .update();
            if (found == 0) {
                throw new SetupException(id(chain, agent)
                        + " is not taken down. `maquette admin chains taken-down` shows those that are.");
            }
            operator.audit(null, "chain_agent.put_back", id(chain, agent), null);
            return "Put " + id(chain, agent) + " back.";
        });
    }

    @Command(name = "taken-down", description = "List the on-chain agents that are hidden.")
    void takenDown(@Option(names = "--json", description = Listing.JSON) boolean json) {
        admin.list(
                json,
                operator -> operator.sql(
                        "select chain_id, agent_id::text, reason, created_at from chain_takedown order by created_at"
                                + " desc"));
    }

    private static List<Object> key(String chain, String agent) {
        return List.of(Chains.id("CHAIN", chain), new BigDecimal(IdentityRegistry.agentId("AGENT", agent)));
    }

    private static String id(String chain, String agent) {
        return "onchain_" + chain + "_" + agent;
    }
}
