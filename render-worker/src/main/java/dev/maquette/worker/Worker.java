package dev.maquette.worker;

import dev.maquette.domain.health.Drain;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.job.Attempt;
import dev.maquette.domain.job.Attempts;
import dev.maquette.domain.job.Failure;
import dev.maquette.domain.job.Lane;
import dev.maquette.domain.monitoring.Metrics.Outcome;
import dev.maquette.domain.registry.Indexing;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.domain.sweep.Sweeps;
import dev.maquette.domain.webhook.Courier;
import dev.maquette.storage.queue.Consumers;
import dev.maquette.worker.engine.EngineCrash;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** Proves at start that it can draw, then takes jobs until the process stops. */
@Component
class Worker implements SmartLifecycle {

    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    /** A receiver that does not answer holds one for 15 s. */
    private static final int IO_THREADS = 16;

    private static final Duration SWEEP_PAUSE = Duration.ofMinutes(5);

    /** Times the attempt's number: how long a job waits after an error that no outage explains. */
    private static final Duration BACKOFF = Duration.ofSeconds(5);

    private static final Duration GLANCE = Duration.ofMillis(100);

    private final Workshop workshop;
    private final Consumers consumers;
    private final Attempts attempts;
    private final JobSteps steps;
    private final BuiltInsInstaller builtIns;
    private final Sweeps sweeps;
    private final Courier courier;
    private final Indexing indexing;
    private final Drain drain;
    private final JobWatch watch;
    private final AtomicInteger busy = new AtomicInteger();
    private volatile boolean finishing;
    private volatile boolean running;

    Worker(
            Workshop workshop,
            Consumers consumers,
            Attempts attempts,
            JobSteps steps,
            BuiltInsInstaller builtIns,
            Sweeps sweeps,
            Courier courier,
            Indexing indexing,
            Drain drain,
            JobWatch watch) {
        this.workshop = workshop;
        this.consumers = consumers;
        this.attempts = attempts;
        this.steps = steps;
        this.builtIns = builtIns;
        this.sweeps = sweeps;
        this.courier = courier;
        this.indexing = indexing;
        this.drain = drain;
        this.watch = watch;
    }

    @Override
    public void start() {
        try (Bench bench = workshop.open(Lane.STILL, progress -> true, new Timesheet())) {
            LOG.info(
                    "The engine draws {} ({}), and runs {}",
                    bench.driver().gpu() ? "on the GPU" : "in software, with no GPU",
                    bench.driver().renderer(),
                    workshop.sandbox().description());
            builtIns.install(bench);
        } catch (EngineCrash | Bench.Declined | IOException e) {
            throw new SetupException("The worker cannot render: " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SetupException("The worker was stopped while it started.", e);
        }
        running = true;
        for (Lane lane : List.of(Lane.STILL, Lane.LONG)) {
            consumers.takeOnlyWhile(lane, workshop::makeRoom);
            consumers.serve(lane, workshop.engines(lane), (workspaceId, jobId, claim) -> {
                busy.incrementAndGet();
                try {
                    return attempts.begin(workspaceId, jobId, claim)
                            .flatMap(attempt -> watch.follow(lane, attempt, sheet -> run(lane, attempt, sheet)));
                } finally {
                    busy.decrementAndGet();
                }
            });
        }
        consumers.serveIo(
                IO_THREADS,
                (workspaceId, id, claim) -> courier.deliver(workspaceId, id),
                SWEEP_PAUSE,
                sweeps::run,
                indexing.chores());
    }

    private Optional<Duration> run(Lane lane, Attempt attempt, Timesheet sheet) {
        if (finishing) {
            return release(attempt);
        }
        try {
            work(lane, attempt, sheet);
            sheet.end(Outcome.DONE);
            return Optional.empty();
        } catch (Bench.Declined declined) {
            return patiently(() -> fail(attempt, declined.failure()));
        } catch (IOException | RuntimeException e) {
            return patiently(() -> judge(attempt, e, sheet));
        } catch (InterruptedException stopping) {
            return release(attempt);
        }
    }

    private void work(Lane lane, Attempt attempt, Timesheet sheet)
            throws Bench.Declined, IOException, InterruptedException {
        if (!workshop.makeRoom()) {
            throw Outages.fullDisk();
        }
        long start = System.nanoTime();
        try (Bench bench = workshop.open(lane, progress -> proceed(attempt, progress, start), sheet)) {
            steps.run(attempt, bench);
        }
    }

    /** A worker that is stopping gives up at once what it could not finish even at twice its pace so far. */
    private boolean proceed(Attempt attempt, double progress, long startNanos) {
        if (finishing && progress > 0) {
            Duration atBest = Duration.ofNanos((long) ((System.nanoTime() - startNanos) * (1 / progress - 1) / 2));
            if (drain.cap(atBest).compareTo(atBest) < 0) {
                throw Outages.stopping();
            }
        }
        return attempts.report(attempt, progress);
    }

    /** Decides what becomes of a job whose attempt broke. Only what may be the job's own doing costs it the attempt. */
    private Optional<Duration> judge(Attempt attempt, Exception failure, Timesheet sheet) {
        Optional<Refusal> outage = Outages.of(failure);
        if (failure instanceof Refusal refusal && outage.isEmpty()) {
            sheet.end(Outcome.DECLINED);
            return fail(attempt, new Failure(refusal.code().name(), refusal.getMessage()));
        }
        // Ctrl-C reaches the engine too, and its death is then no crash.
        if (finishing || (drain.hasBegun() && outage.isEmpty())) {
            return release(attempt);
        }
        if (outage.isPresent() || !workshop.makeRoom()) {
            return postpone(attempt, outage.orElseGet(Outages::fullDisk));
        }
        if (failure instanceof EngineCrash) {
            return retry(attempt, String.valueOf(failure.getMessage()), Duration.ZERO);
        }
        LOG.error("Job {} met an error", attempt.jobId(), failure);
        return retry(attempt, "The worker met an error", BACKOFF.multipliedBy(attempt.number()));
    }

    private Optional<Duration> postpone(Attempt attempt, Refusal outage) {
        if (Outages.isFullDisk(outage)) {
            workshop.dropCache();
        }
        Optional<Duration> pause = attempts.postpone(attempt, outage.getMessage());
        pause.ifPresent(
                wait -> LOG.info("Job {} waits {} s: {}", attempt.jobId(), wait.toSeconds(), outage.getMessage()));
        return pause;
    }

    /** Waits out an outage of Postgres to record a verdict. Left unrecorded, the attempt would count as a death. */
    private Optional<Duration> patiently(Supplier<Optional<Duration>> verdict) {
        while (true) {
            try {
                return verdict.get();
            } catch (RuntimeException e) {
                if (!running || Outages.of(e).isEmpty()) {
                    throw e;
                }
                LockSupport.parkNanos(GLANCE.toNanos());
            }
        }
    }

    private Optional<Duration> fail(Attempt attempt, Failure failure) {
        attempts.fail(attempt, failure);
        return Optional.empty();
    }

    private Optional<Duration> retry(Attempt attempt, String cause, Duration delay) {
        LOG.warn("{}, on attempt {} of job {}", cause, attempt.number(), attempt.jobId());
        return attempts.crash(attempt, cause) ? Optional.of(delay) : Optional.empty();
    }

    private Optional<Duration> release(Attempt attempt) {
        attempts.release(attempt);
        return Optional.of(Duration.ZERO);
    }

    /** Running jobs have the drain's time to end. The rest go back to the queue, for another worker or the next start. */
    @Override
    public void stop() {
        finishing = true;
        consumers.finish();
        if (busy.get() > 0) {
            LOG.info("Finishing or handing back {} running jobs", busy.get());
        }
        while (busy.get() > 0 && drain.hasBegun() && drain.cap(GLANCE).isPositive()) {
            LockSupport.parkNanos(GLANCE.toNanos());
        }
        running = false;
        workshop.stopEngines();
        consumers.stop();
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    /** Starts before the web server and stops after it, so a process that serves both has its starters from the first request. */
    @Override
    public int getPhase() {
        return 0;
    }
}
