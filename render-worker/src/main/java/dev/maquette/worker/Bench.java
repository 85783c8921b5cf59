package dev.maquette.worker;

import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.job.Failure;
import dev.maquette.domain.monitoring.Metrics.Outcome;
import dev.maquette.domain.monitoring.Metrics.Stage;
import dev.maquette.domain.secret.Ids;
import dev.maquette.protocol.ModelFile;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.Task;
import dev.maquette.worker.engine.Engine;
import dev.maquette.worker.engine.EngineCrash;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** What one attempt works with: a ready engine, a folder for its output, and input files that stay in place. */
final class Bench implements AutoCloseable {

    /** Reading, optimizing or drawing a very large picture has steps that report no progress for a long time. */
    private static final int SLOW_FACTOR = 8;

    private final Engine engine;
    private final Reply.Ready driver;
    private final Duration silence;
    private final FileCache.Lease files;
    private final Blobs blobs;
    private final DoublePredicate proceed;
    private final Runnable giveBack;
    private final Path folder;
    private final Timesheet sheet;

    Bench(
            Engine engine,
            Duration silence,
            FileCache.Lease files,
            Blobs blobs,
            DoublePredicate proceed,
            Timesheet sheet,
            Runnable giveBack)
            throws IOException, InterruptedException {
        this.engine = engine;
        this.silence = silence;
        this.files = files;
        this.blobs = blobs;
        this.proceed = proceed;
        this.giveBack = giveBack;
        this.sheet = sheet;
        Timesheet.Stint start = sheet.begin(Stage.START);
        try {
            driver = engine.awaitReady();
        } finally {
            start.end();
        }
        folder = engine.folder().resolve("job");
        if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
            Files.createDirectory(folder);
        }
    }

    /** The task was refused or cancelled, so the job is over. */
    static final class Declined extends Exception {

        private static final long serialVersionUID = 1L;

        private final transient Failure failure;

        Declined(Failure failure) {
            super(failure.message(), null, false, false);
            this.failure = failure;
        }

        Failure failure() {
            return failure;
        }
    }

    Reply.Ready driver() {
        return driver;
    }

    /** Gives the time that the engine has spent on this attempt's tasks. */
    long busyMillis() {
        return Math.ceilDiv(sheet.spentOn(Stage.ENGINE).toNanos(), 1_000_000);
    }

    Path newPath(String name) {
        return folder.resolve(name);
    }

    Path newFolder() throws IOException {
        return Files.createTempDirectory(folder, "out");
    }

    /** Gives a stored model, which is downloaded only if the cache lacks it. */
    ModelFile model(BlobId id) throws IOException {
        Duration before = sheet.spentOn(Stage.DOWNLOAD);
        Path file = files.file(cacheName(id), target -> download(id, target));
        sheet.lookedForModel(sheet.spentOn(Stage.DOWNLOAD).equals(before));
        return new ModelFile(file, id.sha256());
    }

    /** Puts a model that was just stored into the cache, so that its first render needs no download. */
    void keep(BlobId id, Path file) throws IOException {
        files.file(cacheName(id), target -> Files.copy(file, target, LinkOption.NOFOLLOW_LINKS));
    }

    void download(BlobId id, Path target) throws IOException {
        Timesheet.Stint stint = sheet.begin(Stage.DOWNLOAD);
        try (InputStream in = blobs.content(id).open()) {
            Files.copy(in, target);
        } finally {
            stint.end();
        }
    }

    <T extends Reply.Outcome> T run(Task task, Class<T> expected) throws Declined, InterruptedException {
        boolean still =
                task instanceof Task.Render render && !render.parameters().isLong();
        Timesheet.Stint stint = sheet.begin(Stage.ENGINE);
        Reply.Outcome outcome;
        try {
            outcome = engine.run(task, still ? silence : silence.multipliedBy(SLOW_FACTOR), proceed);
        } catch (EngineCrash crash) {
            requireRoom();
            throw crash;
        } finally {
            stint.end();
        }
        if (outcome instanceof Reply.Rendered rendered && rendered.effort() != null) {
            sheet.rendered(rendered.effort());
        }
        return switch (outcome) {
            case Reply.Failed failed -> {
                requireRoom();
                throw declined(failed.code(), failed.message());
            }
            case Reply.Cancelled cancelled -> throw declined("CANCELLED", cancelled.id() + " was cancelled.");
            default -> expected.cast(outcome);
        };
    }

    private Declined declined(String code, String message) {
        sheet.end(Outcome.DECLINED);
        return new Declined(new Failure(code, message));
    }

    /** On a full disk an engine fails in many ways, some of which blame the model. */
    private void requireRoom() {
        if (new ScratchDisk(folder).isFull()) {
            throw Outages.fullDisk();
        }
    }

    Reply.Processed process(AssetKind kind, Path upload, Path outputFolder)
            throws Declined, IOException, InterruptedException {
        Task task = new Task.ProcessUpload(Ids.next("task"), Task.Kind.valueOf(kind.name()), upload, outputFolder);
        Reply.Processed made = run(task, Reply.Processed.class);
        for (Path file : Arrays.asList(made.model().path(), made.validation(), made.inspection(), made.thumbnail())) {
            if (file != null) {
                output(file);
            }
        }
        return made;
    }

    /** Checks that the engine names a plain file of this attempt, and not a link to something that only we can read. */
    Path output(Path file) throws IOException {
        if (!file.toRealPath().startsWith(folder) || !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new IOException("The engine's output is not in its folder");
        }
        return file;
    }

    /** By workspace too: whether a render needs a download must not tell what other workspaces store. */
    private static String cacheName(BlobId id) {
        return id.workspaceId() + "." + id.sha256() + ".glb";
    }

    @Override
    public void close() throws IOException {
        try (files;
                Stream<Path> left = Files.list(folder)) {
            // The engine can write here, and could have put a link to someone else's files in the folder's place.
            for (Path file : Files.isSymbolicLink(folder) ? List.of(folder) : left.toList()) {
                FileSystemUtils.deleteRecursively(file);
            }
        } finally {
            giveBack.run();
        }
    }
}
