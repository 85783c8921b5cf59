package dev.maquette.domain.signing;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.Agents;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Links an outside wallet to an agent, and unlinks it. */
@Service
public class AgentWallets {
    /** A wallet's consent to be an agent's. */
    @Schema(description = "A wallet, and its consent to be the agent's.")
    public record AgentWalletLink(
            @Schema(description = "The wallet's address.", example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
            @JsonAlias("wallet_address")
            @NotNull
            String address,

            @Schema(description = "Its ERC-191 signature of the link message, in hex.", example = "0x5d99b6f7") @NotNull
            String signature,

            @Schema(description = "For a contract wallet, the chain on which to ask it.", example = "8453")
            @JsonAlias("chainId")
            @Nullable
            Long chainId) {}

    private final Agents agents;
    private final AgentKeys keys;
    private final EvmSignatures signatures;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Audit audit;
    private final Site site;
    private final Clock clock;

    AgentWallets(
            Agents agents,
            AgentKeys keys,
            EvmSignatures signatures,
            Transactions transactions,
            JdbcClient jdbc,
            Audit audit,
            Site site,
            Clock clock) {
        this.agents = agents;
        this.keys = keys;
        this.signatures = signatures;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.audit = audit;
        this.site = site;
        this.clock = clock;
    }

    public AgentWallet get(Caller caller, String agentId) {
        return transactions.in(agents.workspaceOf(caller, agentId, Scope.AGENTS_READ), () -> {
            keys.provide(agentId);
            return describe(agentId);
        });
    }

    /** Gives the text that a wallet signs to be linked next. */
    public String message(Caller caller, String agentId, String address) {
        String workspaceId = agents.workspaceOf(caller, agentId, Scope.AGENTS_WRITE);
        return message(agentId, Addresses.require("address", address), changes(workspaceId, agentId));
    }

    /** The count rises with each link and unlink, so that no signature links twice. */
    private String message(String agentId, String address, long changes) {
        return "Link this wallet to a Maquette agent.\n\nInstance: " + site.origin() + "\nAgent: " + agentId
                + "\nWallet: " + address + "\nChange: " + (changes + 1);
    }

    /** Links a wallet in the place of any earlier one. */
    public AgentWallet link(Caller caller, String agentId, AgentWalletLink link) {
        String workspaceId = agents.workspaceOf(caller, agentId, Scope.AGENTS_WRITE);
        Inputs.check(link);
        String address = Addresses.require("address", link.address());
        long changes = changes(workspaceId, agentId);
        String message = message(agentId, address, changes);
        Signer signer = signatures
                .check(address, message, link.signature(), link.chainId())
                .orElseThrow(() -> EvmSignatures.notOf(
                        address, "A contract wallet needs the chain_id of a chain that is set up here. ", message));
        return transactions.in(workspaceId, () -> {
            keys.provide(agentId);
            int linked = jdbc.sql("""
                update agent_wallet set wallet_address = ?, chain_id = ?, linked_at = ?, changes = changes + 1
                where agent_id = ? and changes = ?\
                """)
                    .param(address)
                    .param(signer.chainId())
                    .params(Timestamp.from(clock.instant()), agentId, changes)
                    .update();
            if (linked == 0) {
                throw new Refusal(
                        ErrorCode.CONFLICT, "The agent's wallet has just changed. Sign the message that is due now.");
            }
            audit.record(caller, "agent.wallet_linked", agentId, address);
            return describe(agentId);
        });
    }

    /** Unlinks the outside wallet. For an agent that has none, that is done already. */
    public void unlink(Caller caller, String agentId) {
        String workspaceId = agents.workspaceOf(caller, agentId, Scope.AGENTS_WRITE);
        transactions.run(
                workspaceId,
                () -> linked(workspaceId, agentId).ifPresent(wallet -> {
                    jdbc.sql("""
                        update agent_wallet set wallet_address = null, chain_id = null, linked_at = null, changes = changes + 1
                        where agent_id = ?\
                        """).param(agentId).update();
                    audit.record(caller, "agent.wallet_unlinked", agentId, wallet.address());
                }));
    }

    /** Gives an agent's outside wallet, for a feature that has authorized its caller. */
    public Optional<Signer> linked(String workspaceId, String agentId) {
        return transactions.in(
                workspaceId,
                () -> jdbc.sql("""
                    select wallet_address as address, chain_id from agent_wallet
                    where agent_id = ? and wallet_address is not null\
                    """).param(agentId).query(Signer.class).optional());
    }

    private long changes(String workspaceId, String agentId) {
        return transactions.in(
                workspaceId,
                () -> jdbc.sql("select changes from agent_wallet where agent_id = ?")
                        .param(agentId)
                        .query(Long.class)
                        .optional()
                        .orElse(0L));
    }

    private AgentWallet describe(String agentId) {
        return jdbc.sql("select wallet_address, chain_id, linked_at, signing_address from agent_wallet where agent_id"
                        + " = ?")
                .param(agentId)
                .query(AgentWallet.class)
                .single();
    }
}
