package dev.maquette.storage.outage;

import dev.maquette.domain.settings.Settings;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides whether a store is away by asking it something trivial. A deadline on each call could not: it would have to
 * outlast the slowest honest one.
 */
public final class StoreWatch implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(StoreWatch.class);
    private static final Duration TICK = Duration.ofMillis(500);

    /** What the watch needs of a store. Only its own thread calls these. */
    public interface Store {

        /** Tells whether there is a reason to ask. */
        boolean isInDoubt();

        /** Throws when the store refuses, or is silent for {@link #probeTimeout}. */
        void probe() throws Exception;

        /** Makes the calls that are under way fail now. */
        void cutOff();
    }

    private final String name;
    private final Store store;
    private final Thread thread;
    private volatile boolean away;
    private volatile boolean closed;

    public StoreWatch(String name, Store store) {
        this.name = name;
        this.store = store;
        // Not a virtual thread, which busy requests could keep from running.
        thread = Thread.ofPlatform().daemon().name("store-watch").unstarted(this::watch);
    }

    /** Gives half the setting, as it takes two silent probes in a row to be away. */
    public static Duration probeTimeout(Settings settings) {
        return Duration.ofSeconds(settings.integer("STORE_TIMEOUT_SECONDS", 4, 2, 600))
                .dividedBy(2);
    }

    public void start() {
        thread.start();
    }

    public boolean isAway() {
        return away;
    }

    /** Waits for as long as the store is away and watched. */
    public void awaitReturn() {
        while (away && !closed && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(TICK.toNanos() / 10);
        }
    }

    private void watch() {
        boolean missed = false;
        while (!closed) {
            if (missed || store.isInDoubt()) {
                missed = !answers(missed);
            }
            if (away || !missed) {
                LockSupport.parkNanos(TICK.toNanos());
            }
        }
    }

    private boolean answers(boolean missedBefore) {
        try {
            store.probe();
            if (away) {
                LOG.info("{} is back.", name);
            }
            away = false;
            return true;
        } catch (Exception e) {
            if (missedBefore && !closed) {
                if (!away) {
                    LOG.warn("{} is away ({}). What needs it is refused until it is back.", name, e.getMessage());
                }
                away = true;
                store.cutOff();
            }
            return false;
        }
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
    }
}
