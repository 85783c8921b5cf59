package dev.maquette.storage.objects;

import dev.maquette.domain.health.Outages;
import dev.maquette.storage.outage.StoreWatch;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import software.amazon.awssdk.core.exception.NonRetryableException;
import software.amazon.awssdk.http.Abortable;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.HttpExecuteResponse;
import software.amazon.awssdk.http.SdkHttpClient;

/** Knows what waits for the object store. It asks the store only after a failure or a long wait, as asking may cost. */
public final class BucketWatch implements AutoCloseable {

    private static final Duration SUSPICIOUS = Duration.ofMillis(500);

    /** A step that waits for the store. */
    public interface Transfer<T> {
        T run() throws IOException;
    }

    private final Runnable probe;
    private final Map<Abortable, Long> waitingSince = new ConcurrentHashMap<>();
    private final AtomicBoolean failed = new AtomicBoolean();
    private final StoreWatch watch = new StoreWatch("The object store", new Calls());

    /** Takes a probe that throws when the store does not answer. */
    BucketWatch(Runnable probe) {
        this.probe = probe;
    }

    void start() {
        watch.start();
    }

    /** Refuses while the store is away. Otherwise runs a transfer, and breaks it off if the store goes away. */
    public <T> T during(Abortable connection, Transfer<T> transfer) throws IOException {
        if (watch.isAway()) {
            throw Outages.objectStore();
        }
        waitingSince.put(connection, System.nanoTime());
        try {
            return transfer.run();
        } catch (IOException e) {
            suspect();
            throw e;
        } finally {
            waitingSince.remove(connection);
        }
    }

    /** Refuses unless the store answers now, for one who cannot tell which side broke a transfer. */
    public void requireAnswer() {
        if (watch.isAway()) {
            throw Outages.objectStore();
        }
        try {
            probe.run();
        } catch (RuntimeException silent) {
            throw Outages.objectStore();
        }
    }

    void suspect() {
        failed.set(true);
    }

    /** Gives a client whose every request is watched. */
    SdkHttpClient around(SdkHttpClient client) {
        return new SdkHttpClient() {
            @Override
            public ExecutableHttpRequest prepareRequest(HttpExecuteRequest request) {
                return watched(client.prepareRequest(request));
            }

            @Override
            public void close() {
                client.close();
            }
        };
    }

    private ExecutableHttpRequest watched(ExecutableHttpRequest request) {
        return new ExecutableHttpRequest() {
            @Override
            public HttpExecuteResponse call() throws IOException {
                try {
                    return during(request, request::call);
                } catch (SocketTimeoutException e) {
                    // Another try would only double a wait that is too long already.
                    throw NonRetryableException.create(String.valueOf(e.getMessage()), e);
                }
            }

            @Override
            public void abort() {
                request.abort();
            }
        };
    }

    @Override
    public void close() {
        watch.close();
    }

    private final class Calls implements StoreWatch.Store {
        @Override
        public boolean isInDoubt() {
            long now = System.nanoTime();
            return failed.getAndSet(false)
                    || waitingSince.values().stream().anyMatch(since -> now - since > SUSPICIOUS.toNanos());
        }

        @Override
        public void probe() {
            probe.run();
        }

        @Override
        public void cutOff() {
            waitingSince.keySet().forEach(connection -> Thread.startVirtualThread(connection::abort));
        }
    }
}
