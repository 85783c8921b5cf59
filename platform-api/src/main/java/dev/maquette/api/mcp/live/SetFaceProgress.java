package dev.maquette.api.mcp.live;

import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.live.Doing;
import dev.maquette.domain.live.Live;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Moves the progress bar. */
@Offered(
        name = "set_face_progress",
        title = "Show progress",
        description =
                "Shows a progress bar by a live avatar during long work. Call it without progress to take the bar away.",
        scopes = Scope.AGENTS_WRITE,
        effect = Offered.Effect.ADDS)
record SetFaceProgress(Live live) implements FaceTool<SetFaceProgress.Input> {
    record Input(
            @Schema(description = ID) String agentId,
            @Schema(description = "From 0 to 1.") @Nullable Double progress,

            @Schema(description = "What it is doing, such as working.") @Nullable
            Doing state,

            @Schema(description = "A line for the speech bubble.") @Nullable
            String text) {}

    @Override
    public Face call(Call call, Input input) {
        return Face.of(stage(call, input.agentId())
                .push(FaceTool.fields(input, "state", "text").put("progress", input.progress())));
    }
}
