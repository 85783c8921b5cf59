package dev.maquette.worker.engine;

import dev.maquette.protocol.Reply;
import dev.maquette.protocol.Task;
import dev.maquette.protocol.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;
import tools.jackson.core.JacksonException;

/** A long-lived engine process, started when it is needed and replaced when it dies. One thread uses it at a time. */
public final class Engine {

    private static final Duration TICK = Duration.ofMillis(400);
    private static final Duration LONGEST_START = Duration.ofMinutes(3);

    /** How long a cancelled task has to stop by itself. */
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final EngineSetup setup;
    private final Path folder;
    private volatile @Nullable EngineProcess process;
    private Reply.@Nullable Ready ready;

    /** Makes an engine that can write only to {@code folder}, which is emptied whenever a process starts. */
    public Engine(EngineSetup setup, Path folder) {
        this.setup = setup;
        this.folder = folder;
    }

    public Path folder() {
        return folder;
    }

    /** Starts a process unless one is running, without waiting for it. */
    public void launch() throws IOException {
        EngineProcess running = process;
        if (running == null || !running.isAlive()) {
            stop();
            FileSystemUtils.deleteRecursively(folder);
            process = EngineProcess.start(setup.command(Files.createDirectories(folder)));
            ready = null;
        }
    }

    /** Gives the running process's report of its test render, or throws with what is missing. */
    public Reply.Ready awaitReady() throws IOException, InterruptedException {
        launch();
        if (ready != null) {
            return ready;
        }
        EngineProcess running = running();
        try {
            Watchdog watchdog = new Watchdog(running, LONGEST_START, setup.mostResidentBytes());
            Optional<Reply> first = next(running);
            for (; first.isEmpty(); first = next(running)) {
                watchdog.check();
            }
            ready = switch (first.get()) {
                case Reply.Ready report -> report;
                case Reply.Unavailable lack -> throw new EngineCrash(lack.message());
                default -> throw new EngineCrash("The engine answered before it was asked");
            };
            return ready;
        } catch (EngineCrash | InterruptedException e) {
            stop();
            throw e;
        }
    }

    /**
     * Runs a task on the process that {@link #awaitReady} found.
     *
     * @param silence how long it may go without a sign of progress
     * @param proceed is told the progress a few times a second, and cancels the task by answering false
     * @throws EngineCrash after the process has been killed
     */
    public Reply.Outcome run(Task task, Duration silence, DoublePredicate proceed) throws InterruptedException {
        EngineProcess running = running();
        try {
            running.send(Wire.line(task));
            Reply.Outcome outcome =
                    follow(running, task, new Watchdog(running, silence, setup.mostResidentBytes()), proceed);
            if (outcome instanceof Reply.Failed failed && failed.fault() == Reply.Fault.ENGINE) {
                String message = "The engine failed (" + failed.message() + ")";
                throw failed.code().equals("IO_ERROR")
                        ? new EngineCrash(message, new IOException(failed.message()))
                        : new EngineCrash(message);
            }
            return outcome;
        } catch (RuntimeException | InterruptedException e) {
            // Whatever went wrong, the task may still be running, and its replies would be taken for the next one's.
            stop();
            throw e;
        }
    }

    /** Kills the process. Any thread may call this. */
    public void stop() {
        EngineProcess running = process;
        process = null;
        if (running != null) {
            running.kill();
        }
    }

    private Reply.Outcome follow(EngineProcess running, Task task, Watchdog watchdog, DoublePredicate proceed)
            throws InterruptedException {
        double progress = 0;
        long lastTick = System.nanoTime();
        while (true) {
            Reply reply = next(running).orElse(null);
            if (reply instanceof Reply.Outcome outcome && outcome.id().equals(task.id())) {
                return outcome;
            }
            if (reply instanceof Reply.Progress report && !Double.isNaN(report.fraction())) {
                progress = Math.clamp(report.fraction(), 0, 1);
                watchdog.heard();
            }
            if (System.nanoTime() - lastTick >= TICK.toNanos()) {
                lastTick = System.nanoTime();
                watchdog.check();
                if (!proceed.test(progress)) {
                    return cancel(running, task);
                }
            }
        }
    }

    private Reply.Outcome cancel(EngineProcess running, Task task) throws InterruptedException {
        running.send(Wire.line(new Task.Cancel(task.id())));
        long deadline = System.nanoTime() + GRACE.toNanos();
        while (!(next(running).orElse(null) instanceof Reply.Outcome)) {
            if (System.nanoTime() - deadline > 0) {
                stop();
                break;
            }
        }
        return new Reply.Cancelled(task.id());
    }

    private EngineProcess running() {
        EngineProcess running = process;
        if (running == null) {
            throw new EngineCrash("The engine was stopped");
        }
        return running;
    }

    private static Optional<Reply> next(EngineProcess running) throws InterruptedException {
        try {
            // Native libraries sometimes print to standard output.
            return running.nextLine(TICK).filter(line -> line.startsWith("{")).map(Wire::reply);
        } catch (JacksonException e) {
            throw new EngineCrash("The engine gave an answer that cannot be read");
        }
    }
}
