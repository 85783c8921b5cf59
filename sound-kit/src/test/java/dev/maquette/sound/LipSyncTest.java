package dev.maquette.sound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LipSyncTest {
    /** Published means: the pitch, then three formants for each of a, i, u, e and o. */
    private static final double[][] VOICES = {
        // Peterson and Barney (1952): men, women and children saying hod, heed, who'd, head and hawed.
        {130, 730, 1090, 2440, 270, 2290, 3010, 300, 870, 2240, 530, 1840, 2480, 570, 840, 2410},
        {222, 850, 1220, 2810, 310, 2790, 3310, 370, 950, 2670, 610, 2330, 2990, 590, 920, 2710},
        {264, 1030, 1370, 3170, 370, 3200, 3730, 430, 1170, 3260, 690, 2610, 3570, 680, 1060, 3180},
        // Hillenbrand and others (1995): men, women and boys saying hod, heed, who'd, hayed and hoed.
        {133, 756, 1308, 2534, 342, 2322, 3005, 379, 992, 2355, 476, 2089, 2687, 497, 910, 2459},
        {222, 921, 1524, 2831, 437, 2761, 3378, 459, 1105, 2735, 535, 2525, 3045, 555, 1035, 2828},
        {239, 958, 1647, 2882, 443, 3027, 3601, 492, 1325, 2937, 563, 2608, 3281, 605, 1136, 2935},
        // Mokhtari and Tanaka (2000): Japanese men, here at a low pitch.
        {95, 744, 1240, 2426, 298, 2083, 2954, 355, 1282, 2233, 480, 1857, 2437, 460, 857, 2405}
    };

    @ParameterizedTest
    @CsvSource({
        "8000, 0.5, 99, 0.5, 90",
        "16000, 0.01, 99, 0.5, 90",
        "22050, 0.9, 99, 0.5, 90",
        "48000, 0.1, 99, 0.5, 90",
        "16000, 0.3, 20, 0.5, 90",
        "16000, 0.3, 12, 0, 85"
    })
    void vowelsOfKnownFormantsGetTheirViseme(
            int rate, double gain, double decibelsAboveNoise, double dullness, int least) {
        List<Boolean> right = new ArrayList<>();
        for (double[] voice : VOICES) {
            for (int vowel = 0; vowel < 5; vowel++) {
                double[] formants = Arrays.copyOfRange(voice, 1 + 3 * vowel, 6 + 3 * vowel);
                formants[3] = 1.45 * voice[3];
                formants[4] = 1.85 * voice[3];
                Sound clean = Throat.vowel(0.2, rate, gain, voice[0], formants);
                Sound sound =
                        Throat.noisy(clean, Throat.amplitude(clean) / Math.pow(10, decibelsAboveNoise / 20), dullness);
                Viseme wanted = Vowels.ALL.get(vowel);
                LipSync.of(sound).forEach(frame -> right.add(frame.viseme() == wanted));
            }
        }
        assertThat(100.0 * right.stream().filter(is -> is).count() / right.size())
                .isGreaterThanOrEqualTo(least);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void soDoBareTonesAtTheFormants(int tones) {
        for (double[] voice : List.of(VOICES[0], VOICES[1])) {
            for (int vowel = 0; vowel < 5; vowel++) {
                short[] samples = new short[3200];
                for (int i = 0; i < tones * samples.length; i++) {
                    double turns = voice[1 + 3 * vowel + i % tones] * (i / tones) / 16_000;
                    samples[i / tones] += (short) (9000 * Math.sin(2 * Math.PI * turns) / (1 + i % tones));
                }
                assertThat(LipSync.of(new Sound(samples, 16_000)).subList(1, 9))
                        .extracting(VisemeFrame::viseme)
                        .containsOnly(Vowels.ALL.get(vowel));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"es", "it", "es+f3"})
    void soDoThoseOfAnotherSynthesiser(String voice) throws IOException {
        List<Boolean> right = new ArrayList<>();
        for (int vowel = 0; vowel < 5; vowel++) {
            Process espeak = new ProcessBuilder(
                            "espeak-ng", "--stdout", "-s", "80", "-v", voice, "[['" + "aiueo".charAt(vowel) + "]]")
                    .start();
            Viseme wanted = Vowels.ALL.get(vowel);
            List<VisemeFrame> open = LipSync.of(Wav.read(espeak.getInputStream().readAllBytes())).stream()
                    .filter(frame -> frame.weight() > 0)
                    .toList();
            assertThat(open).hasSizeGreaterThan(4);
            open.forEach(frame -> right.add(frame.viseme() == wanted));
        }
        assertThat(100.0 * right.stream().filter(is -> is).count() / right.size())
                .isGreaterThanOrEqualTo(90);
    }

    @ParameterizedTest
    @ValueSource(ints = {8000, 11_025, 44_100, 48_000})
    void theFramesAreTheSameHoweverTheSoundIsCutAndWhereverItGoesOn(int rate) {
        Sound sound = Throat.noisy(
                Sound.silence(0.1, rate)
                        .then(Throat.aa(0.2, rate))
                        .then(Throat.vowel(0.2, rate, 0.2, 200, 310, 2790, 3310)),
                30,
                0);
        List<VisemeFrame> whole = new LipSync(rate).push(sound).visemes();
        byte[] bytes = sound.pcm16();
        Random random = new Random(rate);
        byte[] saved = new LipSync(rate).save();
        List<VisemeFrame> cut = new ArrayList<>();
        Sound played = Sound.silence(0, rate);
        for (int at = 0; at < bytes.length; ) {
            int end = Math.min(bytes.length, at + random.nextInt(random.nextBoolean() ? 4 : 2500));
            LipSync stream = LipSync.restore(saved);
            LipSync.Piece piece = stream.push(Arrays.copyOfRange(bytes, at, end), rate);
            for (VisemeFrame frame : piece.visemes()) {
                assertThat(frame.time()).isBetween(0.0, piece.sound().seconds());
                cut.add(new VisemeFrame(
                        Math.round(1000 * (piece.offset() + frame.time())) / 1000.0, frame.viseme(), frame.weight()));
            }
            played = played.then(piece.sound());
            saved = stream.save();
            at = end;
        }
        assertThat(cut)
                .isEqualTo(whole)
                .hasSizeBetween(25, 26)
                .extracting(VisemeFrame::viseme)
                .contains(Viseme.SIL, Viseme.AA, Viseme.IH);
        assertThat(played.samples()).isEqualTo(sound.samples());
        assertThatThrownBy(() -> LipSync.restore(new byte[] {1, 0})).isInstanceOf(SoundException.class);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "30, 0", "400, 0", "400, 0.9", "1500, 0.99"})
    void theMouthIsClosedInSteadyNoise(double amplitude, double dullness) {
        Sound pause = Sound.silence(1.5, 16_000);
        List<VisemeFrame> frames =
                LipSync.of(Throat.noisy(pause.then(Throat.aa(0.4, 16_000)).then(pause), amplitude, dullness));
        assertThat(frames.subList(77, 93)).allMatch(frame -> frame.viseme() == Viseme.AA && frame.weight() > 0.6);
        assertThat(frames.stream().filter(frame -> frame.weight() > 0).map(VisemeFrame::time))
                .allMatch(time -> time > 1.46 && time < 1.96);
    }

    @Test
    void theMouthOpensWithTheVoicesStressAndNotWithTheGain() {
        double[] last = new double[2];
        for (int quiet = 0; quiet < 2; quiet++) {
            double gain = quiet == 0 ? 0.9 : 0.05;
            List<VisemeFrame> frames = LipSync.of(Throat.vowel(0.3, 16_000, gain, 120, 730, 1090, 2440)
                    .then(Throat.vowel(0.3, 16_000, gain / 4, 120, 730, 1090, 2440)));
            assertThat(frames.get(10).weight()).isGreaterThan(0.9);
            last[quiet] = frames.get(25).weight();
        }
        assertThat(last[0]).isBetween(0.3, 0.7).isCloseTo(last[1], within(0.03));
    }
}
