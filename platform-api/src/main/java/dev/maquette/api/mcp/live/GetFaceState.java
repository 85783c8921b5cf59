package dev.maquette.api.mcp.live;

import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Surface;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.live.Live;
import io.swagger.v3.oas.annotations.media.Schema;

/** Reads the state. */
@Offered(
        name = "get_face_state",
        title = "Get the face's state",
        description =
                "Gives what a live avatar shows now: its state, emotion, bubble, gaze, head pose, gesture and progress.",
        scopes = Scope.AGENTS_READ,
        effect = Offered.Effect.READS)
record GetFaceState(Live live, Directory directory) implements FaceTool<GetFaceState.Input> {
    record Input(@Schema(description = ID) String agentId) {}

    @Override
    public Face call(Call call, Input input) {
        // Another workspace's agent may have this surface switched off.
        directory.get(call.caller(), input.agentId(), Surface.MCP);
        return Face.of(live.state(call.caller(), input.agentId(), null));
    }
}
