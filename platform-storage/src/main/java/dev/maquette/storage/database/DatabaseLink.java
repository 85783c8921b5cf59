package dev.maquette.storage.database;

import dev.maquette.domain.settings.Settings;
import dev.maquette.storage.outage.StoreWatch;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Opens every connection of a running role, and breaks them all when Postgres hangs or another takes its place. */
@Component
public class DatabaseLink implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(DatabaseLink.class);
    private static final Duration LOGIN = Duration.ofSeconds(10);

    /** For a connection that is lost alone, as to a firewall, while Postgres answers on others. */
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(5);

    private final DatabaseUrl url;
    private final Duration probeTimeout;
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
    private final Pulse pulse = new Pulse();
    private final StoreWatch watch = new StoreWatch("Postgres", pulse);

    DatabaseLink(Settings settings) {
        url = DatabaseUrl.runtime(settings);
        probeTimeout = StoreWatch.probeTimeout(settings);
        watch.start();
    }

    public boolean isAway() {
        return watch.isAway();
    }

    /** Opens a connection, waiting for as long as Postgres is away. It is not for a request's thread. */
    public Connection connect() throws SQLException {
        watch.awaitReturn();
        Connection connection = url.open(LOGIN);
        connection.setNetworkTimeout(Runnable::run, (int) LONGEST_SILENCE.toMillis());
        for (Connection known : List.copyOf(connections)) {
            if (known.isClosed()) {
                connections.remove(known);
            }
        }
        connections.add(connection);
        return connection;
    }

    @Override
    public void close() {
        watch.close();
        pulse.hangUp();
    }

    private static void abort(Connection connection) {
        try {
            connection.abort(Thread::startVirtualThread);
        } catch (SQLException e) {
            LOG.debug("A connection could not be broken", e);
        }
    }

    /** Asks on a connection of its own, so that a busy pool is not taken for an outage. */
    private final class Pulse implements StoreWatch.Store {

        private volatile @Nullable Connection line;
        private @Nullable String serverStart;

        @Override
        public boolean isInDoubt() {
            return true;
        }

        @Override
        public void probe() throws SQLException {
            try {
                String start = askServerStart();
                if (serverStart != null && !serverStart.equals(start)) {
                    // After a failover, connections to the old server may never hear that it is gone.
                    cutOff();
                }
                serverStart = start;
            } catch (SQLException e) {
                hangUp();
                // A server with no connection to spare is there, and serves those that it has.
                if (!"53300".equals(e.getSQLState())) {
                    throw e;
                }
            }
        }

        private String askServerStart() throws SQLException {
            Connection connection = line;
            if (connection == null) {
                // The first login competes with the rest of the start for the processor.
                connection = url.open(serverStart == null ? LOGIN.plus(probeTimeout) : probeTimeout);
                line = connection;
            }
            try (Statement statement = connection.createStatement();
                    ResultSet row = statement.executeQuery("select pg_postmaster_start_time()")) {
                row.next();
                return row.getString(1);
            }
        }

        void hangUp() {
            Connection connection = line;
            line = null;
            if (connection != null) {
                try {
                    connection.close();
                } catch (SQLException e) {
                    LOG.debug("The probe's connection did not close", e);
                }
            }
        }

        @Override
        public void cutOff() {
            for (Connection connection : List.copyOf(connections)) {
                connections.remove(connection);
                abort(connection);
            }
        }
    }
}
