package dev.maquette.domain.reputation;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.chain.Nodes;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.registry.TakeDowns;
import dev.maquette.domain.request.Refusal;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/** Gives anyone the summaries of any agent on a chain. A registry that fails shows in their status, not as an error. */
@Service
public class Trust {
    private static final Logger LOG = LoggerFactory.getLogger(Trust.class);
    private static final int MOST_ADDRESSES = 50;
    private static final int MOST_TAG_CHARACTERS = 100;

    private static final Budget OF_AN_ASKER = Budget.perMinute("readings of reputation and validations", 60);
    private static final Budget OF_A_CHAIN =
            Budget.perMinute("readings of reputation and validations on this chain", 600);

    private record Question(Chain chain, BigInteger agentId, List<String> addresses, List<String> tags) {}

    private final Chains chains;
    private final Nodes nodes;
    private final IdentityRegistry registry;
    private final TakeDowns takeDowns;
    private final RateLimits limits;
    private final AsyncCache<Question, Optional<Reputation>> reputations;
    private final AsyncCache<Question, Optional<Validations>> validations;

    Trust(Chains chains, Nodes nodes, IdentityRegistry registry, TakeDowns takeDowns, RateLimits limits, Clock clock) {
        this.chains = chains;
        this.nodes = nodes;
        this.registry = registry;
        this.takeDowns = takeDowns;
        this.limits = limits;
        reputations = brief(clock);
        validations = brief(clock);
    }

    /** The visitors of a busy page share one reading, and new feedback still shows at once to a person. */
    private static <T> AsyncCache<Question, T> brief(Clock clock) {
        return Caffeine.newBuilder()
                .maximumSize(1000)
                .expireAfterWrite(Duration.ofSeconds(1))
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
                .executor(Thread::startVirtualThread)
                .buildAsync();
    }

    /** Sums up the feedback of the reviewers, whose addresses have commas between them, or of everyone. */
    public Reputation reputation(
            long chainId,
            String tokenId,
            @Nullable String reviewers,
            @Nullable String tag1,
            @Nullable String tag2,
            String asker) {
        Question question = new Question(
                chains.withRegistry(chainId),
                IdentityRegistry.agentId("agentId", tokenId),
                addresses("reviewers", reviewers),
                List.of(tag("tag1", tag1), tag("tag2", tag2)));
        return answer(
                reputations,
                question,
                asker,
                () -> {
                    FeedbackReader.Found found = feedback(question);
                    return Reputation.of(chainId, question.agentId(), found.coverage(), found.entries());
                },
                status -> Reputation.of(chainId, question.agentId(), status, List.of()));
    }

    public Validations validations(long chainId, String tokenId, @Nullable String validators, String asker) {
        Question question = new Question(
                chains.withRegistry(chainId),
                IdentityRegistry.agentId("agentId", tokenId),
                addresses("validators", validators),
                List.of());
        return answer(
                validations,
                question,
                asker,
                () -> {
                    ValidationReader.Found found = requests(question);
                    return Validations.of(chainId, question.agentId(), found.coverage(), found.requests());
                },
                status -> Validations.of(chainId, question.agentId(), status, List.of()));
    }

    private FeedbackReader.Found feedback(Question question) {
        String contract = question.chain().reputationRegistry();
        if (contract == null) {
            return new FeedbackReader.Found(Coverage.NOT_CONFIGURED, List.of());
        }
        Inquiry inquiry = new Inquiry(nodes, question.chain(), contract, FeedbackReader.MOST_CALLS);
        return new FeedbackReader(
                        inquiry,
                        question.agentId(),
                        question.tags().getFirst(),
                        question.tags().getLast())
                .read(question.addresses());
    }

    private ValidationReader.Found requests(Question question) {
        String contract = question.chain().validationRegistry();
        if (contract == null) {
            return new ValidationReader.Found(Coverage.NOT_CONFIGURED, List.of());
        }
        Inquiry inquiry = new Inquiry(nodes, question.chain(), contract, ValidationReader.MOST_CALLS);
        return new ValidationReader(inquiry, question.agentId()).read(question.addresses());
    }

    private <T> T answer(
            AsyncCache<Question, Optional<T>> cache,
            Question question,
            String asker,
            Supplier<T> read,
            Function<Coverage, T> empty) {
        takeDowns.requireShown(question.chain(), question.agentId());
        if (cache.getIfPresent(question) == null) {
            limits.spend(OF_AN_ASKER, asker, 1);
            limits.spend(OF_A_CHAIN, question.chain().toString(), 1);
        }
        return cache.get(question, key -> {
                    try {
                        return registry.ownerOf(key.chain(), key.agentId()).map(owner -> read.get());
                    } catch (ChainFailure e) {
                        LOG.warn("Could not read a summary: {}", e.getMessage());
                        return Optional.of(empty.apply(Coverage.UNAVAILABLE));
                    }
                })
                .join()
                .orElseThrow(TakeDowns::missing);
    }

    private static List<String> addresses(String path, @Nullable String list) {
        if (list == null || list.isBlank()) {
            return List.of();
        }
        String[] given = list.split(",", -1);
        if (given.length > MOST_ADDRESSES) {
            throw Refusal.invalid(path, "must have at most " + MOST_ADDRESSES + " addresses");
        }
        return Arrays.stream(given)
                .map(address -> Addresses.require(path, address.strip()))
                .distinct()
                .sorted()
                .toList();
    }

    private static String tag(String path, @Nullable String given) {
        String tag = Objects.requireNonNullElse(given, "");
        if (tag.length() > MOST_TAG_CHARACTERS) {
            throw Refusal.invalid(path, "must have at most " + MOST_TAG_CHARACTERS + " characters");
        }
        return tag;
    }
}
