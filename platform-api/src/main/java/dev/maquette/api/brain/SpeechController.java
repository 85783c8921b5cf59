package dev.maquette.api.brain;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.maquette.api.files.FileAnswer;
import dev.maquette.api.files.GivesFile;
import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.speech.Speech;
import dev.maquette.domain.speech.SpeechInput;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Text to speech. */
@RestController
@Metered(Metered.Traffic.TALK)
@Tag(name = "Speech", description = "Text to speech, cached for 30 days.")
class SpeechController {
    private final Speech speech;

    SpeechController(Speech speech) {
        this.speech = speech;
    }

    @Schema(description = "What ElevenLabs is to say. `voiceId` and `modelId` are taken too.")
    record ElevenInput(
            @Schema(description = "At most 500 characters.", example = "Hello, and welcome!")
            String text,

            @Schema(description = "A voice's id, or `rachel`.", example = "rachel") @JsonAlias("voiceId") @Nullable
            String voiceId,

            @Schema(description = "`eleven_multilingual_v2` unless given.") @JsonAlias("modelId") @Nullable
            String modelId) {}

    @PostMapping("/api/tts")
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {
                ErrorCode.EMBED_POLICY_DENIED,
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.TTS_NOT_CONFIGURED,
                ErrorCode.TTS_LIMIT_EXCEEDED,
                ErrorCode.QUOTA_EXCEEDED,
                ErrorCode.TTS_ERROR
            })
    @Operation(
            operationId = "speak",
            summary = "Speak a text",
            description =
                    "A visitor token gets its agent's own voice. `X-Speech-Cache` says `hit` or `miss`, and a hit counts against no limit.")
    @GivesFile(
            as = {"audio/mpeg", "audio/wav"},
            holding = "An MP3, or from the offline voice a WAV.")
    void speak(Caller caller, @RequestBody SpeechInput input, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        Speech.Spoken spoken = speech.speak(caller, input, request.getHeader(HttpHeaders.ORIGIN));
        response.setHeader("X-Speech-Cache", spoken.cached() ? "hit" : "miss");
        response.setHeader("X-Speech-Provider", spoken.provider());
        FileAnswer.send(spoken.file(), request, response);
    }

    @PostMapping("/api/tts/eleven")
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {
                ErrorCode.TTS_NOT_CONFIGURED,
                ErrorCode.TTS_LIMIT_EXCEEDED,
                ErrorCode.QUOTA_EXCEEDED,
                ErrorCode.TTS_ERROR
            })
    @Operation(
            operationId = "speakWithElevenLabs",
            summary = "Speak a text with ElevenLabs",
            description = "As `POST /api/tts` with that provider.")
    @GivesFile(as = "audio/mpeg", holding = "An MP3.")
    void eleven(Caller caller, @RequestBody ElevenInput input, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        speak(
                caller,
                new SpeechInput(input.text(), null, "elevenlabs", input.voiceId(), input.modelId(), null),
                request,
                response);
    }
}
