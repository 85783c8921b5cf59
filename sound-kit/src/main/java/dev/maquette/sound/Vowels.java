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
            new Sort(Viseme.IH, 280, 2250, 2980),
            new Sort(Viseme.OU, 310, 850, 2280),
            new Sort(Viseme.OU, 330, 1250, 2250),
            new Sort(Viseme.EE, 460, 1980, 2600),
            new Sort(Viseme.EE, 550, 1820, 2520),
            new Sort(Viseme.OH, 470, 850, 2480),
            new Sort(Viseme.OH, 550, 870, 2450));

    private static final int STEP_HZ = 20;
    private static final int STEPS = 4200 / STEP_HZ + 1;

    /** A tract's vowel, the logarithm of its formants' ratio to a man's, and its response in decibels. */
    private record Tract(int vowel, double shortness, double oddness, float[] response) {}

    private static final Tract[] TRACTS = tracts();

    private Vowels() {}

    /** Gives each vowel's likelihood; they add up to 1. */
    static double[] of(Spectrum spectrum) {
        double spacing = spectrum.isVoiced() ? spectrum.pitch() : 150;
        int most = (int) (spectrum.power().length * Spectrum.BIN_HZ / spacing - 0.5);
        int[] steps = new int[most];
        double[] levels = new double[most];
        double[] weights = new double[most];
        double[] octaves = new double[most];
        double total = 0;
        double middle = 0;
        for (int k = 0; k < most; k++) {
            double sum = 1e-13;
            double moment = 0;
            for (int bin = (int) ((k + 0.5) * spacing / 10); bin < (int) ((k + 1.5) * spacing / 10); bin++) {
                sum += spectrum.power()[bin];
                moment += spectrum.power()[bin] * bin * 10;
            }
            steps[k] = (int) Math.round(moment / sum / STEP_HZ);
            levels[k] = Spectrum.decibels(sum);
            octaves[k] = Math.log((k + 1) * spacing + 200) / Math.log(2);
            weights[k] = spacing / ((k + 1) * spacing + 500);
            total += weights[k];
            middle += weights[k] * octaves[k];
        }
        double spread = 0;
        for (int k = 0; k < most; k++) {
            octaves[k] -= middle / total;
            levels[k] += 7 * octaves[k];
            spread += weights[k] * octaves[k] * octaves[k];
        }
        double expected = Math.clamp(0.3 * Math.log(spacing / 125), 0, 0.28);
        double[] votes = new double[COUNT];
        for (Tract tract : TRACTS) {
            double sum = 0;
            double slope = 0;
            double squares = 0;
            for (int k = 0; k < most; k++) {
                double miss = levels[k] - tract.response()[steps[k]];
                sum += weights[k] * miss;
                slope += weights[k] * miss * octaves[k];
                squares += weights[k] * miss * miss;
            }
            double error = (squares - sum * sum / total - 0.9 * slope * slope / spread) / total;
            double surprise = (tract.shortness() - expected) / 0.1;
            votes[tract.vowel()] += Math.exp(-6 * Math.log(error + 4) - surprise * surprise / 2 - tract.oddness());
        }
        double all = Arrays.stream(votes).sum();
        return Arrays.stream(votes).map(vote -> vote / all).toArray();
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
                        sort.second() * (1 + 0.07 * b),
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
            double hz = step * STEP_HZ / scale;
            double gain = 1;
            for (double formant : formants) {
                double x = hz / formant;
                double damping = (70 + 0.04 * formant) / formant;
                gain /= (1 - x * x) * (1 - x * x) + x * x * damping * damping;
            }
            // The formants above the fifth lift the top of the spectrum.
            response[step] = (float) (Spectrum.decibels(gain) + 0.43 * hz * hz / 250_000);
        }
        return response;
    }
}
