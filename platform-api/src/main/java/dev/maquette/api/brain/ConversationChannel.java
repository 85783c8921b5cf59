package dev.maquette.api.brain;

import dev.maquette.api.error.Failures;
import dev.maquette.api.error.JsonFaults;
import dev.maquette.api.socket.Channel;
import dev.maquette.api.socket.Guest;
import dev.maquette.api.socket.Peer;
import dev.maquette.domain.chat.ChatInput;
import dev.maquette.domain.live.LiveSocket;
import dev.maquette.domain.llm.Picture;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.talk.Party;
import dev.maquette.domain.talk.Setup;
import dev.maquette.domain.talk.Talk;
import dev.maquette.domain.talk.TalkEvent;
import dev.maquette.domain.talk.TalkListener;
import dev.maquette.domain.talk.Talks;
import jakarta.validation.Valid;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The conversation socket: reads each message for a {@link Talk}, and writes what that tells. */
@Component
class ConversationChannel implements Channel {

    /** The largest picture as base64, and room for the rest. */
    private static final int LARGEST_MESSAGE = 1536 << 10;

    private static final String TYPES =
            "configure, text, audio, commit, clear, image, clear_image, interrupt, played, tool_results, choice or ping";

    record Text(@NotNull String text) {}

    record Audio(@NotNull String data, @Nullable Integer sampleRate) {}

    record Commit(@Nullable Boolean respond) {}

    record Image(
            @NotNull String data,
            @Nullable Boolean respond,
            @Nullable String text) {}

    record Interrupt(
            @Nullable Integer reply,
            @DecimalMin("0") @DecimalMax("86400") @Nullable Double played,
            @DecimalMin("0") @DecimalMax("86400") @Nullable Double sentences) {}

    record Played(
            @Nullable Integer reply,
            @NotNull @DecimalMin("0") @DecimalMax("86400") Double played) {}

    record Results(@NotNull @Size(min = 1, max = 16) List<ChatInput.@NotNull @Valid Outcome> results) {}

    record Choice(@NotNull String card, @NotNull Integer index) {}

    private final Talks talks;
    private final JsonMapper json;

    ConversationChannel(Talks talks, JsonMapper json) {
        this.json = json;
        this.talks = talks;
    }

    @Override
    public LiveSocket name() {
        return LiveSocket.CONVERSATION;
    }

    @Override
    public int largestMessage() {
        return LARGEST_MESSAGE;
    }

    @Override
    public void admit(Guest guest) {
        talks.admit(guest.caller(), guest.agentId(), guest.origin());
    }

    @Override
    public Listener open(Guest guest, Peer peer) {
        Talk talk = talks.open(
                new Party(guest.caller(), guest.agentId(), guest.origin(), new Writer(peer, guest.agentId())));
        return new Listener() {
            @Override
            public void message(ObjectNode message) {
                pass(message, talk);
            }

            @Override
            public void binary(byte[] audio) {
                talk.hear(audio, null);
            }

            @Override
            public void closed() {
                talk.close();
            }
        };
    }

    private void pass(ObjectNode message, Talk talk) {
        switch (message.path("type").asString("")) {
            case "configure" -> talk.configure(read(message, Setup.class));
            case "text" -> talk.say(read(message, Text.class).text());
            case "audio" -> {
                Audio audio = read(message, Audio.class);
                talk.hear(Inputs.base64("data", audio.data()), audio.sampleRate());
            }
            case "commit" -> talk.commit(read(message, Commit.class).respond());
            case "clear" -> talk.clear();
            case "clear_image" -> talk.forgetPicture();
            case "image" -> {
                Image image = read(message, Image.class);
                talk.show(Picture.of("data", Inputs.base64("data", image.data())));
                if (Objects.requireNonNullElse(image.respond(), image.text() != null)) {
                    talk.say(Objects.requireNonNullElse(image.text(), "(The user shows a picture.)"));
                }
            }
            case "interrupt" -> {
                Interrupt at = read(message, Interrupt.class);
                talk.interrupt(at.reply(), at.played(), at.sentences());
            }
            case "played" -> {
                Played at = read(message, Played.class);
                talk.played(at.reply(), at.played());
            }
            case "tool_results" -> talk.answer(read(message, Results.class).results());
            case "choice" -> {
                Choice choice = read(message, Choice.class);
                talk.choose(choice.card(), choice.index());
            }
            default -> throw Refusal.invalid("type", "must be " + TYPES);
        }
    }

    private <T> T read(ObjectNode message, Class<T> type) {
        try {
            T read = json.treeToValue(message, type);
            Inputs.check(read);
            return read;
        } catch (JacksonException e) {
            throw JsonFaults.explainCause(e);
        }
    }

    private record Writer(Peer peer, String agentId) implements TalkListener {

        @Override
        public void on(TalkEvent event) {
            peer.send(event);
        }

        @Override
        public void failed(RuntimeException failure, @Nullable Integer reply, @Nullable String utility) {
            ObjectNode error = Peer.error(Failures.explain(failure, "The conversation socket of " + agentId));
            peer.send(error.put("reply", reply).put("utility", utility).removeNulls());
        }

        @Override
        public void ended(Refusal limit) {
            peer.send(Peer.error(limit).put("fatal", true));
            peer.close(Peer.NORMAL, limit.code().name());
        }
    }
}
