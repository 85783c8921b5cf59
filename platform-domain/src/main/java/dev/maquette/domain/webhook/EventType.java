package dev.maquette.domain.webhook;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What an endpoint can subscribe to. */
public enum EventType {
    AVATAR_READY,
    AVATAR_FAILED,
    ANIMATION_READY,
    ANIMATION_FAILED,
    JOB_ENDED,
    AGENT_REGISTERED,
    AGENT_UNREGISTERED;

    /** Reads stored labels, and passes over those of a later release. */
    static List<EventType> parse(String[] labels) {
        return Stream.of(values())
                .filter(type -> List.of(labels).contains(type.toString()))
                .toList();
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '.');
    }
}
