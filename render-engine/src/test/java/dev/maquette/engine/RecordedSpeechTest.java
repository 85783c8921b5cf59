package dev.maquette.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.maquette.kit.testing.Corpus;
import dev.maquette.sound.LipSync;
import dev.maquette.sound.Sound;
import dev.maquette.sound.VisemeFrame;
import dev.maquette.sound.VoiceActivity;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sound kit on the corpus' recordings: a man in a noisy, echoing square, and a woman in a quiet room. */
class RecordedSpeechTest {
    /** Where his four phrases start and end, in seconds, by their loudness. */
    private static final double[][] PHRASES = {{0.33, 2.12}, {3.29, 4.3}, {5.42, 7.52}, {8.19, 10.4}};

    private static Sound recording(String name, double gain) throws IOException {
        Sound sound = Soundtrack.read(Corpus.file("other/speech-" + name + ".wav"));
        for (int i = 0; i < sound.samples().length; i++) {
            sound.samples()[i] = (short) (gain * sound.samples()[i]);
        }
        return sound;
    }

    private static List<VisemeFrame> between(List<VisemeFrame> frames, double from, double to) {
        return frames.stream()
                .filter(frame -> frame.time() >= from && frame.time() < to)
                .toList();
    }

    private static void assertSpeaks(List<VisemeFrame> frames) {
        assertThat(frames.stream().filter(frame -> frame.weight() > 0.3).count())
                .isGreaterThan(frames.size() * 45L / 100);
        assertThat(frames).anyMatch(frame -> frame.weight() > 0.8).anyMatch(frame -> frame.weight() < 0.2);
    }

    @ParameterizedTest
    @CsvSource({"16000, 1", "8000, 0.05"})
    void hisMouthIsClosedInPausesAndMovesInPhrases(int rate, double gain) throws IOException {
        List<VisemeFrame> frames = LipSync.of(recording("jfk", gain).resampled(rate));
        double silentFrom = 0;
        for (double[] phrase : PHRASES) {
            assertThat(between(frames, silentFrom, phrase[0] - 0.05))
                    .isNotEmpty()
                    .allMatch(frame -> frame.weight() == 0);
            assertSpeaks(between(frames, phrase[0], phrase[1]));
            silentFrom = phrase[1] + 0.2;
        }
        assertThat(frames.stream().map(VisemeFrame::viseme).distinct()).hasSizeGreaterThanOrEqualTo(5);
    }

    @Test
    void hisPhrasesAreUtterances() throws IOException {
        List<VoiceActivity.Event> events = listen(recording("jfk", 1), 400);
        assertThat(events).hasSize(8);
        for (int i = 0; i < PHRASES.length; i++) {
            VoiceActivity.Ended end = (VoiceActivity.Ended) events.get(2 * i + 1);
            assertThat(((VoiceActivity.Started) events.get(2 * i)).time()).isCloseTo(PHRASES[i][0], within(0.2));
            assertThat(end.time()).isCloseTo(PHRASES[i][1], within(0.2));
        }
        assertThat(listen(recording("jfk", 0.05), 1500)).hasSize(2);
    }

    @Test
    void herSentenceIsOneUtteranceAfterWhichTheMouthCloses() throws IOException {
        Sound sound = recording("LJ001-0002", 1);
        List<VisemeFrame> frames = LipSync.of(sound);
        assertSpeaks(between(frames, 0, 1.75));
        assertThat(between(frames, 1.82, 2)).isNotEmpty().allMatch(frame -> frame.weight() == 0);
        List<VoiceActivity.Event> events = listen(sound, 400);
        assertThat(events).hasSize(2);
        assertThat(((VoiceActivity.Ended) events.getLast()).sound().seconds()).isBetween(1.8, 2.1);
    }

    private static List<VoiceActivity.Event> listen(Sound sound, int silenceMillis) {
        return new VoiceActivity(sound.rate(), Duration.ofMillis(silenceMillis), Duration.ofMinutes(1))
                .push(sound.then(Sound.silence(2, sound.rate())));
    }
}
