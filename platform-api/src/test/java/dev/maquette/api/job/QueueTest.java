package dev.maquette.api.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.job.Attempt;
import dev.maquette.domain.job.Attempts;
import dev.maquette.domain.job.Dispatcher;
import dev.maquette.domain.job.Failure;
import dev.maquette.domain.job.JobKind;
import dev.maquette.domain.job.JobOrder;
import dev.maquette.domain.job.JobQueue;
import dev.maquette.domain.job.Lane;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class QueueTest {

    private final TestServer server = TestServer.get();
    private final Client owner = Client.register();

    @Test
    void aLongJobReportsProgressLeavesStillsAloneAndCanBeCancelled() throws Exception {
        String job = LongJobs.occupy(owner);
        owner.get("/api/avatars/avtr_starter/render.png?size=32").expect(200);

        // More waiters than the pool has connections, and the request that wakes them still gets one.
        CompletableFuture<List<Answer>> waiters =
                CompletableFuture.supplyAsync(() -> AtOnce.send(40, index -> owner.get(job + "?wait=120")));
        assertThat(owner.get(job + "?wait=1").text("/status")).isEqualTo("running");
        assertThat(owner.get("/api/jobs?status=running").text("/total")).isEqualTo("1");
        owner.delete(job).expect(200);

        assertThat(waiters.get())
                .allSatisfy(answer -> assertThat(answer.text("/status")).isEqualTo("cancelled"));
        owner.delete(job).expect(200);
        LongJobs.succeeded(owner, LongJobs.brief(owner, 0));
        owner.get(job + "/output").refused(409, "CONFLICT");
        owner.get("/api/jobs?status=lost").invalid("status");
    }

    @Test
    void anEndIsAnnouncedWhenItCommitsAndNotWhenItRollsBack() throws InterruptedException {
        JobQueue queue = server.bean(JobQueue.class);
        Transactions transactions = server.bean(Transactions.class);
        try (JobQueue.Watch undone = queue.watch("job_undone");
                JobQueue.Watch done = queue.watch("job_done")) {
            assertThatThrownBy(() -> transactions.withoutTenant(() -> {
                        queue.announceEnd("job_undone");
                        throw new IllegalStateException("undo");
                    }))
                    .hasMessage("undo");
            transactions.runAs(Tenant.NONE, () -> queue.announceEnd("job_done"));
            assertThat(done.await(Duration.ofMinutes(1))).isTrue();
            assertThat(undone.await(Duration.ZERO)).isFalse();
        }
    }

    @Test
    void anEndInAnotherProcessIsHeard() throws InterruptedException {
        try (JobQueue.Watch watch = server.bean(JobQueue.class).watch("job_elsewhere")) {
            server.bean(JdbcClient.class)
                    .sql("notify maquette_jobs, 'another-process job_elsewhere'")
                    .update();
            assertThat(watch.await(Duration.ofMinutes(1))).isTrue();
        }
    }

    @Test
    void aBacklogFallsBehindOtherWorkspacesAndStrangersComeLast() throws Exception {
        String avatar = Models.ready(owner, Models.square(), "visibility", "public");
        String blocker = LongJobs.occupy(owner);
        CompletableFuture<Answer> stranger = CompletableFuture.supplyAsync(
                () -> Client.anonymous().get(avatar + "/render.gif?size=32&turntable=true&frames=2"));
        LongJobs.until(
                owner,
                blocker,
                state -> owner.get("/api/jobs?status=queued").text("/total").equals("1"));
        String strangers = "/api/jobs/" + owner.get("/api/jobs?status=queued").text("/jobs/0/id");
        String first = LongJobs.brief(owner, 1);
        String second = LongJobs.brief(owner, 2);
        String dropped = LongJobs.brief(owner, 3);
        Client other = Client.register();
        String others = LongJobs.brief(other, 1);
        assertThat(LongJobs.brief(owner, 1)).isEqualTo(first);

        owner.delete(dropped).expect(200);
        owner.delete(blocker).expect(200);
        stranger.get().expect(200);

        assertThat(Stream.of(
                                LongJobs.succeeded(other, others),
                                LongJobs.succeeded(owner, first),
                                LongJobs.succeeded(owner, second),
                                LongJobs.succeeded(owner, strangers))
                        .map(job -> Instant.parse(job.get("started_at").asString())))
                .isSorted();
        assertThat(owner.get(dropped).text("/attempts")).isEqualTo("0");
    }

    @Test
    void aWorkerThatLostItsJobCannotCommit() {
        String job = LongJobs.occupy(owner);
        String id = Models.idOf(job);
        String workspace = owner.workspaceId();
        Attempts attempts = server.bean(Attempts.class);
        Attempt paused = attempts.begin(workspace, id, 100).orElseThrow();
        Attempt successor = attempts.begin(workspace, id, 101).orElseThrow();

        assertThat(attempts.begin(workspace, id, 100)).isEmpty();
        assertThat(attempts.report(paused, 0.5)).isFalse();
        attempts.fail(paused, new Failure("STALE", "From the paused worker."));
        attempts.succeed(paused, () -> Map.of("by", "paused"));
        attempts.succeed(successor, () -> Map.of("by", "successor"));
        attempts.succeed(successor, () -> Map.of("by", "a repeat"));
        assertThat(owner.get(job).text("/result/by")).isEqualTo("successor");
    }

    @Test
    void outagesCostNoAttemptAndEndAJobOnlyAfterADay() {
        String blocker = LongJobs.occupy(owner);
        String job = LongJobs.brief(owner, 1);
        Attempts attempts = server.bean(Attempts.class);
        LongFunction<Optional<Duration>> outage = claim -> attempts.postpone(
                attempts.begin(owner.workspaceId(), Models.idOf(job), claim).orElseThrow(), "No store.");

        for (long claim = 1; claim <= 10; claim++) {
            assertThat(outage.apply(claim)).isPresent();
        }
        TestServer.CLOCK.advance(Duration.ofHours(23));
        assertThat(outage.apply(11)).contains(Duration.ofMinutes(5));
        assertThat(Stream.of("/status", "/attempts").map(owner.get(job)::text)).containsExactly("queued", "0");
        TestServer.CLOCK.advance(Duration.ofHours(2));
        assertThat(outage.apply(12)).isEmpty();
        assertThat(owner.get(job).text("/error/code")).isEqualTo("UNAVAILABLE");
        owner.delete(blocker).expect(200);
    }

    @Test
    void anOpenJobCannotLeaveTheQueue() {
        String blocker = LongJobs.occupy(owner);
        String job = LongJobs.brief(owner, 1);
        JdbcClient.StatementSpec removal = server.bean(JdbcClient.class)
                .sql("delete from queue_long where task_instance = ?")
                .param(Models.idOf(job));

        assertThat(removal.update()).isZero();
        owner.delete(job).expect(200);
        assertThat(removal.update()).isOne();
        owner.delete(blocker).expect(200);
    }

    @Test
    void aJobWaitsForTheDiskOnceADurableTransactionHasAskedForIt() {
        JdbcClient jdbc = server.bean(JdbcClient.class);
        Function<String, Boolean> isLazyAfterAsking = synchronousCommit -> {
            jdbc.sql("set local synchronous_commit = " + synchronousCommit).update();
            String id = server.bean(Dispatcher.class)
                    .submit(new JobOrder(JobKind.RENDER, Lane.LONG, Map.of(), "same", false))
                    .id();
            return jdbc.sql("select lazy from job where id = ?")
                    .param(id)
                    .query(Boolean.class)
                    .single();
        };

        server.bean(Transactions.class).run(owner.workspaceId(), () -> {
            assertThat(Stream.of("off", "off", "on", "off").map(isLazyAfterAsking))
                    .containsExactly(true, true, false, false);
            jdbc.sql("delete from job").update();
        });
    }

    @Test
    void theJobsOfADeadWorkerAreTakenOverUntilTheirAttemptsRunOut() {
        String blocker = LongJobs.occupy(owner);
        String fresh = heldByADeadWorker(LongJobs.brief(owner, 1), 1);
        String worn = heldByADeadWorker(LongJobs.brief(owner, 2), 4);
        owner.delete(blocker).expect(200);

        assertThat(LongJobs.succeeded(owner, fresh).get("attempts").asInt()).isEqualTo(2);
        Answer failed = owner.get(worn + "?wait=120");
        assertThat(Stream.of("/status", "/attempts", "/error/code").map(failed::text))
                .containsExactly("failed", "4", "ENGINE_FAILED");
    }

    private String heldByADeadWorker(String job, int attempt) {
        String id = Models.idOf(job);
        server.owner()
                .sql("update job set status = 'RUNNING', attempt = ? where id = ?")
                .params(attempt, id)
                .update();
        server.owner()
                .sql(
                        "update queue_long set picked = true, last_heartbeat = now() - interval '17 s' where task_instance = ?")
                .param(id)
                .update();
        return job;
    }
}
