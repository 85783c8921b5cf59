package dev.maquette.launcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/**
 * The libraries' classes, parsed and verified once, for the JVM to map at later starts. The start script names the
 * file after the JDK and the jars, so a stale one is never asked for, and a rebuild of Maquette itself keeps it.
 *
 * @param loaded where this JVM lists the classes that it loads
 * @param libraries the start of the class path, which the archive covers, by way of the script's link to them
 */
record ClassArchive(Path file, Path loaded, List<String> libraries) {
    private static final String LINK = ".lib";
    private static final int KEPT = 3;
    private static final Duration LEFT_BEHIND = Duration.ofDays(1);
    private static final Path SETPRIV = Path.of("/usr/bin/setpriv");

    /** Gives the archive that the start script found missing, if it may be made. */
    static Optional<ClassArchive> wanted() {
        return Optional.ofNullable(System.getProperty("maquette.archive")).map(name -> {
            Path loaded = Path.of(name + "." + ProcessHandle.current().pid() + ".classes");
            loaded.toFile().deleteOnExit();
            List<String> libraries = Arrays.stream(
                            System.getProperty("java.class.path").split(File.pathSeparator, -1))
                    .limit(Integer.getInteger("maquette.libraries", 0))
                    .map(jar -> Path.of(name + LINK, new File(jar).getName()).toString())
                    .toList();
            return new ClassArchive(Path.of(name), loaded, libraries);
        });
    }

    /** Makes the archive with processor time that nothing else wants. Closing the result gives up. */
    AutoCloseable makeInBackground() {
        Thread maker = Thread.ofPlatform().daemon().name("class-archive").start(() -> {
            try {
                make(List.of("nice", "-n", "19"));
            } catch (IOException e) {
                LoggerFactory.getLogger(ClassArchive.class).debug("The class archive was not made", e);
            } catch (InterruptedException stopping) {
                Thread.currentThread().interrupt();
            }
        });
        return () -> {
            maker.interrupt();
            maker.join();
        };
    }

    /** Makes the archive whole or not at all, by a command that starts with {@code prefix}. Makers take turns. */
    void make(List<String> prefix) throws IOException, InterruptedException {
        Path draft = file.resolveSibling("draft");
        Path list = file.resolveSibling("draft.classes");
        try (FileChannel turn = FileChannel.open(file.resolveSibling("lock"), CREATE, WRITE)) {
            turn.lock();
            if (Files.exists(file)) {
                return;
            }
            try {
                // The JVM may be in the middle of the last line.
                String classes = Files.readString(loaded, ISO_8859_1);
                Files.writeString(list, classes.substring(0, classes.lastIndexOf('\n') + 1), ISO_8859_1);
                dump(prefix, list, draft);
                try (FileChannel written = FileChannel.open(draft)) {
                    written.force(true);
                }
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
                dropOld();
            } finally {
                Files.deleteIfExists(draft);
                Files.deleteIfExists(list);
            }
        }
    }

    private void dump(List<String> prefix, Path list, Path draft) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(prefix);
        if (Files.isExecutable(SETPRIV)) {
            command.addAll(List.of(SETPRIV.toString(), "--pdeathsig", "KILL"));
        }
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xshare:dump",
                "-XX:SharedClassListFile=" + list,
                "-XX:SharedArchiveFile=" + draft,
                // The archive holds the module graph, so this must be as in the start script.
                "--enable-native-access=ALL-UNNAMED"));
        if (Runtime.version().feature() >= 25) {
            command.add("-XX:+AOTClassLinking");
        }
        Path log = file.resolveSibling("log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().keySet().retainAll(List.of("PATH", "LC_ALL", "LANG"));
        builder.environment().put("CLASSPATH", String.join(File.pathSeparator, libraries));
        Process process = builder.start();
        try {
            if (process.waitFor() != 0) {
                throw new IOException("Java ended with status " + process.exitValue() + "; see " + log);
            }
        } finally {
            process.destroyForcibly().onExit().join();
        }
    }

    /** Keeps the archives that were used last, and drops the lists of processes that were killed. */
    private void dropOld() throws IOException {
        List<File> files = new ArrayList<>(
                List.of(Objects.requireNonNull(file.resolveSibling(".").toFile().listFiles())));
        files.sort(Comparator.comparingLong(File::lastModified).reversed());
        int archives = 0;
        for (File each : files) {
            long age = System.currentTimeMillis() - each.lastModified();
            if ((each.getName().endsWith(".jsa") && ++archives > KEPT)
                    || (each.getName().endsWith(".classes") && age > LEFT_BEHIND.toMillis())) {
                Files.deleteIfExists(each.toPath());
                Files.deleteIfExists(Path.of(each + LINK));
            }
        }
    }
}
