package dev.maquette.domain.job;

import dev.maquette.domain.monitoring.Origin;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.ResultSetExtractor;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

/** The job rows. Each change is one conditional statement, as workers and requests race for them. */
@Component
class JobTable implements Sweep {

    /** Payloads and results are a stored format, so they do not follow the web layer's settings. */
    static final JsonMapper JSON = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .build();

    private static final String SUCCESS = "status = 'SUCCEEDED', progress = 1, result = ?, finished_at = ?";

    private static final String FENCE = " where id = ? and status = 'RUNNING' and attempt = ? and claim = ?";

    /** Counts the jobs that are open ahead of the row being written. Strangers' and members' are counted apart. */
    private static final String BACKLOG = "job_backlog(id, lane, anonymous) as backlog";

    private static final String COMMITS_LAZILY = "current_setting('synchronous_commit') = 'off'";

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Clock clock;

    JobTable(Transactions transactions, JdbcClient jdbc, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    record Row(
            String id,
            String workspaceId,
            JobKind kind,
            Lane lane,
            boolean anonymous,
            String payload,
            JobStatus status,
            int attempt,
            long claim,
            double progress,
            @Nullable String result,
            @Nullable String errorCode,
            @Nullable String errorMessage,
            Instant createdAt,
            @Nullable Instant startedAt,
            @Nullable Instant finishedAt,
            boolean postponed,
            Origin origin) {

        Attempt latestAttempt() {
            Duration waited = startedAt == null || startedAt.isBefore(createdAt)
                    ? Duration.ZERO
                    : Duration.between(createdAt, startedAt);
            return new Attempt(workspaceId, id, kind, attempt, claim, payload, origin, waited);
        }
    }

    record Added(Row row, int backlog) {}

    /** Adds a job, or gives nothing when an open one has its key. */
    Optional<Added> insert(JobOrder order) {
        Origin origin = Origin.current();
        return jdbc.sql("""
                insert into job (id, workspace_id, kind, lane, anonymous, dedup_key, payload, status, created_at, lazy,
                    request_id, traceparent)
                values (?, current_workspace(), ?, ?, ?, ?, ?, 'QUEUED', ?, %s, ?, ?)
                on conflict (workspace_id, dedup_key) where finished_at is null do nothing returning *, %s""".formatted(COMMITS_LAZILY, BACKLOG))
                .params(Ids.next("job"), order.kind().name(), order.lane().name(), order.anonymous())
                .param(order.dedupKey())
                .params(JSON.writeValueAsString(order.payload()), now())
                .param(origin.requestId())
                .param(origin.traceparent())
                .query((added, number) -> new Added(row(added, number), added.getInt("backlog")))
                .optional();
    }

    Optional<Row> find(String id) {
        return jdbc.sql("select * from job where id = ?")
                .param(id)
                .query(JobTable::row)
                .optional();
    }

    Optional<Row> findOpen(String dedupKey) {
        return jdbc.sql("select * from job where dedup_key = ? and finished_at is null")
                .param(dedupKey)
                .query(JobTable::row)
                .optional();
    }

    List<Row> newest(@Nullable JobStatus status, Paging paging) {
        return jdbc.sql(
                        "select * from job where status = coalesce(?, status) order by created_at desc, id limit ? offset ?")
                .param(status == null ? null : status.name())
                .params(paging.limit(), paging.offset())
                .query(JobTable::row)
                .list();
    }

    long count(@Nullable JobStatus status) {
        return jdbc.sql("select count(*) from job where status = coalesce(?, status)")
                .param(status == null ? null : status.name())
                .query(Long.class)
                .single();
    }

    /** Makes a stranger's job the workspace's own, and gives the backlog that it joins. */
    int adopt(String id) {
        return jdbc.sql("update job set anonymous = false where id = ? returning " + BACKLOG)
                .param(id)
                .query(Integer.class)
                .single();
    }

    /** Makes a job as durable as the current transaction, whose caller is about to be given its id. */
    void promise(String id) {
        jdbc.sql("update job set lazy = false where id = ? and lazy and not " + COMMITS_LAZILY)
                .param(id)
                .update();
    }

    /** Begins the next attempt, in one round trip and outside any transaction. */
    Optional<Row> claim(String workspaceId, String id, long claim) {
        return jdbc.sql("select * from claim_job(?, ?, ?, ?)")
                .params(workspaceId, id, claim, now())
                .query(JobTable::row)
                .optional();
    }

    /** Applies an assignment if the attempt is still the job's current one, which locks the row. */
    boolean fenced(Attempt attempt, String assignment, Object... values) {
        return jdbc.sql("update job set " + assignment + FENCE)
                        .params(values)
                        .params(attempt.jobId(), attempt.number(), attempt.claim())
                        .update()
                == 1;
    }

    /** As {@link #fenced}. A job that was queued without waiting for the disk ends without waiting for it. */
    boolean succeed(Attempt attempt, Object result) {
        return jdbc.sql("update job set " + SUCCESS + FENCE
                        + " returning case when lazy then set_config('synchronous_commit', 'off', true) end")
                .params(JSON.writeValueAsString(result), now(), attempt.jobId(), attempt.number(), attempt.claim())
                .query((ResultSetExtractor<Boolean>) ResultSet::next);
    }

    /** Notes that an outage holds a job up, and gives the time since one first did. */
    Duration postpone(String id) {
        Timestamp since = jdbc.sql(
                        "update job set postponed_since = coalesce(postponed_since, ?) where id = ? returning postponed_since")
                .params(now(), id)
                .query(Timestamp.class)
                .single();
        return Duration.between(since.toInstant(), clock.instant());
    }

    void succeed(String id, Object result) {
        jdbc.sql("update job set " + SUCCESS + " where id = ?")
                .params(JSON.writeValueAsString(result), now(), id)
                .update();
    }

    Optional<Row> cancel(String id) {
        return jdbc.sql(
                        "update job set status = 'CANCELLED', finished_at = ? where id = ? and finished_at is null returning *")
                .params(now(), id)
                .query(JobTable::row)
                .optional();
    }

    Timestamp now() {
        return Timestamp.from(clock.instant());
    }

    @Override
    public String dueFunction() {
        return "due_jobs";
    }

    @Override
    public void sweep(String workspaceId, String id) {
        transactions.run(
                workspaceId,
                () -> jdbc.sql("delete from job where id = ?").param(id).update());
    }

    private static Row row(ResultSet row, int number) throws SQLException {
        return new Row(
                row.getString("id"),
                row.getString("workspace_id"),
                JobKind.valueOf(row.getString("kind")),
                Lane.valueOf(row.getString("lane")),
                row.getBoolean("anonymous"),
                row.getString("payload"),
                JobStatus.valueOf(row.getString("status")),
                row.getInt("attempt"),
                row.getLong("claim"),
                row.getDouble("progress"),
                row.getString("result"),
                row.getString("error_code"),
                row.getString("error_message"),
                row.getTimestamp("created_at").toInstant(),
                instant(row.getTimestamp("started_at")),
                instant(row.getTimestamp("finished_at")),
                row.getTimestamp("postponed_since") != null,
                new Origin(row.getString("request_id"), row.getString("traceparent")));
    }

    private static @Nullable Instant instant(@Nullable Timestamp time) {
        return time == null ? null : time.toInstant();
    }
}
