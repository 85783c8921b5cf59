package dev.maquette.launcher.doctor;

import dev.maquette.domain.settings.Settings;
import dev.maquette.embedded.EmbeddedServices;
import dev.maquette.embedded.StartFailure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The instance to examine: the environment's settings, completed with the data folder's embedded stores.
 *
 * @param folder what was found in the data folder
 * @param started the stores of a stopped instance, which run for as long as the examination
 */
record Patient(Settings settings, Finding folder, @Nullable EmbeddedServices started) implements AutoCloseable {
    private static final String CHECK = "data_folder";
    private static final long LITTLE_SPACE = 1L << 30;

    /** Never migrates, and makes no instance where there is none. */
    static Patient find(Map<String, String> environment, Path folder) {
        Settings given = Settings.of(environment);
        if (Stream.of("credentials", "secret.key").noneMatch(name -> Files.exists(folder.resolve(name)))) {
            return new Patient(given, space(folder, "holds no embedded stores"), null);
        }
        try {
            Optional<Map<String, String>> running = EmbeddedServices.running(folder);
            if (running.isPresent()) {
                return new Patient(joined(environment, running.get()), space(folder, "is in use by `serve`"), null);
            }
            EmbeddedServices started = EmbeddedServices.start(folder, environment);
            return new Patient(Settings.of(started.settings()), space(folder, "holds a stopped instance"), started);
        } catch (StartFailure failure) {
            String remedy = "Run this as the user who runs `serve`, and read " + folder.resolve("logs") + ".";
            return new Patient(given, Finding.failed(CHECK, failure, remedy), null);
        }
    }

    /** The embedded bucket is reached at the running instance's address, which this shell may not have been told. */
    private static Settings joined(Map<String, String> environment, Map<String, String> published) {
        Map<String, String> all = new HashMap<>(environment);
        all.putAll(published);
        Optional.ofNullable(published.get("MAQUETTE_S3_PUBLIC_ENDPOINT"))
                .ifPresent(url -> all.put("MAQUETTE_PUBLIC_URL", url));
        return Settings.of(all);
    }

    private static Finding space(Path folder, String state) {
        Path nearest = folder;
        while (!Files.exists(nearest) && nearest.getParent() != null) {
            nearest = nearest.getParent();
        }
        if (!Files.isDirectory(nearest) || !Files.isWritable(nearest)) {
            return Finding.failed(
                    CHECK,
                    folder + " cannot be written.",
                    "Set MAQUETTE_DATA_DIR to a folder that this user can write.");
        }
        long free = nearest.toFile().getUsableSpace();
        String detail = "%s %s, with %d MiB free.".formatted(folder, state, free >> 20);
        return free < LITTLE_SPACE
                ? Finding.warning(CHECK, detail, "Free some space: uploads and renders pass through this folder.")
                : Finding.ok(CHECK, detail);
    }

    /** Tells whether any setting with this prefix is given, by the operator or by an embedded store. */
    boolean has(String prefix) {
        return settings.names().stream().anyMatch(name -> name.startsWith(prefix));
    }

    /** Tells whether {@code serve} will migrate the database when it next starts. */
    boolean migratesItself() {
        return started != null && has("DATABASE_OWNER_URL");
    }

    @Override
    public void close() {
        if (started != null) {
            started.close();
        }
    }
}
