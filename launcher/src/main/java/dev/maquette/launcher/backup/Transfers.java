package dev.maquette.launcher.backup;

import dev.maquette.domain.request.Refusal;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.springframework.core.NestedExceptionUtils;

/** Runs several calls to the bucket at once, as most objects are small, and takes their results in order. */
final class Transfers<T> implements AutoCloseable {
    private static final int AT_ONCE = 8;
    /** With doubling pauses, these outlast half a minute without the store. */
    private static final int TRIES = 7;

    /** One call, which bears repeating. */
    interface Transfer<T> {
        T run() throws IOException;
    }

    /** What is done with each result, on the caller's thread. */
    interface Taker<T> {
        void take(T result) throws IOException;
    }

    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private final Deque<Future<T>> running = new ArrayDeque<>();
    private final Taker<T> taker;

    Transfers(Taker<T> taker) {
        this.taker = taker;
    }

    void start(Transfer<T> transfer) throws IOException {
        if (running.size() == AT_ONCE) {
            takeOldest();
        }
        running.add(threads.submit(() -> patiently(transfer)));
    }

    void finish() throws IOException {
        while (!running.isEmpty()) {
            takeOldest();
        }
    }

    private void takeOldest() throws IOException {
        try {
            taker.take(running.remove().get());
        } catch (ExecutionException e) {
            throw new IOException(
                    "a file could not be copied: "
                            + NestedExceptionUtils.getMostSpecificCause(e).getMessage(),
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("it was interrupted", e);
        }
    }

    private static <T> T patiently(Transfer<T> transfer) throws IOException, InterruptedException {
        for (int failures = 1; failures < TRIES; failures++) {
            try {
                return transfer.run();
            } catch (IOException | Refusal passing) {
                Thread.sleep(250L << failures);
            }
        }
        return transfer.run();
    }

    @Override
    public void close() {
        threads.shutdownNow();
        threads.close();
    }
}
