package dev.maquette.launcher.backup;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Writes a tar as a stream. It is never closed unless finished, so that a failure cannot pass for a smaller instance. */
final class ArchiveWriter {
    private final TarArchiveOutputStream tar;
    private final Scratch scratch;
    private final Path checksums;
    private final Instant time;

    ArchiveWriter(OutputStream out, Scratch scratch, Instant time) throws IOException {
        this.tar = new TarArchiveOutputStream(new BufferedOutputStream(out, 1 << 20));
        this.scratch = scratch;
        this.checksums = scratch.file();
        this.time = time.truncatedTo(ChronoUnit.SECONDS);
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
        tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
    }

    /** Moves a scratch file into the archive. */
    void add(String name, Scratch.Piece piece) throws IOException {
        put(name, piece.path());
        Files.writeString(checksums, Layout.checksumLine(piece.sha256(), name), StandardOpenOption.APPEND);
    }

    void add(String name, String text) throws IOException {
        add(name, scratch.text(text));
    }

    void finish() throws IOException {
        put(Layout.CHECKSUMS, checksums);
        tar.close();
    }

    private void put(String name, Path file) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(Files.size(file));
        entry.setMode(0100600);
        entry.setModTime(time.toEpochMilli());
        tar.putArchiveEntry(entry);
        Files.copy(file, tar);
        tar.closeArchiveEntry();
        Files.delete(file);
    }
}
