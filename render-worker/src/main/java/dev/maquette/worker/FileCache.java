package dev.maquette.worker;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Local copies of blobs, dropped least recently used first. A blob always has the same path, which is what the engine
 * keys its prepared models on.
 */
final class FileCache {

    private final Path folder;
    private final long capacity;
    private final Map<String, Entry> entries = new LinkedHashMap<>(64, 0.75f, true);

    /** Takes over the files that an earlier run left in the folder. */
    FileCache(Path folder, long capacity) throws IOException {
        this.folder = Files.createDirectories(folder);
        this.capacity = capacity;
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                String name = String.valueOf(file.getFileName());
                if (name.endsWith(".part")) {
                    Files.delete(file);
                } else {
                    entry(name).size = Files.size(file);
                }
            }
        }
    }

    /** Opens a set of files that stay in place until it is closed. */
    Lease lease() {
        return new Lease();
    }

    private Entry entry(String name) {
        return entries.computeIfAbsent(name, absent -> new Entry(folder.resolve(name)));
    }

    private synchronized Entry pin(String name) {
        Entry entry = entry(name);
        entry.users++;
        return entry;
    }

    private synchronized void release(List<Entry> released) throws IOException {
        for (Entry entry : released) {
            entry.users--;
            entry.usedNanos = System.nanoTime();
        }
        shrinkTo(capacity);
    }

    /** Drops the least recently used files that are not in use, until the rest have at most so many bytes. */
    synchronized void shrinkTo(long bytes) throws IOException {
        long used = entries.values().stream().mapToLong(entry -> entry.size).sum();
        for (Iterator<Entry> oldest = entries.values().iterator(); used > bytes && oldest.hasNext(); ) {
            Entry entry = oldest.next();
            if (entry.users == 0) {
                Files.deleteIfExists(entry.path);
                used -= entry.size;
                oldest.remove();
            }
        }
    }

    /** Drops the files that nobody has used for so long. */
    synchronized void dropIdle(Duration idle) throws IOException {
        long now = System.nanoTime();
        for (Iterator<Entry> all = entries.values().iterator(); all.hasNext(); ) {
            Entry entry = all.next();
            if (entry.users == 0 && now - entry.usedNanos >= idle.toNanos()) {
                Files.deleteIfExists(entry.path);
                all.remove();
            }
        }
    }

    /** Writes a file that the cache lacks. */
    interface Source {
        void writeTo(Path target) throws IOException;
    }

    final class Lease implements AutoCloseable {

        private final List<Entry> pinned = new ArrayList<>();

        Path file(String name, Source source) throws IOException {
            Entry entry = pin(name);
            pinned.add(entry);
            entry.fill(source);
            return entry.path;
        }

        @Override
        public void close() throws IOException {
            release(pinned);
        }
    }

    private static final class Entry {

        private final Path path;
        private volatile long size;
        private int users;
        private long usedNanos = System.nanoTime();

        Entry(Path path) {
            this.path = path;
        }

        synchronized void fill(Source source) throws IOException {
            if (Files.exists(path)) {
                return;
            }
            Path part = path.resolveSibling(path.getFileName() + ".part");
            try {
                source.writeTo(part);
                // The next run trusts whatever bears a final name, even after a power cut.
                try (FileChannel written = FileChannel.open(part, StandardOpenOption.WRITE)) {
                    written.force(false);
                }
                size = Files.size(Files.move(part, path, StandardCopyOption.ATOMIC_MOVE));
            } finally {
                Files.deleteIfExists(part);
            }
        }
    }
}
