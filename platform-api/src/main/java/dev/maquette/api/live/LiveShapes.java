package dev.maquette.api.live;

import dev.maquette.domain.live.Doing;
import dev.maquette.domain.live.Emotion;
import dev.maquette.domain.live.LiveState;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The bodies of live control, for the OpenAPI document. The use case reads them itself, as a socket brings them too. */
final class LiveShapes {
    private LiveShapes() {}

    @Schema(name = "LivePush", description = "What to change. A field that is left out stays, and `null` clears it.")
    record Push(
            @Schema(description = "What the agent is doing.") @Nullable
            Doing state,

            @Schema(description = "What its face shows.") @Nullable
            Emotion emotion,

            @Schema(description = "How strongly, from 0 to 1.", example = "0.8") @Nullable
            Double intensity,

            @Schema(description = "The speech bubble: at most 2,000 characters.", example = "Hello!") @Nullable
            String text,

            @Schema(description = "Seconds after which the bubble goes.", example = "5") @Nullable
            Double textDuration,

            @Schema(
                    implementation = Object.class,
                    description = "The gaze: `\"camera\"`, or `{yaw, pitch}` in degrees.")
            @Nullable
            JsonNode look,

            LiveState.@Nullable Angles head,

            @Schema(
                    implementation = Object.class,
                    description = "The name of a gesture, wink or clip, or `{name, loop, fade, duration}`.")
            @Nullable
            JsonNode gesture,

            @Schema(description = "The progress bar, from 0 to 1.", example = "0.4") @Nullable
            Double progress,

            @Schema(description = "`reset` clears every field, and stops any audio.", example = "state") @Nullable
            String type) {}

    @Schema(name = "LiveSpeak", description = "What to say. Any field of a push may come with it.")
    record Speak(
            @Schema(description = "Shown in the bubble and said aloud: at most 2,000 characters.", example = "Hello!")
            @Nullable
            String text,

            @Schema(description = "`false` if you send the text's audio yourself.", example = "true") @Nullable
            Boolean synthesize,

            @Schema(description = "As in `POST /api/tts`; the agent's own unless given.", example = "espeak") @Nullable
            String provider,

            @Schema(description = "As in `POST /api/tts`.", example = "en-us") @Nullable
            String voice,

            @Schema(description = "From 0.25 to 4.", example = "1") @Nullable
            Double speed) {}

    @Schema(name = "LiveAudio", description = "A chunk of audio.")
    record Audio(
            @Schema(description = "A WAV file, or mono little-endian PCM16, as base64.", example = "AAAAAA==")
            String data,

            @Schema(description = "`wav` or `pcm16`; unless given, the bytes tell.", example = "pcm16") @Nullable
            String format,

            @Schema(description = "Of PCM16: from 8000 to 48000.", example = "24000") @Nullable
            Integer sampleRate,

            @Schema(description = "Its sequence; the present one unless given.", example = "1") @Nullable
            Long seq) {}

    @Schema(name = "LiveAudioDone", description = "Which sequence has no more audio.")
    record Done(
            @Schema(description = "The present one unless given.", example = "1") @Nullable
            Long seq) {}
}
