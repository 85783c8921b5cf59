package dev.maquette.storage.queue;

import dev.maquette.storage.database.DatabaseLink;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Carries a topic's name to its subscribers in every process, over one listening connection each. */
@Component
class Notifications implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Notifications.class);
    private static final String CHANNEL = "maquette_jobs";
    private static final int QUIET_MILLIS = 10_000;
    private static final int REMEMBERED = 1000;

    /** Begins this process's messages. Its own subscribers hear those directly, which is sooner. */
    private final String signature = UUID.randomUUID() + " ";

    private final JdbcClient jdbc;
    private final DatabaseLink database;
    private final Map<String, Set<Runnable>> subscribers = new ConcurrentHashMap<>();
    /** The latest topics, oldest first, for a subscriber who comes just too late. */
    private final SequencedSet<String> recent = new LinkedHashSet<>();

    private final Thread listener = Thread.ofVirtual().name("job-notifications").unstarted(this::listen);

    Notifications(JdbcClient jdbc, DatabaseLink database) {
        this.jdbc = jdbc;
        this.database = database;
        listener.start();
    }

    /** Publishes when the current transaction commits, or at once outside of one. */
    void publish(String topic) {
        announce("", List.of(), topic);
    }

    /** Makes a change and publishes, in one round trip. */
    void publishWith(String change, List<?> values, String topic) {
        announce("with change as (" + change + ") ", values, topic);
    }

    private void announce(String preamble, List<?> values, String topic) {
        jdbc.sql(preamble + "select pg_notify(?, ?)")
                .params(values)
                .params(CHANNEL, signature + topic)
                .query(row -> {});
        if (!TransactionSynchronizationManager.isSynchronizationActive()) {
            deliver(topic);
            return;
        }
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                deliver(topic);
            }
        });
    }

    private void deliver(String topic) {
        remember(topic);
        subscribers.getOrDefault(topic, Set.of()).forEach(Runnable::run);
    }

    /** Calls {@code subscriber} on each notification, and whenever some may have been missed. It must not block. */
    void subscribe(String topic, Runnable subscriber) {
        subscribers.compute(topic, (name, known) -> {
            Set<Runnable> all = known == null ? ConcurrentHashMap.newKeySet() : known;
            all.add(subscriber);
            return all;
        });
        if (heardLately(topic)) {
            subscriber.run();
        }
    }

    private synchronized boolean heardLately(String topic) {
        return recent.contains(topic);
    }

    private synchronized void remember(String topic) {
        recent.addLast(topic);
        if (recent.size() > REMEMBERED) {
            recent.removeFirst();
        }
    }

    void unsubscribe(String topic, Runnable subscriber) {
        subscribers.computeIfPresent(
                topic, (name, known) -> known.remove(subscriber) && known.isEmpty() ? null : known);
    }

    private void listen() {
        while (!Thread.currentThread().isInterrupted()) {
            try (Connection connection = database.connect();
                    Statement statement = connection.createStatement()) {
                statement.execute("listen " + CHANNEL);
                subscribers.values().forEach(all -> all.forEach(Runnable::run));
                relay(connection);
            } catch (SQLException | RuntimeException e) {
                LOG.debug("Not listening for jobs; polling covers the gap", e);
                LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
            }
        }
    }

    private void relay(Connection connection) throws SQLException {
        PGConnection postgres = connection.unwrap(PGConnection.class);
        PGNotification[] heard;
        do {
            heard = postgres.getNotifications(QUIET_MILLIS);
            for (PGNotification notification : heard) {
                String message = notification.getParameter();
                if (!message.startsWith(signature)) {
                    deliver(message.substring(message.indexOf(' ') + 1));
                }
            }
        } while (heard.length > 0 || connection.isValid(5));
    }

    /** Interrupting a virtual thread closes the socket that it waits on. */
    @Override
    public void close() {
        listener.interrupt();
    }
}
