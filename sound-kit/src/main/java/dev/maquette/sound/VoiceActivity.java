package dev.maquette.sound;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Finds utterances in a stream from a microphone. One starts with a voiced sound that stands out from the background,
 * which clicks and steady noise are not, and ends after a silence. One instance follows one stream.
 */
public final class VoiceActivity {
    private static final double INAUDIBLE = -62;
    private static final double ABOVE_NOISE = 8;
    /** How far below an utterance's peak its echo and the speaker's breath lie, in decibels. */
    private static final double RANGE = 30;
    /** A stream that opens with a louder voiced sound opens with speech. */
    private static final double LOUDEST_HUM = -40;
    /** So many of the last ten frames must be voiced. */
    private static final int FRAMES_TO_START = 5;

    private static final int LAST_TEN = 0x3FF;
    /** Seconds kept before the voice, for the consonants that lead up to it. */
    private static final double LEAD = 0.4;

    private static final double LONGEST_ONSET = 0.3;
    private static final double TAIL = 0.2;

    /** What happened, at a time in seconds from the start of the stream. */
    public sealed interface Event {}

    /** Speech began. It is reported about 100 ms later. */
    public record Started(double time) implements Event {}

    /** Speech ended. The sound is the utterance, with a little before and after it. */
    public record Ended(double time, Sound sound) implements Event {}

    private final Frames frames;
    private final double silence;
    private final double longest;
    private final Pcm16 pcm = new Pcm16();
    private final Background background = new Background();
    private final Deque<short[]> kept = new ArrayDeque<>();
    private long keptFrom;
    private int voicedFrames;
    private int loudFrames;
    private boolean speaking;
    private double start;
    private double lastSpeech;
    private double lastVoice;
    private double peak;

    /** Ends an utterance after {@code silence}, or when it has lasted for {@code longest}. */
    public VoiceActivity(int rate, Duration silence, Duration longest) {
        frames = new Frames(rate);
        this.silence = silence.toMillis() / 1000.0;
        this.longest = longest.toMillis() / 1000.0;
    }

    public boolean isSpeaking() {
        return speaking;
    }

    /** Takes the next chunk of little-endian 16-bit samples, which may end in the middle of one. */
    public List<Event> push(byte[] pcm16) {
        return push(pcm.read(pcm16, frames.rate()));
    }

    public List<Event> push(Sound sound) {
        short[] samples = sound.resampled(frames.rate()).samples();
        List<Event> events = new ArrayList<>();
        if (samples.length > 0) {
            kept.add(samples);
        }
        frames.push(samples, (spectrum, frame) -> {
            if (frame == 2 && spectrum.isVoiced()) {
                background.hear(Math.min(spectrum.level(), LOUDEST_HUM));
            }
            // The first two windows reach back before the stream.
            if (frame >= 2) {
                hear(spectrum, (double) frame / Frames.A_SECOND, events);
            }
        });
        double needed = ((speaking ? start : frames.seconds() - LONGEST_ONSET) - LEAD) * frames.rate();
        while (!kept.isEmpty() && keptFrom + kept.getFirst().length < needed) {
            keptFrom += kept.removeFirst().length;
        }
        return events;
    }

    /** Ends the utterance under way, if there is one, without waiting for a silence. */
    public Optional<Ended> finish() {
        return speaking ? Optional.of(end(frames.seconds())) : Optional.empty();
    }

    private void hear(Spectrum spectrum, double now, List<Event> events) {
        double level = spectrum.level();
        background.hear(level);
        boolean loud =
                level > Math.max(INAUDIBLE, background.level() + ABOVE_NOISE) && (!speaking || level > peak - RANGE);
        voicedFrames = ((voicedFrames << 1) | (loud && spectrum.isVoiced() ? 1 : 0)) & LAST_TEN;
        loudFrames = loud ? loudFrames + 1 : 0;
        if (!speaking) {
            if (Integer.bitCount(voicedFrames) >= FRAMES_TO_START) {
                speaking = true;
                int voicedFor = Integer.SIZE - Integer.numberOfLeadingZeros(voicedFrames);
                start = now - Math.min(LONGEST_ONSET, (double) Math.max(voicedFor, loudFrames) / Frames.A_SECOND);
                peak = level;
                lastSpeech = now;
                lastVoice = now;
                events.add(new Started(start));
            }
            return;
        }
        if ((voicedFrames & 7) == 7) {
            lastVoice = now;
            peak = Math.max(peak - 0.05, level);
        }
        // A consonant lasts longer than a click, and is never far from a vowel.
        if (loudFrames >= 3 && now - lastVoice < 0.3) {
            lastSpeech = now;
        }
        if ((now - lastSpeech >= silence && (voicedFrames & 1) == 0) || now - start >= longest) {
            events.add(end(now));
        }
    }

    private Ended end(double now) {
        speaking = false;
        voicedFrames = 0;
        short[] all = new short[kept.stream().mapToInt(chunk -> chunk.length).sum()];
        int at = 0;
        for (short[] chunk : kept) {
            System.arraycopy(chunk, 0, all, at, chunk.length);
            at += chunk.length;
        }
        double origin = (double) keptFrom / frames.rate();
        return new Ended(
                lastSpeech,
                new Sound(all, frames.rate()).slice(start - LEAD - origin, Math.min(now, lastSpeech + TAIL) - origin));
    }
}
