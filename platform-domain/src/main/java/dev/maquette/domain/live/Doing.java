package dev.maquette.domain.live;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What an agent is doing. */
public enum Doing {
    IDLE,
    LISTENING,
    THINKING,
    SPEAKING,
    WORKING;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
