package dev.maquette.sound;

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

    static double decibels(double power) {
        return 10 * Math.log10(power + 1e-13);
    }
}
