package dev.maquette.domain.live;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.speech.Speech;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Lets programs drive an agent, and viewers follow it. */
@Service
public class Live {
    /** The last pushes. */
    @Schema(name = "LiveHistory", description = "The states after the last 200 pushes, oldest first.")
    public record History(
            List<LiveState> entries,

            @Schema(description = "How many there are.", example = "1")
            int count) {}

    private final Admission admission;
    private final LiveStore store;
    private final Speech speech;
    private final RateLimits limits;

    Live(Admission admission, LiveStore store, Speech speech, RateLimits limits) {
        this.admission = admission;
        this.store = store;
        this.speech = speech;
        this.limits = limits;
    }

    /** Gives a member the controls of an agent. A door that keeps them must ask again from time to time. */
    public Stage control(Caller caller, String agentId, @Nullable String origin) {
        caller.require(Scope.AGENTS_WRITE);
        admission.toAgent(caller, agentId, origin);
        return new Stage(
                agentId,
                store,
                input -> speech.sound(caller, input, origin),
                seconds -> limits.spend(Stage.AUDIO, caller.holder(), seconds));
    }

    public LiveState state(Caller caller, String agentId, @Nullable String origin) {
        admission.toWatch(caller, agentId, origin);
        return LiveState.parse(store.read(agentId, false).state());
    }

    public History history(Caller caller, String agentId, @Nullable String origin) {
        admission.toWatch(caller, agentId, origin);
        List<LiveState> entries = store.read(agentId, true).history().stream()
                .map(LiveState::parse)
                .toList();
        return new History(entries, entries.size());
    }
}
