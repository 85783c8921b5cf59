package dev.maquette.domain.chat;

import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.conversation.Transcripts;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Picture;
import dev.maquette.domain.orchestration.Directions;
import dev.maquette.domain.orchestration.Link;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a conversation that stays open brings to a turn, beyond its input. */
public interface Occasion {

    /** A request by itself. */
    Occasion PLAIN = new Occasion() {};

    /** Gives a member's choice in the place of the agent's model. */
    default @Nullable String model() {
        return null;
    }

    /** Gives the tag of the language that the user has chosen. */
    default @Nullable String language() {
        return null;
    }

    default @Nullable Picture picture() {
        return null;
    }

    /** Tells whether we speak the answer as it comes. */
    default boolean isSpoken() {
        return false;
    }

    /** Looks at the conversation once the turn is admitted. The brain is told what it finds, by name. */
    default Map<String, String> study(Persona agent, List<Message> conversation) {
        return Map.of();
    }

    /** Gives the open link to the agent's orchestration server. */
    default Optional<Link> link() {
        return Optional.empty();
    }

    /** Tells whether an orchestration server has the first word: {@link #volunteered}, or else its greeting. */
    default boolean isUnprompted() {
        return false;
    }

    default Optional<Directions> volunteered() {
        return Optional.empty();
    }

    /** Learns that the user's words are stored, and by which turn. */
    default void stored(Transcripts.Turn turn) {}
}
