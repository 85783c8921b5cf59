package dev.maquette.api.mcp.live;

import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.live.Live;
import io.swagger.v3.oas.annotations.media.Schema;

/** Puts the state back. */
@Offered(
        name = "face_reset",
        title = "Reset the face",
        description =
                "Puts a live avatar back to idle and neutral, with no bubble, gesture or progress, and stops its speech.",
        scopes = Scope.AGENTS_WRITE,
        effect = Offered.Effect.ADDS)
record FaceReset(Live live) implements FaceTool<FaceReset.Input> {
    record Input(@Schema(description = ID) String agentId) {}

    @Override
    public Face call(Call call, Input input) {
        return Face.of(stage(call, input.agentId()).reset());
    }
}
