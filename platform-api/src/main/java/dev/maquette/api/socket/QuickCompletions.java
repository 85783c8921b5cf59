package dev.maquette.api.socket;

import java.util.Objects;
import java.util.concurrent.Executor;
import org.apache.catalina.connector.Connector;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.stereotype.Component;

/**
 * Tomcat starts a thread to report each finished write, lest chained writes overflow the stack. With many viewers that
 * is a thread for each of them and each message. So the first report of a write that ended at once runs on the writer's
 * thread, as it does in Tomcat itself when its executor is full.
 */
@Component
class QuickCompletions implements TomcatConnectorCustomizer {
    private static final ThreadLocal<Boolean> WANTED = ThreadLocal.withInitial(() -> false);

    /** Runs a write that no completion has started. */
    static void during(Runnable write) {
        WANTED.set(true);
        try {
            write.run();
        } finally {
            WANTED.set(false);
        }
    }

    @Override
    public void customize(Connector connector) {
        Executor threads = Objects.requireNonNull(connector.getProtocolHandler().getExecutor());
        connector.getProtocolHandler().setExecutor(task -> {
            if (task.getClass().getName().endsWith("$OnResultRunnable") && WANTED.get()) {
                WANTED.set(false);
                task.run();
            } else {
                threads.execute(task);
            }
        });
    }
}
