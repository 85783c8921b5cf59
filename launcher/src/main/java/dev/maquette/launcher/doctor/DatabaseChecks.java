package dev.maquette.launcher.doctor;

import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.storage.database.DatabaseUrl;
import dev.maquette.storage.database.Migrations;
import dev.maquette.storage.database.Readiness;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Asks of Postgres what a role asks when it starts, and writes nothing. */
final class DatabaseChecks {
    private static final int OLDEST = 15;

    private DatabaseChecks() {}

    static List<Finding> run(Patient patient) {
        try (Connection connection = DatabaseUrl.runtime(patient.settings()).connect()) {
            Finding schema = schema(patient, connection);
            return List.of(
                    server(connection),
                    Finding.of("database.role", "Run `maquette migrate`.", () -> {
                        Readiness.checkRole(connection);
                        return "Row-level security binds "
                                + connection.getMetaData().getUserName() + ".";
                    }),
                    schema,
                    Finding.of("secret_key", "Set MAQUETTE_SECRET_KEY.", () -> {
                        SecretKeys keys = SecretKeys.from(patient.settings());
                        return !schema.hasFailed() && Readiness.knowsSecret(connection, keys)
                                ? "It is the key that this database was made with."
                                : "It is strong enough.";
                    }));
        } catch (SQLException | RuntimeException e) {
            return List.of(Finding.failed(
                    "database", e, "Check MAQUETTE_DATABASE_URL, and that Postgres runs and admits this machine."));
        }
    }

    private static Finding server(Connection connection) throws SQLException {
        String detail = "Postgres " + connection.getMetaData().getDatabaseProductVersion();
        if (connection.getMetaData().getDatabaseMajorVersion() < OLDEST) {
            return Finding.failed("database", detail + " is too old.", "Upgrade to version " + OLDEST + " or later.");
        }
        try (var statement = connection.createStatement();
                var row = statement.executeQuery("select pg_is_in_recovery(), current_setting('fsync') = 'on'"
                        + " and current_setting('synchronous_commit') <> 'off'")) {
            row.next();
            if (row.getBoolean(1)) {
                return Finding.failed(
                        "database", detail + " is a read-only standby.", "Name the primary in MAQUETTE_DATABASE_URL.");
            }
            return row.getBoolean(2)
                    ? Finding.ok("database", detail + " answers.")
                    : Finding.warning(
                            "database",
                            detail + " answers a write before it is on the disk, so a crash can lose it.",
                            "Turn fsync and synchronous_commit on.");
        }
    }

    private static Finding schema(Patient patient, Connection connection) {
        Finding schema = Finding.of("database.schema", "Run `maquette migrate`.", () -> {
            Readiness.checkSchema(connection);
            return "All " + Migrations.scripts().size() + " migrations of this release are applied.";
        });
        return schema.hasFailed() && patient.migratesItself()
                ? Finding.failed(schema.check(), schema.detail(), "Start `maquette serve`, which migrates it.")
                : schema;
    }
}
