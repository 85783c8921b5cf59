package dev.maquette.api.live;

import dev.maquette.api.agent.AgentId;
import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.live.AudioChunk;
import dev.maquette.domain.live.Live;
import dev.maquette.domain.live.LiveState;
import dev.maquette.domain.live.LiveTokens;
import dev.maquette.domain.live.Narration;
import dev.maquette.domain.live.Stage;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Live control over REST. */
@RestController
@RequestMapping("/api/agents/{id}")
@Metered(Metered.Traffic.LIVE)
@Tag(
        name = "Live",
        description =
                "Drives an agent's face, body and voice for all its viewers. `/asyncapi.yaml` describes the sockets.")
class LiveController {
    @Schema(name = "LiveSequence", description = "The audio sequence that the request went to.")
    record Sequence(
            @Schema(description = "Always true.", example = "true")
            boolean ok,

            @Schema(description = "Its number.", example = "1")
            long seq,

            @Schema(description = "Why a text is only shown, and not said.") @Nullable
            String warning) {}

    private final Live live;
    private final LiveTokens tokens;

    LiveController(Live live, LiveTokens tokens) {
        this.live = live;
        this.tokens = tokens;
    }

    @GetMapping("/state")
    @Access(
            value = Scope.AGENTS_READ,
            anonymous = true,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED, ErrorCode.UNAVAILABLE})
    @Operation(
            operationId = "getLiveState",
            summary = "Read the live state",
            description = "Anyone may read a public or unlisted agent's.")
    LiveState state(Caller caller, @AgentId @PathVariable String id, HttpServletRequest request) {
        return live.state(caller, id, request.getHeader(HttpHeaders.ORIGIN));
    }

    @GetMapping("/history")
    @Access(
            value = Scope.AGENTS_READ,
            anonymous = true,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED, ErrorCode.UNAVAILABLE})
    @Operation(
            operationId = "getLiveHistory",
            summary = "Read the last states",
            description = "What a viewer is sent when it connects.")
    Live.History history(Caller caller, @AgentId @PathVariable String id, HttpServletRequest request) {
        return live.history(caller, id, request.getHeader(HttpHeaders.ORIGIN));
    }

    @PostMapping("/state")
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED, ErrorCode.UNAVAILABLE})
    @Operation(
            operationId = "pushLiveState",
            summary = "Change the live state",
            description =
                    "Merges into the state, and sends the whole to every viewer. The head is clamped to 35 degrees of yaw and 20 of pitch.")
    @ApiResponse(
            responseCode = "200",
            description = "The new state, and `ok`.",
            content = @Content(schema = @Schema(implementation = LiveState.class)))
    ObjectNode push(
            Caller caller,
            @AgentId @PathVariable String id,
            @Schema(implementation = LiveShapes.Push.class) @RequestBody JsonNode push,
            HttpServletRequest request) {
        return Json.MAPPER
                .<ObjectNode>valueToTree(stage(caller, id, request).push(push))
                .put("ok", true);
    }

    @PostMapping("/speak")
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.EMBED_POLICY_DENIED,
                ErrorCode.TTS_LIMIT_EXCEEDED,
                ErrorCode.QUOTA_EXCEEDED,
                ErrorCode.TTS_ERROR,
                ErrorCode.UNAVAILABLE
            })
    @Operation(
            operationId = "speakLive",
            summary = "Start speaking",
            description =
                    "Turns the state to `speaking` and starts an audio sequence, which interrupts the last. With `text`, it answers once the first sentence has been sent.")
    Sequence speak(
            Caller caller,
            @AgentId @PathVariable String id,
            @Schema(implementation = LiveShapes.Speak.class) @RequestBody(required = false) @Nullable JsonNode speech,
            HttpServletRequest request) {
        Narration narration = stage(caller, id, request).speak(orEmpty(speech));
        return new Sequence(true, narration.seq(), narration.awaitFirstSound().orElse(null));
    }

    @PostMapping("/audio")
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.EMBED_POLICY_DENIED,
                ErrorCode.CONFLICT,
                ErrorCode.PAYLOAD_TOO_LARGE,
                ErrorCode.UNAVAILABLE
            })
    @Operation(
            operationId = "sendLiveAudio",
            summary = "Send audio",
            description =
                    "Viewers get it with its visemes. A chunk may have 4 MiB and last 60 s; PCM16 may be cut anywhere. A chunk of an interrupted sequence gets 409.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content = {
                                @Content(
                                        mediaType = "application/json",
                                        schema = @Schema(implementation = LiveShapes.Audio.class)),
                                @Content(
                                        mediaType = "audio/wav",
                                        schema = @Schema(types = "string", format = "binary")),
                                @Content(mediaType = "audio/pcm", schema = @Schema(types = "string", format = "binary"))
                            }))
    Sequence audio(
            Caller caller,
            @AgentId @PathVariable String id,
            @Parameter(description = "The audio's sequence; the present one unless given.")
                    @RequestParam(required = false)
                    @Nullable
                    Long seq,
            @Parameter(description = "Of PCM16: from 8000 to 48000. `audio/pcm;rate=` does as well.")
                    @RequestParam(name = "sample_rate", required = false)
                    @Nullable
                    Integer sampleRate,
            HttpServletRequest request) {
        Stage stage = stage(caller, id, request);
        ObjectNode query = Json.object().put("seq", seq).put("sample_rate", sampleRate);
        return new Sequence(true, stage.play(AudioBody.read(request, query)), null);
    }

    @PostMapping("/audio-done")
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.EMBED_POLICY_DENIED,
                ErrorCode.CONFLICT,
                ErrorCode.UNAVAILABLE
            })
    @Operation(
            operationId = "endLiveAudio",
            summary = "End an audio sequence",
            description = "Viewers play what they have to its end. The state stays as it is.")
    Sequence done(
            Caller caller,
            @AgentId @PathVariable String id,
            @Schema(implementation = LiveShapes.Done.class) @RequestBody(required = false) @Nullable JsonNode done,
            @Parameter(description = "The sequence, unless the body names it.")
                    @RequestParam(required = false)
                    @Nullable
                    Long seq,
            HttpServletRequest request) {
        Stage stage = stage(caller, id, request);
        Long named = AudioChunk.seqOf(orEmpty(done));
        return new Sequence(true, stage.finish(named == null ? seq : named), null);
    }

    @PostMapping("/live-tokens")
    @ResponseStatus(HttpStatus.CREATED)
    @Access(value = Scope.AGENTS_READ, or = Scope.AGENTS_WRITE, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "createLiveToken",
            summary = "Get a token for a socket's URL",
            description =
                    "It acts as you, on this agent's sockets only, and ends with the key, session or grant that made it.")
    LiveTokens.Issued token(
            Caller caller,
            @AgentId @PathVariable String id,
            @RequestBody(required = false) LiveTokens.@Nullable Request wanted) {
        return tokens.issue(caller, id, Objects.requireNonNullElse(wanted, LiveTokens.Request.USUAL));
    }

    private Stage stage(Caller caller, String id, HttpServletRequest request) {
        return live.control(caller, id, request.getHeader(HttpHeaders.ORIGIN));
    }

    private static JsonNode orEmpty(@Nullable JsonNode body) {
        return body == null || body.isNull() ? Json.object() : body;
    }
}
