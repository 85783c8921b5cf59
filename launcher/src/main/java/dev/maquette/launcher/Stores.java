package dev.maquette.launcher;

import dev.maquette.domain.settings.Settings;
import dev.maquette.embedded.EmbeddedServices;
import dev.maquette.embedded.SecretKeyFile;
import dev.maquette.launcher.backup.Instance;
import dev.maquette.storage.database.Migrations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The stores that an operator's command works on: the configured ones, or those in the data folder. */
final class Stores implements Instance, AutoCloseable {
    private static final String SECRET_KEY = "MAQUETTE_SECRET_KEY";

    private final Map<String, String> environment;
    private @Nullable EmbeddedServices started;

    Stores(Map<String, String> environment) {
        this.environment = environment;
    }

    static Path dataFolder(Settings settings) {
        return settings.optional("DATA_DIR")
                .map(Path::of)
                .orElseGet(() -> Path.of(System.getProperty("user.home"), ".local", "share", "maquette"))
                .toAbsolutePath();
    }

    /** Reaches the database, and brings that of a stopped data folder up to date. */
    Settings settings() {
        Logs.warningsOnly();
        if (!embedsDatabase()) {
            return given();
        }
        boolean reached = started != null;
        // An empty folder becomes an instance, so that accounts can be made before the first start.
        Settings settings = Files.isDirectory(dataFolder()) ? existingOrNew(null) : existing();
        if (!reached && started != null) {
            Migrations.run(settings);
        }
        return settings;
    }

    /** As {@link #settings}, and reaches the bucket too. */
    Settings withBucket() {
        return embedsDatabase() ? settings() : existing();
    }

    @Override
    public Settings given() {
        return Settings.of(environment);
    }

    @Override
    public Path dataFolder() {
        return dataFolder(given());
    }

    @Override
    public boolean embedsDatabase() {
        return !names("DATABASE_URL") && !names("DATABASE_OWNER_URL");
    }

    @Override
    public Settings existing() {
        if (embedsDatabase() && !Files.isDirectory(dataFolder().resolve("postgres"))) {
            throw Settings.invalid(
                    "DATA_DIR",
                    "holds no instance (" + dataFolder() + "). Run `maquette serve` first, or set"
                            + " MAQUETTE_DATABASE_OWNER_URL to an outside database.");
        }
        if (!embedsDatabase()
                && !namesBucket()
                && !Files.isDirectory(dataFolder().resolve("s3"))) {
            throw Settings.invalid(
                    "S3_BUCKET",
                    "is not set, and " + dataFolder() + " holds no files. Name the instance's bucket too.");
        }
        return existingOrNew(null);
    }

    /** Joins a running {@code serve}, and starts the folder's stores for the length of the command otherwise. */
    @Override
    public Settings existingOrNew(@Nullable String secretKey) {
        Logs.warningsOnly();
        if (started != null) {
            return Settings.of(started.settings());
        }
        Map<String, String> all = new HashMap<>(environment);
        if (!names("SECRET_KEY")) {
            Optional.ofNullable(secretKey)
                    .or(new SecretKeyFile(dataFolder())::read)
                    .ifPresent(key -> all.put(SECRET_KEY, key));
        }
        if (!embedsDatabase() && namesBucket()) {
            return Settings.of(all);
        }
        Optional<Map<String, String>> running = EmbeddedServices.running(dataFolder());
        if (running.isPresent()) {
            all.putAll(running.get());
            return Settings.of(all);
        }
        EmbeddedServices services = EmbeddedServices.start(dataFolder(), all);
        started = services;
        Runtime.getRuntime().addShutdownHook(new Thread(services::close));
        return Settings.of(services.settings());
    }

    private boolean names(String setting) {
        return given().optional(setting).isPresent();
    }

    private boolean namesBucket() {
        return names("S3_BUCKET") || names("S3_ENDPOINT");
    }

    @Override
    public void close() {
        if (started != null) {
            started.close();
        }
    }
}
