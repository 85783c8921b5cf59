package dev.maquette.domain.reputation;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How much of a registry's entries a summary rests on. */
public enum Coverage {
    COMPLETE,
    PARTIAL,
    UNAVAILABLE,
    NOT_CONFIGURED;

    static final String MEANING = "Whether all entries were read, or only some as there are so many, or none as the"
            + " registry failed or the instance names none.";

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
