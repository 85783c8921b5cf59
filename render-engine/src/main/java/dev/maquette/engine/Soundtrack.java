package dev.maquette.engine;

import dev.maquette.protocol.InvalidParameterException;
import dev.maquette.protocol.SpokenRender;
import dev.maquette.protocol.Timeline;
import dev.maquette.sound.Sound;
import dev.maquette.sound.SoundException;
import dev.maquette.sound.Wav;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Reads a render's sound file: plain WAV here, anything else through ffmpeg. */
final class Soundtrack {
    /** Playlists and the like are left out, as they would have ffmpeg open other files. */
    private static final String CONTAINERS = "wav,w64,mp3,aac,mov,ogg,flac,matroska,aiff,caf,au,amr,asf";
    /** Enough to tell that a sound is too long. */
    private static final int SECONDS_READ = Timeline.MOST_SECONDS + 1;

    private static final int SECONDS_TO_DECODE = 60;

    private Soundtrack() {}

    static Sound read(Path file) throws IOException {
        SpokenRender.checkSize(Files.size(file));
        byte[] bytes = Files.readAllBytes(file);
        try {
            return Wav.read(bytes).slice(0, SECONDS_READ);
        } catch (SoundException e) {
            return decode(file, Wav.isWav(bytes) ? String.valueOf(e.getMessage()) : "");
        }
    }

    private static Sound decode(Path file, String faultAsWav) throws IOException {
        List<String> command = new ArrayList<>(List.of("ffmpeg", "-v", "quiet", "-nostdin"));
        command.addAll(List.of("-protocol_whitelist", "file", "-format_whitelist", CONTAINERS));
        command.addAll(List.of("-i", "file:" + file.toAbsolutePath(), "-vn", "-t", "" + SECONDS_READ));
        command.addAll(List.of("-ac", "1", "-ar", "" + Sound.HIGHEST_RATE, "-f", "s16le", "pipe:1"));
        Process process;
        try {
            process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException missing) {
            throw unreadable(faultAsWav, "Other formats than WAV need ffmpeg, which is not installed.");
        }
        CompletableFuture.delayedExecutor(SECONDS_TO_DECODE, TimeUnit.SECONDS).execute(process::destroyForcibly);
        try (InputStream samples = process.getInputStream()) {
            byte[] pcm = samples.readAllBytes();
            if (process.onExit().join().exitValue() != 0) {
                throw unreadable(faultAsWav, "It must be a WAV, MP3, M4A, Ogg, FLAC, WebM or AIFF file with sound.");
            }
            return Sound.ofPcm16(pcm, Sound.HIGHEST_RATE);
        } finally {
            process.destroyForcibly();
        }
    }

    private static InvalidParameterException unreadable(String faultAsWav, String otherwise) {
        return new InvalidParameterException(
                "audio", "audio cannot be read. " + (faultAsWav.isEmpty() ? otherwise : faultAsWav));
    }
}
