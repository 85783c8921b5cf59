package dev.maquette.sound;

import java.util.Random;

/** Makes sounds for tests: a voice as glottal pulses through resonators, and noise. */
final class Throat {
    private Throat() {}

    /** Says a vowel with a wavering pitch, its peak at {@code gain} of full scale. */
    static Sound vowel(double seconds, int rate, double gain, double pitch, double... formants) {
        int fine = 48_000;
        double[] wave = new double[(int) (seconds * fine)];
        double phase = 0;
        for (int i = 0; i < wave.length; i++) {
            phase += pitch * (1 + 0.02 * Math.sin(30.0 * i / fine)) / fine;
            double open = phase % 1 / 0.6;
            // The slope of the flow through the glottis, as the lips radiate it.
            wave[i] = open < 1 ? 2 * open - 3 * open * open : 0;
        }
        for (double formant : formants) {
            double radius = Math.exp(-Math.PI * (60 + formant / 30) / fine);
            double turn = 2 * radius * Math.cos(2 * Math.PI * formant / fine);
            for (int i = 2; i < wave.length; i++) {
                wave[i] += turn * wave[i - 1] - radius * radius * wave[i - 2];
            }
        }
        double peak = 0;
        for (double value : wave) {
            peak = Math.max(peak, Math.abs(value));
        }
        short[] samples = new short[wave.length];
        for (int i = 0; i < wave.length; i++) {
            samples[i] = Sound.sample(32_767 * gain * wave[i] / peak);
        }
        return new Sound(samples, fine).resampled(rate);
    }

    static Sound aa(double seconds, int rate) {
        return vowel(seconds, rate, 0.4, 120, 730, 1090, 2440, 3500);
    }

    /** Adds noise of a mean amplitude: a hiss at a dullness of 0, and a rumble near 1. */
    static Sound noisy(Sound sound, double amplitude, double dullness) {
        Random random = new Random(sound.samples().length);
        short[] samples = sound.samples().clone();
        double noise = 0;
        for (int i = 0; i < samples.length; i++) {
            noise = dullness * noise + Math.sqrt(1 - dullness * dullness) * random.nextGaussian();
            samples[i] = Sound.sample(samples[i] + amplitude * noise);
        }
        return new Sound(samples, sound.rate());
    }

    static double amplitude(Sound sound) {
        double sum = 0;
        for (short sample : sound.samples()) {
            sum += sample * sample;
        }
        return Math.sqrt(sum / sound.samples().length);
    }
}
