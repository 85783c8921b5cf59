package dev.maquette.domain.live;

import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.protocol.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The fields that a push sets, each checked and written as JSON. {@code null} puts a field back to how it starts. */
public record StateChange(Map<String, String> fields) {
    public static final StateChange NONE = new StateChange(Map.of());

    static final int LONGEST_TEXT = 2000;

    private static final List<String> FIELDS =
            List.of("state", "emotion", "intensity", "text", "text_duration", "look", "head", "gesture", "progress");
    static final StateChange RESET =
            new StateChange(FIELDS.stream().collect(Collectors.toMap(field -> field, field -> "null")));

    /** Members that set nothing and are no mistake: a message's own, and what Open Face draws and a model cannot. */
    private static final Set<String> PASSED_OVER = Set.of(
            "type",
            "id",
            "seq",
            "ts",
            "amplitude",
            "color",
            "detail",
            "emotionSecondary",
            "emotionBlend",
            "winkLeft",
            "winkRight");

    /** Open Face's further states, each with the nearest of ours. */
    private static final Map<String, String> NEAREST = Map.of(
            "sleeping",
            "idle",
            "waiting",
            "idle",
            "reacting",
            "listening",
            "alert",
            "listening",
            "puzzled",
            "thinking",
            "loading",
            "working");

    private static final double HEAD_YAW = 35;
    private static final double HEAD_PITCH = 20;
    private static final double WIDEST_LOOK = 90;
    private static final double USUAL_FADE = 0.3;

    public StateChange {
        fields = Map.copyOf(fields);
    }

    /** Reads a push. Unknown members are passed over, unless there is nothing else. */
    public static StateChange of(JsonNode push) {
        StateChange change = within(push);
        if (change.fields.isEmpty()) {
            push.propertyNames().stream()
                    .filter(name -> !PASSED_OVER.contains(name))
                    .findFirst()
                    .ifPresent(name -> {
                        throw Refusal.invalid(
                                "body",
                                "has " + Spelling.quote(name) + ", and none of the fields "
                                        + String.join(", ", FIELDS));
                    });
        }
        return change;
    }

    /** Reads the fields of a message that has other members too. */
    static StateChange within(JsonNode message) {
        Members given = Members.of(message);
        Map<String, String> fields = new HashMap<>();
        readOpenFace(given, fields);
        for (String field : FIELDS) {
            if (message.has(field)) {
                fields.put(
                        field,
                        message.get(field).isNull() ? "null" : Json.MAPPER.writeValueAsString(read(given, field)));
            }
        }
        if (fields.containsKey("text")) {
            fields.putIfAbsent("text_duration", "null");
        }
        return new StateChange(fields);
    }

    /** Gives this change, with a state unless it has one. */
    StateChange orDoing(Doing doing) {
        Map<String, String> more = new HashMap<>(fields);
        more.putIfAbsent("state", Json.write(doing));
        return new StateChange(more);
    }

    private static @Nullable Object read(Members given, String field) {
        return switch (field) {
            case "state" -> {
                String name = given.object().get(field).asString("");
                yield Inputs.choice(field, Doing.class, NEAREST.getOrDefault(name, name));
            }
            case "emotion" ->
                Inputs.choice(field, Emotion.class, given.object().get(field).asString(""));
            case "intensity", "progress" -> given.number(field, 0, 1);
            case "text" -> given.text(field, LONGEST_TEXT);
            case "text_duration" -> given.number(field, 0.1, 3600);
            case "look" -> look(given, field);
            case "head" -> angles(given, field, HEAD_YAW, HEAD_PITCH);
            default -> gesture(given);
        };
    }

    private static void readOpenFace(Members given, Map<String, String> fields) {
        if (given.object().hasNonNull("lookAt")) {
            fields.put("look", Json.write(look(given, "lookAt")));
        }
        Double millis = given.number("textDuration", 100, 3_600_000);
        if (millis != null) {
            fields.put("text_duration", Json.write(millis / 1000));
        }
        for (String side : List.of("Left", "Right")) {
            if (given.clamped("wink" + side, 1) > 0) {
                fields.put("gesture", Json.write(once("wink-" + side.toLowerCase(Locale.ROOT))));
            }
        }
    }

    private static Object look(Members given, String field) {
        Members look = given.within(field);
        if (look.object().asString("").equals("camera")) {
            return "camera";
        }
        if (look.object().has("x") || look.object().has("y")) {
            return new LiveState.Angles(look.clamped("x", 1) * HEAD_YAW, look.clamped("y", 1) * HEAD_PITCH);
        }
        return angles(given, field, WIDEST_LOOK, WIDEST_LOOK);
    }

    private static LiveState.Angles angles(Members given, String field, double mostYaw, double mostPitch) {
        Members angles = given.within(field);
        if (!angles.object().has("yaw") && !angles.object().has("pitch")) {
            throw given.invalid(
                    field, "must be " + (field.equals("head") ? "" : "\"camera\" or ") + "{yaw, pitch} in degrees");
        }
        return new LiveState.Angles(angles.clamped("yaw", mostYaw), angles.clamped("pitch", mostPitch));
    }

    private static ObjectNode gesture(Members given) {
        Members gesture = given.within("gesture");
        String name = gesture.object().isString() ? given.text("gesture", 200) : gesture.text("name", 200);
        if (name == null || name.isBlank()) {
            throw given.invalid("gesture", "must be a name, or {name, loop, fade, duration}");
        }
        return once(name)
                .put("loop", gesture.flag("loop", false))
                .put("fade", Objects.requireNonNullElse(gesture.number("fade", 0, 10), USUAL_FADE))
                .put("duration", gesture.number("duration", 0.1, 3600));
    }

    private static ObjectNode once(String name) {
        return Json.object()
                .put("name", name)
                .put("loop", false)
                .put("fade", USUAL_FADE)
                .putNull("duration");
    }
}
