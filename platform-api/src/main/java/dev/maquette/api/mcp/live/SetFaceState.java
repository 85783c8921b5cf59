package dev.maquette.api.mcp.live;

import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.MayBeEmpty;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.live.Doing;
import dev.maquette.domain.live.Emotion;
import dev.maquette.domain.live.Live;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Pushes a state. */
@Offered(
        name = "set_face_state",
        title = "Set the face's state",
        description = """
                Changes what an agent's avatar shows to everyone who is watching it live: what it is doing, its
                emotion, its speech bubble, a gesture. What you leave out stays as it is.""",
        scopes = Scope.AGENTS_WRITE,
        effect = Offered.Effect.ADDS)
record SetFaceState(Live live) implements FaceTool<SetFaceState.Input> {
    record Input(
            @Schema(description = ID) String agentId,

            @Schema(description = "What it is doing.") @Nullable
            Doing state,

            @Schema(description = "What its face shows.") @Nullable
            Emotion emotion,

            @Schema(description = INTENSITY) @Nullable Double intensity,

            @Schema(description = "The speech bubble, which is not said aloud. Empty hides it.") @MayBeEmpty @Nullable
            String text,

            @Schema(
                    description =
                            "A gesture or clip to play, such as wave, nod, shake or one of the model's own. Empty stops it.")
            @MayBeEmpty
            @Nullable
            String gesture,

            @Schema(description = "Whether the gesture repeats. (default false)") @Nullable
            Boolean loop,

            @Schema(description = "Seconds of cross-fade into the gesture. (default 0.3)") @Nullable
            Double fade) {}

    @Override
    public Face call(Call call, Input input) {
        ObjectNode push = FaceTool.fields(input, "state", "emotion", "intensity");
        if (input.text() != null) {
            push.put("text", input.text().isBlank() ? null : input.text());
        }
        if (input.gesture() != null) {
            push.set(
                    "gesture",
                    input.gesture().isBlank()
                            ? push.nullNode()
                            : FaceTool.fields(input, "loop", "fade").put("name", input.gesture()));
        }
        return Face.of(stage(call, input.agentId()).push(push));
    }
}
