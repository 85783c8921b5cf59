package dev.maquette.api.live;

import dev.maquette.api.http.BoundedBody;
import dev.maquette.domain.live.AudioChunk;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Objects;
import org.springframework.http.MediaType;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.node.ObjectNode;

/** Reads a request's body as audio: JSON with base64, a WAV file, or bare PCM16. */
final class AudioBody {
    private AudioBody() {}

    /** {@code query} holds what the URL says of the audio. */
    static AudioChunk read(HttpServletRequest request, ObjectNode query) {
        MediaType type = MediaType.parseMediaType(
                Objects.requireNonNullElse(request.getContentType(), MediaType.APPLICATION_OCTET_STREAM_VALUE));
        byte[] body = BoundedBody.of(request);
        String rate = type.getParameter("rate");
        if (rate != null && rate.matches("\\d{1,9}") && !query.hasNonNull("sample_rate")) {
            query.put("sample_rate", Integer.parseInt(rate));
        }
        return switch (type.getSubtype()) {
            case "json" -> AudioChunk.of(query.setAll(object(body)));
            case "wav", "wave", "x-wav", "vnd.wave" -> AudioChunk.of(query.put("format", "wav"), body);
            case "pcm", "pcm16", "l16", "octet-stream" -> AudioChunk.of(query, body);
            default ->
                throw new Refusal(
                        ErrorCode.UNSUPPORTED_MEDIA_TYPE,
                        "Send audio/wav, audio/pcm with ?sample_rate=, or JSON with the audio as base64 in data."
                                + " Convert compressed sound first, as with ffmpeg -i in.mp3 out.wav.");
        };
    }

    private static ObjectNode object(byte[] body) {
        try {
            if (Json.MAPPER.readTree(body) instanceof ObjectNode object) {
                return object;
            }
        } catch (JacksonException e) {
            throw Refusal.invalid("body", "must be valid JSON");
        }
        throw Refusal.invalid("body", "must be a JSON object");
    }
}
