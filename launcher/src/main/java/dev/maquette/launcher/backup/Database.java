package dev.maquette.launcher.backup;

import dev.maquette.domain.settings.Settings;
import dev.maquette.storage.database.DatabaseUrl;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** The owner's connection, set up for work that may take hours. What it has not committed is lost when it closes. */
final class Database implements AutoCloseable {
    /** Every table but Flyway's own, which a restore makes anew. */
    static final String TABLES = """
            from pg_class c where relnamespace = 'public'::regnamespace and relkind = 'r'
            and relname <> 'flyway_schema_history'""";

    private final Connection connection;
    private final JdbcClient jdbc;

    Database(Settings settings) throws SQLException {
        connection = DatabaseUrl.owner(settings).connect();
        connection.setNetworkTimeout(Runnable::run, 0);
        JdbcTemplate template = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
        template.setFetchSize(5000);
        jdbc = JdbcClient.create(template);
        // With row_security off, a role that a policy binds gets an error, and not fewer rows.
        run("set statement_timeout = 0; set idle_in_transaction_session_timeout = 0; set idle_session_timeout = 0;"
                + " set row_security = off; set intervalstyle = iso_8601");
    }

    JdbcClient.StatementSpec sql(String statement) {
        return jdbc.sql(statement);
    }

    void run(String statement) throws SQLException {
        try (Statement plain = connection.createStatement()) {
            plain.execute(statement);
        }
    }

    /** Gives the first column. */
    List<String> texts(String query, Object... values) {
        return sql(query)
                .params(values)
                .query((row, number) -> row.getString(1))
                .list();
    }

    /** Gives the scripts that made the schema, and none for a database that is not ours. */
    List<String> migrations() {
        return texts("select 'found' where to_regclass('flyway_schema_history') is not null")
                        .isEmpty()
                ? List.of()
                : texts(
                        "select script from flyway_schema_history where success and version is not null order by installed_rank");
    }

    void begin() throws SQLException {
        connection.setAutoCommit(false);
    }

    void commit() throws SQLException {
        connection.commit();
        connection.setAutoCommit(true);
    }

    CopyManager copy() throws SQLException {
        return connection.unwrap(PGConnection.class).getCopyAPI();
    }

    static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** Names a table and its columns as COPY wants them. */
    static String target(String table, List<String> columns) {
        return quote(table) + columns.stream().map(Database::quote).collect(Collectors.joining(", ", " (", ")"));
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
