package dev.maquette.api.error;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.converter.HttpMessageNotReadableException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.exc.MismatchedInputException;

/** Turns Jackson's complaints into ones that name a JSON field and no Java class. */
public final class JsonFaults {
    private JsonFaults() {}

    static Refusal explain(HttpMessageNotReadableException failure) {
        return explainCause(failure.getCause());
    }

    public static Refusal explainCause(@Nullable Throwable cause) {
        return switch (cause) {
            case MismatchedInputException e
            when !e.getPath().isEmpty() -> Refusal.invalid(path(e), expected(e.getTargetType()));
            case InputCoercionException e -> Refusal.invalid(path(e), "is out of range");
            case DatabindException e when !e.getPath().isEmpty() -> Refusal.invalid(path(e), "is not valid");
            case DatabindException e -> notAnObject();
            case StreamConstraintsException e ->
                new Refusal(
                        ErrorCode.INVALID_INPUT, "The JSON is nested too deeply, or has too long a number or name.");
            case JacksonException e -> malformed(e);
            case null, default -> notAnObject();
        };
    }

    private static Refusal notAnObject() {
        return new Refusal(ErrorCode.INVALID_INPUT, "The body must be one JSON object. /docs gives its fields.");
    }

    private static Refusal malformed(JacksonException failure) {
        TokenStreamLocation at = failure.getLocation();
        return new Refusal(
                ErrorCode.INVALID_INPUT,
                "The body is not valid JSON"
                        + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr())
                        + ". Check its quotes, commas and brackets, and that no field is repeated.");
    }

    private static String path(JacksonException failure) {
        String path = failure.getPath().stream()
                .map(step ->
                        step.getPropertyName() == null ? "[" + step.getIndex() + "]" : "." + step.getPropertyName())
                .collect(Collectors.joining());
        return path.isEmpty() ? "body" : path.replaceFirst("^\\.", "");
    }

    static String expected(@Nullable Class<?> type) {
        if (type == null) {
            return "has the wrong type";
        }
        if (type.isEnum()) {
            return Arrays.stream(type.getEnumConstants())
                    .map(Object::toString)
                    .collect(Collectors.joining(", ", "must be one of ", ""));
        }
        if (Collection.class.isAssignableFrom(type) || type.isArray()) {
            return "must be a list";
        }
        return switch (type.getSimpleName()) {
            case "String" -> "must be a string";
            case "int", "Integer", "long", "Long" -> "must be a whole number";
            case "float", "Float", "double", "Double" -> "must be a number";
            case "boolean", "Boolean" -> "must be true or false";
            case "Instant" -> "must be an ISO 8601 time with its zone, such as 2030-01-01T00:00:00Z";
            default -> "must be an object";
        };
    }
}
