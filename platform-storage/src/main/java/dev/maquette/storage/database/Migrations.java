package dev.maquette.storage.database;

import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationVersion;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Brings the schema up to date as its owner, and prepares the role that serves. Safe to repeat and to race. */
public final class Migrations {
    private static final String LOCATION = "dev/maquette/migrations";

    private Migrations() {}

    /**
     * Migrates, then creates the runtime role if need be and grants it what it needs.
     *
     * @return the number of migrations applied
     */
    public static int run(Settings settings) {
        return migrate(settings, MigrationVersion.LATEST, false);
    }

    /** Drops the whole schema with its data, and builds it again as it was after one of the {@link #scripts}. */
    public static void rebuild(Settings settings, String lastScript) {
        migrate(settings, version(lastScript), true);
    }

    /** Gives the file names of this release's migrations, in the order in which they run. */
    public static List<String> scripts() {
        try {
            return Arrays.stream(new PathMatchingResourcePatternResolver()
                            .getResources("classpath*:" + LOCATION + "/V*.sql"))
                    .map(Resource::getFilename)
                    .filter(Objects::nonNull)
                    .distinct()
                    .sorted(Comparator.comparing(Migrations::version))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static MigrationVersion version(String script) {
        return MigrationVersion.fromVersion(script.substring(1, script.indexOf("__")));
    }

    private static int migrate(Settings settings, MigrationVersion target, boolean fromNothing) {
        DatabaseUrl owner = DatabaseUrl.owner(settings);
        DatabaseUrl runtime = DatabaseUrl.runtime(settings);
        if (owner.user().equals(runtime.user())) {
            throw Settings.invalid(
                    "DATABASE_URL",
                    "must name another role than MAQUETTE_DATABASE_OWNER_URL, as row-level security does not bind"
                            + " the owner. Choose a new name and password; `maquette migrate` creates the role.");
        }
        try (Connection connection = owner.connect();
                Statement statement = connection.createStatement()) {
            // Held until the connection closes. Concurrent GRANTs on one table fail, so replicas take turns.
            statement.execute("select pg_advisory_lock(hashtext('maquette.migrate'))");
            Flyway flyway = Flyway.configure(Migrations.class.getClassLoader())
                    .dataSource(new DriverManagerDataSource(owner.jdbcUrl(), owner.properties()))
                    .locations("classpath:" + LOCATION)
                    .defaultSchema("public")
                    .placeholderReplacement(false)
                    .target(target)
                    .cleanDisabled(!fromNothing)
                    .load();
            if (fromNothing) {
                flyway.clean();
            }
            int applied = flyway.migrate().migrationsExecuted;
            RuntimeRole.prepare(connection, runtime);
            return applied;
        } catch (SQLException | FlywayException e) {
            throw new SetupException(
                    "Migration failed. MAQUETTE_DATABASE_OWNER_URL must name the owner of a database that holds"
                            + " nothing but Maquette, and that role needs CREATEROLE.\n" + e.getMessage(),
                    e);
        }
    }
}
