package dev.maquette.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.kit.testing.Corpus;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.SpokenRender;
import dev.maquette.protocol.Task;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpeakingTest {
    private static final int SIDE = 96;

    /** "And so", which is loud from 0.33 s to 0.6 s, between silences. */
    private static Path words() throws IOException {
        Sound speech = Wav.read(Files.readAllBytes(Corpus.file("other/speech-jfk.wav")));
        Sound words = Sound.silence(0.32, speech.rate())
                .then(speech.slice(0.68, 0.96))
                .then(Sound.silence(0.2, 8000));
        return Files.write(Studio.newPath(), Wav.write(words));
    }

    @Test
    void theMouthOpensInTheFramesThatAreHeard() throws IOException {
        Task.Render task = task(words(), Map.of("size", "" + SIDE, "framing", "head", "pose", "rest", "time", "0.1"));
        assertThat(Studio.ENGINE.run(task)).isInstanceOfSatisfying(Reply.Rendered.class, done -> {
            assertThat(done.frames()).isEqualTo(20);
            assertThat(done.warnings()).isEmpty();
        });
        byte[] frames = ffmpeg("-i", task.output().toString(), "-pix_fmt", "gray", "-f", "rawvideo", "-");
        short[] heard = Sound.ofPcm16(ffmpeg("-i", task.output().toString(), "-ar", "8000", "-f", "s16le", "-"), 8000)
                .samples();
        List<Integer> loud = IntStream.range(0, 20)
                .filter(frame -> Math.abs(heard[frame * 320 + 160])
                                + Math.abs(heard[frame * 320 + 163])
                                + Math.abs(heard[frame * 320 + 167])
                        > 300)
                .boxed()
                .toList();
        List<Integer> open = IntStream.range(0, 20)
                .filter(frame -> IntStream.range(SIDE * SIDE / 2, SIDE * SIDE)
                                .filter(i -> Math.abs((frames[frame * SIDE * SIDE + i] & 255) - (frames[i] & 255)) > 40)
                                .count()
                        > 4)
                .boxed()
                .toList();
        assertThat(loud).containsExactly(8, 9, 10, 11, 12, 13, 14);
        assertThat(open).containsAll(loud).isSubsetOf(7, 8, 9, 10, 11, 12, 13, 14, 15);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-f flac", "-f ipod", "-f wav -c:a adpcm_ms"})
    void ffmpegReadsWhatIsNotPlainWav(String format) throws IOException {
        Path file = Studio.newPath();
        ffmpeg(Stream.of(Stream.of("-i", words().toString()), Stream.of(format.split(" ")), Stream.of(file.toString()))
                .flatMap(words -> words)
                .toArray(String[]::new));
        Sound sound = Soundtrack.read(file);
        assertThat(sound.seconds()).isBetween(0.79, 0.95);
        Lips lips = new Lips(sound, 0, 1);
        assertThat(lips.mouth(0.15)).isEmpty();
        assertThat(lips.mouth(0.45).get("oh")).isGreaterThan(0.5f);
    }

    @Test
    void whatIsNoSoundOrTooLongIsTheRequestsFault() throws IOException {
        Path other = Files.write(Studio.newPath(), Wav.write(Sound.silence(1, 8000)));
        Map.of(
                        Files.writeString(Studio.newPath(), "ffconcat version 1.0\nfile " + other.getFileName() + "\n"),
                                "cannot be read",
                        Files.write(Studio.newPath(), Wav.write(Sound.silence(0, 8000))), "no samples",
                        Files.write(Studio.newPath(), Wav.write(Sound.silence(90, 8000))), "longer than 60 seconds")
                .forEach((file, cause) -> assertThat(Studio.ENGINE.run(task(file, Map.of())))
                        .isInstanceOfSatisfying(Reply.Failed.class, failed -> {
                            assertThat(failed.fault()).isEqualTo(Reply.Fault.REQUEST);
                            assertThat(failed.message()).contains(cause);
                        }));
    }

    private static Task.Render task(Path sound, Map<String, String> parameters) {
        return new Task.Render(
                "test", Studio.starter(), null, Map.of(), SpokenRender.parse(parameters), sound, Studio.newPath());
    }

    private static byte[] ffmpeg(String... arguments) throws IOException {
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of("ffmpeg", "-v", "error", "-nostdin"), Stream.of(arguments))
                                .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        byte[] output = process.getInputStream().readAllBytes();
        assertThat(process.onExit().join().exitValue()).isZero();
        return output;
    }
}
