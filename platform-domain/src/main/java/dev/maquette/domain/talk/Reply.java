package dev.maquette.domain.talk;

import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.chat.ChatEvent;
import dev.maquette.domain.chat.ChatInput;
import dev.maquette.domain.chat.ChatListener;
import dev.maquette.domain.chat.Occasion;
import dev.maquette.domain.conversation.Transcripts;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Picture;
import dev.maquette.domain.orchestration.Directions;
import dev.maquette.domain.orchestration.Link;
import dev.maquette.domain.speech.Sentences;
import dev.maquette.domain.speech.SpeechInput;
import dev.maquette.sound.Sound;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One answer, from the user's words to its last sound. With tools in the browser it spans several turns of chat. */
final class Reply implements Occasion, ChatListener {
    private static final Duration BROWSER_PATIENCE = Duration.ofSeconds(30);

    /**
     * What a reply starts from.
     *
     * @param unprompted whether an orchestration server has the first word
     */
    record Cue(
            Setup setup,
            @Nullable Picture picture,
            boolean unprompted,
            @Nullable Directions volunteered) {}

    private final Talks talks;
    private final Party party;
    private final Cue cue;
    private final Optional<Link> link;
    private final Cancellation cancellation = new Cancellation();
    private final BrowserCalls calls = new BrowserCalls(BROWSER_PATIENCE);
    private volatile int number;
    private volatile @Nullable Narration narration;
    private Utilities.@Nullable Study study;
    private Map<String, String> findings = Map.of();
    private Transcripts.@Nullable Turn turn;
    private int answerAt;
    private @Nullable String conversationId;
    private String stopReason = "";
    private ChatEvent.Tokens usage = new ChatEvent.Tokens(0, 0);
    private volatile boolean acted;

    Reply(Talks talks, Party party, Cue cue, Optional<Link> link) {
        this.talks = talks;
        this.party = party;
        this.cue = cue;
        this.link = link;
    }

    /** Makes this the reply of a number, unless it has been called off. */
    synchronized boolean start(int given) {
        if (cancellation.isCancelled()) {
            return false;
        }
        number = given;
        narration = new Narration(party, given, cue.setup().speaks() ? this::voice : null, cancellation, talks.clock());
        return true;
    }

    /** Answers, and returns when all has been sent or it was interrupted. Tells whether the input stays stored. */
    boolean run(@Nullable String inConversation, List<ChatInput.Said> said) {
        Narration telling = narration();
        boolean kept = true;
        try {
            try {
                think(inConversation, said);
            } finally {
                telling.flush();
                cancellation.guard(telling.allSent()::get);
            }
            telling.end(seconds -> party.tell(
                    new TalkEvent.Done(number, Objects.requireNonNull(conversationId), stopReason, usage, seconds)));
        } catch (CancellationException cut) {
            telling.end(seconds -> party.listener().failed(Transcripts.superseded(), number, null));
        } catch (RuntimeException failure) {
            telling.end(seconds -> party.listener().failed(failure, number, null));
            kept = acted;
        }
        if (study != null && kept && turn != null) {
            talks.utilities().start(study.with(telling.said()), Utility.AFTER);
        }
        return kept && turn != null;
    }

    private void think(@Nullable String inConversation, List<ChatInput.Said> said) {
        talks.countTurn(party);
        ask(cue.setup().asking(party.agentId(), inConversation, said, null));
        while (stopReason.equals("tool_results")) {
            ask(cue.setup().asking(party.agentId(), conversationId, null, calls.results(cancellation)));
        }
    }

    private void ask(ChatInput input) {
        cancellation.check();
        talks.chat().turn(party.caller(), input, party.origin(), this, cancellation, this);
    }

    private Sound voice(String sentence) {
        Setup.Profile profile = cue.setup().choices();
        SpeechInput input = new SpeechInput(
                Sentences.aloud(sentence),
                party.agentId(),
                profile.voiceProvider(),
                profile.voice(),
                profile.voiceModel(),
                profile.speed());
        return talks.speech().sound(party.caller(), input, party.origin());
    }

    /** Stops it. One that has not started is called off without a word. */
    synchronized Optional<Narration.Cut> interrupt(String by, @Nullable Double played, @Nullable Double sentences) {
        Narration telling = narration;
        if (telling == null) {
            cancellation.cancel();
            return Optional.empty();
        }
        return telling.cut(by, played, sentences);
    }

    /** Makes the stored conversation true to what was heard. Call it once {@link #run} has returned. */
    void keep(Narration.Cut cut) {
        if (turn != null) {
            turn.keepSpoken(answerAt, cut.spoken());
            link.ifPresent(open -> open.noteCut(answerAt, cut.utterances()));
        }
        party.tell(new TalkEvent.Truncated(number, cut.spoken()));
    }

    boolean isUnderWay() {
        Narration telling = narration;
        return telling == null ? !cancellation.isCancelled() : telling.isUnderWay();
    }

    boolean wasInterrupted() {
        return cancellation.isCancelled();
    }

    void reached(double position) {
        Optional.ofNullable(narration).ifPresent(telling -> telling.reached(position));
    }

    boolean answer(ChatInput.Outcome result) {
        return calls.answer(result);
    }

    int number() {
        return number;
    }

    @Nullable
    String conversationId() {
        return conversationId;
    }

    private Narration narration() {
        return Objects.requireNonNull(narration);
    }

    @Override
    public void begin(String id) {
        if (conversationId == null) {
            conversationId = id;
            narration().tell(new TalkEvent.Began(number, id, cue.unprompted()));
        }
    }

    @Override
    public void on(ChatEvent event) {
        acted = true;
        Narration telling = narration();
        switch (event) {
            case ChatEvent.Words words -> telling.write(words.text());
            case ChatEvent.Cards shown -> telling.tell(new TalkEvent.Cards(number, shown.cards()));
            case ChatEvent.ToolUse use -> {
                // What was said before a tool should not wait for its result.
                telling.flush();
                if (use.runs().equals("browser")) {
                    calls.expect(use.id());
                }
                telling.tell(new TalkEvent.ToolUse(number, use.id(), use.name(), use.args(), use.runs(), use.skill()));
            }
            case ChatEvent.Done done -> {
                stopReason = done.stopReason();
                usage = new ChatEvent.Tokens(
                        usage.inputTokens() + done.usage().inputTokens(),
                        usage.outputTokens() + done.usage().outputTokens());
            }
        }
    }

    @Override
    public void stored(Transcripts.Turn begun) {
        answerAt = turn == null ? begun.answerAt() : answerAt;
        turn = begun;
    }

    @Override
    public Map<String, String> study(Persona agent, List<Message> conversation) {
        if (study == null && !cue.unprompted() && !cue.setup().allUtilities().isEmpty()) {
            Utilities.Study first = new Utilities.Study(party, cue.setup(), number, agent, conversation);
            study = first;
            talks.utilities().start(first, Utility.BESIDE);
            findings = talks.utilities().before(first, cancellation);
        }
        return findings;
    }

    @Override
    public @Nullable String model() {
        return cue.setup().choices().model();
    }

    @Override
    public @Nullable String language() {
        return cue.setup().choices().language();
    }

    @Override
    public @Nullable Picture picture() {
        return cue.picture();
    }

    @Override
    public boolean isSpoken() {
        return cue.setup().isHeard();
    }

    @Override
    public Optional<Link> link() {
        return link;
    }

    @Override
    public boolean isUnprompted() {
        return cue.unprompted();
    }

    @Override
    public Optional<Directions> volunteered() {
        return Optional.ofNullable(cue.volunteered());
    }
}
