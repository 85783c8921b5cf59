package dev.maquette.sound;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The Fourier transform of a number of samples that is a power of two. */
record Fft(int size, double[] cos, double[] sin) {
    private static final Map<Integer, Fft> KNOWN = new ConcurrentHashMap<>();

    static Fft ofSize(int size) {
        return KNOWN.computeIfAbsent(size, unused -> {
            Fft fft = new Fft(size, new double[size / 2], new double[size / 2]);
            Arrays.setAll(fft.cos, i -> Math.cos(2 * Math.PI * i / size));
            Arrays.setAll(fft.sin, i -> -Math.sin(2 * Math.PI * i / size));
            return fft;
        });
    }

    /** Gives the squared magnitudes below half the sample rate. */
    double[] power(double[] samples) {
        double[] real = new double[size];
        double[] imaginary = new double[size];
        int shift = Integer.numberOfLeadingZeros(size) + 1;
        for (int i = 0; i < size; i++) {
            real[Integer.reverse(i) >>> shift] = samples[i];
        }
        for (int half = 1; half < size; half *= 2) {
            int stride = size / (2 * half);
            for (int start = 0; start < size; start += 2 * half) {
                for (int a = start, turn = 0; a < start + half; a++, turn += stride) {
                    int b = a + half;
                    double re = real[b] * cos[turn] - imaginary[b] * sin[turn];
                    double im = real[b] * sin[turn] + imaginary[b] * cos[turn];
                    real[b] = real[a] - re;
                    imaginary[b] = imaginary[a] - im;
                    real[a] += re;
                    imaginary[a] += im;
                }
            }
        }
        double[] power = new double[size / 2];
        Arrays.setAll(power, i -> real[i] * real[i] + imaginary[i] * imaginary[i]);
        return power;
    }
}
