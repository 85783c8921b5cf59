package dev.maquette.domain.speech;

import dev.maquette.domain.agent.Manifest;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import org.jspecify.annotations.Nullable;

/** A request for speech. */
@Schema(description = "What to say. With an agent, its manifest's `voice.tts` gives what is left out.")
public record SpeechInput(
        @Schema(description = "At most 500 characters.", example = "Hello, and welcome!") @NotBlank
        String text,

        @Schema(description = "The agent that speaks. A visitor token fixes it.", example = "agnt_Zk3v9QxT1bLw")
        @Nullable
        String agentId,

        @Schema(
                description = "`elevenlabs`, `openai` or `espeak`; the first that is set up unless given.",
                example = "espeak")
        @Pattern(regexp = "elevenlabs|openai|espeak", message = "must be elevenlabs, openai or espeak")
        @Nullable
        String provider,

        @Schema(description = "The provider's name or id for the voice.", example = "en-us")
        @Pattern(regexp = Manifest.VOICE_FORM, message = Manifest.VOICE_PROBLEM)
        @Nullable
        String voice,

        @Schema(description = "The provider's model.", example = "tts-1")
        @Pattern(regexp = Manifest.NAME_FORM, message = "must be a model's name")
        @Nullable
        String model,

        @Schema(description = "From 0.25 to 4; 1 unless given. A voice keeps to the range that it has.", example = "1")
        @DecimalMin("0.25")
        @DecimalMax("4")
        @Nullable
        Double speed) {}
