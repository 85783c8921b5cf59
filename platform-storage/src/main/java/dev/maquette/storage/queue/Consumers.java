package dev.maquette.storage.queue;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerBuilder;
import com.github.kagkarlsson.scheduler.exceptions.ExecutionException;
import com.github.kagkarlsson.scheduler.jdbc.PostgreSqlJdbcCustomization;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskDescriptor;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.FixedDelay;
import com.zaxxer.hikari.HikariDataSource;
import dev.maquette.domain.job.Chore;
import dev.maquette.domain.job.Lane;
import dev.maquette.storage.database.DatabaseLink;
import dev.maquette.storage.database.WatchedPool;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** The taking side of the queue: a scheduler for each lane that this process serves. */
@Component
public class Consumers {

    private static final Logger LOG = LoggerFactory.getLogger(Consumers.class);
    private static final Duration RETRY_AFTER_OUTAGE = Duration.ofSeconds(3);
    private static final Duration UNKNOWN_CHORE_PAUSE = Duration.ofSeconds(30);
    private static final Duration STEERING_PAUSE = Duration.ofMillis(500);

    private final DatabaseLink database;
    private final Notifications notifications;
    private final Map<Scheduler, Lane> schedulers = new LinkedHashMap<>();
    private final Map<Lane, BooleanSupplier> conditions = new EnumMap<>(Lane.class);
    private @Nullable HikariDataSource ownPool;
    private boolean finishing;

    Consumers(DatabaseLink database, Notifications notifications) {
        this.database = database;
        this.notifications = notifications;
    }

    /** Runs the jobs of a lane. The job's row counts its attempts, so the queue may offer a job any number of times. */
    public interface Runner {

        /**
         * Runs a job once.
         *
         * @param claim rises each time the job is picked
         * @return how long until it is to be offered again, or nothing when it has ended
         */
        Optional<Duration> run(String workspaceId, String jobId, long claim);
    }

    public synchronized void serve(Lane lane, int threads, Runner runner) {
        start(lane, threads, Scheduler.create(pool(), task(Executions.JOB, lane, runner)));
    }

    /**
     * Serves the I/O lane: webhook deliveries, and the sweep and the chores, each on one worker at a time. They share
     * a scheduler, as one that meets a task which it does not know complains of it and at last deletes it.
     */
    public synchronized void serveIo(
            int threads, Runner deliveries, Duration sweepPause, Runnable sweep, List<Chore> chores) {
        Scheduler scheduler = start(
                Lane.IO,
                threads,
                Scheduler.create(pool(), task(Executions.WEBHOOK, Lane.IO, deliveries), task(chores))
                        .startTasks(Tasks.recurring("sweep", FixedDelay.of(sweepPause))
                                .execute((instance, context) -> sweep.run())));
        chores.forEach(chore -> scheduler.scheduleIfNotExists(
                Executions.CHORE.instance(chore.name()).scheduledTo(Executions.atOnce())));
    }

    /** Leaves a lane's jobs to other workers for as long as a condition, asked twice a second, does not hold. */
    public synchronized void takeOnlyWhile(Lane lane, BooleanSupplier fit) {
        conditions.put(lane, fit);
    }

    /** Takes no more jobs. The running ones go on. */
    public synchronized void finish() {
        finishing = true;
        steer();
    }

    /** Takes no more jobs, and waits briefly for the running ones. */
    public synchronized void stop() {
        finish();
        schedulers.keySet().forEach(Scheduler::stop);
        schedulers.clear();
        if (ownPool != null) {
            ownPool.close();
            ownPool = null;
        }
    }

    private Task<Executions.Owner> task(TaskDescriptor<Executions.Owner> kind, Lane lane, Runner runner) {
        return Tasks.custom(kind)
                .onFailure((failed, queue) ->
                        queue.reschedule(failed, failed.getTimeDone().plus(RETRY_AFTER_OUTAGE)))
                .onDeadExecution((dead, queue) -> {
                    queue.reschedule(dead, Executions.atOnce());
                    notifications.publish(Executions.table(lane));
                })
                .execute((instance, context) -> completion(runner.run(
                        instance.getData().workspaceId(), instance.getId(), context.getExecution().version)));
    }

    /** A chore that this worker's settings do not name is left in the queue, as another worker's may. */
    private Task<Void> task(List<Chore> chores) {
        return Tasks.custom(Executions.CHORE)
                .onFailure((failed, queue) ->
                        queue.reschedule(failed, failed.getTimeDone().plus(RETRY_AFTER_OUTAGE)))
                .onDeadExecutionRevive()
                .execute((instance, context) -> completion(Optional.of(chores.stream()
                        .filter(chore -> chore.name().equals(instance.getId()))
                        .findFirst()
                        .map(chore -> chore.round().get())
                        .orElse(UNKNOWN_CHORE_PAUSE))));
    }

    private static <T> CompletionHandler<T> completion(Optional<Duration> again) {
        return (done, queue) -> {
            try {
                if (again.isPresent()) {
                    queue.reschedule(done, done.getTimeDone().plus(again.get()));
                } else {
                    queue.remove();
                }
            } catch (ExecutionException e) {
                LOG.info(
                        "Job {} has passed to another worker",
                        done.getExecution().getId());
            }
        };
    }

    /** Pauses and resumes the schedulers, and tells whether they may ever take work again. */
    private synchronized boolean steer() {
        schedulers.forEach((scheduler, lane) -> {
            if (finishing
                    || database.isAway()
                    || !conditions.getOrDefault(lane, () -> true).getAsBoolean()) {
                scheduler.pause();
            } else if (scheduler.getSchedulerState().isPaused()) {
                scheduler.resume();
                scheduler.triggerCheckForDueExecutions();
            }
        });
        return !finishing;
    }

    private Scheduler start(Lane lane, int threads, SchedulerBuilder builder) {
        Scheduler scheduler = builder.tableName(Executions.table(lane))
                .serializer(Executions.JSON)
                .jdbcCustomization(new PostgreSqlJdbcCustomization(false, false))
                .schedulerName(() -> "worker-" + ProcessHandle.current().pid())
                .threads(threads)
                .enablePriority()
                // Take no more than can run now, and look again as soon as one thread is free.
                .pollUsingLockAndFetch(0.99, 1.0)
                .pollingInterval(Duration.ofSeconds(1))
                // Dead after 16 s of silence, and looked for every 8 s.
                .heartbeatInterval(Duration.ofSeconds(4))
                .missedHeartbeatsLimit(4)
                .shutdownMaxWait(Duration.ofSeconds(3))
                .build();
        notifications.subscribe(Executions.table(lane), scheduler::triggerCheckForDueExecutions);
        if (schedulers.isEmpty()) {
            finishing = false;
            Thread.ofVirtual().name("queue-steering").start(() -> {
                do {
                    LockSupport.parkNanos(STEERING_PAUSE.toNanos());
                } while (steer());
            });
        }
        schedulers.put(scheduler, lane);
        scheduler.start();
        return scheduler;
    }

    /**
     * Heartbeats get connections that requests cannot use up. Their commits do not wait for the disk: a lost pick or
     * removal only means that a job is offered again.
     */
    private HikariDataSource pool() {
        if (ownPool == null) {
            ownPool = new WatchedPool(database, "maquette-queue", 3, true);
        }
        return ownPool;
    }
}
