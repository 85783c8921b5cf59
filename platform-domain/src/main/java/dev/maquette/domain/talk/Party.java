package dev.maquette.domain.talk;

import dev.maquette.domain.access.Caller;
import org.jspecify.annotations.Nullable;

/** Who talks to which agent, from which page, and where what they are told goes. */
public record Party(Caller caller, String agentId, @Nullable String origin, TalkListener listener) {

    boolean isVisitor() {
        return caller.visit() != null;
    }

    void tell(TalkEvent event) {
        listener.on(event);
    }
}
