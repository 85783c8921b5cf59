package dev.maquette.domain.blob;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.protocol.ModelFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/**
 * Stores, reads and purges blobs. A stored blob is held for an hour, within which a row must come to refer to it;
 * triggers count those references. Call these methods outside transactions.
 */
@Service
public class Blobs implements Sweep {

    private static final Duration HOLD = Duration.ofHours(1);

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final ObjectStore objects;
    private final Spool spool;
    private final Clock clock;

    Blobs(Transactions transactions, JdbcClient jdbc, ObjectStore objects, Spool spool, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.objects = objects;
        this.spool = spool;
        this.clock = clock;
    }

    /** Stores a file, unless the workspace has its content already, and gives its hash. */
    public String store(String workspaceId, Path file) {
        try {
            String sha256 = ModelFile.of(file).sha256();
            long size = Files.size(file);
            // The row comes first, so that an object whose writer dies is still found and purged.
            StoredBlob row = transactions.in(
                    workspaceId,
                    () -> jdbc.sql("""
                    insert into blob (id, workspace_id, sha256, size_bytes, state, held_until)
                    values (?, ?, ?, ?, 'WRITING', ?)
                    on conflict (workspace_id, sha256) where state <> 'PURGING'
                    do update set held_until = greatest(blob.held_until, excluded.held_until)
                    returning *""")
                            .params(
                                    Ids.next("blob"),
                                    workspaceId,
                                    sha256,
                                    size,
                                    Timestamp.from(clock.instant().plus(HOLD)))
                            .query(StoredBlob.class)
                            .single());
            if (!row.isStored()) {
                objects.put(row.key(), file);
                transactions.run(
                        workspaceId,
                        () -> jdbc.sql("update blob set state = 'STORED' where id = ? and state = 'WRITING'")
                                .param(row.id())
                                .update());
            }
            return sha256;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Stores content that is not in a file, such as another workspace's blob, and gives its hash. */
    public String store(String workspaceId, Content content) {
        try (Spool.Slot slot = spool.open()) {
            try (InputStream in = content.open();
                    OutputStream out = Files.newOutputStream(slot.path())) {
                in.transferTo(out);
            }
            return store(workspaceId, slot.path());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Finds a blob. The caller has checked that whoever asks may have it. */
    public Content content(BlobId id) {
        StoredBlob row = transactions
                .in(
                        id.workspaceId(),
                        () -> jdbc.sql("select * from blob where workspace_id = ? and sha256 = ? and state = 'STORED'")
                                .params(id.workspaceId(), id.sha256())
                                .query(StoredBlob.class)
                                .optional())
                .orElseThrow(() -> new Refusal(ErrorCode.NOT_FOUND, "The file has been deleted."));
        return new Content(
                row.sizeBytes(),
                () -> objects.open(row.key())
                        .orElseThrow(() -> new IllegalStateException("The object store has lost " + row.key())));
    }

    @Override
    public String dueFunction() {
        return "due_blobs";
    }

    @Override
    public void sweep(String workspaceId, String id) {
        transactions
                .in(
                        workspaceId,
                        () -> jdbc.sql("""
                        update blob set state = 'PURGING'
                        where id = ? and reference_count = 0 and held_until < ? returning *""")
                                .params(id, Timestamp.from(clock.instant()))
                                .query(StoredBlob.class)
                                .optional())
                .ifPresent(row -> {
                    objects.delete(row.key());
                    transactions.run(
                            workspaceId,
                            () -> jdbc.sql("delete from blob where id = ?")
                                    .param(id)
                                    .update());
                });
    }
}
