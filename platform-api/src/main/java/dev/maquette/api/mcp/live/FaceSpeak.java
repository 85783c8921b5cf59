package dev.maquette.api.mcp.live;

import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.live.Emotion;
import dev.maquette.domain.live.Live;
import dev.maquette.domain.live.Narration;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Says a text. */
@Offered(
        name = "face_speak",
        title = "Speak",
        description = """
                Has a live avatar say a text aloud, with its lips in step and the text in a bubble. It interrupts
                what was being said, answers as the speech begins, and turns idle by itself afterwards.""",
        scopes = Scope.AGENTS_WRITE,
        effect = Offered.Effect.ADDS)
record FaceSpeak(Live live) implements FaceTool<FaceSpeak.Input> {
    record Input(
            @Schema(description = ID) String agentId,

            @Schema(description = "What to say, in at most 2,000 characters.")
            String text,

            @Schema(description = "What its face shows meanwhile.") @Nullable
            Emotion emotion,

            @Schema(description = "Milliseconds for which the bubble shows. (default: while it speaks)")
            @Min(100)
            @Max(3_600_000)
            @Nullable
            Integer duration) {}

    @Override
    public Face call(Call call, Input input) {
        ObjectNode request = FaceTool.fields(input, "text", "emotion").put("textDuration", input.duration());
        Narration narration = stage(call, input.agentId()).speak(request);
        narration.awaitFirstSound().ifPresent(call::say);
        return Face.of(narration.state());
    }
}
