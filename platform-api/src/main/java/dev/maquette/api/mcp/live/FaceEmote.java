package dev.maquette.api.mcp.live;

import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.live.Emotion;
import dev.maquette.domain.live.Live;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Shows an emotion. */
@Offered(
        name = "face_emote",
        title = "Show an emotion",
        description = "Shows an emotion on a live avatar's face until the next, and leaves what it is doing alone.",
        scopes = Scope.AGENTS_WRITE,
        effect = Offered.Effect.ADDS)
record FaceEmote(Live live) implements FaceTool<FaceEmote.Input> {
    record Input(
            @Schema(description = ID) String agentId,
            @Schema(description = "What its face shows.") Emotion emotion,

            @Schema(description = INTENSITY + " (default 1)") @Nullable
            Double intensity) {}

    @Override
    public Face call(Call call, Input input) {
        return Face.of(stage(call, input.agentId())
                .push(FaceTool.fields(input, "emotion").put("intensity", input.intensity())));
    }
}
