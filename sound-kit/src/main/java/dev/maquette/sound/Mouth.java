package dev.maquette.sound;

import java.nio.ByteBuffer;

/** Decides, frame by frame, whether a mouth is open, how far, and on which vowel. */
final class Mouth {
    private static final double INAUDIBLE = -66;
    /** How far below the voice's recent peak the mouth closes, in decibels. */
    private static final double RANGE = 28;

    private static final double ABOVE_NOISE = 8;
    private static final double PEAK_FALL_A_FRAME = 0.05;

    private final Background background = new Background();
    private final double[] belief = new double[Vowels.COUNT];
    private double peak = -45;
    private double weight;

    VisemeFrame follow(Spectrum spectrum, double time) {
        double level = spectrum.level();
        boolean voiced = spectrum.isVoiced();
        if (!voiced) {
            background.hear(level);
        }
        peak = Math.max(peak - PEAK_FALL_A_FRAME, voiced ? level : INAUDIBLE);
        double closed = Math.max(INAUDIBLE, peak - RANGE);
        if (!voiced) {
            closed = Math.max(closed, background.level() + ABOVE_NOISE);
        }
        if (level <= closed) {
            weight = 0;
            return new VisemeFrame(time, Viseme.SIL, 0);
        }
        double[] heard = Vowels.of(spectrum);
        int best = 0;
        for (int vowel = 0; vowel < belief.length; vowel++) {
            belief[vowel] = (weight == 0 ? 0 : 0.55 * belief[vowel]) + heard[vowel] * (voiced ? 1 : 0.3);
            best = belief[vowel] > belief[best] ? vowel : best;
        }
        double open = Math.clamp((level - peak + RANGE) / (RANGE - 3), 0.05, 1) * (voiced ? 1 : 0.5);
        weight += 0.7 * (open - weight);
        return new VisemeFrame(time, Vowels.ALL.get(best), Math.round(100 * weight) / 100.0);
    }

    void save(ByteBuffer state) {
        background.save(state);
        state.putDouble(peak).putDouble(weight);
        for (double share : belief) {
            state.putDouble(share);
        }
    }

    void restore(ByteBuffer state) {
        background.restore(state);
        peak = state.getDouble();
        weight = state.getDouble();
        for (int i = 0; i < belief.length; i++) {
            belief[i] = state.getDouble();
        }
    }
}
