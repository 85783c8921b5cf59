package dev.maquette.domain.job;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The members that a job's result may have, for the OpenAPI document. Each kind of job writes its own. */
@Schema(name = "JobResult", description = "What a job made, once it has succeeded. Each kind has only its own members.")
record JobResult(
        @Schema(description = "`render`: the file, signed and expiring.") @Nullable
        String url,

        @Schema(description = "`render`: its type.", example = "image/png") @Nullable
        String contentType,

        @Schema(description = "`render`: its `ETag`, without the quotes.") @Nullable
        String etag,

        @Schema(description = "`render`, `playback`: its size.", example = "48211") @Nullable
        Long sizeBytes,

        @Schema(description = "`render`: pixels.", example = "512") @Nullable
        Integer width,

        @Schema(description = "`render`: pixels.", example = "512") @Nullable
        Integer height,

        @Schema(description = "`render`: how many it has.", example = "1") @Nullable
        Integer frames,

        @Schema(description = "`render`, `optimize`: what could not be applied.") @Nullable
        List<String> warnings,

        @Schema(description = "`process`: the avatar that was read. `optimize`: the new one.") @Nullable
        String avatarId,

        @Schema(description = "`process`: the animation that was read.") @Nullable
        String animationId,

        @Schema(description = "`process`: its version.") @Nullable
        Integer version,

        @Schema(description = "`process`, of a file that is not kept: its hash.") @Nullable
        String checksumSha256,

        @Schema(description = "`optimize`: the source's bytes.") @Nullable
        Long sizeBefore,

        @Schema(description = "`optimize`: the copy's bytes.") @Nullable
        Long sizeAfter,

        @Schema(description = "`optimize`: how much the picture changed; 0 is not at all.") @Nullable
        Double difference,

        @Schema(description = "`optimize`: what was done.") @Nullable
        List<String> steps) {}
