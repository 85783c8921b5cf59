package dev.maquette.launcher;

import dev.maquette.api.ApiRole;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.storage.Platform;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine.Command;

@Command(
        name = "cache-classes",
        description = "Make the class archive that lets servers start sooner, for an image. `serve` makes its own.")
final class CacheClassesCommand implements Callable<Integer> {
    @Override
    public Integer call() throws IOException, InterruptedException {
        Logs.warningsOnly();
        Optional<ClassArchive> archive = ClassArchive.wanted();
        if (archive.isPresent()) {
            rehearse();
            try {
                archive.get().make(List.of());
            } catch (IOException e) {
                throw new SetupException("The class archive could not be made: " + e.getMessage(), e);
            }
        } else if (System.getProperty("maquette.archived") == null) {
            throw Settings.invalid(
                    "CACHE_DIR", "must name a folder that can be written, and MAQUETTE_FAST_START must not be false.");
        }
        System.out.println("The class archive is ready");
        return 0;
    }

    /** Starts an API on stores of its own, whatever the environment names, to learn which classes that takes. */
    private static void rehearse() throws IOException {
        Map<String, String> environment;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            environment = Map.of("MAQUETTE_PORT", Integer.toString(free.getLocalPort()), "MAQUETTE_LOG_LEVEL", "warn");
        }
        Path data = Files.createTempDirectory("maquette");
        // Postgres may run as another user.
        Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwx--x--x"));
        try (StartingStores stores = new StartingStores(data, environment)) {
            Platform.start(stores.await(), ApiRole.class).close();
        } finally {
            FileSystemUtils.deleteRecursively(data);
        }
    }
}
