package dev.maquette.domain.talk;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.maquette.domain.chat.ChatEvent;
import dev.maquette.domain.orchestration.Directions;
import dev.maquette.sound.VisemeFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What the client of an open conversation is told. Replies are numbered from 1, and times are in seconds. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface TalkEvent {

    /** The first message: what this conversation can do. */
    @JsonTypeName("ready")
    record Ready(String agentId, boolean transcription, boolean audio, Limits limits) implements TalkEvent {}

    /** The bounds that a client can keep to. */
    record Limits(long idleSeconds, long durationSeconds, long utteranceSeconds, int imageBytes, int imagePixels) {}

    /** A setup was taken. */
    @JsonTypeName("configured")
    record Configured() implements TalkEvent {}

    /** The user has begun to speak. */
    @JsonTypeName("speech_started")
    record SpeechStarted() implements TalkEvent {}

    /** The utterance is over. */
    @JsonTypeName("speech_stopped")
    record SpeechStopped() implements TalkEvent {}

    /** What the user said. */
    @JsonTypeName("transcript")
    record Transcript(String text) implements TalkEvent {}

    /** The agent has begun to think. */
    @JsonTypeName("reply")
    record Began(int reply, String conversationId, boolean spontaneous) implements TalkEvent {}

    /** More of the answer, as it is written. */
    @JsonTypeName("content")
    record Words(int reply, String text) implements TalkEvent {}

    /** A sentence, whose sound follows if it has one. */
    @JsonTypeName("sentence")
    record Sentence(int reply, int index, String text, double offset, double duration, boolean audio)
            implements TalkEvent {}

    /** A piece of a sentence, as a WAV file. Its visemes' times count from its own start. */
    @JsonTypeName("audio")
    record Audio(int reply, int sentence, byte[] data, double offset, double duration, List<VisemeFrame> visemes)
            implements TalkEvent {}

    /** A use of a tool, as chat tells of it. */
    @JsonTypeName("tool_call")
    record ToolUse(
            int reply,
            String id,
            String name,
            JsonNode args,
            String runs,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String skill)
            implements TalkEvent {}

    /** What to show in the place of any earlier cards. */
    @JsonTypeName("cards")
    record Cards(int reply, List<Directions.Card> cards) implements TalkEvent {}

    /** What a utility found; nothing if none of its answers fits. */
    @JsonTypeName("utility")
    record Finding(int reply, String name, @Nullable String value) implements TalkEvent {}

    /** All of a reply has been sent, and may still be playing. */
    @JsonTypeName("done")
    record Done(int reply, String conversationId, String stopReason, ChatEvent.Tokens usage, double duration)
            implements TalkEvent {}

    /** A reply must stop playing. */
    @JsonTypeName("interrupted")
    record Interrupted(int reply, String by, double played, String spoken) implements TalkEvent {}

    /** The stored conversation now has only this of a reply. */
    @JsonTypeName("truncated")
    record Truncated(int reply, String spoken) implements TalkEvent {}
}
