package dev.maquette.sound;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** One channel of 16-bit samples, {@code rate} of them a second. */
public record Sound(short[] samples, int rate) {
    public static final int LOWEST_RATE = 8_000;
    public static final int HIGHEST_RATE = 48_000;

    public Sound {
        checkRate(rate);
    }

    static void checkRate(int rate) {
        if (rate < LOWEST_RATE || rate > HIGHEST_RATE) {
            throw new SoundException("The sample rate must be from 8000 to 48000 Hz, not " + rate + ".");
        }
    }

    /** Reads little-endian samples, less an odd last byte. {@link Pcm16} reads a stream of chunks. */
    public static Sound ofPcm16(byte[] bytes, int rate) {
        short[] samples = new short[bytes.length / 2];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
        return new Sound(samples, rate);
    }

    public static Sound silence(double seconds, int rate) {
        return new Sound(new short[(int) Math.round(seconds * rate)], rate);
    }

    public double seconds() {
        return (double) samples.length / rate;
    }

    /** Gives the samples as little-endian bytes. */
    public byte[] pcm16() {
        ByteBuffer bytes = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asShortBuffer().put(samples);
        return bytes.array();
    }

    /** Gives what there is between two times, in seconds. */
    public Sound slice(double from, double to) {
        int start = Math.clamp(Math.round(from * rate), 0, samples.length);
        return new Sound(
                Arrays.copyOfRange(samples, start, Math.clamp(Math.round(to * rate), start, samples.length)), rate);
    }

    /** Gives this sound followed by another, at this one's rate. */
    public Sound then(Sound next) {
        short[] more = next.resampled(rate).samples;
        short[] both = Arrays.copyOf(samples, samples.length + more.length);
        System.arraycopy(more, 0, both, samples.length, more.length);
        return new Sound(both, rate);
    }

    public Sound resampled(int newRate) {
        checkRate(newRate);
        return newRate == rate ? this : new Sound(Resampler.convert(samples, rate, newRate), newRate);
    }

    /** Rounds to the nearest sample that there is. What is no number is silence. */
    static short sample(double value) {
        return (short) Math.clamp(Math.round(value), Short.MIN_VALUE, Short.MAX_VALUE);
    }
}
