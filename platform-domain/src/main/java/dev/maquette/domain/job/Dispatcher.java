package dev.maquette.domain.job;

import dev.maquette.domain.health.Drain;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.link.SignedLinks;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.tenancy.Transactions;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Lets features queue jobs and wait for them. Those features authorize the caller. */
@Service
public class Dispatcher {

    /** Strangers wait for their pictures, so a longer queue would only hold ones that nobody collects. */
    private static final int LONGEST_STRANGER_BACKLOG = 200;

    /**
     * Each open job lowers the priority of the workspace's next, so another workspace's first job passes them all. It
     * is also the highest limit, so that no member falls behind a stranger.
     */
    private static final int MEMBER_PRIORITY = 30_000;

    private static final int STRANGER_PRIORITY = -LONGEST_STRANGER_BACKLOG;

    /** How soon a waiter notices an end whose notification was lost. */
    private static final Duration RECHECK = Duration.ofSeconds(2);

    private final Transactions transactions;
    private final JobTable table;
    private final JobQueue queue;
    private final SignedLinks links;
    private final Drain drain;
    private final int longestBacklog;

    Dispatcher(
            Transactions transactions,
            JobTable table,
            JobQueue queue,
            SignedLinks links,
            Drain drain,
            Settings settings) {
        this.transactions = transactions;
        this.table = table;
        this.queue = queue;
        this.links = links;
        this.drain = drain;
        this.longestBacklog = settings.integer("QUEUE_LIMIT", 2000, 1, MEMBER_PRIORITY);
    }

    /** Queues a job in the current transaction, or joins the open one with the same key. */
    public Job submit(JobOrder order) {
        // The twin that blocked the insert may end before it is read, and then the insert is tried again.
        while (true) {
            JobTable.Added added = table.insert(order).orElse(null);
            if (added != null) {
                requireRoom(added.backlog(), order.anonymous());
                int priority = (order.anonymous() ? STRANGER_PRIORITY : MEMBER_PRIORITY) - added.backlog();
                queue.enqueue(
                        order.lane(), added.row().workspaceId(), added.row().id(), priority);
                return show(added.row());
            }
            Optional<Job> twin = join(Objects.requireNonNull(order.dedupKey()), order.anonymous());
            if (twin.isPresent()) {
                table.promise(twin.get().id());
                return twin.get();
            }
        }
    }

    /** Finds the open job with a key, in the current transaction. A member who joins a stranger's job moves it up. */
    public Optional<Job> join(String dedupKey, boolean anonymous) {
        return table.findOpen(dedupKey).map(row -> {
            if (row.anonymous() && !anonymous) {
                queue.reprioritize(row.lane(), row.id(), MEMBER_PRIORITY - table.adopt(row.id()));
            }
            return show(row);
        });
    }

    /** Records, in the current transaction, a job whose result was at hand. */
    public Job recordDone(JobKind kind, Object payload, Object result) {
        String id = table.insert(new JobOrder(kind, Lane.IO, payload, null, false))
                .orElseThrow()
                .row()
                .id();
        table.succeed(id, result);
        return show(find(id));
    }

    /** Reads a job of the given kind that has succeeded, in the current transaction. */
    public <T> Optional<Done<T>> succeeded(String id, JobKind kind, Class<T> type) {
        JobTable.Row row = find(id);
        return row.kind() == kind && row.status() == JobStatus.SUCCEEDED
                ? Optional.of(new Done<>(row.latestAttempt().payload(type), JobTable.JSON.readTree(row.result())))
                : Optional.empty();
    }

    /** What a job was asked, and what it made. */
    public record Done<T>(T payload, JsonNode result) {}

    /** Gives a job once it has ended or the patience has run out. No connection is held in between. */
    public Job await(String workspaceId, String id, Duration patience) {
        return await(workspaceId, id, new Wait(patience, true));
    }

    /** As {@link #await(String, String, Duration)}, but refuses one who did not ask to wait when an outage holds the job up. */
    public Job await(String workspaceId, String id, Wait wait) {
        long deadline = System.nanoTime() + wait.patience().toNanos();
        while (true) {
            JobTable.Row row = transactions.in(workspaceId, () -> find(id));
            if (!wait.asked() && row.postponed() && !row.status().ended()) {
                throw Refusal.retryLater(
                        ErrorCode.UNAVAILABLE,
                        "An outage holds the work up. It goes on afterwards, so ask again for the same URL.",
                        Duration.ofSeconds(5));
            }
            Job job = show(row);
            Duration left = allowed(Duration.ofNanos(deadline - System.nanoTime()));
            if (job.status().ended() || !left.isPositive()) {
                return job;
            }
            awaitNews(id, left);
        }
    }

    /** Cuts a wait to what a process that is stopping still allows. */
    public Duration allowed(Duration patience) {
        return drain.cap(patience);
    }

    /** Waits, without reading the job, until it has probably ended, or for a short while at most. */
    public void awaitNews(String id, Duration patience) {
        try (JobQueue.Watch watch = queue.watch(id)) {
            watch.await(patience.compareTo(RECHECK) < 0 ? patience : RECHECK);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Outages.stopping();
        }
    }

    JobTable.Row find(String id) {
        return table.find(id).orElseThrow(() -> Refusal.notFound("job"));
    }

    Job show(JobTable.Row row) {
        JsonNode result = row.result() == null ? null : JobTable.JSON.readTree(row.result());
        if (result instanceof ObjectNode file && file.has("content_type")) {
            file.put("url", links.url(row.workspaceId(), Job.outputPath(row.id())));
        }
        return new Job(
                row.id(),
                row.kind(),
                row.status(),
                row.progress(),
                row.attempt(),
                result,
                Failure.of(row.errorCode(), row.errorMessage()),
                row.createdAt(),
                row.startedAt(),
                row.finishedAt());
    }

    /** Gives how many jobs of its strangers a workspace may have open in a lane. */
    public int longestStrangerBacklog() {
        return Math.min(longestBacklog, LONGEST_STRANGER_BACKLOG);
    }

    private void requireRoom(int backlog, boolean stranger) {
        int most = stranger ? longestStrangerBacklog() : longestBacklog;
        if (backlog >= most) {
            throw Refusal.retryLater(
                    ErrorCode.RATE_LIMITED,
                    most + " jobs of this kind are waiting already. Let some end, or cancel them.",
                    Duration.ofSeconds(10));
        }
    }
}
