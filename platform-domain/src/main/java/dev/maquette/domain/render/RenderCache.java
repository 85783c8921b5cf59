package dev.maquette.domain.render;

import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.blob.Content;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** A workspace's finished renders. Methods but the sweep run in its transaction. */
@Component
class RenderCache implements Sweep {

    /** A picture up to this size waits in its row for the next sweep; a larger one goes to the object store at once. */
    static final int LARGEST_INLINE = 1 << 20;

    /** A day longer than a job is kept, so that a job's output is there as long as the job. */
    static final Duration KEPT = Duration.ofDays(8);

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Blobs blobs;
    private final Clock clock;

    RenderCache(Transactions transactions, JdbcClient jdbc, Blobs blobs, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.blobs = blobs;
        this.clock = clock;
    }

    /** A render, with either its bytes or the hash of their blob. */
    record Row(
            long sizeBytes,
            int width,
            int height,
            int frames,
            List<String> warnings,
            byte @Nullable [] content,
            @Nullable String blobSha256) {}

    Optional<Row> find(String key) {
        return jdbc.sql("select * from render where key = ?")
                .param(key)
                .query(RenderCache::row)
                .optional();
    }

    /** What there is of a render: its row, an open job that will make it, both or neither. */
    record Trace(@Nullable Row row, boolean underWay) {}

    /**
     * Looks for both at one instant, so a job that ends meanwhile is not missed. The transaction will then commit
     * without waiting for the disk: it must write nothing but a job whose loss would only cost a cache entry.
     */
    Trace trace(String key) {
        return jdbc.sql("""
                select render.*, exists (select from job where dedup_key = sought and finished_at is null) as under_way,
                       set_config('synchronous_commit', 'off', true)
                from (values (?)) as asked (sought) left join render on key = sought""")
                .param(key)
                .query((found, number) -> new Trace(
                        found.getString("key") == null ? null : row(found, number), found.getBoolean("under_way")))
                .single();
    }

    void put(String key, Row row) {
        jdbc.sql("""
                insert into render (workspace_id, key, size_bytes, width, height, frames, warnings, expires_at, content, blob_sha256)
                values (current_workspace(), ?, ?, ?, ?, ?, ?, ?, ?, ?)
                on conflict (workspace_id, key) do update set expires_at = excluded.expires_at""")
                .params(
                        key,
                        row.sizeBytes(),
                        row.width(),
                        row.height(),
                        row.frames(),
                        row.warnings().toArray(String[]::new),
                        expiry())
                .param(row.content())
                .param(row.blobSha256())
                .update();
    }

    void keep(String key) {
        jdbc.sql("update render set expires_at = ? where key = ?")
                .params(expiry(), key)
                .update();
    }

    /** Gives the row's bytes. No transaction may be open. */
    Content content(String workspaceId, Row row) {
        byte[] inline = row.content();
        return inline != null
                ? Content.of(inline)
                : blobs.content(new BlobId(workspaceId, Objects.requireNonNull(row.blobSha256())));
    }

    @Override
    public String dueFunction() {
        return "due_renders";
    }

    /** Drops an expired render, and moves the bytes of any other out of the database. */
    @Override
    public void sweep(String workspaceId, String key) {
        transactions
                .in(workspaceId, () -> {
                    jdbc.sql("delete from render where key = ? and expires_at < ?")
                            .params(key, Timestamp.from(clock.instant()))
                            .update();
                    return find(key).filter(row -> row.blobSha256() == null);
                })
                .map(row -> blobs.store(workspaceId, content(workspaceId, row)))
                .ifPresent(sha256 -> transactions.run(
                        workspaceId,
                        () -> jdbc.sql("update render set content = null, blob_sha256 = ? where key = ?")
                                .params(sha256, key)
                                .update()));
    }

    private static Row row(ResultSet row, int number) throws SQLException {
        return new Row(
                row.getLong("size_bytes"),
                row.getInt("width"),
                row.getInt("height"),
                row.getInt("frames"),
                List.of((String[]) row.getArray("warnings").getArray()),
                row.getBytes("content"),
                row.getString("blob_sha256"));
    }

    private Timestamp expiry() {
        return Timestamp.from(clock.instant().plus(KEPT));
    }
}
