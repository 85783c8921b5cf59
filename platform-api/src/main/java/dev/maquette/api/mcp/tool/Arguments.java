package dev.maquette.api.mcp.tool;

import dev.maquette.domain.job.Wait;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.protocol.Parameter;
import dev.maquette.protocol.Spelling;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.server.ServletServerHttpRequest;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A tool's input schema, and the reading of arguments by it. */
final class Arguments<I extends Record> {
    private static final String WAIT = "wait";

    /** Clients give a call up after a minute. */
    private static final int USUAL_WAIT_SECONDS = 45;

    private static final Map<String, String> SYNONYMS =
            Map.of("avatar_id", "id", "agent_id", "id", "job_id", "id", "query", "q");

    private final Class<I> type;
    private final JsonMapper json;
    private final ObjectNode schema;
    private final List<String> tabled;
    private final List<String> mayBeEmpty;

    Arguments(Class<I> type, List<Parameter> table, boolean waits, JsonMapper json) {
        this.type = type;
        this.json = json;
        schema = Schemas.of(type).put("additionalProperties", false);
        ObjectNode properties = schema.withObject("properties");
        table.forEach(row -> properties.set(row.name(), Schemas.of(row)));
        if (waits) {
            properties
                    .putObject(WAIT)
                    .put("type", "number")
                    .put("minimum", 0)
                    .put(
                            "description",
                            "Seconds to wait for the work, up to %d; it goes on afterwards. (default %d)"
                                    .formatted(Wait.LONGEST_SECONDS, USUAL_WAIT_SECONDS));
        }
        tabled = table.stream().map(Parameter::name).toList();
        mayBeEmpty = Arrays.stream(type.getRecordComponents())
                .filter(component -> component.isAnnotationPresent(MayBeEmpty.class))
                .map(Schemas::name)
                .toList();
    }

    /** The arguments, split by who reads them. */
    record Read<I>(I input, ObjectNode parameters, Wait patience) {}

    ObjectNode schema() {
        return schema;
    }

    Read<I> read(JsonNode given, Exchange exchange) {
        ObjectNode arguments = tidied(given);
        List<Refusal.Detail> missing = schema.path("required")
                .valueStream()
                .map(JsonNode::asString)
                .filter(name -> !arguments.has(name))
                .map(name -> new Refusal.Detail(name, "is required"))
                .toList();
        if (!missing.isEmpty()) {
            throw Refusal.invalid(missing);
        }
        Wait patience =
                Wait.ofSeconds(arguments.has(WAIT) ? arguments.remove(WAIT).asDouble(Double.NaN) : USUAL_WAIT_SECONDS);
        ObjectNode parameters = arguments.deepCopy().retain(tabled);
        try {
            I input = json.treeToValue(arguments.remove(tabled), type);
            Inputs.check(input);
            return new Read<>(input, parameters, patience);
        } catch (JacksonException e) {
            // Reported just as the same fault in a REST body is.
            throw new HttpMessageNotReadableException(
                    "The arguments are malformed", e, new ServletServerHttpRequest(exchange.request()));
        }
    }

    /** Drops what stands for "not given", and gives each argument its proper name. */
    ObjectNode meant(JsonNode given) {
        ObjectNode arguments = json.createObjectNode();
        given.properties().forEach(member -> {
            String proper = properName(member.getKey());
            String name = given.has(proper) ? member.getKey() : proper;
            JsonNode value = member.getValue();
            boolean blank = value.isString() && value.asString().isBlank() && !mayBeEmpty.contains(name);
            if (!value.isNull() && !blank) {
                arguments.set(name, value);
            }
        });
        return arguments;
    }

    /** Models write camelCase, and pass an id on under the name that it had in the last result. */
    private String properName(String given) {
        String snake = Json.snakeCase(given);
        return Stream.of(given, snake, SYNONYMS.getOrDefault(snake, snake))
                .filter(schema.get("properties")::has)
                .findFirst()
                .orElse(given);
    }

    private ObjectNode tidied(JsonNode given) {
        ObjectNode arguments = json.createObjectNode();
        meant(given).forEachEntry((name, value) -> {
            JsonNode property = schema.get("properties").get(name);
            if (property == null) {
                throw unknown(name);
            }
            boolean structured = property.get("type").asString().matches("object|array");
            arguments.set(name, structured && value.isString() ? storable(name, parsed(value)) : value);
        });
        return arguments;
    }

    /** Text inside JSON text has not passed the check of the request's body. */
    private static JsonNode storable(String name, JsonNode value) {
        value.propertyNames().forEach(member -> Inputs.checkText(name, member));
        if (value.isString()) {
            Inputs.checkText(name, value.asString());
        }
        value.valueStream().forEach(child -> storable(name, child));
        return value;
    }

    /** Some clients send an object or a list as JSON text. */
    private JsonNode parsed(JsonNode text) {
        try {
            JsonNode value = json.readTree(text.asString());
            return value.isContainer() ? value : text;
        } catch (JacksonException notJson) {
            return text;
        }
    }

    private Refusal unknown(String name) {
        Collection<String> known = schema.get("properties").propertyNames();
        String hint = Spelling.hint(name, known);
        return new Refusal(
                ErrorCode.INVALID_INPUT,
                "There is no argument " + Spelling.quote(name) + "."
                        + (hint.isEmpty() ? " The arguments are " + String.join(", ", known) + "." : hint));
    }
}
