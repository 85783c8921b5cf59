package dev.maquette.domain.chat;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.maquette.domain.orchestration.Directions;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What a client is told while a turn goes on. A turn that fails ends with a refusal in the place of {@link Done}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface ChatEvent {
    /** More of the answer. */
    @JsonTypeName("content")
    record Words(String text) implements ChatEvent {}

    /**
     * A use of a tool that was allowed.
     *
     * @param runs {@code client} for the client to act out, {@code browser} for it to run and answer, {@code server} for what we do
     */
    @JsonTypeName("tool_call")
    record ToolUse(
            String id,
            String name,
            JsonNode args,
            String runs,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String skill)
            implements ChatEvent {}

    /** What an orchestration server shows beside its answer, in the place of any earlier cards. */
    @JsonTypeName("cards")
    record Cards(List<Directions.Card> cards) implements ChatEvent {}

    /** The end of the turn. */
    @JsonTypeName("done")
    record Done(String conversationId, String stopReason, Tokens usage) implements ChatEvent {}

    /** What the turn cost. */
    record Tokens(long inputTokens, long outputTokens) {}
}
