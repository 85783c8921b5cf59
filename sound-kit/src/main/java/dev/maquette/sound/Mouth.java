package dev.maquette.sound;

import java.nio.ByteBuffer;

/** Decides, frame by frame, whether a mouth is open, how far, and on which vowel. Levels are in decibels. */
final class Mouth {
    private static final double INAUDIBLE = -66;
    /** Below this there is no signal at all, which says nothing about the noise that comes with one. */
    private static final double BLANK = -90;
    /** How far below the voice's recent peak the mouth closes. */
    private static final double RANGE = 27;
    /** A voiced sound this near the peak is speech, however steady it is. */
    private static final double NEAR_PEAK = 16;

    private static final double ABOVE_NOISE = 8;
    private static final double PEAK_FALL_A_FRAME = 0.05;
    /** The share of the evidence for a vowel that lasts into the next frame. */
    private static final double MEMORY = 0.55;

    /** A consonant is never further from a vowel than so many frames. */
    private static final int LONGEST_CONSONANT = 12;

    private final Background background = new Background();
    private final double[] belief = new double[Vowels.COUNT];
    private double peak = -42;
    private double weight;
    private int sinceBlank;
    private int sinceVoice = LONGEST_CONSONANT;

    VisemeFrame follow(Spectrum spectrum, double time) {
        double level = spectrum.level();
        boolean voiced = spectrum.isVoiced();
        boolean speech = isSpeech(spectrum);
        sinceVoice = speech && voiced ? 0 : Math.min(LONGEST_CONSONANT, sinceVoice + 1);
        if (!speech || sinceVoice == LONGEST_CONSONANT) {
            weight = 0;
            return new VisemeFrame(time, Viseme.SIL, 0);
        }
        double[] heard = Vowels.of(spectrum);
        double open = Math.clamp((level - peak + RANGE) / RANGE, 0.05, 1) * (voiced ? 1 : 0.5);
        int best = 0;
        for (int vowel = 0; vowel < belief.length; vowel++) {
            belief[vowel] = (weight == 0 ? 0 : MEMORY * belief[vowel]) + heard[vowel] * open;
            best = belief[vowel] > belief[best] ? vowel : best;
        }
        weight += 0.7 * (open - weight);
        return new VisemeFrame(time, Vowels.ALL.get(best), Math.round(100 * weight) / 100.0);
    }

    private boolean isSpeech(Spectrum spectrum) {
        double level = spectrum.level();
        boolean voiced = spectrum.isVoiced();
        // Noise seems faintly voiced now and then, which alone must not end a pause.
        boolean doubtful = sinceVoice == LONGEST_CONSONANT && background.isKnown() && spectrum.periodicity() < 0.5;
        boolean plain = voiced && !doubtful && level > peak - NEAR_PEAK;
        // The two windows after a blank are not yet full.
        sinceBlank = level < BLANK ? 0 : Math.min(3, sinceBlank + 1);
        if (sinceBlank == 3 && !plain) {
            background.hear(level);
        }
        // The peak holds through a pause, or the noise would come to pass for a voice.
        boolean falls = weight > 0 || level > background.level() + ABOVE_NOISE;
        peak = Math.max(peak - (falls ? PEAK_FALL_A_FRAME : 0), voiced ? level : INAUDIBLE);
        // It takes more to open a mouth than to keep it open, or echoes would make it flutter.
        double range = voiced || weight > 0 ? RANGE : NEAR_PEAK;
        return level > INAUDIBLE && (plain || level > Math.max(peak - range, background.level() + ABOVE_NOISE));
    }

    void save(ByteBuffer state) {
        background.save(state);
        state.putDouble(peak).putDouble(weight).putInt(sinceBlank).putInt(sinceVoice);
        for (double share : belief) {
            state.putDouble(share);
        }
    }

    void restore(ByteBuffer state) {
        background.restore(state);
        peak = state.getDouble();
        weight = state.getDouble();
        sinceBlank = state.getInt();
        sinceVoice = state.getInt();
        for (int i = 0; i < belief.length; i++) {
            belief[i] = state.getDouble();
        }
    }
}
