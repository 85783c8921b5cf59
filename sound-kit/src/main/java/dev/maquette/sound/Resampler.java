package dev.maquette.sound;

/** Changes a sample rate through a windowed sinc, which drops what the lower rate cannot hold. */
final class Resampler {
    private static final int LOBES = 12;
    private static final int STEPS = 512;
    private static final float[] KERNEL = kernel();

    private Resampler() {}

    static short[] convert(short[] samples, int from, int to) {
        double cutoff = 0.94 * Math.min(1, (double) to / from);
        double reach = LOBES / cutoff;
        short[] converted = new short[(int) Math.round((double) samples.length * to / from)];
        for (int i = 0; i < converted.length; i++) {
            double centre = (double) i * from / to;
            double sum = 0;
            for (int j = (int) Math.ceil(centre - reach); j <= centre + reach; j++) {
                // The ends are held, so that chunks converted one by one join without a click.
                sum += samples[Math.clamp(j, 0, samples.length - 1)]
                        * KERNEL[(int) (Math.abs(j - centre) * cutoff * STEPS + 0.5)];
            }
            converted[i] = Sound.sample(sum * cutoff);
        }
        return converted;
    }

    private static float[] kernel() {
        float[] kernel = new float[LOBES * STEPS + 1];
        kernel[0] = 1;
        for (int i = 1; i < kernel.length; i++) {
            double x = Math.PI * i / STEPS;
            double blackman = 0.42 + 0.5 * Math.cos(x / LOBES) + 0.08 * Math.cos(2 * x / LOBES);
            kernel[i] = (float) (blackman * Math.sin(x) / x);
        }
        return kernel;
    }
}
