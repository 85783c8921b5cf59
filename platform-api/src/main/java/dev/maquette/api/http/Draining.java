package dev.maquette.api.http;

import dev.maquette.domain.health.Drain;
import java.time.Duration;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.DefaultLifecycleProcessor;

/** Keeps the port open until load balancers have seen the API turn unready, then bounds the wait for open requests. */
@Configuration(proxyBeanMethods = false)
class Draining implements SmartLifecycle {

    private final Drain drain;
    private volatile boolean running;

    Draining(Drain drain) {
        this.drain = drain;
    }

    @Bean(AbstractApplicationContext.LIFECYCLE_PROCESSOR_BEAN_NAME)
    DefaultLifecycleProcessor boundedShutdown() {
        DefaultLifecycleProcessor processor = new DefaultLifecycleProcessor();
        processor.setTimeoutPerShutdownPhase(drain.grace().toMillis());
        return processor;
    }

    @Override
    public void start() {
        running = true;
    }

    /** The default phase stops before the web server does. */
    @Override
    public void stop() {
        running = false;
        try {
            Thread.sleep(drain.hasBegun() ? drain.notice() : Duration.ZERO);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
