package dev.maquette.domain.identity;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.registry.TokenChanged;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.EventListener;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Holds registrations to the chain. One stands while its token has the same owner and names one of its agent's files,
 * which covers a transfer, a burn, a new URI and a reorganisation alike.
 */
@Component
class Claims implements Sweep {
    /** How far one of a provider's nodes may be behind the others. */
    static final Duration NODE_LAG = Duration.ofSeconds(30);

    private static final Logger LOG = LoggerFactory.getLogger(Claims.class);
    private static final Duration LAPSED_KEPT = Duration.ofDays(7);

    /** A confirmation that came while the chain was asked knows better. */
    private static final String UNCHANGED =
            " where agent_id = ? and chain_id = ? and tx_hash = ? and chain_agent_id = ?";

    private final Chains chains;
    private final IdentityRegistry registry;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Audit audit;
    private final Clock clock;
    private final Cache<Claim.Token, Boolean> lately;

    Claims(
            Chains chains,
            IdentityRegistry registry,
            Transactions transactions,
            JdbcClient jdbc,
            Audit audit,
            Clock clock) {
        this.chains = chains;
        this.registry = registry;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.audit = audit;
        this.clock = clock;
        lately = Caffeine.newBuilder()
                .maximumSize(10_000)
                .expireAfterWrite(Duration.ofSeconds(2))
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
                .build();
    }

    /** Gives an agent's claims, lapsed ones too, oldest first. */
    List<Claim> of(String workspaceId, String agentId) {
        return transactions.read(
                workspaceId,
                "select * from registration where agent_id = ? order by registered_at, chain_id",
                Claim::read,
                agentId);
    }

    /** Gives the claims that stand for anyone's agent, oldest first. */
    List<Claim> standing(String agentId) {
        return transactions.read(
                null,
                "select * from public_registration where agent_id = ? order by registered_at, chain_id",
                Claim::read,
                agentId);
    }

    /** Gives every workspace's claims to a token's id, lapsed ones too. */
    List<Claim> to(long chainId, BigInteger tokenId) {
        return transactions.read(
                null,
                "select * from claims_to_token(?::bigint, ?::numeric)",
                Claim::read,
                Long.toString(chainId),
                tokenId.toString());
    }

    /** Asks the chain about an agent's claim there, and gives it if it stands. */
    Optional<Claim> verified(String workspaceId, String agentId, Chain chain) {
        on(workspaceId, agentId, chain.id()).ifPresent(this::verify);
        return on(workspaceId, agentId, chain.id()).filter(Claim::stands);
    }

    Optional<Claim> on(String workspaceId, String agentId, long chainId) {
        return of(workspaceId, agentId).stream()
                .filter(claim -> claim.token().chainId() == chainId)
                .findFirst();
    }

    /** As {@link #review}, for strangers, who must not decide how often the provider is asked. */
    void reviewUnlessFresh(List<Claim> claims) {
        review(claims.stream()
                .filter(claim -> lately.asMap().putIfAbsent(claim.token(), true) == null)
                .toList());
    }

    /** Asks the chain about claims. A provider that fails is no evidence, so they then stay as they are. */
    void review(List<Claim> claims) {
        Set<Long> failed = new HashSet<>();
        for (Claim claim : claims) {
            try {
                if (!failed.contains(claim.token().chainId())) {
                    verify(claim);
                }
            } catch (ChainFailure e) {
                failed.add(claim.token().chainId());
                LOG.warn("Could not check a registration: {}", e.getMessage());
            }
        }
    }

    @EventListener
    void changed(TokenChanged change) {
        review(to(change.chainId(), change.agentId()));
    }

    @Override
    public String dueFunction() {
        return "due_registrations";
    }

    /** Catches what no crawler saw. A young claim is asked about more often, as its block may yet be dropped. */
    @Override
    public void sweep(String workspaceId, String agentId) {
        Instant now = clock.instant();
        review(transactions.in(workspaceId, () -> {
            jdbc.sql("delete from registration where agent_id = ? and lapsed_at < ?")
                    .params(agentId, Timestamp.from(now.minus(LAPSED_KEPT)))
                    .update();
            return jdbc.sql("""
                update registration
                set check_at = at + least((at - coalesce(lapsed_at, registered_at)) / 2, interval '6 hours')
                from cast(? as timestamptz) as at
                where agent_id = ? and check_at < at returning registration.*\
                """)
                    .params(Timestamp.from(now), agentId)
                    .query(Claim::read)
                    .list();
        }));
    }

    /** Brings a claim into line with the chain, or throws {@link ChainFailure}. */
    void verify(Claim claim) {
        Claim.Token token = claim.token();
        Chain chain = chains.find(token.chainId()).orElse(null);
        if (chain == null || chain.identityRegistry() == null) {
            return;
        }
        if (!chain.registry().equals(token.registry())) {
            lapse(claim, "The instance uses another registry now.");
            return;
        }
        Optional<String> owner = registry.ownerOf(chain, token.id());
        Optional<String> named = owner.flatMap(anyone -> registry.uriOf(chain, token.id()));
        if (named.isEmpty() && clock.instant().isBefore(claim.registeredAt().plus(NODE_LAG))) {
            return;
        }
        if (!owner.equals(Optional.of(claim.owner()))) {
            lapse(
                    claim,
                    owner.map(other -> "The token belongs to " + other + ".").orElse("The token does not exist."));
            return;
        }
        named.filter(uri -> uri.equals(claim.uri()) || isFileOf(claim.workspaceId(), claim.agentId(), uri))
                .ifPresentOrElse(uri -> uphold(claim, uri), () -> lapse(claim, "The token names another file."));
    }

    /** The URI is a stranger's text, which Postgres may not be able to hold, so it is compared here. */
    boolean isFileOf(String workspaceId, String agentId, String uri) {
        return transactions
                .read(
                        workspaceId,
                        "select uri from publication where agent_id = ?",
                        (row, number) -> row.getString(1),
                        agentId)
                .contains(uri);
    }

    private void lapse(Claim claim, String reason) {
        if (claim.stands()) {
            transactions.run(claim.workspaceId(), () -> {
                Timestamp now = Timestamp.from(clock.instant());
                if (update(claim, "lapsed_at = ?, check_at = ?", now, now)) {
                    audit.recordAutomatic("agent.unregistered", claim.agentId(), reason);
                }
            });
        }
    }

    private void uphold(Claim claim, String uri) {
        if (claim.stands() && claim.uri().equals(uri)) {
            return;
        }
        try {
            transactions.run(claim.workspaceId(), () -> {
                if (update(claim, "lapsed_at = null, uri = ?", uri) && !claim.stands()) {
                    audit.recordAutomatic("agent.registered", claim.agentId(), "The chain shows the token again.");
                }
            });
        } catch (DuplicateKeyException e) {
            LOG.info("{} waits for another agent's claim to its token to lapse", claim.agentId());
        }
    }

    private boolean update(Claim claim, String change, Object... values) {
        return jdbc.sql("update registration set " + change + UNCHANGED + " and (lapsed_at is null) = ?")
                        .params(values)
                        .params(
                                claim.agentId(),
                                claim.token().chainId(),
                                claim.txHash(),
                                claim.token().id(),
                                claim.stands())
                        .update()
                > 0;
    }
}
