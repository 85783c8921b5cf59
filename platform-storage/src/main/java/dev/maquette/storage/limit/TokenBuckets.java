package dev.maquette.storage.limit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.Settings;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import io.github.bucket4j.TimeMeter;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Keeps budgets in Redis, and in this process when there is none to be had. */
@Component
class TokenBuckets implements RateLimits, AutoCloseable {
    private final boolean enabled;
    private final TimeMeter time;
    private final @Nullable RedisBuckets shared;
    private final Cache<String, Bucket> local = Caffeine.newBuilder()
            .maximumSize(100_000)
            .expireAfterAccess(Duration.ofDays(1))
            .build();

    TokenBuckets(Settings settings, Clock clock) {
        this.enabled = settings.flag("RATE_LIMITS_ENABLED", true);
        this.time = new ClockTime(clock);
        this.shared = settings.url("REDIS_URL", "redis", "rediss")
                .filter(url -> enabled)
                .map(url -> new RedisBuckets(url, clock))
                .orElse(null);
    }

    @Override
    public long spend(Budget budget, String holder, long cost) {
        if (!enabled || cost <= 0) {
            return budget.capacity();
        }
        long left = take(budget, holder, Math.min(cost, budget.capacity()));
        if (left >= 0) {
            return left;
        }
        long seconds = Math.ceilDiv(-left, 1000);
        throw Refusal.retryLater(
                ErrorCode.RATE_LIMITED,
                "Too many " + budget.name() + ": the limit is " + budget.capacity() + " in "
                        + budget.period().toSeconds() + " s. Try again in " + seconds + " s.",
                Duration.ofSeconds(seconds));
    }

    @Override
    public void refund(Budget budget, String holder, long cost) {
        if (enabled && cost > 0) {
            take(budget, holder, -cost);
        }
    }

    /** Gives what is left or, negated, the milliseconds until there is enough. A negative cost is put back. */
    private long take(Budget budget, String holder, long cost) {
        // The size is part of the key, so an edited plan applies at once. Hashing keeps addresses out of Redis.
        String key = "maquette:limit:" + Tokens.hash(budget + holder).substring(0, 32);
        return Optional.ofNullable(shared)
                .flatMap(redis -> redis.take(key, budget, cost))
                .orElseGet(() -> takeLocally(key, budget, cost));
    }

    private long takeLocally(String key, Budget budget, long cost) {
        Bucket bucket = local.get(
                key,
                unused -> Bucket.builder()
                        .addLimit(limit ->
                                limit.capacity(budget.capacity()).refillGreedy(budget.capacity(), budget.period()))
                        .withCustomTimePrecision(time)
                        .build());
        if (cost < 0) {
            bucket.addTokens(-cost);
            return bucket.getAvailableTokens();
        }
        ConsumptionProbe probe = bucket.tryConsumeAndReturnRemaining(cost);
        return probe.isConsumed()
                ? probe.getRemainingTokens()
                : -Math.max(1, Math.ceilDiv(probe.getNanosToWaitForRefill(), 1_000_000));
    }

    @Override
    public void close() {
        if (shared != null) {
            shared.close();
        }
    }

    private record ClockTime(Clock clock) implements TimeMeter {
        @Override
        public long currentTimeNanos() {
            return TimeUnit.MILLISECONDS.toNanos(clock.millis());
        }

        @Override
        public boolean isWallClockBased() {
            return true;
        }
    }
}
