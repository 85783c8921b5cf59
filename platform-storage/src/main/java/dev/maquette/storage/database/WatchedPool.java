package dev.maquette.storage.database;

import com.zaxxer.hikari.HikariDataSource;
import dev.maquette.domain.health.Outages;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import org.springframework.jdbc.datasource.AbstractDataSource;

/** A pool in which a request waits its turn while Postgres is busy, and not at all while it is away. */
public final class WatchedPool extends HikariDataSource {

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** How often one who waits looks whether Postgres has gone. */
    private static final Duration GLANCE = Duration.ofSeconds(1);

    /** A process that is paused or cut off must not keep its locks from whoever takes over its work. */
    private static final String FREE_LOCKS = "set idle_in_transaction_session_timeout = '20s'";

    private final DatabaseLink link;

    /** Makes a pool. With {@code lazyCommits}, its commits do not wait for the disk. */
    public WatchedPool(DatabaseLink link, String name, int size, boolean lazyCommits) {
        this.link = link;
        setPoolName(name);
        setDataSource(new Source(link));
        setMaximumPoolSize(size);
        setMinimumIdle(2);
        setConnectionTimeout(GLANCE.toMillis());
        setConnectionInitSql(FREE_LOCKS + (lazyCommits ? "; set synchronous_commit = off" : ""));
    }

    @Override
    public Connection getConnection() throws SQLException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!link.isAway()) {
            try {
                return super.getConnection();
            } catch (SQLTransientConnectionException busy) {
                if (System.nanoTime() - deadline > 0) {
                    throw busy;
                }
            }
        }
        throw new SQLTransientConnectionException("Postgres is away", "08001", Outages.database());
    }

    /** It waits out an outage, where failures would make the pool pause for seconds after Postgres is back. */
    private static final class Source extends AbstractDataSource {

        private final DatabaseLink link;
        private int closingSeconds;

        Source(DatabaseLink link) {
            this.link = link;
        }

        @Override
        public Connection getConnection() throws SQLException {
            return link.connect();
        }

        @Override
        public Connection getConnection(String user, String password) throws SQLException {
            throw new SQLFeatureNotSupportedException("The role is the one in MAQUETTE_DATABASE_URL");
        }

        /** The pool waits this long, when it closes, for a connection that is being made. */
        @Override
        public int getLoginTimeout() {
            return closingSeconds;
        }

        @Override
        public void setLoginTimeout(int seconds) {
            closingSeconds = seconds;
        }
    }
}
