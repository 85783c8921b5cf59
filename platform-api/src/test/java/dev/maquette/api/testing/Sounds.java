package dev.maquette.api.testing;

import dev.maquette.sound.Sound;

/** Sounds for tests. */
public final class Sounds {
    private Sounds() {}

    /** A man's steady "aa". */
    public static Sound vowel(double seconds, int rate) {
        short[] period = new short[rate / 125];
        for (int hz = 125; hz < 3600; hz += 125) {
            double height = 60_000.0 / hz;
            for (double formant : new double[] {730, 1130, 2480, 3500}) {
                height /= Math.hypot(1 - Math.pow(hz / formant, 2), 100.0 * hz / formant / formant);
            }
            for (int i = 0; i < period.length; i++) {
                period[i] += (short) (height * Math.sin(2 * Math.PI * (hz / 125) * i / period.length + hz * hz));
            }
        }
        Sound sound = Sound.silence(seconds, rate);
        for (int i = 0; i < sound.samples().length; i++) {
            sound.samples()[i] = period[i % period.length];
        }
        return sound;
    }
}
