package dev.maquette.worker;

import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.blob.ScratchFolder;
import dev.maquette.domain.job.Lane;
import dev.maquette.domain.settings.Settings;
import dev.maquette.worker.engine.Engine;
import dev.maquette.worker.engine.EngineSetup;
import dev.maquette.worker.engine.Sandbox;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.TimeUnit;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** A worker's place on disk: its file cache and its engines. Workers that share a data folder each lock their own. */
@Component
class Workshop implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Workshop.class);

    private final FileChannel lock;
    private final ScratchDisk disk;
    private final FileCache cache;
    private final EngineSetup setup;
    private final Blobs blobs;
    private final List<Engine> engines = new ArrayList<>();
    private final Map<Lane, LinkedBlockingDeque<Engine>> idle = new EnumMap<>(Lane.class);
    private boolean full;

    Workshop(Settings settings, Blobs blobs) throws IOException {
        this.blobs = blobs;
        Path root = ScratchFolder.open(settings, "worker");
        int place = 0;
        Optional<FileChannel> locked;
        do {
            locked = tryLock(root.resolve(++place + ".lock"));
        } while (locked.isEmpty());
        lock = locked.get();

        Path folder =
                Files.createDirectories(root.resolve(Integer.toString(place))).toRealPath();
        disk = new ScratchDisk(folder);
        cache = new FileCache(
                folder.resolve("files"), (long) settings.integer("WORKER_CACHE_MB", 2048, 0, 10_000_000) << 20);
        setup = EngineSetup.from(settings, folder.resolve("files"), Files.createDirectories(folder.resolve("shaders")));
        equip(Lane.STILL, settings.integer("STILL_ENGINES", 1, 1, 64), folder);
        equip(Lane.LONG, settings.integer("LONG_ENGINES", 1, 1, 64), folder);
        // The first engine starts while the rest of the process does; the others when there is work for them.
        engines.getFirst().launch();
    }

    private void equip(Lane lane, int count, Path folder) {
        List<Engine> added = IntStream.rangeClosed(1, count)
                .mapToObj(number ->
                        new Engine(setup, folder.resolve(lane.name().toLowerCase(Locale.ROOT) + "-" + number)))
                .toList();
        engines.addAll(added);
        idle.put(lane, new LinkedBlockingDeque<>(added));
    }

    private static Optional<FileChannel> tryLock(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (channel.tryLock() != null) {
                return Optional.of(channel);
            }
        } catch (OverlappingFileLockException heldByThisProcess) {
            // Left open: closing any channel of a file would release this process's lock on it.
            return Optional.empty();
        }
        channel.close();
        return Optional.empty();
    }

    Sandbox sandbox() {
        return setup.sandbox();
    }

    /** Counts a lane's engines, before any is lent. */
    int engines(Lane lane) {
        return idle(lane).size();
    }

    /** Lends the engine that was used last, whose caches are the warmest. */
    Bench open(Lane lane, DoublePredicate proceed, Timesheet sheet) throws IOException, InterruptedException {
        Engine engine = idle(lane).takeFirst();
        try {
            return new Bench(
                    engine,
                    setup.silence(),
                    cache.lease(),
                    blobs,
                    proceed,
                    sheet,
                    () -> idle(lane).addFirst(engine));
        } catch (IOException | InterruptedException | RuntimeException e) {
            idle(lane).addFirst(engine);
            throw e;
        }
    }

    /** Tells whether the disk has room for a job, after giving up the cache if that takes it. */
    synchronized boolean makeRoom() {
        boolean wasFull = full;
        full = disk.isFull();
        if (full) {
            dropCache();
            full = disk.isFull();
        }
        if (full && !wasFull) {
            LOG.warn(
                    "The disk of {} has less than {} MiB free. This worker takes no jobs until it has more.",
                    disk.folder(),
                    ScratchDisk.RESERVE_MEGABYTES);
        } else if (wasFull && !full) {
            LOG.info("The disk of {} has room again.", disk.folder());
        }
        return !full;
    }

    void dropCache() {
        try {
            cache.shrinkTo(0);
        } catch (IOException e) {
            LOG.warn("The file cache could not be cleared: {}", e.toString());
        }
    }

    /** No worker hears of a deletion, so this is what takes a deleted model off its disk. */
    @Scheduled(initialDelay = 1, fixedDelay = 1, timeUnit = TimeUnit.HOURS)
    void forgetIdleFiles() throws IOException {
        cache.dropIdle(Duration.ofDays(1));
    }

    void stopEngines() {
        engines.forEach(Engine::stop);
    }

    private LinkedBlockingDeque<Engine> idle(Lane lane) {
        return Objects.requireNonNull(idle.get(lane));
    }

    @Override
    public void close() throws IOException {
        stopEngines();
        lock.close();
    }
}
