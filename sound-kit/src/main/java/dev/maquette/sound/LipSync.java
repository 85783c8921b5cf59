package dev.maquette.sound;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Turns a stream of speech into a viseme every 20 ms. The frames are the same however the stream is cut, and none waits
 * for later sound. One instance follows one stream, on one thread at a time.
 */
public final class LipSync {
    public static final double FRAME_SECONDS = 1.0 / Frames.A_SECOND;

    private static final byte STATE_VERSION = 1;
    private static final int MOST_STATE_BYTES = 4200;

    /** A part of the stream, which starts {@code offset} seconds in. Its frames' times count from its own start. */
    public record Piece(Sound sound, double offset, List<VisemeFrame> visemes) {}

    private final Frames frames;
    private final Pcm16 pcm = new Pcm16();
    private final Mouth mouth = new Mouth();

    public LipSync(int rate) {
        frames = new Frames(rate);
    }

    /** Gives the frames of a whole sound. Each is centred on its time, where a stream's trail theirs by 20 ms. */
    public static List<VisemeFrame> of(Sound sound) {
        LipSync stream = new LipSync(sound.rate());
        Sound padded = sound.then(Sound.silence(FRAME_SECONDS, sound.rate()));
        List<VisemeFrame> late = stream.push(padded).visemes();
        List<VisemeFrame> centred = new ArrayList<>();
        for (int i = 1; i < late.size(); i++) {
            centred.add(new VisemeFrame(
                    late.get(i - 1).time(), late.get(i).viseme(), late.get(i).weight()));
        }
        return centred;
    }

    public int rate() {
        return frames.rate();
    }

    /** Gives the length of the stream so far. */
    public double seconds() {
        return frames.seconds();
    }

    /** Takes the next chunk of little-endian 16-bit samples, which may end in the middle of one. */
    public Piece push(byte[] pcm16, int rate) {
        return push(pcm.read(pcm16, rate));
    }

    /** Takes the next sound, which is brought to the stream's rate if it has another. */
    public Piece push(Sound next) {
        Sound sound = next.resampled(rate());
        double offset = seconds();
        List<VisemeFrame> visemes = new ArrayList<>();
        frames.push(sound.samples(), (spectrum, frame) -> {
            double time = Math.round(1e6 * ((double) frame / Frames.A_SECOND - offset)) / 1e6;
            visemes.add(mouth.follow(spectrum, Math.max(0, time)));
        });
        return new Piece(sound, offset, visemes);
    }

    /** Gives what another process needs to go on with the stream: 1.4 kB at 16 kHz, 4 kB at 48. */
    public byte[] save() {
        ByteBuffer state =
                ByteBuffer.allocate(MOST_STATE_BYTES).put(STATE_VERSION).putInt(rate());
        frames.save(state);
        pcm.save(state);
        mouth.save(state);
        return Arrays.copyOf(state.array(), state.position());
    }

    /**
     * Goes on from where {@link #save} was called.
     *
     * @throws SoundException when the bytes are not what this version saves
     */
    public static LipSync restore(byte[] saved) {
        ByteBuffer state = ByteBuffer.wrap(saved);
        try {
            if (state.get() != STATE_VERSION) {
                throw new SoundException("The audio sequence was begun by another version. Start a new one.");
            }
            LipSync stream = new LipSync(state.getInt());
            stream.frames.restore(state);
            stream.pcm.restore(state);
            stream.mouth.restore(state);
            return stream;
        } catch (BufferUnderflowException e) {
            throw new SoundException("The audio sequence's state is cut short. Start a new one.");
        }
    }
}
