package dev.maquette.embedded;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** The server programs, unpacked once from their jars into a folder that instances can share. */
record Programs(Path folder) {
    /** The version of the binaries in the pom; its major number is the format of the database folder. */
    static final String POSTGRES_VERSION = "18.6.0";

    private static final boolean MAC = System.getProperty("os.name").startsWith("Mac");
    private static final boolean ARM = System.getProperty("os.arch").equals("aarch64");

    /** In the cache where that can be written, and otherwise in the fallback. */
    static Programs cachedOr(Path cache, Path fallback) {
        try {
            return new Programs(Files.isWritable(Files.createDirectories(cache)) ? cache : fallback);
        } catch (IOException e) {
            return new Programs(fallback);
        }
    }

    /** The folder that holds {@code initdb} and {@code postgres}. */
    Path postgres() throws IOException {
        String resource = "postgres-" + (MAC ? "darwin-" : "linux-") + (ARM ? "arm_64" : "x86_64") + ".txz";
        return unpack("postgres-" + POSTGRES_VERSION, resource, Programs::untar).resolve("bin");
    }

    Path redis() throws IOException {
        String resource = MAC
                ? "redis-server-6.2.6-v5-darwin-" + (ARM ? "arm64" : "amd64")
                : ARM ? "redis-server-6.2.7-linux-arm64" : "redis-server-6.2.6-v5-linux-amd64";
        return unpack(resource, resource, (in, target) -> copyExecutable(in, target.resolve("redis-server")))
                .resolve("redis-server");
    }

    private interface Unpacker {
        void unpack(InputStream in, Path target) throws IOException;
    }

    private Path unpack(String name, String resource, Unpacker unpacker) throws IOException {
        Path target = folder.resolve(name);
        if (Files.isDirectory(target)) {
            return target;
        }
        Path draft = Files.createTempDirectory(Files.createDirectories(folder), ".draft");
        try (InputStream in = Programs.class.getResourceAsStream("/" + resource)) {
            if (in == null) {
                throw new StartFailure("This build has no " + resource + ". Build Maquette on this platform, or set"
                        + " MAQUETTE_DATABASE_URL and MAQUETTE_REDIS_URL to use outside servers.");
            }
            unpacker.unpack(in, draft);
            Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rwxr-xr-x"));
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            // Losing the race against another instance leaves the same programs in place.
            if (!Files.isDirectory(target)) {
                throw e;
            }
        } finally {
            Disk.deleteTree(draft);
        }
        return target;
    }

    private static void untar(InputStream in, Path target) throws IOException {
        try (var tar = new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(in)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path path = entry.resolveIn(target);
                Files.createDirectories(entry.isDirectory() ? path : path.resolveSibling("."));
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(path, Path.of(entry.getLinkName()));
                } else if (!entry.isDirectory()) {
                    copyExecutable(tar, path);
                }
            }
        }
    }

    private static void copyExecutable(InputStream in, Path path) throws IOException {
        Files.copy(in, path);
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
}
