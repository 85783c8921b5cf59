package dev.maquette.domain.live;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What a face can show. Viewers find each name's meaning on their model. */
public enum Emotion {
    // VRM's presets, and their names in VRM 0.x.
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
    PATIENCE;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
