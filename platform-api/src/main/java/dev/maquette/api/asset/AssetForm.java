package dev.maquette.api.asset;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.asset.AssetInput;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.Intake;
import dev.maquette.domain.asset.Visibility;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.upload.Checksums;
import dev.maquette.domain.upload.FileLimit;
import dev.maquette.domain.upload.ReceivedFile;
import dev.maquette.domain.upload.Receiver;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.stereotype.Component;
import org.springframework.web.multipart.MultipartFile;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads an upload's multipart form as the JSON that it stands for. */
@Component
class AssetForm {

    private final JsonMapper json;
    private final Intake intake;
    private final Receiver receiver;

    AssetForm(JsonMapper json, Intake intake, Receiver receiver) {
        this.json = json;
        this.intake = intake;
        this.receiver = receiver;
    }

    /** The form, for the OpenAPI document. */
    @Schema(name = "AssetForm", description = "A file, and what to set. The members are those of `AssetInput`.")
    record Fields(
            @Schema(
                    type = "string",
                    format = "binary",
                    description = "A GLB, VRM, VRMA, glTF, binary FBX, or a ZIP that holds one.")
            String file,

            @Schema(description = "Defaults to the file's name.", example = "Aria") @Nullable
            String name,

            @Schema(description = "Unique in the workspace.", example = "aria") @Nullable
            String slug,

            @Schema(description = "Plain text.", example = "Our support agent.") @Nullable
            String description,

            @Schema(description = "Repeated, separated by commas, or a JSON list.", example = "support,vrm") @Nullable
            String tags,

            @Schema(description = "Who may see it.", example = "private") @Nullable
            Visibility visibility,

            @Schema(description = "A JSON object, such as `{\"hair_color\": \"#b5651d\"}`.") @Nullable
            String appearance,

            @Schema(description = "Confirms the right to hand out a restricted model.", example = "false") @Nullable
            Boolean acknowledgeLicense,

            @Schema(description = "If given, a file with another SHA-256 is refused.", example = Checksums.EXAMPLE)
            @Nullable
            String checksumSha256) {}

    AssetInput input(HttpServletRequest request) {
        ObjectNode input = json.createObjectNode();
        request.getParameterMap().forEach((name, values) -> {
            String value = values[values.length - 1];
            // A browser sends the fields that were left empty too.
            if (!value.isEmpty()) {
                switch (name) {
                    case "tags", "tags[]" ->
                        Arrays.stream(values)
                                .forEach(text -> input.withArray("tags").addAll(tags(text)));
                    case "appearance" -> input.set(name, parse(name, value));
                    case "acknowledge_license" ->
                        input.put(name, value.equals("on") || value.equals("1") ? "true" : value);
                    case "name", "slug", "description", "visibility", "storage_key", "url", "checksum_sha256" ->
                        input.put(name, value);
                    default -> {
                        /* The query's parameters, such as wait, arrive here too. */
                    }
                }
            }
        });
        try {
            return json.treeToValue(input, AssetInput.class);
        } catch (JacksonException e) {
            // Reported just as the same fault in a JSON body is.
            throw new HttpMessageNotReadableException(
                    "The form is malformed", e, new ServletServerHttpRequest(request));
        }
    }

    ReceivedFile receive(Caller caller, AssetKind kind, @Nullable String id, MultipartFile file) throws IOException {
        FileLimit limit = intake.admit(caller, kind, id, file.getSize());
        try (InputStream body = file.getInputStream()) {
            return receiver.fromStream(body, Objects.requireNonNullElse(file.getOriginalFilename(), ""), limit);
        }
    }

    private ArrayNode tags(String text) {
        if (text.strip().startsWith("[") && parse("tags", text) instanceof ArrayNode list) {
            return list;
        }
        ArrayNode tags = json.createArrayNode();
        Arrays.stream(text.split(",", -1)).filter(tag -> !tag.isBlank()).forEach(tags::add);
        return tags;
    }

    private JsonNode parse(String name, String text) {
        try {
            return json.readTree(text);
        } catch (JacksonException e) {
            throw Refusal.invalid(name, "must be JSON");
        }
    }
}
