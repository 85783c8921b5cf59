package dev.maquette.domain.health;

import dev.maquette.domain.settings.Settings;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** The time that a process has, once it is told to stop, to finish what it has begun. */
@Service
public class Drain {

    /** Work ends this long before the time is up, so that it can still answer or be handed back. */
    private static final Duration LAST_WORDS = Duration.ofSeconds(2);

    private final Duration notice;
    private final Duration grace;
    private final AtomicReference<@Nullable Long> begunNanos = new AtomicReference<>();

    Drain(Settings settings) {
        notice = Duration.ofSeconds(settings.integer("DRAIN_NOTICE_SECONDS", 0, 0, 600));
        grace = Duration.ofSeconds(settings.integer("DRAIN_SECONDS", 20, 0, 3600));
    }

    @EventListener(ContextClosedEvent.class)
    void begin() {
        begunNanos.compareAndSet(null, System.nanoTime());
    }

    public boolean hasBegun() {
        return begunNanos.get() != null;
    }

    /** Gives how long the API goes on taking requests while it reports that it is not ready. */
    public Duration notice() {
        return notice;
    }

    /** Gives how long, after the notice, requests and jobs have to end. */
    public Duration grace() {
        return grace;
    }

    /** Cuts a wait to the time that is left for work, which may be none. */
    public Duration cap(Duration wait) {
        Long begun = begunNanos.get();
        if (begun == null) {
            return wait;
        }
        Duration left = notice.plus(grace).minus(LAST_WORDS).minusNanos(System.nanoTime() - begun);
        return left.isNegative() ? Duration.ZERO : left.compareTo(wait) < 0 ? left : wait;
    }
}
