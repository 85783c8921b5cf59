package dev.maquette.api.render;

import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.speech.SpeechInput;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.SpokenRender;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What a render job is asked for, as JSON or as a form: its parameters, and at most one of a sound and words. */
record RenderRequest(
        RenderParameters parameters,
        byte @Nullable [] audio,
        @Nullable SpeechInput words) {
    private static final List<String> VOICE = List.of("agent_id", "provider", "voice", "model", "speed");

    static RenderRequest of(@Nullable JsonNode body) {
        if (body != null && !body.isObject()) {
            throw Refusal.invalid("parameters", "must be a JSON object");
        }
        return of(body == null ? Json.object() : (ObjectNode) body, null);
    }

    static RenderRequest of(MultipartHttpServletRequest form) throws IOException {
        ObjectNode members = Json.object();
        form.getParameterMap().forEach((name, values) -> {
            // A browser sends the fields that were left empty too, and the query's wait arrives among them.
            if (!name.equals("wait") && !values[values.length - 1].isEmpty()) {
                members.put(name, values[values.length - 1]);
            }
        });
        List<MultipartFile> files = form.getMultiFileMap().values().stream()
                .flatMap(List::stream)
                .filter(file -> !file.isEmpty()
                        || !Objects.toString(file.getOriginalFilename(), "").isEmpty())
                .toList();
        if (files.isEmpty()) {
            return of(members, null);
        }
        if (files.size() > 1 || members.has("audio")) {
            throw Refusal.invalid("audio", "must be one file");
        }
        SpokenRender.checkSize(files.getFirst().getSize());
        return of(members, files.getFirst().getBytes());
    }

    private static RenderRequest of(ObjectNode members, byte @Nullable [] file) {
        String encoded = take(members, "audio");
        byte[] audio = encoded == null ? file : Inputs.base64("audio", encoded);
        String text = take(members, "text");
        if (text != null && audio != null) {
            throw Refusal.invalid("text", "cannot be combined with audio: give one of them");
        }
        if (text != null) {
            SpeechInput words = new SpeechInput(
                    text,
                    take(members, "agent_id"),
                    take(members, "provider"),
                    take(members, "voice"),
                    take(members, "model"),
                    speed(take(members, "speed")));
            return new RenderRequest(SpokenRender.fromJson(members), null, words);
        }
        for (String name : VOICE) {
            if (members.hasNonNull(name)) {
                throw Refusal.invalid(name, "chooses a voice, and needs text");
            }
        }
        return new RenderRequest(
                audio == null ? RenderParameters.fromJson(members) : SpokenRender.fromJson(members), audio, null);
    }

    private static @Nullable String take(ObjectNode members, String name) {
        JsonNode value = members.remove(name);
        if (value != null && value.isContainer()) {
            throw Refusal.invalid(name, "must not be an object or a list");
        }
        return value == null || value.isNull() ? null : value.asString();
    }

    private static @Nullable Double speed(@Nullable String text) {
        if (text != null && !text.matches("\\d{0,3}\\.?\\d{1,20}")) {
            throw Refusal.invalid("speed", "must be a number from 0.25 to 4");
        }
        return text == null ? null : Double.valueOf(text);
    }
}
