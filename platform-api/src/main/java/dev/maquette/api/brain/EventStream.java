package dev.maquette.api.brain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.llm.Cancellation;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.http.HttpHeaders;

/**
 * A {@code text/event-stream} answer. It starts with its first event, so that an early refusal is still a plain HTTP
 * error. A server learns that its client has left only by writing, so in a silence it writes comments.
 */
final class EventStream implements AutoCloseable {
    private static final Duration BEAT = Duration.ofMillis(500);
    /** How long the status may be held back. It outlasts the retries of a provider that names no wait. */
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private final HttpServletResponse response;
    private final Cancellation cancellation = new Cancellation();
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<String, String> headers = new ConcurrentHashMap<>();
    private long nextBeat = System.nanoTime() + PATIENCE.toNanos();
    private boolean started;
    private boolean over;

    EventStream(HttpServletResponse response) {
        this.response = response;
    }

    Cancellation cancellation() {
        return cancellation;
    }

    /** Starts watching for the client to leave. */
    void watch() {
        Thread.ofVirtual().name("event-stream").start(() -> {
            do {
                LockSupport.parkNanos(BEAT.toNanos() / 2);
            } while (beat());
        });
    }

    /** Sets a header that only a stream is to have. */
    void header(String name, String value) {
        headers.put(name, value);
    }

    void send(String name, String data) {
        write((name.isEmpty() ? "" : "event: " + name + "\n") + "data: " + data.replace("\n", "\ndata: ") + "\n\n");
    }

    /** Sends a last event if the stream has started. Otherwise it never will, and the caller answers with a status. */
    boolean endWith(String name, String data) {
        lock.lock();
        try {
            if (started) {
                send(name, data);
            }
            over = true;
            return started;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {
        lock.lock();
        try {
            over = true;
        } finally {
            lock.unlock();
        }
    }

    private boolean beat() {
        lock.lock();
        try {
            if (System.nanoTime() - nextBeat >= 0) {
                write(":\n\n");
            }
            return !over;
        } finally {
            lock.unlock();
        }
    }

    private void write(String text) {
        lock.lock();
        try {
            if (over) {
                return;
            }
            if (!started) {
                started = true;
                response.setContentType("text/event-stream;charset=UTF-8");
                response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store, no-transform");
                // nginx would otherwise hold the events back.
                response.setHeader("X-Accel-Buffering", "no");
                headers.forEach(response::setHeader);
            }
            response.getOutputStream().write(text.getBytes(UTF_8));
            response.flushBuffer();
            nextBeat = System.nanoTime() + BEAT.toNanos();
        } catch (IOException left) {
            over = true;
            cancellation.cancel();
        } finally {
            lock.unlock();
        }
    }
}
