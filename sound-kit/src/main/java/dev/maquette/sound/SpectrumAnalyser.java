package dev.maquette.sound;

import java.util.Arrays;

/** Finds the spectrum and the pitch of a window of samples. */
final class SpectrumAnalyser {
    private static final int HIGHEST_HZ = 4200;
    /** Below this lie hum and rumble. */
    private static final int SPEECH_FROM = 200 / Spectrum.BIN_HZ;

    private static final int PITCH_FROM = 130 / Spectrum.BIN_HZ;
    private static final int PITCH_TO = 1600 / Spectrum.BIN_HZ;
    private static final int PITCHES = 220;
    private static final double[][] COMBS = combs();

    private final int rate;
    private final double[] window;
    private final Fft fft;

    SpectrumAnalyser(int rate, int length) {
        this.rate = rate;
        window = new double[length];
        Arrays.setAll(window, i -> (1 - Math.cos(2 * Math.PI * (i + 0.5) / length)) / length / 32768);
        fft = Fft.ofSize(Integer.highestOneBit(4 * length - 1));
    }

    Spectrum of(short[] samples) {
        double offset = 0;
        for (short sample : samples) {
            offset += sample;
        }
        offset /= samples.length;
        double[] windowed = new double[fft.size()];
        for (int i = 0; i < samples.length; i++) {
            windowed[i] = (samples[i] - offset) * window[i];
        }
        double[] fine = fft.power(windowed);
        double[] power = new double[(int) Math.min(HIGHEST_HZ, 0.45 * rate) / Spectrum.BIN_HZ];
        double total = 0;
        for (int bin = 0; bin < power.length; bin++) {
            double at = (double) bin * Spectrum.BIN_HZ * fft.size() / rate;
            int below = (int) at;
            power[bin] = fine[below] + (at - below) * (fine[below + 1] - fine[below]);
            total += bin >= SPEECH_FROM ? power[bin] : 0;
        }
        return withPitch(power, Spectrum.decibels(total));
    }

    /** Lays a comb of each pitch's harmonics over the spectrum, and keeps the one that fits best. */
    private static Spectrum withPitch(double[] power, double level) {
        double[] height = new double[PITCH_TO];
        double total = 1e-9;
        for (int bin = PITCH_FROM; bin < PITCH_TO; bin++) {
            height[bin] = Math.pow(power[bin], 0.4);
            total += height[bin];
        }
        double best = 0;
        double pitch = pitch(0);
        double periodicity = 0;
        for (int candidate = 0; candidate < PITCHES; candidate++) {
            double fit = 0;
            for (int bin = PITCH_FROM; bin < PITCH_TO; bin++) {
                fit += height[bin] * COMBS[candidate][bin];
            }
            // The window blurs close harmonics, so a low voice cannot fit its comb as well as a high one.
            double attainable = Math.max(0.35, Math.pow(Math.cos(Math.PI * 25 / pitch(candidate)), 2));
            if (fit / Math.sqrt(attainable) > best) {
                best = fit / Math.sqrt(attainable);
                pitch = pitch(candidate);
                periodicity = fit / total / attainable;
            }
        }
        return new Spectrum(power, level, pitch, periodicity);
    }

    private static double pitch(int candidate) {
        return 65 * Math.pow(8, (double) candidate / PITCHES);
    }

    private static double[][] combs() {
        double[][] combs = new double[PITCHES][PITCH_TO];
        for (int candidate = 0; candidate < PITCHES; candidate++) {
            double pitch = pitch(candidate);
            Arrays.setAll(combs[candidate], bin -> Math.cos(2 * Math.PI * bin * Spectrum.BIN_HZ / pitch));
        }
        return combs;
    }
}
