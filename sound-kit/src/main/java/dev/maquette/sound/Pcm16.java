package dev.maquette.sound;

import java.nio.ByteBuffer;

/** Reads a stream of little-endian 16-bit samples from chunks that may end in the middle of one. */
public final class Pcm16 {
    private static final int NONE = -1;

    private int half = NONE;

    public Sound read(byte[] chunk, int rate) {
        Sound.checkRate(rate);
        byte[] bytes = half == NONE
                ? chunk
                : ByteBuffer.allocate(chunk.length + 1)
                        .put((byte) half)
                        .put(chunk)
                        .array();
        half = bytes.length % 2 == 0 ? NONE : Byte.toUnsignedInt(bytes[bytes.length - 1]);
        return Sound.ofPcm16(bytes, rate);
    }

    void save(ByteBuffer state) {
        state.putInt(half);
    }

    void restore(ByteBuffer state) {
        half = state.getInt();
    }
}
