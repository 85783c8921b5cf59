package dev.maquette.domain.live;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.maquette.domain.access.Scope;
import java.util.Locale;

/** The sockets of an agent, each at {@code /api/agents/{id}/ws/} and its name. */
public enum LiveSocket {
    VIEWER(Scope.AGENTS_READ),
    AGENT(Scope.AGENTS_WRITE),
    CONVERSATION(Scope.AGENTS_WRITE);

    private final Scope scope;

    LiveSocket(Scope scope) {
        this.scope = scope;
    }

    /** Gives the scope that a member needs for it. */
    Scope scope() {
        return scope;
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
