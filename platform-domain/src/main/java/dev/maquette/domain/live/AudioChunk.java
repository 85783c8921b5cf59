package dev.maquette.domain.live;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Audio as a program sends it.
 *
 * @param seq the sequence that it belongs to; null for the present one
 * @param rate of PCM16 samples; null for a WAV file
 */
public record AudioChunk(@Nullable Long seq, @Nullable Integer rate, ByteBuffer bytes) {
    public static final int LARGEST_MIB = 4;
    /** What a message needs to hold the largest chunk as base64. */
    public static final int LARGEST_MESSAGE_MIB = 6;

    /** A microphone may give hundreds of chunks a second, so {@link #SMALL_IN_ONE} under this size count as one message. */
    public static final int SMALL_BYTES = 4 << 10;

    public static final int SMALL_IN_ONE = 10;

    /** Reads {@code {data, format, sample_rate, seq}}. */
    public static AudioChunk of(JsonNode message) {
        Members given = Members.of(message);
        String data = given.text("data", LARGEST_MESSAGE_MIB << 20);
        if (data == null) {
            throw Refusal.invalid("data", "is required: the audio as base64");
        }
        return of(message, Inputs.base64("data", data));
    }

    /** Reads bytes that {@code {format, sample_rate, seq}} describe. Without a format, the bytes tell. */
    public static AudioChunk of(JsonNode description, byte[] bytes) {
        if (bytes.length > LARGEST_MIB << 20) {
            throw new Refusal(
                    ErrorCode.PAYLOAD_TOO_LARGE,
                    "A chunk of audio may have at most " + LARGEST_MIB + " MiB. Send it in parts.");
        }
        Members given = Members.of(description);
        String format = given.text("format", 20);
        if (format != null && !format.matches("wav|pcm|pcm16")) {
            throw Refusal.invalid("format", "must be wav or pcm16");
        }
        Long seq = seqOf(description);
        if (format == null ? Wav.isWav(bytes) : format.equals("wav")) {
            return new AudioChunk(seq, null, ByteBuffer.wrap(bytes));
        }
        Long rate = given.whole("sample_rate", Sound.LOWEST_RATE, Sound.HIGHEST_RATE);
        if (rate == null) {
            throw Refusal.invalid("sample_rate", "is required, as the audio is no WAV file and so is taken for PCM16");
        }
        return new AudioChunk(seq, rate.intValue(), ByteBuffer.wrap(bytes));
    }

    /** Gives the sequence that a message names, if it does. */
    public static @Nullable Long seqOf(JsonNode message) {
        return Members.of(message).whole("seq", 0, 1L << 40);
    }
}
