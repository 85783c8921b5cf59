package dev.maquette.storage.database;

import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Refuses to serve from a stale schema, with another secret key, or as a role that row-level security does not bind. */
public final class Readiness {
    private Readiness() {}

    public static void check(Settings settings) {
        try (Connection connection = DatabaseUrl.runtime(settings).connect()) {
            checkRole(connection);
            checkSchema(connection);
            checkSecret(connection, SecretKeys.from(settings));
        } catch (SQLException e) {
            throw new SetupException("Cannot check the database of MAQUETTE_DATABASE_URL: " + e.getMessage(), e);
        }
    }

    /** Refuses a role that is, or could make itself, free of the policies. */
    public static void checkRole(Connection connection) throws SQLException {
        // Membership counts too: a member can become the role.
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("""
                select case
                  when exists (select from pg_roles where rolsuper and pg_has_role(oid, 'member')) then 'a superuser'
                  when exists (select from pg_roles where rolbypassrls and pg_has_role(oid, 'member'))
                    then 'a BYPASSRLS role'
                  when exists (select from pg_class where relnamespace = 'public'::regnamespace
                               and pg_has_role(relowner, 'member')) then 'the owner of the schema'
                  when exists (select from pg_database where datname = current_database()
                               and pg_has_role(datdba, 'member')) then 'the owner of the database'
                  when exists (select from pg_roles where rolcreaterole and pg_has_role(oid, 'member'))
                    then 'a CREATEROLE role'
                  when exists (select from pg_roles where rolreplication and pg_has_role(oid, 'member'))
                    then 'a REPLICATION role'
                  when exists (select from pg_roles where pg_has_role(oid, 'member') and rolname in
                               ('pg_read_server_files', 'pg_write_server_files', 'pg_execute_server_program'))
                    then 'a role that can reach the server''s files'
                end""")) {
            if (row.next() && row.getString(1) != null) {
                throw Settings.invalid(
                        "DATABASE_URL",
                        "names " + row.getString(1) + ", whom row-level security does not confine to one workspace."
                                + " Move that URL to MAQUETTE_DATABASE_OWNER_URL, put a new role's name and password"
                                + " here, and run `maquette migrate` to create it.");
            }
        }
    }

    /** Refuses a database that lacks one of this release's migrations. A newer one passes, for rolling upgrades. */
    public static void checkSchema(Connection connection) throws SQLException {
        List<String> missing = new ArrayList<>(Migrations.scripts());
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select script from flyway_schema_history where success")) {
            while (rows.next()) {
                missing.remove(rows.getString(1));
            }
        } catch (SQLException e) {
            // No history table, or no grant on it yet: both mean that nothing was migrated for this role.
            if (!List.of("42P01", "42501").contains(String.valueOf(e.getSQLState()))) {
                throw e;
            }
        }
        if (!missing.isEmpty()) {
            throw new SetupException("The database schema is not up to date (it lacks " + String.join(", ", missing)
                    + "). Run `maquette migrate` first.");
        }
    }

    private static void checkSecret(Connection connection, SecretKeys keys) throws SQLException {
        try (PreparedStatement claim = connection.prepareStatement(
                "insert into instance (secret_fingerprint) values (?) on conflict do nothing")) {
            claim.setString(1, keys.fingerprint());
            claim.executeUpdate();
        }
        knowsSecret(connection, keys);
    }

    /** Refuses a key other than the database's. Gives false where no role has started yet, so that it has none. */
    public static boolean knowsSecret(Connection connection, SecretKeys keys) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("select secret_fingerprint from instance")) {
            boolean known = row.next();
            if (known && !keys.fingerprint().equals(row.getString(1))) {
                throw Settings.invalid(
                        "SECRET_KEY",
                        "is not the key that this database was made with. Restore that key, or run"
                                + " `maquette admin forget-secret-key` to go on with the new one.");
            }
            return known;
        }
    }
}
