package dev.maquette.engine.encode;

import dev.maquette.kit.codec.Pixels;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Pipes frames to the ffmpeg on the PATH for H.264 that browsers play, with the index at the front. */
final class FfmpegEncoder implements Encoder {
    private static final long LARGE_FRAME = 1920L * 1080;
    private static @Nullable Boolean available;

    private final Reel reel;
    private final Path log;
    private final Path wav;
    private final Process process;

    FfmpegEncoder(Reel reel, Path output) throws IOException {
        this.reel = reel;
        log = output.resolveSibling(output.getFileName() + ".log");
        // Looking ahead holds many frames, which large ones cannot afford.
        boolean large = (long) reel.width() * reel.height() > LARGE_FRAME;
        wav = output.resolveSibling(output.getFileName() + ".wav");
        List<String> command = words(String.format(
                Locale.ROOT,
                "ffmpeg -v error -nostdin -y -f rawvideo -pix_fmt yuv420p -s %dx%d -framerate %.4f -i pipe:0",
                reel.fileWidth(),
                reel.fileHeight(),
                reel.framesPerSecond()));
        Sound sound = reel.sound();
        if (sound != null) {
            Files.write(wav, Wav.write(sound));
            command.addAll(List.of("-f", "wav", "-i", "file:" + wav.toAbsolutePath()));
            command.addAll(words("-c:a aac -aac_coder fast -b:a 128k -ar 48000"));
        }
        command.addAll(words(String.format(
                Locale.ROOT,
                "-c:v libx264 -preset %s -crf %d -threads 2 -color_range tv -colorspace bt709"
                        + " -color_primaries bt709 -color_trc iec61966-2-1 -movflags +faststart -f mp4",
                large ? "superfast -tune zerolatency" : "veryfast",
                Yuv.quantizer(reel.quality()))));
        command.add("file:" + output.toAbsolutePath());
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Whether there is an ffmpeg that starts and has x264, which some distributions leave out. */
    static synchronized boolean isAvailable() {
        if (available == null) {
            try (InputStream list = new ProcessBuilder("ffmpeg", "-v", "quiet", "-nostdin", "-encoders")
                    .redirectErrorStream(true)
                    .start()
                    .getInputStream()) {
                available = new String(list.readAllBytes(), StandardCharsets.UTF_8).contains(" libx264 ");
            } catch (IOException e) {
                available = false;
            }
        }
        return available;
    }

    @Override
    public void add(Pixels frame) throws IOException {
        Yuv planes = Yuv.of(frame, reel.fileWidth(), reel.fileHeight());
        try {
            for (byte[] plane : List.of(planes.luma(), planes.blue(), planes.red())) {
                process.getOutputStream().write(plane);
            }
        } catch (IOException e) {
            throw new IOException(complaint(), e);
        }
    }

    @Override
    public void finish(Runnable checkpoint) throws IOException {
        process.getOutputStream().close();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(complaint());
        }
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly().onExit().join();
        Files.deleteIfExists(log);
        Files.deleteIfExists(wav);
    }

    private static List<String> words(String line) {
        return new ArrayList<>(List.of(line.split(" ", -1)));
    }

    private String complaint() throws IOException {
        return "ffmpeg failed: " + new String(Files.readAllBytes(log), StandardCharsets.UTF_8).strip();
    }
}
