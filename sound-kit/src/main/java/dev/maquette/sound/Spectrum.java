package dev.maquette.sound;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The power of a moment of sound in bins of 10 Hz, on a scale that does not depend on the sample rate.
 *
 * @param level of the band that carries speech, in decibels below full scale
 * @param pitch in Hz; it means something only when the sound is voiced
 * @param periodicity from about 0 for noise to about 1 for a steady voice
 */
record Spectrum(double[] power, double level, double pitch, double periodicity) {
    static final int BIN_HZ = 10;

    boolean isVoiced() {
        return periodicity > 0.37;
    }

    /** Estimates the power of noise in a bin. It shows as a level floor under three bands, which a weak formant does not. */
    double hiss() {
        int width = 500 / BIN_HZ;
        double[] bands = IntStream.range(0, power.length / width)
                .mapToDouble(band ->
                        Arrays.stream(power, band * width, (band + 1) * width).sum() / width)
                .sorted()
                .toArray();
        return bands[2] < 1.7 * bands[0] ? bands[0] : 0;
    }

    /** Gives the frequencies, rising, of a sound that is nothing but pure tones; of any other sound, none. */
    int[] tones() {
        double all = Arrays.stream(power).sum();
        // The window spreads a tone so far to each side.
        int reach = 60 / BIN_HZ;
        int[] peaks = IntStream.range(reach, power.length - reach)
                .filter(bin -> power[bin] > all / 10_000
                        && IntStream.rangeClosed(bin - reach, bin + reach)
                                .allMatch(other -> power[other] <= power[bin]))
                .toArray();
        double theirs = Arrays.stream(peaks)
                .mapToDouble(bin ->
                        Arrays.stream(power, bin - reach, bin + reach + 1).sum())
                .sum();
        return theirs > 0.999 * all
                ? Arrays.stream(peaks).map(bin -> bin * BIN_HZ).toArray()
                : new int[0];
    }

    static double decibels(double power) {
        return 10 * Math.log10(power + 1e-13);
    }
}
