package dev.maquette.domain.upload;

import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Hands out URLs at which a client puts a file straight into the bucket, and clears what is left there. */
@Service
public class PresignedUploads implements Sweep {

    /** Every presigned object's key starts with this. */
    public static final String KEY_PREFIX = "uploads/";

    private static final Pattern KEY = Pattern.compile(KEY_PREFIX + "([\\w-]{1,40})/([\\w-]{1,40})");
    static final Duration URL_VALIDITY = Duration.ofMinutes(15);

    /** Long enough for a PUT that began at the URL's last moment to end, so the sweep comes after every write. */
    private static final Duration KEY_VALIDITY = Duration.ofHours(2);

    private static final int MOST_UNUSED = 100;

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final ObjectStore objects;
    private final Clock clock;

    PresignedUploads(Transactions transactions, JdbcClient jdbc, ObjectStore objects, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.objects = objects;
        this.clock = clock;
    }

    /** Where and how to put a file. */
    @Schema(
            name = "PresignedUpload",
            description = "Where to PUT the file, and the key by which to name it afterwards.")
    public record Ticket(
            @Schema(
                    description = "PUT the file's bytes here, with no credentials.",
                    example =
                            "https://s3.example.com/maquette/uploads/ws_Zk3v9QxT1bLw/upld_4fQ9xK2mB7Lp?X-Amz-Signature=5d67")
            String url,

            @Schema(
                    description = "Good for one avatar, animation or version, within two hours.",
                    example = "uploads/ws_Zk3v9QxT1bLw/upld_4fQ9xK2mB7Lp")
            String storageKey,

            @Schema(description = "Headers to send with the PUT.")
            Map<String, String> headers,

            @Schema(description = "Seconds for which the URL works.", example = "900")
            long expiresIn) {}

    /**
     * A storage key that was reserved and has not been used.
     *
     * @param sizeBytes absent until a file of unknown size has come through {@link Drops}
     * @param filename present once a file has come that way
     */
    public record Expected(
            String id,
            String workspaceId,
            @Nullable Long sizeBytes,
            @Nullable String checksum,
            @Nullable String filename,
            Timestamp expiresAt) {
        String storageKey() {
            return key(workspaceId, id);
        }

        Instant urlExpiresAt() {
            return expiresAt.toInstant().minus(KEY_VALIDITY).plus(URL_VALIDITY);
        }
    }

    /** Reserves a key in the current transaction. */
    public Expected reserve(String workspaceId, @Nullable Long size, @Nullable String checksum) {
        long unused = jdbc.sql("select count(*) from upload where not used and expires_at > ?")
                .param(Timestamp.from(clock.instant()))
                .query(Long.class)
                .single();
        if (unused >= MOST_UNUSED) {
            throw Refusal.retryLater(
                    ErrorCode.RATE_LIMITED,
                    "This workspace has " + MOST_UNUSED + " unused storage keys. Use them, or let them expire.",
                    URL_VALIDITY);
        }
        return jdbc.sql("""
                insert into upload (id, workspace_id, expires_at, size_bytes, checksum) values (?, ?, ?, ?, ?)
                returning *""")
                .params(
                        Ids.next("upld"),
                        workspaceId,
                        Timestamp.from(clock.instant().plus(KEY_VALIDITY)))
                .param(size)
                .param(checksum)
                .query(Expected.class)
                .single();
    }

    /** Signs the URL of an upload whose size is known, once the transaction that reserved it has ended. */
    public Ticket ticket(Expected upload) {
        return new Ticket(
                objects.presignPut(upload.storageKey(), Objects.requireNonNull(upload.sizeBytes()), URL_VALIDITY)
                        .toString(),
                upload.storageKey(),
                Map.of("Content-Type", "application/octet-stream"),
                URL_VALIDITY.toSeconds());
    }

    public Optional<Expected> find(String storageKey) {
        Matcher key = KEY.matcher(storageKey);
        if (!key.matches()) {
            return Optional.empty();
        }
        return transactions.in(
                key.group(1),
                () -> jdbc.sql("select * from upload where id = ? and not used and expires_at > ?")
                        .params(key.group(2), Timestamp.from(clock.instant()))
                        .query(Expected.class)
                        .optional());
    }

    /** Marks the file's storage key as used, if it has one, in the transaction that records the file. */
    public void consume(ReceivedFile file) {
        Expected upload = file.presigned();
        if (upload != null
                && jdbc.sql("update upload set used = true where id = ? and not used")
                                .param(upload.id())
                                .update()
                        == 0) {
            throw unknownKey();
        }
    }

    static Refusal unknownKey() {
        return Refusal.invalid("storage_key", "is unknown, used or expired. Presign again for a new one");
    }

    @Override
    public String dueFunction() {
        return "due_uploads";
    }

    @Override
    public void sweep(String workspaceId, String id) {
        objects.delete(key(workspaceId, id));
        transactions.run(
                workspaceId,
                () -> jdbc.sql("delete from upload where id = ?").param(id).update());
    }

    /** Gives the key of an upload's object. */
    public static String key(String workspaceId, String id) {
        return KEY_PREFIX + workspaceId + "/" + id;
    }
}
