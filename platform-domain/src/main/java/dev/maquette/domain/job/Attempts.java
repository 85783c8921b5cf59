package dev.maquette.domain.job;

import dev.maquette.domain.health.Outages;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.tenancy.Transactions;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** A worker's side of a job. Every change is fenced, so a worker that was paused or cancelled changes nothing. */
@Service
public class Attempts {

    /** The first attempt and three retries. */
    static final int MOST = 4;

    /** Outages cost no attempt, so this is what ends a job that a store will never serve. */
    private static final Duration LONGEST_OUTAGE = Duration.ofHours(24);

    private static final long SHORTEST_PAUSE_SECONDS = 2;
    private static final long LONGEST_PAUSE_SECONDS = 300;

    private final Transactions transactions;
    private final JobTable table;
    private final JobQueue queue;
    private final ApplicationEventPublisher events;

    Attempts(Transactions transactions, JobTable table, JobQueue queue, ApplicationEventPublisher events) {
        this.transactions = transactions;
        this.table = table;
        this.queue = queue;
        this.events = events;
    }

    /** Takes a job over, or gives nothing when it has ended, has a later holder or has used up its attempts. */
    public Optional<Attempt> begin(String workspaceId, String jobId, long claim) {
        Optional<Attempt> begun = table.claim(workspaceId, jobId, claim).map(JobTable.Row::latestAttempt);
        if (begun.isPresent() && begun.get().number() > MOST) {
            giveUp(begun.get(), "The worker stopped answering");
            return Optional.empty();
        }
        return begun;
    }

    /** Records how much is done, and tells whether the attempt should go on, as it may while Postgres is away. */
    public boolean report(Attempt attempt, double progress) {
        try {
            return transactions.in(attempt.workspaceId(), () -> table.fenced(attempt, "progress = ?", progress));
        } catch (RuntimeException e) {
            if (Outages.of(e).isEmpty()) {
                throw e;
            }
            return true;
        }
    }

    /** Runs {@code commit} and stores its value as the result, in one transaction, if the attempt is still current. */
    public void succeed(Attempt attempt, Supplier<Object> commit) {
        transactions.run(attempt.workspaceId(), () -> {
            if (table.fenced(attempt, "progress = 1")) {
                table.succeed(attempt.jobId(), commit.get());
                queue.announceEnd(attempt.jobId());
            }
        });
    }

    /** As the other {@code succeed}, in one statement fewer, for a result that is known beforehand. */
    public void succeed(Attempt attempt, Object result, Runnable commit) {
        transactions.run(attempt.workspaceId(), () -> {
            if (table.succeed(attempt, result)) {
                commit.run();
                queue.announceEnd(attempt.jobId());
            }
        });
    }

    /** Ends the job with a failure that another attempt would only repeat. */
    public void fail(Attempt attempt, Failure failure) {
        fail(attempt, failure, () -> {});
    }

    /** Ends the job with a failure, and runs {@code commit} in the same transaction if the attempt is still current. */
    public void fail(Attempt attempt, Failure failure, Runnable commit) {
        transactions.run(attempt.workspaceId(), () -> {
            String assignment =
                    "status = 'FAILED', attempt = least(attempt, ?), error_code = ?, error_message = ?, finished_at = ?";
            if (table.fenced(attempt, assignment, MOST, failure.code(), failure.message(), table.now())) {
                commit.run();
                events.publishEvent(new JobAbandoned(attempt, failure));
                queue.announceEnd(attempt.jobId());
            }
        });
    }

    /** Counts a crash, and tells whether the job is to run again. */
    public boolean crash(Attempt attempt, String cause) {
        if (attempt.number() >= MOST) {
            giveUp(attempt, cause);
            return false;
        }
        return transactions.in(attempt.workspaceId(), () -> table.fenced(attempt, "status = 'QUEUED'"));
    }

    /** Hands the job back without counting the attempt, as a worker that is shutting down does. */
    public void release(Attempt attempt) {
        transactions.run(
                attempt.workspaceId(), () -> table.fenced(attempt, "status = 'QUEUED', attempt = attempt - 1"));
    }

    /**
     * Hands back a job that an outage stopped, without counting the attempt.
     *
     * @return how long it is to wait, which grows with the outage; nothing when it is not to run again
     */
    public Optional<Duration> postpone(Attempt attempt, String cause) {
        return transactions.in(attempt.workspaceId(), () -> {
            if (!table.fenced(attempt, "progress = 0")) {
                return Optional.empty();
            }
            Duration lasted = table.postpone(attempt.jobId());
            if (lasted.compareTo(LONGEST_OUTAGE) > 0) {
                String message = "An outage held the job up for " + LONGEST_OUTAGE.toHours() + " hours. " + cause;
                fail(attempt, new Failure(ErrorCode.UNAVAILABLE.name(), message));
                return Optional.empty();
            }
            release(attempt);
            return Optional.of(Duration.ofSeconds(
                    Math.clamp(lasted.toSeconds() / 4, SHORTEST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS)));
        });
    }

    private void giveUp(Attempt attempt, String cause) {
        fail(
                attempt,
                new Failure(
                        "ENGINE_FAILED",
                        cause + ", on the last of " + MOST
                                + " attempts. Try a simpler model or a smaller picture, or tell the operator."));
    }
}
