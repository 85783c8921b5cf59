package dev.maquette.domain.job;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A job as its workspace sees it. */
@Schema(description = "Work that a worker does. It is kept for seven days after it ends.")
public record Job(
        @Schema(description = "The job's id.", example = "job_Zk3v9QxT1bLw")
        String id,

        @Schema(description = "What it does.", example = "render")
        JobKind kind,

        @Schema(description = "Where it stands.", example = "succeeded")
        JobStatus status,

        @Schema(description = "How much is done, from 0 to 1.", example = "1")
        double progress,

        @Schema(description = "How often a worker has begun it.", example = "1")
        int attempts,

        @Schema(implementation = JobResult.class) @Nullable JsonNode result,

        @Nullable Failure error,
        @Schema(description = "When it was queued.") Instant createdAt,

        @Schema(description = "When its latest attempt began.") @Nullable
        Instant startedAt,

        @Schema(description = "When it ended.") @Nullable Instant finishedAt) {

    /** Gives the path at which a job's file is served. */
    public static String outputPath(String id) {
        return "/api/jobs/" + id + "/output";
    }
}
