package dev.maquette.domain.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** JSON as use cases store it, and as they read the parts of an input that have no record. */
public final class Json {
    /** Writes names as the API does, and passes over the members that it does not know. */
    public static final JsonMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .build();

    /** Well short of what can be written, as an answer wraps what was stored in more levels. */
    public static final int DEEPEST = 64;

    private Json() {}

    public static boolean isShallow(JsonNode value, int levels) {
        return !value.isContainer()
                || (levels > 0 && value.valueStream().allMatch(child -> isShallow(child, levels - 1)));
    }

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static String write(Object value) {
        return MAPPER.writeValueAsString(value);
    }

    public static ObjectNode readObject(String text) {
        return (ObjectNode) MAPPER.readTree(text);
    }

    /** Gives a Java name as the API spells it. */
    public static String snakeCase(String name) {
        return name.replaceAll("([a-z0-9])([A-Z])", "$1_$2").toLowerCase(Locale.ROOT);
    }

    /** Tells whether a member was left out or is null. */
    public static boolean isAbsent(JsonNode value) {
        return value.isMissingNode() || value.isNull();
    }

    /** Refuses a value that is not an object of at most so many bytes. */
    public static ObjectNode requireObject(String path, JsonNode value, int mostBytes) {
        if (!(value instanceof ObjectNode object)) {
            throw Refusal.invalid(path, "must be an object");
        }
        if (!isShallow(object, DEEPEST)) {
            throw Refusal.invalid(path, "must be nested at most " + DEEPEST + " deep");
        }
        if (object.toString().getBytes(UTF_8).length > mostBytes) {
            throw Refusal.invalid(path, "must have at most " + mostBytes + " bytes as JSON");
        }
        return object;
    }
}
