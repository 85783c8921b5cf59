package dev.maquette.embedded;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * Postgres on a loopback port, with passwords and with its own durability settings left on. The database's owner is no
 * superuser, as on a managed service.
 */
final class Postgres implements Service {
    private static final String SUPERUSER_PASSWORD = "credentials/postgres-superuser";
    private static final List<String> OPTIONS = List.of(
            "listen_addresses=127.0.0.1",
            "unix_socket_directories=",
            "fsync=on",
            "synchronous_commit=on",
            "jit=off",
            // Most reads come from the system's cache, sooner than another process could be asked for them.
            "io_method=sync",
            "shared_buffers=" + cacheMegabytes() + "MB");

    private final Daemon daemon;
    private final Map<String, String> settings;

    private Postgres(Daemon daemon, Map<String, String> settings) {
        this.daemon = daemon;
        this.settings = settings;
    }

    /** An eighth of the memory, within bounds. Only what the data fills is ever taken. */
    private static int cacheMegabytes() {
        long memory =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        return Math.clamp((memory >> 20) / 8, 128, 1024);
    }

    static Daemon daemon(DataFolder folder) {
        // SIGINT is the fast shutdown; SIGTERM would wait for every client to leave.
        return new Daemon(folder, "postgres", "INT");
    }

    static Postgres start(DataFolder folder, Programs programs, PostgresUser user)
            throws IOException, InterruptedException {
        Path bin = (user == PostgresUser.NOBODY ? new Programs(folder.resolve("programs")) : programs).postgres();
        Path cluster = folder.resolve("postgres");
        String superuserPassword = folder.secret(SUPERUSER_PASSWORD);
        if (!Files.exists(cluster)) {
            initialize(folder, user, bin, cluster, superuserPassword);
        }
        user.take(cluster);
        // We hold the data folder and have stopped any orphan, so the pid in this file is not a server's.
        Files.deleteIfExists(cluster.resolve("postmaster.pid"));

        int port = Daemon.freePort();
        List<String> command = new ArrayList<>(
                user.command(bin.resolve("postgres").toString(), "-D", cluster.toString(), "-p", String.valueOf(port)));
        OPTIONS.forEach(option -> command.addAll(List.of("-c", option)));
        PGSimpleDataSource superuser = new PGSimpleDataSource();
        superuser.setUrl("jdbc:postgresql://127.0.0.1:" + port + "/postgres?sslmode=disable");
        superuser.setUser("postgres");
        superuser.setPassword(superuserPassword);

        Daemon daemon = daemon(folder);
        daemon.start(command, () -> answers(superuser));
        String ownerPassword = folder.secret("credentials/postgres-owner");
        try (Connection connection = superuser.getConnection()) {
            createDatabase(connection, ownerPassword);
        } catch (SQLException e) {
            daemon.stop();
            throw new StartFailure("The embedded postgres refused to be set up: " + e.getMessage(), e);
        }
        String address = "@127.0.0.1:" + port + "/maquette";
        return new Postgres(
                daemon,
                Map.of(
                        "MAQUETTE_DATABASE_OWNER_URL",
                        "postgres://maquette_owner:" + ownerPassword + address,
                        "MAQUETTE_DATABASE_URL",
                        "postgres://maquette:" + folder.secret("credentials/postgres") + address));
    }

    // Built under another name, so that an interrupted first start leaves nothing that looks like a database.
    private static void initialize(DataFolder folder, PostgresUser user, Path bin, Path cluster, String password)
            throws IOException, InterruptedException {
        Path draft = folder.resolve("postgres.draft");
        Disk.deleteTree(draft);
        Path passwordFile = Disk.privateFolder(draft).resolve("password");
        Disk.writePrivate(passwordFile, password);
        user.take(draft);
        Commands.Outcome outcome = Commands.run(user.command(
                bin.resolve("initdb").toString(),
                "--pgdata=" + draft.resolve("cluster"),
                "--username=postgres",
                "--pwfile=" + passwordFile,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8"));
        if (outcome.status() != 0) {
            throw new StartFailure("Could not create the database in " + cluster + ":\n" + outcome.output());
        }
        Files.move(draft.resolve("cluster"), cluster, StandardCopyOption.ATOMIC_MOVE);
        Disk.deleteTree(draft);
        Disk.sync(folder.resolve("."));
    }

    private static boolean answers(PGSimpleDataSource server) {
        try (Connection connection = server.getConnection()) {
            return connection.isValid(0);
        } catch (SQLException e) {
            // Class 28 is a refused password: the server is up, and waiting would not help.
            return String.valueOf(e.getSQLState()).startsWith("28");
        }
    }

    private static void createDatabase(Connection connection, String ownerPassword) throws SQLException {
        try (Statement sql = connection.createStatement()) {
            if (!exists(sql, "select 1 from pg_roles where rolname = 'maquette_owner'")) {
                sql.execute("create role maquette_owner login createrole password '" + ownerPassword + "'");
            }
            if (!exists(sql, "select 1 from pg_database where datname = 'maquette'")) {
                sql.execute("create database maquette owner maquette_owner");
            }
        }
    }

    private static boolean exists(Statement sql, String query) throws SQLException {
        try (ResultSet rows = sql.executeQuery(query)) {
            return rows.next();
        }
    }

    @Override
    public Map<String, String> settings() {
        return settings;
    }

    @Override
    public void close() {
        daemon.stop();
    }
}
