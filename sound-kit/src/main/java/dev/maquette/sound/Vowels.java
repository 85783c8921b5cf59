package dev.maquette.sound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Tells vowels apart by their formants. A voice shows its vocal tract only at its harmonics, which in a high voice lie
 * too far apart to show peaks. So the harmonics are held against the responses of many tracts, each a way of saying a
 * vowel with a throat of some length, and each tract votes by how well it fits.
 */
final class Vowels {
    static final List<Viseme> ALL = List.of(Viseme.AA, Viseme.IH, Viseme.OU, Viseme.EE, Viseme.OH);
    static final int COUNT = ALL.size();

    /** A way of saying a vowel: a man's first three formants, in Hz. */
    private record Sort(Viseme viseme, double first, double second, double third) {}

    private static final List<Sort> SORTS = List.of(
            new Sort(Viseme.AA, 730, 1130, 2480),
            new Sort(Viseme.AA, 740, 1350, 2500),
            new Sort(Viseme.IH, 275, 2250, 2980),
            new Sort(Viseme.IH, 335, 2270, 2950),
            new Sort(Viseme.OU, 310, 850, 2280),
            new Sort(Viseme.OU, 345, 1280, 2250),
            new Sort(Viseme.OU, 365, 980, 2330),
            new Sort(Viseme.EE, 475, 1980, 2600),
            new Sort(Viseme.EE, 550, 1820, 2520),
            new Sort(Viseme.OH, 440, 740, 2500),
            new Sort(Viseme.OH, 490, 890, 2450),
            new Sort(Viseme.OH, 565, 850, 2450));

    /** How much more a better fit counts, and the mismatch in square decibels that even the right tract has. */
    private static final double SHARPNESS = 9;

    private static final double LEAST_MISMATCH = 7;
    private static final int STEPS = 4200 / Harmonics.STEP_HZ + 1;

    /** A tract's vowel, the logarithm of its formants' ratio to a man's, how far it is from its sort, and its response in decibels. */
    private record Tract(int vowel, double shortness, double oddness, float[] response) {}

    private static final Tract[] TRACTS = tracts();

    private Vowels() {}

    /** Gives each vowel's likelihood; they add up to 1. */
    static double[] of(Spectrum spectrum) {
        int[] tones = spectrum.tones();
        boolean bare = (tones.length == 2 || tones.length == 3) && !isOctave(tones[0], tones[1]);
        double[] votes = bare ? votesOnTones(tones) : votesOnVoice(spectrum);
        double all = Arrays.stream(votes).sum();
        return Arrays.stream(votes).map(vote -> vote / all).toArray();
    }

    private static boolean isOctave(int low, int high) {
        return Math.abs(high - 2 * low) <= 2 * Spectrum.BIN_HZ;
    }

    /** The simplest synthetic voices have no harmonics, only a tone at each formant. */
    private static double[] votesOnTones(int[] tones) {
        double[] votes = new double[COUNT];
        for (Sort sort : SORTS) {
            double first = Math.log(tones[0] / sort.first());
            double second = Math.log(tones[1] / sort.second());
            // A shorter throat raises both alike.
            double shortness = Math.clamp((first + second) / 2, 0, 0.28);
            double miss = Math.hypot(first - shortness, second - shortness) + 0.3 * shortness;
            votes[ALL.indexOf(sort.viseme())] += Math.exp(-30 * miss);
        }
        return votes;
    }

    private static double[] votesOnVoice(Spectrum spectrum) {
        double spacing = spectrum.isVoiced() ? spectrum.pitch() : 150;
        Harmonics harmonics = new Harmonics(spectrum, spacing);
        // Higher voices tend to come from shorter throats.
        double expected = Math.clamp(0.3 * Math.log(spacing / 125), 0, 0.28);
        double[] votes = new double[COUNT];
        for (Tract tract : TRACTS) {
            double fit = -SHARPNESS * Math.log(harmonics.mismatch(tract.response()) + LEAST_MISMATCH);
            double surprise = (tract.shortness() - expected) / 0.075;
            votes[tract.vowel()] += Math.exp(fit - surprise * surprise / 2 - tract.oddness());
        }
        return votes;
    }

    private static Tract[] tracts() {
        List<Tract> tracts = new ArrayList<>();
        for (Sort sort : SORTS) {
            for (int length = -1; length <= 6; length++) {
                for (int variant = 0; variant < 27; variant++) {
                    int a = variant % 3 - 1;
                    int b = variant / 3 % 3 - 1;
                    int c = variant / 9 - 1;
                    double[] formants = {
                        sort.first() * (1 + 0.1 * a),
                        sort.second() * (1 + 0.11 * b),
                        sort.third() * (1 + 0.08 * c),
                        3500,
                        4500
                    };
                    tracts.add(new Tract(
                            ALL.indexOf(sort.viseme()),
                            0.06 * length,
                            (a * a + b * b + c * c) / 2.0,
                            response(formants, Math.exp(0.06 * length))));
                }
            }
        }
        return tracts.toArray(Tract[]::new);
    }

    private static float[] response(double[] formants, double scale) {
        float[] response = new float[STEPS];
        for (int step = 0; step < STEPS; step++) {
            double hz = step * Harmonics.STEP_HZ / scale;
            double gain = 1;
            for (double formant : formants) {
                double x = hz / formant;
                double damping = (45 + 0.04 * formant) / formant;
                gain /= (1 - x * x) * (1 - x * x) + x * x * damping * damping;
            }
            // The formants above the fifth lift the top of the spectrum.
            response[step] = (float) (Spectrum.decibels(gain) + 0.5 * hz * hz / 250_000);
        }
        return response;
    }
}
