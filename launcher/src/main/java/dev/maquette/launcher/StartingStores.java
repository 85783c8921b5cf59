package dev.maquette.launcher;

import dev.maquette.domain.settings.Settings;
import dev.maquette.embedded.EmbeddedServices;
import dev.maquette.storage.database.Migrations;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;

/** The stores of {@code serve}, started and migrated on a thread of their own while Spring reads its classes. */
final class StartingStores implements AutoCloseable {
    private final CompletableFuture<EmbeddedServices> embedded;
    private final CompletableFuture<Settings> migrated;

    StartingStores(Path dataFolder, Map<String, String> environment) {
        boolean fast = Settings.of(environment).flag("FAST_START", true);
        Executor thread = fast ? task -> Thread.ofPlatform().name("stores").start(task) : Runnable::run;
        embedded = CompletableFuture.supplyAsync(() -> EmbeddedServices.start(dataFolder, environment, fast), thread);
        migrated = embedded.thenApplyAsync(StartingStores::migrate, thread);
    }

    private static Settings migrate(EmbeddedServices services) {
        Settings settings = Settings.of(services.settings());
        // Without the owner's URL, the operator migrates the outside database.
        if (settings.optional("DATABASE_OWNER_URL").isPresent()) {
            Migrations.run(settings);
        }
        return settings;
    }

    /** Waits for the stores, and gives the settings that lead to them. */
    Settings await() {
        try {
            return migrated.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Lets the start end first, so that nothing is left half started. */
    @Override
    public void close() {
        migrated.handle((settings, failure) -> true).join();
        if (!embedded.isCompletedExceptionally()) {
            embedded.join().close();
        }
    }
}
