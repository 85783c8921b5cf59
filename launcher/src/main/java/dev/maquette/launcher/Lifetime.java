package dev.maquette.launcher;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** The parts of a server process. On Ctrl-C, SIGTERM or a failed start they are closed, last first. */
final class Lifetime {
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private volatile boolean ending;
    private volatile boolean starting;

    private Lifetime() {}

    /** Runs the start-up, then waits for the signal that ends the process. */
    static void run(Consumer<Lifetime> startUp) throws InterruptedException {
        Logs.forServer();
        Lifetime lifetime = new Lifetime();
        Runtime.getRuntime().addShutdownHook(new Thread(lifetime::end, "shutdown"));
        try {
            startUp.accept(lifetime);
        } catch (RuntimeException e) {
            // A signal during start-up makes the rest of it fail, which is no news to the sender.
            if (!lifetime.ending) {
                throw e;
            }
        }
        new CountDownLatch(1).await();
    }

    /** Starts a part. A signal that arrives meanwhile waits for it, so that nothing is left half started. */
    synchronized <T extends AutoCloseable> T start(Supplier<T> starter) {
        if (ending) {
            throw new IllegalStateException("The process is ending");
        }
        starting = true;
        try {
            T part = starter.get();
            parts.push(part);
            return part;
        } finally {
            starting = false;
        }
    }

    private void end() {
        ending = true;
        if (starting) {
            Logs.announce("Stopping as soon as the part that is starting is up");
        }
        synchronized (this) {
            for (AutoCloseable part : parts) {
                try {
                    part.close();
                } catch (Exception e) {
                    LoggerFactory.getLogger(Lifetime.class).warn("A part did not stop cleanly", e);
                }
            }
        }
    }
}
