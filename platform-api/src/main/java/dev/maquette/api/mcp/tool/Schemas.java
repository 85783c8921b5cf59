package dev.maquette.api.mcp.tool;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.maquette.domain.request.Json;
import dev.maquette.protocol.Parameter;
import dev.maquette.protocol.Syntax;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.Size;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Writes JSON Schemas of records and of the engine's parameters. They have no references, unions or defaults: several
 * model providers refuse the first two, and some clients send every default, although parameters exclude each other.
 */
final class Schemas {
    private Schemas() {}

    static ObjectNode of(Class<?> record) {
        ObjectNode schema = typed("object");
        ObjectNode properties = schema.putObject("properties");
        for (RecordComponent component : record.getRecordComponents()) {
            if (!component.getAccessor().isAnnotationPresent(JsonIgnore.class)) {
                properties.set(name(component), of(component));
                if (!component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                    schema.withArray("required").add(name(component));
                }
            }
        }
        return schema;
    }

    static ObjectNode of(Parameter row) {
        ObjectNode schema = typed(row.syntax().jsonType());
        String description = row.description();
        switch (row.syntax()) {
            case Syntax.Range range ->
                schema.put("minimum", plain(range.minimum())).put("maximum", plain(range.maximum()));
            case Syntax.Choice choice -> choice.values().forEach(schema.putArray("enum")::add);
            case Syntax.Text text -> {
                description += " Example: " + row.example();
                if (row.example().startsWith("[{")) {
                    schema.put("type", "array").set("items", typed("object"));
                }
            }
            case Syntax.Flag flag -> {}
        }
        return schema.put(
                "description", description + (row.fallback() == null ? "" : " (default " + row.fallback() + ")"));
    }

    static String name(RecordComponent component) {
        JsonProperty renamed = component.getAccessor().getAnnotation(JsonProperty.class);
        return renamed != null ? renamed.value() : Json.snakeCase(component.getName());
    }

    private static ObjectNode of(RecordComponent component) {
        ObjectNode schema = of(ResolvableType.forType(component.getGenericType()));
        Schema described = component.getAccessor().getAnnotation(Schema.class);
        if (described != null && !described.description().isEmpty()) {
            schema.put("description", described.description());
        }
        Size size = component.getAccessor().getAnnotation(Size.class);
        if (size != null) {
            schema.put(schema.has("items") ? "maxItems" : "maxLength", size.max());
        }
        return schema;
    }

    private static ObjectNode of(ResolvableType type) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
        if (raw.isRecord()) {
            return of(raw);
        }
        if (raw.isEnum()) {
            ObjectNode schema = typed("string");
            Arrays.stream(raw.getEnumConstants()).map(Object::toString).forEach(schema.putArray("enum")::add);
            return schema;
        }
        if (Collection.class.isAssignableFrom(raw)) {
            return typed("array").set("items", of(type.asCollection().getGeneric()));
        }
        return switch (raw.getSimpleName()) {
            case "String" -> typed("string");
            case "Instant" -> typed("string").put("format", "date-time");
            case "Boolean" -> typed("boolean");
            case "Integer", "Long", "BigInteger" -> typed("integer");
            case "Double", "Float" -> typed("number");
            case "JsonNode", "ObjectNode", "Map" -> typed("object");
            default -> throw new IllegalArgumentException("No JSON Schema is known for " + type);
        };
    }

    private static ObjectNode typed(String type) {
        return JsonNodeFactory.instance.objectNode().put("type", type);
    }

    private static BigDecimal plain(double number) {
        return number == Math.rint(number) ? BigDecimal.valueOf((long) number) : BigDecimal.valueOf(number);
    }
}
