package dev.maquette.api.mcp.live;

import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.live.Live;
import dev.maquette.domain.live.LiveState;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Turns the gaze and the head. */
@Offered(
        name = "set_face_look",
        title = "Turn the gaze",
        description = """
                Turns a live avatar's gaze, by x and y or by degrees, and its head. With only agent_id, it looks at
                the camera and straightens its head.""",
        scopes = Scope.AGENTS_WRITE,
        effect = Offered.Effect.ADDS)
record SetFaceLook(Live live) implements FaceTool<SetFaceLook.Input> {
    record Input(
            @Schema(description = ID) String agentId,

            @Schema(description = "From -1, the viewer's left, to 1.") @Nullable
            Double x,

            @Schema(description = "From -1, down, to 1.") @Nullable
            Double y,

            @Schema(description = "Degrees to the viewer's right, in place of x.") @Nullable
            Double yaw,

            @Schema(description = "Degrees up, in place of y.") @Nullable
            Double pitch,

            @Schema(description = "The head's pose, clamped to 35 degrees of yaw and 20 of pitch.")
            LiveState.@Nullable Angles head) {}

    @Override
    public Face call(Call call, Input input) {
        ObjectNode shares = FaceTool.fields(input, "x", "y");
        ObjectNode degrees = FaceTool.fields(input, "yaw", "pitch");
        if (!shares.isEmpty() && !degrees.isEmpty()) {
            throw new Refusal(ErrorCode.INVALID_INPUT, "Give either x and y or yaw and pitch, not both.");
        }
        ObjectNode push = FaceTool.fields(input, "head");
        if (!shares.isEmpty() || !degrees.isEmpty()) {
            push.set("look", shares.setAll(degrees));
        } else if (push.isEmpty()) {
            push.put("look", "camera").putNull("head");
        }
        return Face.of(stage(call, input.agentId()).push(push));
    }
}
