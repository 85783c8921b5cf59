package dev.maquette.domain.chat;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.conversation.Transcripts;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.skill.Skill;
import dev.maquette.domain.subject.Audience;
import java.util.List;

/** Everything about a turn that is settled before the model is asked. */
record Scene(
        Caller caller,
        Persona agent,
        ChatInput input,
        Transcripts.Transcript transcript,
        List<Skill> skills,
        Cancellation cancellation,
        Occasion occasion) {
    Audience audience() {
        return transcript.audience();
    }

    boolean isVisit() {
        return caller.visit() != null;
    }

    /** What the model recalls it may repeat, so a member's credential must be one that can read memory. */
    boolean mayRecall() {
        return agent.manifest().remembers() && (isVisit() || caller.can(Scope.AGENTS_READ));
    }
}
