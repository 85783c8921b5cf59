package dev.maquette.domain.identity;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.AgentCard;
import dev.maquette.domain.agent.Agents;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityEvent;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.chain.Nodes;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.signing.AgentWallets;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.wallet.Wallets;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/**
 * The second step of registering. Of the caller it takes only a transaction's hash. A file's URI is one agent's alone,
 * so nobody can claim another's transaction; and the owner must be the caller's, so nobody who copies the URI into a
 * token of their own gets the agent.
 */
@Service
public class Confirmations {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final Duration PAUSE = Duration.ofMillis(500);

    /** What to confirm. */
    @Schema(
            name = "ConfirmationRequest",
            description = "A transaction that was sent. The camelCase spellings work too.")
    public record Request(
            @Schema(description = "The agent.", example = "agnt_Zk3v9QxT1bLw")
            @JsonAlias("agentId")
            @NotNull
            @Size(max = 100)
            String agentId,

            @Schema(description = "The chain; the one that was last prepared unless given.", example = "8453")
            @JsonAlias("chainId")
            @Nullable
            Long chainId,

            @Schema(
                    description = "The transaction's hash.",
                    example = "0x6f1c0b0e5a7d4c3b2a190817263544536271809fa0b1c2d3e4f5061728394a5b")
            @JsonAlias({"txHash", "transaction_hash", "transactionHash"})
            @NotNull
            @Pattern(regexp = "0x[0-9a-fA-F]{64}", message = "must be 0x and 64 hexadecimal digits")
            String txHash) {}

    /** A registration with its agent. */
    @Schema(name = "ConfirmedRegistration", description = "A registration, and its agent as it now is.")
    public record Confirmed(@JsonUnwrapped Registration registration, AgentCard agent) {}

    /** An agent's registrations. */
    @Schema(name = "AgentRegistrationList", description = "An agent's registrations, one a chain, oldest first.")
    public record RegistrationList(List<Registration> registrations, long total, int limit, int offset) {}

    private record Offer(long chainId, String uri, @Nullable String ownerAddress) {}

    private final Directory directory;
    private final Chains chains;
    private final Nodes nodes;
    private final IdentityRegistry registry;
    private final Wallets wallets;
    private final AgentWallets agentWallets;
    private final Claims claims;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Audit audit;
    private final Site site;
    private final Clock clock;

    Confirmations(
            Directory directory,
            Chains chains,
            Nodes nodes,
            IdentityRegistry registry,
            Wallets wallets,
            AgentWallets agentWallets,
            Claims claims,
            Transactions transactions,
            JdbcClient jdbc,
            Audit audit,
            Site site,
            Clock clock) {
        this.directory = directory;
        this.chains = chains;
        this.nodes = nodes;
        this.registry = registry;
        this.wallets = wallets;
        this.agentWallets = agentWallets;
        this.claims = claims;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.audit = audit;
        this.site = site;
        this.clock = clock;
    }

    public Confirmed confirm(Caller caller, Request request) {
        String workspaceId = Agents.requireWriter(caller);
        chains.requireAnyRegistry();
        Optional<Chain> named = Optional.ofNullable(request.chainId()).map(chains::withRegistry);
        Inputs.check(request);
        Persona agent = directory.own(workspaceId, request.agentId());
        List<Offer> offers = offers(agent, named);
        Chain chain = chains.withRegistry(offers.getFirst().chainId());
        String txHash = request.txHash().toLowerCase(Locale.ROOT);
        List<IdentityEvent> events = events(chain, receipt(chain, txHash));
        IdentityEvent event = events.stream()
                .filter(said -> offers.stream().anyMatch(offer -> offer.uri().equals(said.uri())))
                .findFirst()
                .orElseThrow(
                        () -> Refusal.invalid("tx_hash", "names another URI than register-prep gave for this agent"));
        Optional<Claim> held = claims.verified(workspaceId, agent.id(), chain);
        String owner = requireOwner(caller, agent, chain, event, offers, held);
        String uri = registry.uriOf(chain, event.agentId())
                .filter(now -> claims.isFileOf(workspaceId, agent.id(), now))
                .orElseThrow(() -> overtakenOrUnseen(chain, event, "been given another URI"));
        // An agent that had the token before has lost it, though it may not have been noticed yet.
        claims.to(chain.id(), event.agentId()).stream()
                .filter(other -> other.stands() && !other.agentId().equals(agent.id()))
                .forEach(claims::verify);
        Claim.Token token = new Claim.Token(chain.id(), chain.registry(), event.agentId());
        Claim claim =
                keep(caller, new Claim(workspaceId, agent.id(), token, owner, uri, txHash, clock.instant(), null));
        return new Confirmed(claim.shown(site), directory.written(caller, agent));
    }

    /** Gives an agent's registrations, each as the chain has it now. */
    public RegistrationList list(Caller caller, String agentId, Paging paging) {
        String workspaceId =
                directory.own(Agents.requireReader(caller), agentId).workspaceId();
        claims.review(claims.of(workspaceId, agentId));
        List<Registration> all = claims.of(workspaceId, agentId).stream()
                .filter(Claim::stands)
                .map(claim -> claim.shown(site))
                .toList();
        return new RegistrationList(paging.of(all), all.size(), paging.limit(), paging.offset());
    }

    /** Gives the files that were prepared, newest first. */
    private List<Offer> offers(Persona agent, Optional<Chain> chain) {
        List<Offer> offers = transactions
                .in(
                        agent.workspaceId(),
                        () -> jdbc.sql("select chain_id, uri, owner_address from publication where agent_id = ? order"
                                        + " by prepared_at desc")
                                .param(agent.id())
                                .query((row, number) -> new Offer(row.getLong(1), row.getString(2), row.getString(3)))
                                .list())
                .stream()
                .filter(offer -> chain.isEmpty() || chain.get().id() == offer.chainId())
                .toList();
        if (offers.isEmpty()) {
            throw new Refusal(
                    ErrorCode.CONFLICT,
                    "No registration was prepared for this agent on this chain. Begin with POST"
                            + " /api/agents/register-prep.");
        }
        return offers.stream()
                .filter(offer -> offer.chainId() == offers.getFirst().chainId())
                .toList();
    }

    private Nodes.Receipt receipt(Chain chain, String txHash) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        Optional<Nodes.Receipt> receipt = nodes.receipt(chain, txHash);
        while (receipt.isEmpty()
                && deadline - System.nanoTime() > 0
                && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(PAUSE.toNanos());
            receipt = nodes.receipt(chain, txHash);
        }
        return receipt.orElseThrow(() -> Refusal.retryLater(
                ErrorCode.TRANSACTION_PENDING,
                "No block of " + chain + " has this transaction yet. Ask again, or check its hash and its chain.",
                Duration.ofSeconds(2)));
    }

    private static List<IdentityEvent> events(Chain chain, Nodes.Receipt receipt) {
        if (!receipt.succeeded()) {
            throw Refusal.invalid("tx_hash", "is of a transaction that reverted");
        }
        List<IdentityEvent> events = receipt.logs().stream()
                .flatMap(log -> IdentityEvent.of(chain, log).stream())
                .filter(event -> event.uri() != null)
                .toList();
        if (events.isEmpty()) {
            throw Refusal.invalid(
                    "tx_hash",
                    "is of a transaction in which the registry " + chain.registry()
                            + " neither registered an agent nor set a URI");
        }
        return events;
    }

    /** The registry names who acted, who behind a smart account or a relayer is not the transaction's sender. */
    private String requireOwner(
            Caller caller, Persona agent, Chain chain, IdentityEvent event, List<Offer> offers, Optional<Claim> held) {
        String owner = registry.ownerOf(chain, event.agentId())
                .orElseThrow(() -> overtakenOrUnseen(chain, event, "been burned"));
        String acted = Addresses.canonical("0x" + event.log().topics().get(2).substring(26));
        if (event.kind() == IdentityEvent.Kind.REGISTERED && !acted.equals(owner)) {
            throw overtaken("passed to " + owner);
        }
        boolean same = held.filter(claim -> claim.token().id().equals(event.agentId())
                        && claim.owner().equals(owner))
                .isPresent();
        // Anyone can name an address and send it a token, so one that was only named must have acted itself.
        boolean named = acted.equals(owner) && offers.stream().anyMatch(offer -> owner.equals(offer.ownerAddress()));
        boolean agents = agentWallets
                .linked(agent.workspaceId(), agent.id())
                .filter(wallet -> wallet.address().equals(owner)
                        && Objects.requireNonNullElse(wallet.chainId(), chain.id()) == chain.id())
                .isPresent();
        if (!same && !named && !agents && !wallets.isLinked(caller.subject(), owner, chain.id())) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "The token belongs to " + owner
                            + ", which is not a wallet of your account or of the agent. If it is yours, link it, or"
                            + " give it to register-prep as owner_address and confirm a transaction of its own.");
        }
        return owner;
    }

    private Claim keep(Caller caller, Claim claim) {
        try {
            return transactions.in(claim.workspaceId(), () -> {
                // Confirmations of one agent take turns.
                jdbc.sql("select id from agent where id = ? for no key update")
                        .param(claim.agentId())
                        .query()
                        .listOfRows();
                Optional<Claim> before = claims.on(
                                claim.workspaceId(),
                                claim.agentId(),
                                claim.token().chainId())
                        .filter(Claim::stands);
                if (before.isPresent() && !before.get().token().equals(claim.token())) {
                    throw registeredAlready(before.get());
                }
                if (before.filter(known -> known.txHash().equals(claim.txHash()))
                        .isEmpty()) {
                    String action = before.isEmpty() ? "agent.registered" : "agent.registration_updated";
                    audit.record(
                            caller,
                            action,
                            claim.agentId(),
                            claim.token().agentRegistry() + " " + claim.token().id());
                }
                return write(claim, before.orElse(claim));
            });
        } catch (DuplicateKeyException e) {
            throw new Refusal(ErrorCode.CONFLICT, "This token stands for another agent.").because(e);
        }
    }

    private Claim write(Claim claim, Claim first) {
        Claim.Token token = claim.token();
        return jdbc.sql("""
            insert into registration
                (workspace_id, agent_id, chain_id, registry, chain_agent_id, owner_address, uri, tx_hash, registered_at, check_at)
            values (current_workspace(), ?, ?, ?, ?, ?, ?, ?, ?, ?)
            on conflict (workspace_id, agent_id, chain_id) do update
            set (registry, chain_agent_id, owner_address, uri, tx_hash, registered_at, check_at, lapsed_at) =
                (excluded.registry, excluded.chain_agent_id, excluded.owner_address, excluded.uri, excluded.tx_hash,
                 excluded.registered_at, excluded.check_at, null)
            returning *\
            """)
                .params(
                        claim.agentId(),
                        token.chainId(),
                        token.registry(),
                        token.id(),
                        claim.owner(),
                        claim.uri(),
                        claim.txHash())
                .params(Timestamp.from(first.registeredAt()), Timestamp.from(clock.instant()))
                .query(Claim::read)
                .single();
    }

    static Refusal registeredAlready(Claim claim) {
        return new Refusal(
                ErrorCode.CONFLICT,
                "This agent has the token " + claim.token().id() + " on chain "
                        + claim.token().chainId() + " already, and it can have only one there.");
    }

    /** Behind a load balancer, the node that gave the receipt may be ahead of the one that was asked next. */
    private Refusal overtakenOrUnseen(Chain chain, IdentityEvent event, String change) {
        Instant everywhere = nodes.head(chain).time().minus(Claims.NODE_LAG);
        return nodes.block(chain, event.log().blockNumber())
                        .filter(block -> block.time().isBefore(everywhere))
                        .isPresent()
                ? overtaken(change)
                : Refusal.retryLater(
                        ErrorCode.TRANSACTION_PENDING,
                        "The registry on " + chain + " does not show this transaction's result yet. Ask again.",
                        Duration.ofSeconds(2));
    }

    private static Refusal overtaken(String change) {
        return new Refusal(ErrorCode.CONFLICT, "The token has " + change + " since this transaction.");
    }
}
