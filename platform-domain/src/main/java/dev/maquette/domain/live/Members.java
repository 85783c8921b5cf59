package dev.maquette.domain.live;

import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads the members of one object in a message, and names the member at fault. */
record Members(String prefix, JsonNode object) {
    static Members of(JsonNode message) {
        if (!message.isObject()) {
            throw Refusal.invalid("body", "must be a JSON object");
        }
        return new Members("", message);
    }

    Members within(String name) {
        return new Members(prefix + name + ".", object.path(name));
    }

    @Nullable
    String text(String name, int longest) {
        JsonNode value = object.path(name);
        if (Json.isAbsent(value)) {
            return null;
        }
        if (!value.isString()
                || value.asString().codePointCount(0, value.asString().length()) > longest) {
            throw invalid(name, "must be a string of at most " + longest + " characters");
        }
        return value.asString();
    }

    @Nullable
    Double number(String name, double least, double most) {
        JsonNode value = object.path(name);
        if (Json.isAbsent(value)) {
            return null;
        }
        double number = finite(name);
        if (number < least || number > most) {
            throw invalid(name, "must be from " + plain(least) + " to " + plain(most));
        }
        return number;
    }

    @Nullable
    Long whole(String name, long least, long most) {
        Double number = number(name, (double) least, (double) most);
        if (number != null && number != Math.rint(number)) {
            throw invalid(name, "must be a whole number");
        }
        return number == null ? null : number.longValue();
    }

    /** Gives a number brought within a limit either side of 0, or 0 if there is none. */
    double clamped(String name, double limit) {
        return Json.isAbsent(object.path(name)) ? 0 : Math.clamp(finite(name), -limit, limit);
    }

    boolean flag(String name, boolean fallback) {
        JsonNode value = object.path(name);
        if (!Json.isAbsent(value) && !value.isBoolean()) {
            throw invalid(name, "must be true or false");
        }
        return value.isBoolean() ? value.booleanValue() : fallback;
    }

    Refusal invalid(String name, String problem) {
        return Refusal.invalid(prefix + name, problem);
    }

    private double finite(String name) {
        JsonNode value = object.path(name);
        if (!value.isNumber() || !Double.isFinite(value.numberValue().doubleValue())) {
            throw invalid(name, "must be a number");
        }
        return value.numberValue().doubleValue();
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
