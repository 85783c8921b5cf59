package dev.maquette.domain.registry;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What became of an agent's registration file. */
public enum FileStatus {
    OK,
    /** It has not been fetched yet. */
    PENDING,
    /** The agent has no URI. */
    MISSING,
    UNREADABLE;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
