package dev.maquette.domain.llm;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;

/** A picture for a model to look at. Only its header is read here, and it is never stored. */
public record Picture(String mediaType, String base64, int width, int height) {

    public static final int MOST_BYTES = 1 << 20;
    public static final int MOST_PIXELS = 2048;

    /** Refuses what is no JPEG, PNG or WebP by its first bytes, or is too large. */
    public static Picture of(String path, byte[] bytes) {
        if (bytes.length > MOST_BYTES) {
            throw new Refusal(ErrorCode.PAYLOAD_TOO_LARGE, "A picture may have 1 MiB. Send it smaller, or as JPEG.");
        }
        Picture picture;
        try {
            picture = read(bytes);
        } catch (IndexOutOfBoundsException cutShort) {
            throw Refusal.invalid(path, "is a picture that ends before it tells its size");
        }
        if (Math.min(picture.width, picture.height) < 1 || Math.max(picture.width, picture.height) > MOST_PIXELS) {
            throw Refusal.invalid(
                    path,
                    "must be 1 to " + MOST_PIXELS + " pixels a side, not " + picture.width + " by " + picture.height);
        }
        return picture;
    }

    /** Guesses its cost: a token for 750 pixels, and a little for being there. The provider's count replaces that. */
    public int tokens() {
        return 100 + width * height / 750;
    }

    private static Picture read(byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, 16), StandardCharsets.ISO_8859_1);
        ByteBuffer data = ByteBuffer.wrap(bytes);
        String base64 = Base64.getEncoder().encodeToString(bytes);
        if (head.startsWith("PNG", 1) && head.endsWith("IHDR")) {
            return new Picture("image/png", base64, data.getInt(16), data.getInt(20));
        }
        if (head.startsWith("RIFF") && head.startsWith("WEBPVP8", 8)) {
            return webp(data.order(ByteOrder.LITTLE_ENDIAN), base64);
        }
        if (bytes.length > 2 && data.getChar(0) == 0xFFD8) {
            return jpeg(data, base64);
        }
        throw new Refusal(ErrorCode.UNSUPPORTED_MEDIA_TYPE, "A picture must be a JPEG, PNG or WebP file.");
    }

    private static Picture webp(ByteBuffer data, String base64) {
        String type = "image/webp";
        return switch (data.get(15)) {
            case 'X' -> new Picture(type, base64, 1 + (data.getInt(24) & 0xFFFFFF), 1 + (data.getInt(26) >>> 8));
            case 'L' ->
                new Picture(type, base64, 1 + (data.getInt(21) & 0x3FFF), 1 + ((data.getInt(21) >> 14) & 0x3FFF));
            default -> new Picture(type, base64, data.getChar(26) & 0x3FFF, data.getChar(28) & 0x3FFF);
        };
    }

    /** Steps from segment to segment, as far as the start of a frame: C0 to CF, but for three that hold tables. */
    private static Picture jpeg(ByteBuffer data, String base64) {
        int at = 2;
        while (true) {
            int marker = data.getChar(at);
            if (marker >> 4 == 0xFFC && marker != 0xFFC4 && marker != 0xFFC8 && marker != 0xFFCC) {
                return new Picture("image/jpeg", base64, data.getChar(at + 7), data.getChar(at + 5));
            }
            at += marker == 0xFFFF ? 1 : 2 + data.getChar(at + 2);
        }
    }
}
