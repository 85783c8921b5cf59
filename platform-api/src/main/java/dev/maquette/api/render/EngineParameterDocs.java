package dev.maquette.api.render;

import dev.maquette.protocol.Format;
import dev.maquette.protocol.OptimizeOptions;
import dev.maquette.protocol.Parameter;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.Syntax;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.headers.Header;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.stereotype.Component;
import org.springframework.web.method.HandlerMethod;

/** Documents render parameters and optimize options from the tables that parse them, so the two cannot differ. */
@Component
class EngineParameterDocs implements GlobalOperationCustomizer {
    private static final String SOUND_FORMATS =
            "WAV, or where the worker has ffmpeg also MP3, M4A, Ogg, FLAC, WebM or AIFF.";
    private static final Syntax TEXT = new Syntax.Text("TEXT", text -> text);

    /** What {@link RenderRequest} takes besides the parameters. */
    private static final List<Parameter> SPEECH = List.of(
            new Parameter(
                    "audio",
                    TEXT,
                    null,
                    "UklGRiQAAABXQVZF",
                    "Speech to lip-sync, in base64, in a body of up to 8 MiB. " + SOUND_FORMATS),
            new Parameter(
                    "text", TEXT, null, "Hello, and welcome!", "Up to 1,000 characters to speak, instead of audio."),
            new Parameter("agent_id", TEXT, null, "agnt_Zk3v9QxT1bLw", "The agent whose voice speaks the text."),
            new Parameter(
                    "provider",
                    TEXT,
                    null,
                    "espeak",
                    "elevenlabs, openai or espeak; by default the agent's, or the first that is set up."),
            new Parameter("voice", TEXT, null, "en-us", "The provider's name or id for the voice."),
            new Parameter("model", TEXT, null, "tts-1", "The voice provider's model."),
            new Parameter("speed", new Syntax.Range(0.25, 4, false), null, "1", "How fast the text is spoken."));

    @Override
    public Operation customize(Operation operation, HandlerMethod route) {
        switch (String.valueOf(operation.getOperationId())) {
            case "renderAvatar" -> {
                RenderParameters.TABLE.forEach(row -> addParameter(operation, row));
                answersWithRender(operation);
            }
            case "downloadJobOutput" -> answersWithRender(operation);
            case "startRender" -> takesRender(operation);
            case "optimizeAvatar" -> takesObject(operation, OptimizeOptions.TABLE, Map.of("preset", "web"));
            default -> {
                /* No table describes the other routes. */
            }
        }
        return operation;
    }

    private static void addParameter(Operation operation, Parameter row) {
        operation.getParameters().stream()
                .filter(inPath -> row.name().equals(inPath.getName()))
                .findFirst()
                .orElseGet(() -> operation
                        .addParametersItem(new QueryParameter().name(row.name()))
                        .getParameters()
                        .getLast())
                .description(row.description())
                .example(value(row, row.example()))
                .schema(schema(row));
    }

    private static void takesRender(Operation operation) {
        List<Parameter> table =
                Stream.concat(RenderParameters.TABLE.stream(), SPEECH.stream()).toList();
        takesObject(operation, table, Map.of("format", "mp4", "turntable", true));
        Schema<Object> form = object(table);
        form.addProperty(
                "audio",
                typed("string").format("binary").description("A sound file of up to 25 MiB. " + SOUND_FORMATS));
        operation.getRequestBody().getContent().addMediaType("multipart/form-data", new MediaType().schema(form));
    }

    private static void takesObject(Operation operation, List<Parameter> table, Map<String, Object> example) {
        operation
                .getRequestBody()
                .setContent(new Content()
                        .addMediaType(
                                "application/json",
                                new MediaType().schema(object(table)).example(new TreeMap<>(example))));
    }

    private static Schema<Object> object(List<Parameter> table) {
        Schema<Object> object = typed("object");
        for (Parameter row : table) {
            Schema<Object> member = schema(row);
            member.setDescription(row.description());
            member.setExamples(List.of(value(row, row.example())));
            if (row.name().matches("accessories|camera_position|camera_target")) {
                member.setTypes(new TreeSet<>(List.of("array", "string")));
            }
            object.addProperty(row.name(), member);
        }
        return object;
    }

    private static void answersWithRender(Operation operation) {
        Content content = new Content();
        for (Format format : Format.values()) {
            content.addMediaType(
                    format.mediaType(), new MediaType().schema(typed("string").format("binary")));
        }
        operation
                .getResponses()
                .addApiResponse(
                        "200",
                        new ApiResponse()
                                .description("The picture or video. `If-None-Match` and `Range` are honoured.")
                                .content(content)
                                .addHeaderObject(
                                        "ETag",
                                        header("Changes with any input or parameter, and with the engine's version."))
                                .addHeaderObject("X-Render-Cache", header("`hit` or `miss`."))
                                .addHeaderObject(
                                        "X-Render-Warnings",
                                        header("What could not be applied, percent-encoded and separated by ` | `.")));
    }

    private static Header header(String description) {
        return new Header().description(description).schema(typed("string"));
    }

    private static Schema<Object> schema(Parameter row) {
        Schema<Object> schema = typed(row.syntax().jsonType());
        if (row.syntax() instanceof Syntax.Range(double least, double most, boolean whole)) {
            schema.setMinimum(whole ? BigDecimal.valueOf((long) least) : BigDecimal.valueOf(least));
            schema.setMaximum(whole ? BigDecimal.valueOf((long) most) : BigDecimal.valueOf(most));
        } else if (row.syntax() instanceof Syntax.Choice choice) {
            schema.setEnum(List.copyOf(choice.values()));
        }
        if (row.fallback() != null) {
            schema.setDefault(value(row, row.fallback()));
        }
        return schema;
    }

    private static Schema<Object> typed(String type) {
        Schema<Object> schema = new JsonSchema();
        schema.addType(type);
        return schema;
    }

    private static Object value(Parameter row, String text) {
        return switch (row.syntax().jsonType()) {
            case "integer", "number" -> new BigDecimal(text);
            case "boolean" -> Boolean.valueOf(text);
            default -> text;
        };
    }
}
