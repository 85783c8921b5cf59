package dev.maquette.domain.registry;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A page of the index. */
@Schema(description = "A page of on-chain agents.")
public record ChainAgentPage(
        @Schema(description = "The agents on this page.") List<ChainAgent> agents,

        @Schema(description = "How many match, on all pages.", example = "142")
        long total,

        @Schema(description = "How many of those have a 3D model.", example = "89") @JsonProperty("total_3d")
        long total3d,

        @Schema(description = "Gives the next page; null on the last.", example = "2026-01-10T10:00:00Z,8453,42")
        @Nullable
        String cursor) {}
