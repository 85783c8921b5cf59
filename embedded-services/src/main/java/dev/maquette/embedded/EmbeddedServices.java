package dev.maquette.embedded;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** Starts, side by side, each store that the environment does not name, and completes the settings with them. */
public final class EmbeddedServices implements AutoCloseable {
    private static final String SECRET_KEY = "MAQUETTE_SECRET_KEY";
    private static final String CACHE = "MAQUETTE_CACHE_DIR";
    private static final String PUBLISHED = "run/settings.properties";

    private final DataFolder folder;
    private final Map<String, String> given = new HashMap<>();
    private final Map<String, String> added = new HashMap<>();
    private final List<Service> services = new ArrayList<>();
    private boolean closed;

    private EmbeddedServices(DataFolder folder, Map<String, String> environment) {
        this.folder = folder;
        environment.forEach((name, value) -> {
            if (name.startsWith("MAQUETTE_") && !value.isBlank()) {
                given.put(name, value);
            }
        });
    }

    /** Takes the data folder, stops what a killed instance left running in it, and starts the stores. */
    public static EmbeddedServices start(Path dataFolder, Map<String, String> environment) {
        return start(dataFolder, environment, true);
    }

    /** As the other, and with one store after another unless {@code sideBySide}. */
    public static EmbeddedServices start(Path dataFolder, Map<String, String> environment, boolean sideBySide) {
        EmbeddedServices embedded = new EmbeddedServices(
                lock(dataFolder)
                        .orElseThrow(() -> new StartFailure("Another Maquette is running on " + dataFolder
                                + ". Stop it, or give this one its own MAQUETTE_DATA_DIR and MAQUETTE_PORT.")),
                environment);
        try {
            embedded.startAll(sideBySide);
            return embedded;
        } catch (IOException | InterruptedException | RuntimeException e) {
            embedded.close();
            throw failure(dataFolder, e);
        }
    }

    /** The settings that the instance now running on this folder added to its own, if one is running. */
    public static Optional<Map<String, String>> running(Path dataFolder) {
        try {
            Optional<DataFolder> free = lock(dataFolder);
            if (free.isPresent()) {
                free.get().close();
                return Optional.empty();
            }
            if (!Files.exists(dataFolder.resolve(PUBLISHED))) {
                throw new StartFailure(
                        "The Maquette on " + dataFolder + " is starting or stopping. Try again shortly.");
            }
            Properties published = new Properties();
            try (Reader reader = Files.newBufferedReader(dataFolder.resolve(PUBLISHED))) {
                published.load(reader);
            }
            Map<String, String> settings = new HashMap<>();
            published.stringPropertyNames().forEach(name -> settings.put(name, published.getProperty(name)));
            return Optional.of(settings);
        } catch (IOException e) {
            throw failure(dataFolder, e);
        }
    }

    /** The environment's own {@code MAQUETTE_} settings, and those of the stores and the secret made here. */
    public Map<String, String> settings() {
        Map<String, String> all = new HashMap<>(given);
        all.putAll(added);
        return Map.copyOf(all);
    }

    private void startAll(boolean sideBySide) throws IOException, InterruptedException {
        Files.deleteIfExists(folder.resolve(PUBLISHED));
        Postgres.daemon(folder).stop();
        Redis.daemon(folder).stop();
        if (!given.containsKey(SECRET_KEY)) {
            added.put(SECRET_KEY, secretKey());
        }
        added.put("MAQUETTE_DATA_DIR", folder.resolve(".").normalize().toString());
        List<Future<Service>> starting;
        try (var threads = sideBySide ? Executors.newCachedThreadPool() : Executors.newSingleThreadExecutor()) {
            starting = threads.invokeAll(missing());
        }
        for (Future<Service> start : starting) {
            if (start.state() == Future.State.SUCCESS) {
                services.add(start.resultNow());
            }
        }
        for (Future<Service> start : starting) {
            try {
                added.putAll(start.get().settings());
            } catch (ExecutionException e) {
                throw failure(folder.resolve(".").normalize(), start.exceptionNow());
            }
        }
        publish();
    }

    private List<Callable<Service>> missing() {
        List<Callable<Service>> starts = new ArrayList<>();
        Path cache = given.containsKey(CACHE)
                ? Path.of(given.get(CACHE).strip()).toAbsolutePath()
                : Path.of(System.getProperty("user.home"), ".cache", "maquette");
        Supplier<Programs> programs = () -> Programs.cachedOr(cache, folder.resolve("programs"));
        if (embeds("MAQUETTE_DATABASE_URL") && embeds("MAQUETTE_DATABASE_OWNER_URL")) {
            starts.add(() -> Postgres.start(folder, programs.get(), PostgresUser.choose(folder.resolve("."))));
        }
        if (embeds("MAQUETTE_REDIS_URL")) {
            starts.add(() -> Redis.start(folder, programs.get()));
        }
        if (embeds("MAQUETTE_S3_")) {
            String local = "http://localhost:"
                    + given.getOrDefault("MAQUETTE_PORT", "8080").strip();
            starts.add(() -> ObjectStore.start(folder, given.getOrDefault("MAQUETTE_PUBLIC_URL", local)));
        }
        return starts;
    }

    // Any one setting of a store counts, so that a half-configured store is an error and never silently replaced.
    private boolean embeds(String prefix) {
        return given.keySet().stream().noneMatch(name -> name.startsWith(prefix));
    }

    private String secretKey() throws IOException {
        if (!Files.exists(folder.resolve(SecretKeyFile.NAME)) && Files.exists(folder.resolve("postgres"))) {
            throw new StartFailure("The data folder holds a database but not its secret key. Restore "
                    + folder.resolve(SecretKeyFile.NAME) + ", or set " + SECRET_KEY
                    + " to the key that it was made with.");
        }
        return folder.secret(SecretKeyFile.NAME);
    }

    private void publish() throws IOException {
        Properties published = new Properties();
        published.putAll(added);
        StringWriter text = new StringWriter();
        published.store(text, null);
        Disk.writePrivate(folder.resolve(PUBLISHED), text.toString());
    }

    private static Optional<DataFolder> lock(Path dataFolder) {
        try {
            return DataFolder.tryLock(dataFolder);
        } catch (IOException e) {
            throw failure(dataFolder, e);
        }
    }

    private static StartFailure failure(Path dataFolder, Throwable cause) {
        if (cause instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        return cause instanceof StartFailure failure
                ? failure
                : new StartFailure(
                        "Cannot use the data folder " + dataFolder + " (MAQUETTE_DATA_DIR): " + cause, cause);
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (folder) {
            services.forEach(Service::close);
            Files.deleteIfExists(folder.resolve(PUBLISHED));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
