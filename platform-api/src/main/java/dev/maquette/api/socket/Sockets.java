package dev.maquette.api.socket;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.live.LiveSocket;
import dev.maquette.domain.live.Passes;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** This replica's open sockets. It closes those whose credential or admission has ended, and all when it stops. */
@Component
class Sockets implements SmartLifecycle {
    private static final Duration CHECK_EVERY = Duration.ofSeconds(8);
    /** While the database is away nobody can tell whether a credential was revoked. */
    private static final Duration LONGEST_UNCHECKED = Duration.ofSeconds(20);

    private static final Duration FAREWELL = Duration.ofSeconds(2);
    private static final int CHECKS_AT_ONCE = 3;

    private final Set<OpenSocket> open = ConcurrentHashMap.newKeySet();
    private final Passes passes;
    private final Metrics metrics;
    private final Clock clock;
    private final boolean limited;
    private final SocketCaps caps;
    private volatile @Nullable Thread watch;

    Sockets(Passes passes, Metrics metrics, Settings settings, Clock clock) {
        this.clock = clock;
        this.passes = passes;
        this.metrics = metrics;
        this.limited = settings.flag("RATE_LIMITS_ENABLED", true);
        this.caps = new SocketCaps(settings, limited);
        for (LiveSocket name : LiveSocket.values()) {
            metrics.openSockets(name, () -> count(name));
        }
    }

    long count(LiveSocket name) {
        return open.stream()
                .filter(socket -> socket.terms().channel().name() == name)
                .count();
    }

    Instant now() {
        return clock.instant();
    }

    boolean areLimited() {
        return limited;
    }

    /** Refuses, while that can still be done with a status, a socket that {@link #add} would refuse. */
    void checkRoom(Guest guest) {
        if (!isRunning()) {
            throw Outages.stopping();
        }
        caps.check(guest);
    }

    void add(OpenSocket socket) {
        caps.take(socket.guest());
        open.add(socket);
        if (!isRunning()) {
            sendAway(socket);
        }
    }

    void remove(OpenSocket socket) {
        if (open.remove(socket)) {
            caps.giveBack(socket.guest());
        }
    }

    void countClosing(OpenSocket socket, int code) {
        metrics.socketClosed(socket.terms().channel().name(), code);
    }

    /** Asks once for all sockets on the same terms, so that a thousand viewers cost what one does. */
    private void checkAll() {
        // One that is closing must not stay for ever by reading its last messages slowly.
        open.stream().map(OpenSocket::peer).filter(Peer::isOverdue).forEach(Peer::drop);
        try (ExecutorService checks =
                Executors.newFixedThreadPool(CHECKS_AT_ONCE, Thread.ofVirtual().factory())) {
            open.stream()
                    .filter(socket -> socket.peer().isOpen())
                    .collect(Collectors.groupingBy(OpenSocket::terms))
                    .forEach((terms, alike) -> checks.execute(() -> check(terms, alike)));
        }
    }

    private void check(OpenSocket.Terms terms, List<OpenSocket> alike) {
        try {
            Caller now = passes.renew(terms.pass(), alike.getFirst().guest().caller());
            terms.channel().admit(new Guest(now, terms.agentId(), terms.origin()));
            alike.forEach(OpenSocket::tend);
        } catch (RuntimeException e) {
            Refusal refusal = alike.getFirst().explain(e);
            alike.stream()
                    .filter(socket ->
                            refusal.code().status() < 500 || socket.unchecked().compareTo(LONGEST_UNCHECKED) > 0)
                    .forEach(socket -> socket.peer().end(refusal));
        }
    }

    private static void sendAway(OpenSocket socket) {
        socket.peer().close(Peer.GOING_AWAY, "The server is stopping");
    }

    @Override
    public void start() {
        Thread thread = Thread.ofVirtual().name("socket-watch").unstarted(() -> {
            while (Thread.currentThread().equals(watch)) {
                checkAll();
                LockSupport.parkNanos(CHECK_EVERY.toNanos());
            }
        });
        watch = thread;
        thread.start();
    }

    @Override
    public void stop() {
        watch = null;
        open.forEach(Sockets::sendAway);
        long deadline = System.nanoTime() + FAREWELL.toNanos();
        while (!open.isEmpty() && deadline - System.nanoTime() > 0) {
            LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
        }
    }

    @Override
    public boolean isRunning() {
        return watch != null;
    }

    /** After the drain's notice, so that a client comes back to another replica, and before the port closes. */
    @Override
    public int getPhase() {
        return DEFAULT_PHASE - 512;
    }
}
