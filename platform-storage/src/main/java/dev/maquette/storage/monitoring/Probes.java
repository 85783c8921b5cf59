package dev.maquette.storage.monitoring;

import java.lang.management.ManagementFactory;
import java.util.Optional;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.Ordered;
import org.springframework.stereotype.Component;

/**
 * Says whether this process should be restarted, and whether it should be sent work. Neither looks at a store: all
 * replicas share those, so an outage would restart them all, or leave nobody to answer 503 with {@code Retry-After}.
 */
@Component
class Probes implements ApplicationListener<ApplicationEvent>, Ordered {
    private volatile Optional<String> unready = Optional.of("starting");

    @Override
    public void onApplicationEvent(ApplicationEvent event) {
        if (event instanceof ApplicationReadyEvent) {
            unready = Optional.empty();
        } else if (event instanceof ContextClosedEvent) {
            unready = Optional.of("stopping");
        }
    }

    /** Before any listener that waits for work to drain. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    Optional<String> whyNotReady() {
        return unready;
    }

    Optional<String> whyNotLive() {
        return ManagementFactory.getThreadMXBean().findDeadlockedThreads() == null
                ? Optional.empty()
                : Optional.of("deadlocked");
    }
}
