package dev.maquette.engine;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A file that appears whole or not at all. It is written beside its place under a hidden name, with which the names
 * of scratch files may begin. Ctrl-C removes them all.
 */
final class StagedFile implements AutoCloseable {
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(StagedFile::removeWithScratch)));
    }

    private final Path destination;
    private final Path draft;

    StagedFile(Path destination) throws IOException {
        this.destination = Files.exists(destination) ? destination.toRealPath() : destination.toAbsolutePath();
        draft = this.destination.resolveSibling(".maquette-" + Long.toHexString(new SplittableRandom().nextLong()));
        OPEN.add(draft);
    }

    /** Where to write. */
    Path path() {
        return draft;
    }

    /** Puts the file in its place, replacing any that is there. */
    void commit() throws IOException {
        Files.move(path(), destination, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() {
        draft.toFile().delete();
        OPEN.remove(draft);
    }

    private static void removeWithScratch(Path draft) {
        File file = draft.toFile();
        File[] found = file.getParentFile().listFiles((folder, name) -> name.startsWith(file.getName()));
        for (File scratch : Objects.requireNonNullElse(found, new File[0])) {
            scratch.delete();
        }
    }
}
