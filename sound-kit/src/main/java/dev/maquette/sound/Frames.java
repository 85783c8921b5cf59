package dev.maquette.sound;

import java.nio.ByteBuffer;
import java.util.function.ObjLongConsumer;

/** Turns a stream into a spectrum every 20 ms, each of the 40 ms before its time, however the stream is cut. */
final class Frames {
    static final int A_SECOND = 50;

    private final int rate;
    private final short[] recent;
    private final SpectrumAnalyser analyser;
    private long heard;

    Frames(int rate) {
        Sound.checkRate(rate);
        this.rate = rate;
        recent = new short[2 * rate / A_SECOND];
        analyser = new SpectrumAnalyser(rate, recent.length);
    }

    int rate() {
        return rate;
    }

    double seconds() {
        return (double) heard / rate;
    }

    /** Hands on each frame whose time lies within these samples, with its number. */
    void push(short[] samples, ObjLongConsumer<Spectrum> listener) {
        long frame = Math.ceilDiv(heard * A_SECOND, rate);
        for (int at = 0; at < samples.length; ) {
            long due = frame * rate / A_SECOND;
            if (due == heard) {
                listener.accept(analyser.of(recent), frame++);
                continue;
            }
            int count = (int) Math.min(samples.length - at, due - heard);
            System.arraycopy(recent, count, recent, 0, recent.length - count);
            System.arraycopy(samples, at, recent, recent.length - count, count);
            at += count;
            heard += count;
        }
    }

    void save(ByteBuffer state) {
        state.putLong(heard);
        for (short sample : recent) {
            state.putShort(sample);
        }
    }

    void restore(ByteBuffer state) {
        heard = state.getLong();
        for (int i = 0; i < recent.length; i++) {
            recent[i] = state.getShort();
        }
    }
}
