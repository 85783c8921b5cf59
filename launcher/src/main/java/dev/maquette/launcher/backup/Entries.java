package dev.maquette.launcher.backup;

import dev.maquette.domain.settings.SetupException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** The present entry of a tar, gzipped or not, whose faults are told apart from those of where it is going. */
final class Entries extends InputStream {
    private final Path file;
    private final TarArchiveInputStream tar;
    private String name = Layout.MANIFEST;

    /** Opens at the manifest. */
    Entries(Path file, InputStream buffered) {
        this.file = file;
        try {
            buffered.mark(2);
            boolean gzipped = (buffered.read() | buffered.read() << 8) == GZIPInputStream.GZIP_MAGIC;
            buffered.reset();
            tar = new TarArchiveInputStream(gzipped ? new GZIPInputStream(buffered, 64 << 10) : buffered);
            TarArchiveEntry first = tar.getNextEntry();
            if (first == null || !first.getName().equals(Layout.MANIFEST)) {
                throw foreign(file);
            }
        } catch (IOException e) {
            throw foreign(file);
        }
    }

    static SetupException foreign(Path file) {
        return new SetupException(
                file + " is not a Maquette backup, or its start is damaged: it is no tar that begins with our "
                        + Layout.MANIFEST + ".");
    }

    /** Moves on. There is always a next one until the checksums have come. */
    String next() {
        try {
            TarArchiveEntry entry = tar.getNextEntry();
            if (entry == null) {
                throw damaged("it is cut short after " + name);
            }
            name = entry.getName();
            return name;
        } catch (IOException e) {
            throw broken("after", e);
        }
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
        try {
            return tar.read(buffer, offset, length);
        } catch (IOException e) {
            throw broken("in", e);
        }
    }

    SetupException damaged(String cause) {
        return new SetupException(file + " is damaged: " + cause.replaceAll("\\p{Cc}", "?")
                + ". Nothing was restored. Use another copy.");
    }

    private SetupException broken(String where, IOException cause) {
        boolean cut = cause instanceof EOFException
                || String.valueOf(cause.getMessage()).contains("Truncated");
        return damaged((cut ? "it is cut short " : "it cannot be read ") + where + " " + name
                + (cut ? "" : " (" + cause.getMessage() + ")"));
    }
}
