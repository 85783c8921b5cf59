package dev.maquette.domain.blob;

import dev.maquette.domain.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Temporary files, for content on its way to the object store. */
@Component
public class Spool {

    private final Path folder;

    public Spool(Settings settings, Clock clock) throws IOException {
        folder = ScratchFolder.open(settings, "spool");
        // A killed process leaves its files behind. Younger ones may belong to a process that shares the folder.
        long stale = clock.millis() - Duration.ofHours(6).toMillis();
        try (Stream<Path> files = Files.list(folder)) {
            files.map(Path::toFile).filter(file -> file.lastModified() < stale).forEach(File::delete);
        }
    }

    /** Gives the folder, for others whose temporary files should be cleared with ours. */
    public Path folder() {
        return folder;
    }

    /** Makes an empty file that only this user can read, and that goes when it is closed. */
    public Slot open() {
        try {
            return new Slot(Files.createTempFile(folder, "blob", null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** One temporary file. */
    public record Slot(Path path) implements AutoCloseable {

        @Override
        public void close() {
            try {
                Files.deleteIfExists(path);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
