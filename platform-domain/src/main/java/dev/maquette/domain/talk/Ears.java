package dev.maquette.domain.talk;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.sound.Sound;
import dev.maquette.sound.SoundException;
import dev.maquette.sound.VoiceActivity;
import dev.maquette.sound.Wav;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers a microphone's stream into utterances: by voice activity, or until the client commits. */
final class Ears {

    static final Duration LONGEST = Duration.ofSeconds(60);

    private static final double SHORTEST = 0.1;

    /** A recording may come at once, and a stream catch up after a stall. More would only keep a processor busy. */
    private static final int MOST_SECONDS_AHEAD = 120;

    private static final int MOST_SPEED = 4;

    record Terms(int rate, boolean detects, Duration silence) {}

    private Terms terms;
    private @Nullable VoiceActivity detector;
    private ByteArrayOutputStream gathered = new ByteArrayOutputStream(0);
    private double ahead;
    private long heardNanos = System.nanoTime();

    Ears(Terms terms) {
        this.terms = terms;
    }

    /** Forgets what it has heard, if that was under other terms. */
    void adjust(Terms wanted) {
        if (!wanted.equals(terms)) {
            terms = wanted;
            clear();
        }
    }

    void clear() {
        detector = null;
        gathered = new ByteArrayOutputStream(0);
    }

    boolean isHearing() {
        return detector == null ? gathered.size() > 0 : detector.isSpeaking();
    }

    List<VoiceActivity.Event> hear(byte[] audio, @Nullable Integer rate) {
        byte[] pcm16 = samplesOf(audio, rate);
        if (terms.detects()) {
            if (detector == null) {
                detector = new VoiceActivity(terms.rate(), terms.silence(), LONGEST);
            }
            return detector.push(pcm16);
        }
        if (seconds(gathered.size() + pcm16.length) > LONGEST.toSeconds()) {
            throw new Refusal(
                    ErrorCode.PAYLOAD_TOO_LARGE,
                    "An utterance may last " + LONGEST.toSeconds()
                            + " s, so this audio was dropped. Send commit or clear.");
        }
        gathered.writeBytes(pcm16);
        return List.of();
    }

    /** Ends the utterance. There is none if the detector has ended it already. */
    Optional<Sound> commit() {
        if (terms.detects()) {
            return Optional.ofNullable(detector).flatMap(VoiceActivity::finish).map(VoiceActivity.Ended::sound);
        }
        Sound sound = Sound.ofPcm16(gathered.toByteArray(), terms.rate());
        clear();
        if (sound.seconds() < SHORTEST) {
            throw Refusal.invalid("commit", "must follow at least 100 ms of audio");
        }
        return Optional.of(sound);
    }

    private byte[] samplesOf(byte[] audio, @Nullable Integer rate) {
        if (Wav.isWav(audio)) {
            try {
                Sound sound = Wav.read(audio);
                keepPace(sound.seconds());
                return sound.resampled(terms.rate()).pcm16();
            } catch (SoundException e) {
                throw new Refusal(ErrorCode.INVALID_INPUT, String.valueOf(e.getMessage()));
            }
        }
        if (rate != null && rate != terms.rate()) {
            throw Refusal.invalid(
                    "sample_rate", "must be " + terms.rate() + ", until configure sets another input.sample_rate");
        }
        keepPace(seconds(audio.length));
        return audio;
    }

    private double seconds(int bytes) {
        return bytes / 2.0 / terms.rate();
    }

    private void keepPace(double seconds) {
        long now = System.nanoTime();
        ahead = Math.max(0, ahead - MOST_SPEED * ((now - heardNanos) / 1e9));
        heardNanos = now;
        if (ahead + seconds > MOST_SECONDS_AHEAD) {
            throw Refusal.retryLater(
                    ErrorCode.RATE_LIMITED,
                    "Audio is coming much faster than it could be spoken, so this was dropped. Check input.sample_rate.",
                    Duration.ofSeconds((long) Math.ceil(seconds / MOST_SPEED)));
        }
        ahead += seconds;
    }
}
