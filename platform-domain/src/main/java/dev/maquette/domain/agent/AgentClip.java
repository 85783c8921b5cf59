package dev.maquette.domain.agent;

import dev.maquette.domain.request.Json;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A clip that an agent can play besides its avatar's own. */
@Schema(description = "A clip that the agent can play besides its avatar's own.")
public record AgentClip(
        @Schema(description = "What the model calls it.", example = "dance") @NotBlank @Size(max = 100)
        String name,

        @Schema(description = "A VRMA or GLB file, which the viewer loads.", example = "https://example.com/dance.vrma")
        @NotBlank
        @Size(max = 4096)
        @Pattern(
                regexp = "(https?://|ipfs://|(?![^/]*:))\\P{Cc}+",
                message = "must be an http, https, ipfs or relative URL")
        String url,

        @Schema(description = "Whether it repeats.", example = "false") @Nullable
        Boolean loop) {

    static List<AgentClip> stored(String text) {
        return List.of(Json.MAPPER.readValue(text, AgentClip[].class));
    }
}
