package dev.maquette.domain.talk;

import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.orchestration.Utterance;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.speech.Sentences;
import dev.maquette.sound.LipSync;
import dev.maquette.sound.Sound;
import dev.maquette.sound.VisemeFrame;
import dev.maquette.sound.Wav;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Speaks one reply, a sentence at a time and a little ahead of the listener, and knows how much of it was heard. Once it
 * has been cut it tells the party nothing more.
 */
final class Narration {

    private static final Logger LOG = LoggerFactory.getLogger(Narration.class);

    /** Enough to hide a slow voice. What is synthesised and then interrupted has been paid for in vain. */
    private static final double SECONDS_AHEAD = 10;

    private static final double PIECE_SECONDS = 1;
    private static final double OPENING_SECONDS = 0.5;
    private static final double LOOK_AHEAD_SECONDS = 0.04;
    private static final Sound NO_SOUND = Sound.silence(0, Sound.LOWEST_RATE);
    private static final Duration GLANCE = Duration.ofMillis(100);

    /** What was heard of an interrupted reply. */
    record Cut(String spoken, List<Utterance> utterances) {}

    private final Party party;
    private final int reply;
    private final @Nullable Function<String, Sound> voice;
    private final Cancellation cancellation;
    private final Playback playback;
    private final Sentences splitter = new Sentences();
    private final StringBuilder written = new StringBuilder();
    private CompletableFuture<?> queued = CompletableFuture.completedFuture(true);
    private volatile boolean hoarse;
    private boolean ended;
    private @Nullable Cut cut;

    Narration(Party party, int reply, @Nullable Function<String, Sound> voice, Cancellation cancellation, Clock clock) {
        this.party = party;
        this.reply = reply;
        this.voice = voice;
        this.cancellation = cancellation;
        this.playback = new Playback(clock);
    }

    synchronized void tell(TalkEvent event) {
        if (cut == null) {
            party.tell(event);
        }
    }

    synchronized void write(String words) {
        if (cut == null) {
            written.append(words);
            party.tell(new TalkEvent.Words(reply, words));
            splitter.add(words).forEach(this::queue);
        }
    }

    /** Says what is written though no sentence has followed it. */
    synchronized void flush() {
        splitter.finish().forEach(this::queue);
    }

    synchronized CompletableFuture<?> allSent() {
        return queued;
    }

    /** Runs the reply's last step, given its seconds of sound, unless it was cut. */
    synchronized void end(DoubleConsumer last) {
        if (cut == null) {
            last.accept(playback.length());
        }
        ended = true;
    }

    synchronized boolean isUnderWay() {
        return cut == null && (!ended || playback.ahead() > 0);
    }

    synchronized String said() {
        return cut == null ? written.toString() : cut.spoken();
    }

    synchronized void reached(double position) {
        playback.reached(position);
    }

    /**
     * Stops at the client's position, or else at that of our own clock. A reply that was all heard is not cut, and one that
     * was cut can only be cut shorter, by the client.
     */
    synchronized Optional<Cut> cut(String by, @Nullable Double played, @Nullable Double sentences) {
        if (cut != null && played == null && sentences == null) {
            return Optional.empty();
        }
        if (played != null) {
            playback.reached(played);
        }
        splitter.finish().forEach(playback::add);
        double position = Math.min(playback.length(), Objects.requireNonNullElse(played, playback.position()));
        // Words with no sound are read as they come.
        boolean read = voice == null && sentences == null;
        List<Utterance> utterances = sentences != null
                ? playback.spokenOf(sentences)
                : read ? playback.spokenOf(Integer.MAX_VALUE) : playback.spokenBy(position);
        String spoken = read
                ? written.toString().strip()
                : utterances.stream()
                        .map(Utterance::spoken)
                        .filter(text -> !text.isEmpty())
                        .collect(Collectors.joining(" "));
        if (cut == null
                ? ended && utterances.stream().allMatch(Utterance::isWhole)
                : spoken.length() >= cut.spoken().length()) {
            return Optional.empty();
        }
        tell(new TalkEvent.Interrupted(reply, by, position, spoken));
        cut = new Cut(spoken, utterances);
        cancellation.cancel();
        return Optional.of(cut);
    }

    private void queue(String sentence) {
        playback.add(sentence);
        if (voice != null) {
            queued = queued.thenRunAsync(() -> speak(sentence), Thread::startVirtualThread);
        } else {
            send(sentence, NO_SOUND);
        }
    }

    /** If the voice fails, the rest of the reply goes out as text. */
    private void speak(String sentence) {
        while (ahead() > SECONDS_AHEAD && !hoarse) {
            cancellation.sleep(GLANCE);
        }
        cancellation.check();
        Sound sound = NO_SOUND;
        try {
            sound = hoarse || voice == null ? sound : voice.apply(sentence);
        } catch (RuntimeException failure) {
            hoarse = true;
            party.listener().failed(asVoices(failure), reply, null);
        }
        send(sentence, sound);
    }

    static boolean isOfVoice(RuntimeException failure) {
        return failure instanceof Refusal refusal && refusal.code().name().startsWith("TTS_");
    }

    /** A client tells by the code that the reply goes on. */
    private static RuntimeException asVoices(RuntimeException failure) {
        if (isOfVoice(failure)) {
            return failure;
        }
        if (failure instanceof Refusal refusal) {
            return new Refusal(
                    refusal.code().status() == 429 ? ErrorCode.TTS_LIMIT_EXCEEDED : ErrorCode.TTS_ERROR,
                    refusal.getMessage());
        }
        LOG.warn("A sentence could not be spoken", failure);
        return new Refusal(ErrorCode.TTS_ERROR, "The sentence could not be spoken. The server's log has the cause.");
    }

    private synchronized double ahead() {
        return playback.ahead();
    }

    private synchronized void send(String sentence, Sound sound) {
        if (cut != null) {
            return;
        }
        double offset = playback.length();
        List<VisemeFrame> visemes = new ArrayList<>();
        int index = playback.send(sound.seconds(), visemes);
        party.tell(new TalkEvent.Sentence(reply, index, sentence, offset, sound.seconds(), sound.seconds() > 0));
        // The listener is waiting for a reply's first sound, so that goes out before the rest has been analysed.
        double opening = index == 0 && sound.seconds() > 2 * OPENING_SECONDS ? OPENING_SECONDS : 0;
        if (opening > 0) {
            List<VisemeFrame> first = LipSync.of(sound.slice(0, opening + LOOK_AHEAD_SECONDS));
            party.tell(new TalkEvent.Audio(
                    reply, index, Wav.write(sound.slice(0, opening)), 0, opening, between(first, 0, opening)));
        }
        visemes.addAll(LipSync.of(sound));
        for (double from = opening; from < sound.seconds(); from += PIECE_SECONDS) {
            Sound part = sound.slice(from, from + PIECE_SECONDS);
            party.tell(new TalkEvent.Audio(
                    reply,
                    index,
                    Wav.write(part),
                    offset + from,
                    part.seconds(),
                    between(visemes, from, from + PIECE_SECONDS)));
        }
    }

    private static List<VisemeFrame> between(List<VisemeFrame> visemes, double from, double to) {
        return visemes.stream()
                .filter(frame -> frame.time() >= from && frame.time() < to)
                .map(frame -> new VisemeFrame(
                        Math.round(1000 * (frame.time() - from)) / 1000.0, frame.viseme(), frame.weight()))
                .toList();
    }
}
