package dev.maquette.domain.live;

import dev.maquette.domain.health.Outages;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.speech.Sentences;
import dev.maquette.domain.speech.SpeechInput;
import dev.maquette.sound.Sound;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A text being said aloud, sentence by sentence, on a thread of its own. When it is over, the agent turns idle. */
public final class Narration {
    private static final Logger LOG = LoggerFactory.getLogger(Narration.class);
    /** No further ahead of the viewers, so that an interruption spares the rest of the text's cost. */
    private static final Duration AHEAD = Duration.ofSeconds(15);

    private static final Duration LINGER = Duration.ofSeconds(2);
    private static final Duration TO_READ_A_CHARACTER = Duration.ofMillis(70);

    private final Stage stage;
    private final long seq;
    private final LiveState state;
    private final CompletableFuture<Optional<Refusal>> firstSound = new CompletableFuture<>();
    private final CompletableFuture<Refusal> failure = new CompletableFuture<>();
    /** When the viewers will have played what they were sent. */
    private long playedNanos = System.nanoTime();

    private Narration(Stage stage, long seq, LiveState state) {
        this.stage = stage;
        this.seq = seq;
        this.state = state;
    }

    /** Reads what a request to speak wants said, and in which voice. It is none where the caller brings the sound. */
    static Optional<List<SpeechInput>> script(String agentId, Members request) {
        String text = request.text("text", StateChange.LONGEST_TEXT);
        if (!request.flag("synthesize", true) || text == null || text.isBlank()) {
            return Optional.empty();
        }
        List<SpeechInput> sentences = Sentences.of(text).stream()
                .map(sentence -> new SpeechInput(
                        Sentences.aloud(sentence),
                        agentId,
                        request.text("provider", 200),
                        request.text("voice", 200),
                        null,
                        request.number("speed", 0.25, 4)))
                .toList();
        sentences.stream().limit(1).forEach(Inputs::check);
        return Optional.of(sentences);
    }

    static Narration start(
            Stage stage,
            long seq,
            LiveState state,
            Optional<List<SpeechInput>> sentences,
            Function<SpeechInput, Sound> voice) {
        Narration narration = new Narration(stage, seq, state);
        if (sentences.isEmpty()) {
            narration.firstSound.complete(Optional.empty());
        } else {
            Thread.ofVirtual().name("narration").start(() -> narration.run(sentences.get(), voice));
        }
        return narration;
    }

    /** Gives the number of its audio sequence. */
    public long seq() {
        return seq;
    }

    /** Gives the state with which it began. */
    public LiveState state() {
        return state;
    }

    /**
     * Waits until the first sentence is with the viewers, and throws what kept it from them. That no voice is set up is
     * only a warning, as the bubble shows all the same.
     */
    public Optional<String> awaitFirstSound() {
        return firstSound.join().map(refusal -> {
            if (refusal.code() != ErrorCode.TTS_NOT_CONFIGURED) {
                throw refusal;
            }
            return "The text is shown, but not said aloud. " + refusal.getMessage();
        });
    }

    /** Has a failure of any sentence told to one who does not wait. */
    public CompletionStage<Refusal> failure() {
        return failure;
    }

    private void run(List<SpeechInput> sentences, Function<SpeechInput, Sound> voice) {
        long shownNanos = System.nanoTime() + (long) (1e9 * Objects.requireNonNullElse(state.textDuration(), 0.0));
        try {
            ErrorCode code = say(sentences, voice);
            if (code != null) {
                playedNanos += TO_READ_A_CHARACTER.toNanos()
                        * String.valueOf(state.text()).length();
            }
            // With no voice the sequence stays open, for a program that has one of its own.
            if (code != ErrorCode.TTS_NOT_CONFIGURED) {
                stage.end(seq, code);
            }
            Thread.sleep(Duration.ofNanos(playedNanos - System.nanoTime()).plus(LINGER));
            Thread.sleep(Duration.ofNanos(shownNanos - System.nanoTime()));
            stage.settle(state.seq());
        } catch (Refusal storeIsAway) {
            LOG.debug("A narration could not be ended", storeIsAway);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Gives why it could not say all, unless it was only interrupted. */
    private @Nullable ErrorCode say(List<SpeechInput> sentences, Function<SpeechInput, Sound> voice)
            throws InterruptedException {
        try {
            for (SpeechInput sentence : sentences) {
                Thread.sleep(Duration.ofNanos(playedNanos - System.nanoTime()).minus(AHEAD));
                if (!stage.isOpen(seq)) {
                    break;
                }
                Sound sound = voice.apply(sentence);
                stage.play(seq, sound);
                playedNanos += Math.max(0, System.nanoTime() - playedNanos) + (long) (1e9 * sound.seconds());
                firstSound.complete(Optional.empty());
            }
            return null;
        } catch (RuntimeException e) {
            Refusal refusal = explain(e);
            if (refusal.code() == ErrorCode.CONFLICT) {
                return null;
            }
            failure.complete(refusal);
            firstSound.complete(Optional.of(refusal));
            return refusal.code();
        } finally {
            firstSound.complete(Optional.empty());
        }
    }

    private static Refusal explain(RuntimeException failure) {
        if (failure instanceof Refusal refusal) {
            return refusal;
        }
        return Outages.of(failure).orElseGet(() -> {
            LOG.error("A text could not be said aloud", failure);
            return new Refusal(ErrorCode.INTERNAL_ERROR, "The server failed. Its operator finds the cause in the log.");
        });
    }
}
