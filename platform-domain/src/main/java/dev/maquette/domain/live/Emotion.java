package dev.maquette.domain.live;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a face can show. Viewers find each name's meaning on their model. */
public enum Emotion {
    // VRM's presets for feelings, and their names in VRM 0.x.
    NEUTRAL,
    HAPPY,
    ANGRY,
    SAD,
    RELAXED,
    SURPRISED,
    JOY,
    SORROW,
    FUN,
    // Moods.
    SMILE,
    FROWN,
    LAUGH,
    SURPRISE,
    CONFUSION,
    THINKING,
    CONFUSED,
    EXCITED,
    CONCERNED,
    PLAYFUL,
    FRUSTRATED,
    SKEPTICAL,
    DETERMINED,
    EMBARRASSED,
    PROUD,
    // Blends.
    CELEBRATION,
    CONCERN,
    CURIOSITY,
    EMPATHY,
    PATIENCE,
    // VRM's other presets.
    AA,
    IH,
    OU,
    EE,
    OH,
    BLINK,
    BLINK_LEFT,
    BLINK_RIGHT,
    LOOK_UP,
    LOOK_DOWN,
    LOOK_LEFT,
    LOOK_RIGHT;

    private final String label = Pattern.compile("_(.)")
            .matcher(name().toLowerCase(Locale.ROOT))
            .replaceAll(initial -> initial.group(1).toUpperCase(Locale.ROOT));

    @JsonValue
    @Override
    public String toString() {
        return label;
    }
}
