package dev.maquette.storage.limit;

import dev.maquette.domain.limit.Budget;
import dev.maquette.storage.outage.RedisClients;
import io.lettuce.core.RedisClient;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.NettyCustomizer;
import io.netty.channel.Channel;
import io.netty.handler.flush.FlushConsolidationHandler;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Buckets that all replicas share. While Redis is away it answers with nothing, and reconnects in the background. */
final class RedisBuckets implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RedisBuckets.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    private static final Duration PAUSE = Duration.ofSeconds(1);

    /**
     * A token bucket in one round trip, where Bucket4j's takes two and a turn at the key. It is stored as what was left
     * and when, until it would be full again.
     */
    private static final String TAKE = """
            local capacity, period, now, cost = ARGV[1] + 0, ARGV[2] + 0, ARGV[3] + 0, ARGV[4] + 0
            local left, at = string.match(redis.call('GET', KEYS[1]) or '', '^([%d.]+) (%d+)$')
            at = tonumber(at) or now
            left = math.min(capacity, (tonumber(left) or capacity) + math.max(0, now - at) * capacity / period)
            if left + 1e-6 < cost then
              return -math.ceil((cost - left) * period / capacity)
            end
            left = math.max(0, math.min(capacity, left - cost))
            local kept = math.ceil((capacity - left) * period / capacity) + 5000
            redis.call('SET', KEYS[1], string.format('%.9f %d', left, math.max(now, at)), 'PX', kept)
            return math.floor(left)""";

    /** Commands that come at one time leave in one write. */
    private final ClientResources resources = ClientResources.builder()
            .nettyCustomizer(new NettyCustomizer() {
                @Override
                public void afterChannelInitialized(Channel channel) {
                    channel.pipeline().addFirst(new FlushConsolidationHandler(64, true));
                }
            })
            .build();

    private final RedisClient client;
    private final Clock clock;
    private final AtomicReference<@Nullable StatefulRedisConnection<String, String>> link = new AtomicReference<>();
    private volatile boolean closed;

    RedisBuckets(URI url, Clock clock) {
        this.clock = clock;
        this.client = RedisClients.create(address -> RedisClient.create(resources, address), url, TIMEOUT);
        try {
            connect();
        } catch (RuntimeException e) {
            reconnect(e);
        }
    }

    /** As {@link TokenBuckets#take}. */
    Optional<Long> take(String key, Budget budget, long cost) {
        StatefulRedisConnection<String, String> current = link.get();
        if (current == null) {
            return Optional.empty();
        }
        try {
            return Optional.of(current.sync()
                    .<Long>eval(
                            TAKE,
                            ScriptOutputType.INTEGER,
                            new String[] {key},
                            Long.toString(budget.capacity()),
                            Long.toString(budget.period().toMillis()),
                            Long.toString(clock.millis()),
                            Long.toString(cost)));
        } catch (RuntimeException e) {
            if (link.compareAndSet(current, null)) {
                current.closeAsync().getNow(null);
                reconnect(e);
            }
            return Optional.empty();
        }
    }

    private void connect() {
        link.set(client.connect());
    }

    /** No request waits for this: a Redis that hangs would hold it for the whole timeout. */
    private void reconnect(RuntimeException cause) {
        LOG.warn("Redis is away ({}). Each replica counts rate limits alone until it is back.", cause.getMessage());
        Thread.ofVirtual().name("redis-reconnect").start(() -> {
            while (!closed) {
                LockSupport.parkNanos(PAUSE.toNanos());
                try {
                    connect();
                    LOG.info("Redis is back.");
                    return;
                } catch (RuntimeException e) {
                    LOG.debug("Redis is still away", e);
                }
            }
        });
    }

    @Override
    public void close() {
        closed = true;
        client.shutdown(Duration.ZERO, TIMEOUT);
        resources.shutdown(0, TIMEOUT.toSeconds(), TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
