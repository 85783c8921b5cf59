package dev.maquette.domain.live;

import dev.maquette.domain.request.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * One agent's viewers on this replica, served by one thread. Each viewer has a position in the agent's messages. The
 * next message moves it on, an earlier one is passed over, and any other means that something was lost: the viewer
 * then gets a snapshot, as a new one does.
 */
final class Room {
    private static final Logger LOG = LoggerFactory.getLogger(Room.class);
    /** A loss that no later message reveals is found by asking. */
    private static final Duration PROBE_EVERY = Duration.ofSeconds(3);

    private static final Duration RETRY_AFTER = Duration.ofMillis(500);
    private static final int MOST_WAITING = 2000;

    /** Its position is the room's thread's alone. */
    static final class Viewer {
        private final Consumer<String> outbox;
        private LiveStore.@Nullable Position position;

        Viewer(Consumer<String> outbox) {
            this.outbox = outbox;
        }
    }

    private record Event(LiveStore.Position position, String message) {}

    private final String agentId;
    private final LiveStore store;
    private final List<Viewer> viewers = new CopyOnWriteArrayList<>();
    private final BlockingQueue<Event> events = new LinkedBlockingQueue<>(MOST_WAITING);
    private final Thread thread = Thread.ofVirtual().name("live-room").unstarted(this::run);
    private final AtomicBoolean snapshotWanted = new AtomicBoolean();
    private final BiConsumer<LiveStore.Position, String> listener = this::hear;
    private volatile boolean closed;

    private Room(String agentId, LiveStore store) {
        this.agentId = agentId;
        this.store = store;
    }

    static Room open(String agentId, LiveStore store) {
        Room room = new Room(agentId, store);
        room.thread.start();
        return room;
    }

    Room with(Viewer viewer) {
        viewers.add(viewer);
        snapshotWanted.set(true);
        LockSupport.unpark(thread);
        return this;
    }

    /** Gives nothing once the last viewer has left. */
    @Nullable
    Room without(Viewer viewer) {
        viewers.remove(viewer);
        if (!viewers.isEmpty()) {
            return this;
        }
        closed = true;
        LockSupport.unpark(thread);
        return null;
    }

    private void hear(LiveStore.Position position, String message) {
        if (!events.offer(new Event(position, message))) {
            LOG.debug("The viewers of {} are too far behind, and will get a snapshot", agentId);
        }
        LockSupport.unpark(thread);
    }

    private void run() {
        long probeNanos = System.nanoTime() + PROBE_EVERY.toNanos();
        while (!closed) {
            try {
                deliverWaiting();
                if (snapshotWanted.getAndSet(false)) {
                    sendSnapshot();
                } else if (System.nanoTime() - probeNanos >= 0) {
                    probe();
                    probeNanos = System.nanoTime() + PROBE_EVERY.toNanos();
                } else if (events.isEmpty() && !closed) {
                    LockSupport.parkNanos(probeNanos - System.nanoTime());
                }
            } catch (RuntimeException e) {
                LOG.atLevel(e instanceof Refusal ? Level.DEBUG : Level.ERROR)
                        .setCause(e)
                        .log("Viewers could not be served");
                snapshotWanted.set(
                        viewers.stream().anyMatch(viewer -> viewer.position == null) || snapshotWanted.get());
                LockSupport.parkNanos(RETRY_AFTER.toNanos());
            }
        }
        store.unsubscribe(agentId, listener);
    }

    private void deliverWaiting() {
        for (int left = events.size(); left > 0; left--) {
            Event event = events.remove();
            for (Viewer viewer : viewers) {
                LiveStore.Position position = viewer.position;
                if (position != null && event.position().follows(position)) {
                    viewer.position = event.position();
                    viewer.outbox.accept(event.message());
                } else {
                    startAnewUnlessAt(event.position(), viewer);
                }
            }
        }
    }

    private void probe() {
        LiveStore.Position newest = store.read(agentId, false).position();
        store.subscribe(agentId, listener);
        deliverWaiting();
        viewers.forEach(viewer -> startAnewUnlessAt(newest, viewer));
    }

    private void startAnewUnlessAt(LiveStore.Position expected, Viewer viewer) {
        if (viewer.position != null && !viewer.position.covers(expected)) {
            viewer.position = null;
            snapshotWanted.set(true);
        }
    }

    private void sendSnapshot() {
        // Listed first, so that nobody gets a state from before they came.
        List<Viewer> waiting =
                viewers.stream().filter(viewer -> viewer.position == null).toList();
        store.subscribe(agentId, listener);
        LiveStore.Snapshot snapshot = store.read(agentId, true);
        String state = "{\"snapshot\":true," + snapshot.state().substring(1);
        String history = "{\"type\":\"history\",\"count\":" + snapshot.history().size() + ",\"entries\":["
                + String.join(",", snapshot.history()) + "]}";
        for (Viewer viewer : waiting) {
            viewer.position = snapshot.position();
            viewer.outbox.accept(state);
            viewer.outbox.accept(history);
        }
    }
}
