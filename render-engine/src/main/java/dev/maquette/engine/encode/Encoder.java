package dev.maquette.engine.encode;

import dev.maquette.kit.codec.Pixels;
import dev.maquette.protocol.CssColor;
import dev.maquette.protocol.Format;
import dev.maquette.protocol.Timeline;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Takes frames in order and writes one file. Closing it without {@link #finish} abandons the file. */
public interface Encoder extends AutoCloseable {
    /** Takes the next frame: straight alpha, top row first, opaque for formats without alpha. */
    void add(Pixels frame) throws IOException;

    /** Completes the file. An encoder with a second pass runs {@code checkpoint}, which may throw, at each frame. */
    void finish(Runnable checkpoint) throws IOException;

    /** What whoever gets the file should know about it. */
    default List<String> warnings() {
        return List.of();
    }

    @Override
    void close() throws IOException;

    /** One picture as a PNG in memory, made quickly and with no copy of its pixels. */
    static byte[] png(Pixels picture) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Reel reel = new Reel(
                Format.PNG, picture.width(), picture.height(), Timeline.STILL, 1, 100, CssColor.TRANSPARENT, null);
        try (Encoder encoder = new PngEncoder(reel, bytes)) {
            encoder.add(picture);
            encoder.finish(() -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** About the most that encoding takes besides the frames that it is given. */
    static long workingBytes(Reel reel) {
        long frame = (long) reel.width() * reel.height();
        return switch (reel.format()) {
            case PNG -> 4 * frame * (reel.columns() - 1);
            case JPG -> 3L * reel.fileWidth() * reel.fileHeight();
            case WEBP -> frame * (frame > WebpEncoder.LARGEST_FOR_LIBWEBP ? 4 : 32);
            case GIF, MP4 -> 8 * frame;
        };
    }

    /** An encoder for the reel's format. It may put scratch files beside {@code output}, and removes them. */
    static Encoder open(Reel reel, Path output) throws IOException {
        return switch (reel.format()) {
            case PNG -> new PngEncoder(reel, Files.newOutputStream(output));
            case JPG -> new JpegEncoder(reel, output);
            case WEBP -> new WebpEncoder(reel, output);
            case GIF -> new GifEncoder(reel, output);
            case MP4 -> FfmpegEncoder.isAvailable() ? new FfmpegEncoder(reel, output) : new JcodecEncoder(reel, output);
        };
    }
}
