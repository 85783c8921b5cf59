package dev.maquette.domain.talk;

import dev.maquette.domain.live.Stage;
import dev.maquette.domain.live.StateChange;
import dev.maquette.domain.request.Json;
import dev.maquette.sound.Wav;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows a member's conversation to the agent's live viewers: its state, words and audio, and nothing of the user's. */
final class Mirror {

    private static final Logger LOG = LoggerFactory.getLogger(Mirror.class);
    private static final double SECONDS_TO_READ_A_CHARACTER = 0.06;
    private static final long LINGER_NANOS = Duration.ofMillis(500).toNanos();

    private final Stage stage;

    /** All that follows belongs to its one thread, so that the conversation never waits for the viewers. */
    private final ScheduledExecutorService steps = Executors.newSingleThreadScheduledExecutor(
            Thread.ofVirtual().name("mirror").factory());

    private final List<Future<?>> planned = new ArrayList<>();
    private @Nullable Long seq;
    private long endsAtNanos;
    private boolean replying;
    private boolean resting = true;

    Mirror(Stage stage) {
        this.stage = stage;
    }

    void on(TalkEvent event) {
        then(() -> {
            switch (event) {
                case TalkEvent.SpeechStarted started -> turnTo("listening");
                case TalkEvent.Transcript heard -> restUnlessReplying();
                case TalkEvent.Began began -> {
                    turnTo("thinking");
                    replying = true;
                }
                case TalkEvent.Sentence sentence -> show(sentence);
                case TalkEvent.Audio audio -> play(audio);
                case TalkEvent.Done done -> finish();
                case TalkEvent.Interrupted cut -> turnTo(cut.by().equals("voice") ? "listening" : "idle");
                default -> {}
            }
        });
    }

    /** Learns that a reply or a transcription has failed. */
    void failed(boolean endsReply) {
        then(endsReply ? this::finish : this::restUnlessReplying);
    }

    synchronized void close() {
        then(() -> {
            if (!resting) {
                turnTo("idle");
            }
        });
        steps.shutdown();
    }

    /** Stops whatever of ours is playing or planned. */
    private void turnTo(String state) {
        planned.forEach(step -> step.cancel(false));
        planned.clear();
        boolean sounding = seq != null;
        seq = null;
        replying = false;
        resting = state.equals("idle");
        if (sounding) {
            stage.finish(stage.begin(change(state, null)));
        } else {
            stage.push(change(state, null));
        }
    }

    private void show(TalkEvent.Sentence sentence) {
        StateChange speaking = change("speaking", sentence.text());
        long now = System.nanoTime();
        resting = false;
        if (seq == null) {
            endsAtNanos = now;
            seq = stage.begin(speaking);
        } else {
            endsAtNanos += Math.max(0, now - endsAtNanos);
            plan(endsAtNanos - now, () -> stage.push(speaking));
        }
        endsAtNanos += (long) (1e9
                * (sentence.audio()
                        ? sentence.duration()
                        : SECONDS_TO_READ_A_CHARACTER * sentence.text().length()));
    }

    private void play(TalkEvent.Audio audio) {
        if (seq != null) {
            stage.play(seq, Wav.read(audio.data()));
        }
    }

    private void finish() {
        replying = false;
        plan((seq == null ? 0 : endsAtNanos - System.nanoTime()) + LINGER_NANOS, this::rest);
        if (seq != null) {
            stage.finish(seq);
        }
    }

    private void restUnlessReplying() {
        if (!replying && seq == null) {
            plan(LINGER_NANOS, this::rest);
        }
    }

    private void rest() {
        seq = null;
        turnTo("idle");
    }

    private static StateChange change(String state, @Nullable String text) {
        return StateChange.of(Json.object().put("state", state).put("text", text));
    }

    private synchronized void then(Runnable step) {
        if (!steps.isShutdown()) {
            steps.execute(() -> attempt(step));
        }
    }

    private synchronized void plan(long nanos, Runnable step) {
        if (!steps.isShutdown()) {
            planned.add(steps.schedule(() -> attempt(step), nanos, TimeUnit.NANOSECONDS));
        }
    }

    /** Another program may take the audio over, or Redis be away. The conversation goes on all the same. */
    private static void attempt(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            LOG.debug("A conversation could not be mirrored", e);
        }
    }
}
