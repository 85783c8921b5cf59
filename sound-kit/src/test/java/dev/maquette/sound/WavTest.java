package dev.maquette.sound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WavTest {
    private static final Sound SOUND = Throat.aa(0.05, 16_000);
    private static final byte[] PLAIN = Wav.write(SOUND);

    /** Through a pipe, ffmpeg states no lengths; it adds a LIST chunk, and is extensible past 16 bits. */
    @ParameterizedTest
    @CsvSource({
        "pcm_u8, 256",
        "pcm_s24le -ac 2, 1",
        "pcm_s32le -rf64 always, 1",
        "pcm_f32le, 1",
        "pcm_f64le, 1",
        "pcm_mulaw, 300",
        "pcm_alaw, 300",
        "pcm_s16le -ar 96000, 300"
    })
    void readsWhatFfmpegWrites(String codec, int tolerance) throws IOException {
        String both = codec.replace("-ac 2", "-af pan=stereo|c0=c0|c1=c0");
        Process ffmpeg =
                new ProcessBuilder(("ffmpeg -v quiet -f wav -i - -c:a " + both + " -f wav -").split(" ")).start();
        try (OutputStream in = ffmpeg.getOutputStream()) {
            in.write(PLAIN);
        }
        short[] read = Wav.read(ffmpeg.getInputStream().readAllBytes())
                .resampled(16_000)
                .samples();
        assertThat(read).hasSameSizeAs(SOUND.samples());
        for (int i = 20; i < read.length - 20; i++) {
            assertThat(read[i] - SOUND.samples()[i]).isBetween(-tolerance, tolerance);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"LIST\3\0\0\0abc\0", "bext\3\0\0\0abc", "JUNK\0\0\0\0", "id3 \1\0\0\0a "})
    void skipsOtherChunksBeforeAndAfter(String chunk) {
        String file = new String(PLAIN, StandardCharsets.ISO_8859_1);
        byte[] edited = (file.substring(0, 12) + chunk + file.substring(12, 36) + chunk + file.substring(36) + chunk)
                .getBytes(StandardCharsets.ISO_8859_1);
        assertThat(Wav.read(edited).samples()).isEqualTo(SOUND.samples());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, 0x7FFFF000})
    void readsToTheEndWhenTheLengthIsUnknown(int length) {
        byte[] file = edit().putInt(4, length).putInt(40, length).array();
        assertThat(Wav.read(file).samples()).isEqualTo(SOUND.samples());
        assertThat(Wav.seconds(file)).hasValue(0.05);
        assertThat(Wav.read(Arrays.copyOf(file, 49)).samples()).hasSize(2);
    }

    @Test
    void saysWhatIsWrong() {
        assertThatThrownBy(() -> Wav.read(new byte[3])).hasMessageContaining("not a WAV");
        assertThatThrownBy(() -> Wav.read(Arrays.copyOf(PLAIN, 38))).hasMessageContaining("no data chunk");
        assertThatThrownBy(() -> Wav.read(edit().put(20, (byte) 2).array())).hasMessageContaining("16-bit PCM");
        assertThatThrownBy(() -> Wav.read(edit().putInt(24, 100).array())).hasMessageContaining("not 100");
    }

    @Test
    void aDamagedHeaderGivesASoundOrAReason() {
        Random random = new Random(1);
        for (int round = 0; round < 3000; round++) {
            byte[] file = Arrays.copyOf(PLAIN, 12 + random.nextInt(80));
            for (int change = 0; change < 3; change++) {
                file[random.nextInt(file.length)] = (byte) (random.nextBoolean() ? 0 : random.nextInt());
            }
            Throwable thrown = catchThrowable(() -> Wav.read(file));
            assertThat(thrown == null || thrown instanceof SoundException)
                    .as("%s", thrown)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"1000, 0.99, 1.01", "6000, 0, 0.02"})
    void resamplingKeepsWhatFitsAndDropsWhatDoesNot(int hz, double least, double most) {
        Sound tone = Sound.silence(0.2, 44_100);
        for (int i = 0; i < tone.samples().length; i++) {
            tone.samples()[i] = Sound.sample(10_000 * Math.sin(2 * Math.PI * hz * i / 44_100));
        }
        assertThat(Throat.amplitude(tone.resampled(8000)) / Throat.amplitude(tone))
                .isBetween(least, most);
    }

    private static ByteBuffer edit() {
        return ByteBuffer.wrap(PLAIN.clone()).order(ByteOrder.LITTLE_ENDIAN);
    }
}
