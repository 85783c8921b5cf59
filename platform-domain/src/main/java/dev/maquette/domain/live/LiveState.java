package dev.maquette.domain.live;

import dev.maquette.domain.request.Json;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An agent's state after one push. */
@Schema(description = "What an agent shows its viewers.")
public record LiveState(
        @Schema(description = "Counts the pushes. It starts again if Redis loses its data.", example = "12")
        long seq,

        @Schema(
                description = "When it was pushed, in milliseconds since 1970; 0 before the first.",
                example = "1768471200000")
        long ts,

        @Schema(description = "What the agent is doing.") Doing state,
        @Schema(description = "What its face shows.") Emotion emotion,

        @Schema(description = "How strongly, from 0 to 1.", example = "1")
        double intensity,

        @Schema(description = "The speech bubble.", example = "Hello!") @Nullable
        String text,

        @Schema(description = "Seconds for which the bubble shows; `null` until it is replaced.") @Nullable
        Double textDuration,

        @Schema(
                description = "The `seq` of the push that set the text, so that the same words can be said anew.",
                example = "11")
        long textAt,

        @Schema(implementation = Object.class, description = "The gaze: `\"camera\"`, `{yaw, pitch}` or `null`.")
        @Nullable
        JsonNode look,

        @Nullable Angles head,
        @Nullable Gesture gesture,

        @Schema(description = "The progress bar, from 0 to 1.", example = "0.4") @Nullable
        Double progress) {

    /** A direction. */
    @Schema(name = "LiveAngles", description = "A direction, in degrees.")
    public record Angles(
            @Schema(description = "Towards the viewer's right.", example = "10")
            double yaw,

            @Schema(description = "Upwards.", example = "-5")
            double pitch) {}

    /** What the body does. */
    @Schema(name = "LiveGesture", description = "A gesture, wink or clip.")
    public record Gesture(
            @Schema(description = "Its name.", example = "wave")
            String name,

            @Schema(description = "Whether it repeats.") boolean loop,

            @Schema(description = "Seconds of cross-fade.", example = "0.3")
            double fade,

            @Schema(description = "Seconds for which it lasts; `null` for its own length.") @Nullable
            Double duration,

            @Schema(description = "The `seq` of the push that set it.", example = "12")
            long at) {}

    static LiveState parse(String message) {
        return Json.MAPPER.readValue(message, LiveState.class);
    }
}
