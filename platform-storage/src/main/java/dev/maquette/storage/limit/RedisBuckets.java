package dev.maquette.storage.limit;

import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.TimeMeter;
import io.github.bucket4j.distributed.BucketProxy;
import io.github.bucket4j.distributed.ExpirationAfterWriteStrategy;
import io.github.bucket4j.distributed.proxy.ProxyManager;
import io.github.bucket4j.redis.lettuce.Bucket4jLettuce;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.codec.ByteArrayCodec;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Buckets that all replicas share. While Redis is away it answers with nothing, and reconnects in the background. */
final class RedisBuckets implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RedisBuckets.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    private static final Duration PAUSE = Duration.ofSeconds(1);

    /** How long a bucket that is full again stays in Redis. */
    private static final Duration LINGER = Duration.ofSeconds(5);

    private record Link(StatefulRedisConnection<byte[], byte[]> connection, ProxyManager<byte[]> buckets) {}

    private final RedisClient client;
    private final TimeMeter time;
    private final AtomicReference<@Nullable Link> link = new AtomicReference<>();
    private volatile boolean closed;

    RedisBuckets(URI url, TimeMeter time) {
        RedisURI address = RedisURI.create(url);
        address.setTimeout(TIMEOUT);
        this.time = time;
        this.client = RedisClient.create(address);
        client.setOptions(ClientOptions.builder()
                .autoReconnect(false)
                .socketOptions(SocketOptions.builder().connectTimeout(TIMEOUT).build())
                .build());
        try {
            connect();
        } catch (RuntimeException e) {
            reconnect(e);
        }
    }

    <T> Optional<T> with(String key, BucketConfiguration shape, Function<BucketProxy, T> action) {
        Link current = link.get();
        if (current == null) {
            return Optional.empty();
        }
        try {
            return Optional.of(
                    action.apply(current.buckets().getProxy(key.getBytes(StandardCharsets.UTF_8), () -> shape)));
        } catch (RuntimeException e) {
            if (link.compareAndSet(current, null)) {
                current.connection().closeAsync().getNow(null);
                reconnect(e);
            }
            return Optional.empty();
        }
    }

    private void connect() {
        StatefulRedisConnection<byte[], byte[]> connection = client.connect(ByteArrayCodec.INSTANCE);
        ProxyManager<byte[]> buckets = Bucket4jLettuce.casBasedBuilder(connection)
                .clientClock(time)
                .requestTimeout(TIMEOUT)
                .expirationAfterWrite(ExpirationAfterWriteStrategy.basedOnTimeForRefillingBucketUpToMax(LINGER))
                .build();
        link.set(new Link(connection, buckets));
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
    }
}
