package dev.maquette.storage.live;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import dev.maquette.storage.outage.RedisClients;
import dev.maquette.storage.outage.StoreWatch;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisCommandInterruptedException;
import io.lettuce.core.RedisException;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection for commands and one for subscriptions, made when they are first needed. Once Redis has failed, callers
 * are refused at once until a thread of its own has reached it again.
 */
final class RedisLink implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RedisLink.class);
    private static final Duration PAUSE = Duration.ofMillis(500);

    record Connections(
            StatefulRedisConnection<String, String> commands, StatefulRedisPubSubConnection<String, String> news) {
        boolean areOpen() {
            return commands.isOpen() && news.isOpen();
        }

        void close() {
            commands.closeAsync().getNow(null);
            news.closeAsync().getNow(null);
        }
    }

    private final @Nullable URI url;
    private final Duration timeout;
    private final BiConsumer<String, String> listener;
    private final ReentrantLock connecting = new ReentrantLock();
    private final AtomicReference<@Nullable Connections> current = new AtomicReference<>();
    private final AtomicBoolean away = new AtomicBoolean();
    private volatile @Nullable RedisClient client;
    private volatile boolean closed;

    /** The listener is given the channel and the text of each message. */
    RedisLink(Settings settings, BiConsumer<String, String> listener) {
        this.url = settings.url("REDIS_URL", "redis", "rediss").orElse(null);
        this.timeout = StoreWatch.probeTimeout(settings);
        this.listener = listener;
    }

    <T> T with(Function<Connections, T> work) {
        if (url == null) {
            throw new Refusal(ErrorCode.UNAVAILABLE, "Live control needs Redis. The operator sets MAQUETTE_REDIS_URL.");
        }
        Connections used = current.get();
        try {
            used = used != null && used.areOpen() ? used : connect(false);
            return work.apply(used);
        } catch (RedisCommandInterruptedException e) {
            throw unavailable();
        } catch (RedisException e) {
            // A call that failed on connections which were replaced since says nothing of the new ones.
            if (current.compareAndSet(used, null)) {
                Optional.ofNullable(used).ifPresent(Connections::close);
                lose(e);
            }
            throw unavailable();
        }
    }

    /** Gives the connections only if they are there already. */
    Optional<Connections> ifOpen() {
        return Optional.ofNullable(current.get()).filter(Connections::areOpen);
    }

    private Connections connect(boolean evenIfAway) {
        if (closed || (away.get() && !evenIfAway)) {
            throw unavailable();
        }
        connecting.lock();
        try {
            Connections old = current.get();
            if (old != null && old.areOpen()) {
                return old;
            }
            if (away.get() && !evenIfAway) {
                throw unavailable();
            }
            Optional.ofNullable(current.getAndSet(null)).ifPresent(Connections::close);
            Connections made = open();
            current.set(made);
            away.set(false);
            return made;
        } catch (RedisException e) {
            lose(e);
            throw unavailable();
        } finally {
            connecting.unlock();
        }
    }

    private Connections open() {
        RedisClient redis = client == null
                ? RedisClients.create(RedisClient::create, Objects.requireNonNull(url), timeout)
                : client;
        client = redis;
        StatefulRedisConnection<String, String> commands = redis.connect();
        try {
            StatefulRedisPubSubConnection<String, String> news = redis.connectPubSub();
            news.addListener(new RedisPubSubAdapter<>() {
                @Override
                public void message(String channel, String message) {
                    listener.accept(channel, message);
                }
            });
            return new Connections(commands, news);
        } catch (RedisException e) {
            commands.close();
            throw e;
        }
    }

    private void lose(RedisException cause) {
        if (closed || !away.compareAndSet(false, true)) {
            return;
        }
        LOG.warn("Redis is away ({}). Live control is refused until it is back.", cause.getMessage());
        Thread.ofVirtual().name("live-reconnect").start(() -> {
            while (!closed) {
                try {
                    connect(true);
                    away.set(false);
                    LOG.info("Live control is back.");
                    return;
                } catch (Refusal stillAway) {
                    LockSupport.parkNanos(PAUSE.toNanos());
                }
            }
        });
    }

    private static Refusal unavailable() {
        return Refusal.retryLater(
                ErrorCode.UNAVAILABLE,
                "Redis, which live control needs, is not answering. Try again.",
                Duration.ofSeconds(2));
    }

    @Override
    public void close() {
        closed = true;
        Optional.ofNullable(client).ifPresent(redis -> redis.shutdown(Duration.ZERO, timeout));
    }
}
