package dev.maquette.domain.asset;

import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.job.Failure;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.upload.FileFormat;
import dev.maquette.protocol.Appearance;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** A row of {@code own_asset} or {@code public_asset}: the card's state, and the files that are being served. */
record Entry(
        String id,
        String workspaceId,
        AssetKind kind,
        String name,
        String slug,
        String description,
        List<String> tags,
        Visibility visibility,
        Appearance appearance,
        long revision,
        Instant createdAt,
        Instant updatedAt,
        int version,
        AssetStatus status,
        long sizeBytes,
        String checksum,
        @Nullable String jobId,
        @Nullable Failure failure,
        String filename,
        FileFormat format,
        String original,
        @Nullable Derived derived,
        @Nullable String validation,
        boolean licenseAcknowledged) {

    private static final String PLAIN = Appearance.NONE.toJson().toString();

    static Entry read(ResultSet row, int number) throws SQLException {
        String model = row.getString("model_sha256");
        AssetStatus status = AssetStatus.valueOf(row.getString("status"));
        return new Entry(
                row.getString("id"),
                row.getString("workspace_id"),
                AssetKind.valueOf(row.getString("kind")),
                row.getString("name"),
                row.getString("slug"),
                row.getString("description"),
                List.of((String[]) row.getArray("tags").getArray()),
                Visibility.valueOf(row.getString("visibility")),
                appearance(row.getString("appearance")),
                row.getLong("revision"),
                row.getTimestamp("created_at").toInstant(),
                row.getTimestamp("updated_at").toInstant(),
                row.getInt("version"),
                status,
                row.getLong("size_bytes"),
                row.getString("checksum_sha256"),
                status == AssetStatus.PROCESSING ? row.getString("job_id") : null,
                Failure.of(row.getString("failure_code"), row.getString("failure_message")),
                row.getString("filename"),
                FileFormat.valueOf(row.getString("format")),
                row.getString("original_sha256"),
                model == null
                        ? null
                        : new Derived(
                                model,
                                row.getString("thumbnail_sha256"),
                                row.getString("validation_sha256"),
                                row.getString("inspection_sha256"),
                                row.getBoolean("license_restricted")),
                row.getString("validation_sha256"),
                row.getBoolean("license_acknowledged"));
    }

    /** Most avatars have none, and parsing it would be half the cost of a row. */
    private static Appearance appearance(String stored) {
        return stored.equals(PLAIN)
                ? Appearance.NONE
                : Appearance.fromJson(JsonMapper.shared().readTree(stored));
    }

    /** Gives the served files, or says why there are none. */
    Derived requireReady() {
        if (derived != null) {
            return derived;
        }
        if (failure != null) {
            throw new Refusal(
                    ErrorCode.CONFLICT, "The " + kind + " " + id + " could not be processed: " + failure.message());
        }
        throw Refusal.retryLater(
                ErrorCode.CONFLICT,
                "The " + kind + " is still being processed. Wait for it with GET " + kind.path(id) + "?wait=60.",
                Duration.ofSeconds(2));
    }

    boolean shared() {
        return visibility != Visibility.PRIVATE;
    }

    boolean builtIn() {
        return workspaceId.equals(BuiltIns.WORKSPACE);
    }

    BlobId blob(String sha256) {
        return new BlobId(workspaceId, sha256);
    }

    Model model() {
        return new Model(id, slug, blob(requireReady().model()), appearance, shared(), builtIn());
    }
}
