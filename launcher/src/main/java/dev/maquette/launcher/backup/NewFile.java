package dev.maquette.launcher.backup;

import dev.maquette.domain.settings.SetupException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that only its owner can read, and that appears under its name once it is whole and on the disk. */
public final class NewFile implements AutoCloseable {
    private final Path target;
    private final Path draft;
    private final OutputStream stream;

    private NewFile(Path target, Path draft) throws IOException {
        this.target = target;
        this.draft = draft;
        this.stream = Files.newOutputStream(draft);
    }

    /** Begins the file, and refuses a name that is taken. */
    public static NewFile at(Path name) throws IOException {
        Path target = name.toAbsolutePath();
        if (Files.exists(target)) {
            throw new SetupException(name + " exists already, and is left as it is. Name a new file.");
        }
        Path folder = target.resolveSibling(".").normalize();
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new SetupException(
                    "Cannot write " + name + ": " + folder + " is not a folder that you may write to.");
        }
        Path draft = Files.createTempFile(folder, ".maquette-", ".part");
        draft.toFile().deleteOnExit();
        return new NewFile(target, draft);
    }

    public OutputStream stream() {
        return stream;
    }

    public void keep() throws IOException {
        stream.close();
        force(draft);
        Files.move(draft, target);
        force(target.resolveSibling("."));
    }

    private static void force(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        }
    }

    @Override
    public void close() throws IOException {
        try (stream) {
            Files.deleteIfExists(draft);
        }
    }
}
