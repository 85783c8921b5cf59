package dev.maquette.sound;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The levels of a voice's harmonics, to be held against a vocal tract's response. What the voice's source, the room and
 * the microphone add changes smoothly with frequency, so a mismatch of such a shape is mostly forgiven.
 */
final class Harmonics {
    static final int STEP_HZ = 20;
    /** How fast a voice's harmonics fall, in decibels an octave. */
    private static final double FALL = 8.5;

    /** No band is taken to be more than nine tenths hiss. */
    private static final double LEAST_VOICE = 0.1;

    private final int[] steps;
    private final double[] levels;
    private final double[] weights;
    /** The smooth shapes, at right angles to each other, each with the weights in it. */
    private final double[][] shapes = new double[4][];

    /** Measures the bands around each multiple of {@code spacing}, in Hz. */
    Harmonics(Spectrum spectrum, double spacing) {
        double width = spacing / Spectrum.BIN_HZ;
        int count = (int) (spectrum.power().length / width - 0.5);
        double hiss = spectrum.hiss();
        steps = new int[count];
        levels = new double[count];
        for (int k = 0; k < count; k++) {
            double sum = Double.MIN_NORMAL;
            double moment = 0;
            for (int bin = (int) ((k + 0.5) * width); bin < (int) ((k + 1.5) * width); bin++) {
                sum += spectrum.power()[bin];
                moment += spectrum.power()[bin] * bin * Spectrum.BIN_HZ;
            }
            steps[k] = (int) Math.round(moment / sum / STEP_HZ);
            levels[k] = Spectrum.decibels(Math.max(sum - hiss * width, LEAST_VOICE * sum))
                    + FALL * octaves((k + 1) * spacing);
        }
        // Low frequencies say most about a vowel, and weak harmonics are the first to drown in noise.
        weights = new double[count];
        Arrays.setAll(weights, k -> Math.exp(0.04 * levels[k]) / ((k + 1) * spacing + 100));
        double total = Arrays.stream(weights).sum();
        Arrays.setAll(weights, k -> weights[k] / total);
        addShape(0, spacing, hz -> 1);
        addShape(1, spacing, Harmonics::octaves);
        addShape(2, spacing, hz -> hz * hz);
        addShape(3, spacing, hz -> Math.exp(-hz / 120));
    }

    /** Gives the mean square of the decibels by which a response, in steps of {@link #STEP_HZ}, misses the harmonics. */
    double mismatch(float[] response) {
        double squares = 0;
        double gain = 0;
        double slope = 0;
        double treble = 0;
        double bass = 0;
        for (int k = 0; k < steps.length; k++) {
            double miss = levels[k] - response[steps[k]];
            double weighted = weights[k] * miss;
            squares += weighted * miss;
            gain += weighted;
            slope += weighted * shapes[1][k];
            treble += weighted * shapes[2][k];
            bass += weighted * shapes[3][k];
        }
        return squares - gain * gain - 0.94 * slope * slope - 0.8 * treble * treble - 0.35 * bass * bass;
    }

    private void addShape(int index, double spacing, DoubleUnaryOperator ofHz) {
        double[] shape = new double[steps.length];
        Arrays.setAll(shape, k -> ofHz.applyAsDouble((k + 1) * spacing));
        for (int other = 0; other < index; other++) {
            double[] earlier = shapes[other];
            double shared = product(shape, earlier);
            Arrays.setAll(shape, k -> shape[k] - shared * earlier[k]);
        }
        double length = Math.sqrt(product(shape, shape));
        Arrays.setAll(shape, k -> shape[k] / length);
        shapes[index] = shape;
    }

    private double product(double[] one, double[] other) {
        double sum = 0;
        for (int k = 0; k < one.length; k++) {
            sum += weights[k] * one[k] * other[k];
        }
        return sum;
    }

    private static double octaves(double hz) {
        return Math.log(hz + 200) / Math.log(2);
    }
}
