package dev.maquette.sound;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;

/** Reads WAV files as programs write them, and writes plain ones. */
public final class Wav {
    private static final int PCM = 1;
    private static final int FLOAT = 3;
    private static final int A_LAW = 6;
    private static final int MU_LAW = 7;
    private static final int EXTENSIBLE = 0xFFFE;
    private static final int HIGHEST_RATE = 384_000;

    private record Format(int encoding, int channels, int rate, int width) {}

    private record Contents(Format format, ByteBuffer data, IntToDoubleFunction decoder) {
        int length() {
            return data.limit() / (format.channels() * format.width());
        }
    }

    private Wav() {}

    /** Tells whether bytes start as a WAV file does. */
    public static boolean isWav(byte[] bytes) {
        return name(bytes, 0).matches("RIFF|RIFX|RF64|BW64") && name(bytes, 8).equals("WAVE");
    }

    /**
     * Reads a file, mixed down to one channel and to at most 48 kHz. One that was cut short gives what it has.
     *
     * @throws SoundException when it is no WAV file, or a compressed one
     */
    public static Sound read(byte[] bytes) {
        return mix(contents(bytes));
    }

    /** Gives the length of a file that {@link #read} takes, from its header alone. */
    public static OptionalDouble seconds(byte[] bytes) {
        try {
            Contents contents = contents(bytes);
            return OptionalDouble.of(
                    (double) contents.length() / contents.format().rate());
        } catch (SoundException unreadable) {
            return OptionalDouble.empty();
        }
    }

    private static Contents contents(byte[] bytes) {
        if (!isWav(bytes)) {
            throw new SoundException("The sound is not a WAV file.");
        }
        ByteBuffer file = ByteBuffer.wrap(bytes)
                .order(name(bytes, 0).equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        Format format = null;
        ByteBuffer data = null;
        for (int at = 12; at + 8 <= bytes.length && (format == null || data == null); ) {
            String name = name(bytes, at);
            int left = bytes.length - at - 8;
            int size = (int) Math.min(Integer.toUnsignedLong(file.getInt(at + 4)), left);
            at += 8;
            if (name.equals("fmt ")) {
                format = format(file.slice(at, size).order(file.order()));
            } else if (name.equals("data")) {
                // A program that writes to a pipe cannot go back to fill the length in.
                size = size == 0 && !startsChunk(bytes, file, at) ? left : size;
                data = file.slice(at, size).order(file.order());
            }
            at += size;
            // Some programs leave out the byte that pads a chunk of odd size.
            if (size % 2 == 1 && (startsChunk(bytes, file, at + 1) || !isName(name(bytes, at)))) {
                at++;
            }
        }
        if (format == null || data == null) {
            throw new SoundException(
                    "The WAV file has no " + (format == null ? "fmt" : "data") + " chunk. It may be cut short.");
        }
        return new Contents(format, data, decoder(format, data));
    }

    /** Writes a file of one channel of 16-bit samples. */
    public static byte[] write(Sound sound) {
        int size = 2 * sound.samples().length;
        return ByteBuffer.allocate(44 + size)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("RIFF".getBytes(StandardCharsets.US_ASCII))
                .putInt(36 + size)
                .put("WAVEfmt ".getBytes(StandardCharsets.US_ASCII))
                .putInt(16)
                .putShort((short) PCM)
                .putShort((short) 1)
                .putInt(sound.rate())
                .putInt(2 * sound.rate())
                .putShort((short) 2)
                .putShort((short) 16)
                .put("data".getBytes(StandardCharsets.US_ASCII))
                .putInt(size)
                .put(sound.pcm16())
                .array();
    }

    private static String name(byte[] bytes, int at) {
        return at + 4 > bytes.length ? "" : new String(bytes, at, 4, StandardCharsets.ISO_8859_1);
    }

    private static boolean isName(String name) {
        return name.matches("\\w[\\w ]{3}");
    }

    private static boolean startsChunk(byte[] bytes, ByteBuffer file, int at) {
        return at + 8 <= file.limit()
                && isName(name(bytes, at))
                && Integer.toUnsignedLong(file.getInt(at + 4)) <= file.limit() - at - 8;
    }

    private static Format format(ByteBuffer chunk) {
        if (chunk.limit() < 14) {
            throw new SoundException("The WAV file's fmt chunk is cut short.");
        }
        int encoding = chunk.getChar(0) == EXTENSIBLE && chunk.limit() >= 26 ? chunk.getChar(24) : chunk.getChar(0);
        int channels = chunk.getChar(2);
        int rate = chunk.getInt(4);
        if (channels == 0) {
            throw new SoundException("The WAV file has no channels.");
        }
        if (rate < Sound.LOWEST_RATE || rate > HIGHEST_RATE) {
            throw new SoundException("The WAV file's sample rate must be from 8000 to 384000 Hz, not " + rate + ".");
        }
        int bits = chunk.limit() >= 16 ? chunk.getChar(14) : 0;
        int width = (bits + 7) / 8;
        int stride = chunk.getChar(12) / channels;
        // Samples of 24 bits may lie in 32. Otherwise the bits are more often right than the block size.
        return new Format(encoding, channels, rate, bits == 0 || (width == 3 && stride == 4) ? stride : width);
    }

    private static Sound mix(Contents contents) {
        Format format = contents.format();
        short[] samples = new short[contents.length()];
        for (int i = 0; i < samples.length; i++) {
            double sum = 0;
            for (int channel = 0; channel < format.channels(); channel++) {
                sum += contents.decoder().applyAsDouble((i * format.channels() + channel) * format.width());
            }
            samples[i] = Sound.sample(sum / format.channels());
        }
        return format.rate() <= Sound.HIGHEST_RATE
                ? new Sound(samples, format.rate())
                : new Sound(Resampler.convert(samples, format.rate(), Sound.HIGHEST_RATE), Sound.HIGHEST_RATE);
    }

    /** Gives the sample at an offset, on the scale of 16 bits. */
    private static IntToDoubleFunction decoder(Format format, ByteBuffer data) {
        int width = format.width();
        if (format.encoding() == PCM && width == 1) {
            return at -> (Byte.toUnsignedInt(data.get(at)) - 128) * 256;
        } else if (format.encoding() == PCM && width >= 2 && width <= 4) {
            int top = data.order().equals(ByteOrder.BIG_ENDIAN) ? 0 : width - 2;
            return at -> data.getShort(at + top);
        } else if (format.encoding() == FLOAT && width == 4) {
            return at -> data.getFloat(at) * 32768.0;
        } else if (format.encoding() == FLOAT && width == 8) {
            return at -> data.getDouble(at) * 32768;
        } else if (format.encoding() == MU_LAW && width == 1) {
            return at -> muLaw(~data.get(at));
        } else if (format.encoding() == A_LAW && width == 1) {
            return at -> aLaw(data.get(at) ^ 0x55);
        }
        throw new SoundException(
                "The WAV file's encoding (number %d, %d bytes a sample) is not PCM, float, mu-law or A-law. Save it as 16-bit PCM."
                        .formatted(format.encoding(), width));
    }

    private static int muLaw(int code) {
        int size = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
        return (code & 128) == 0 ? size : -size;
    }

    private static int aLaw(int code) {
        int segment = (code >> 4) & 7;
        int step = ((code & 15) << 4) + 8;
        int size = segment == 0 ? step : (step + 256) << (segment - 1);
        return (code & 128) == 0 ? -size : size;
    }
}
