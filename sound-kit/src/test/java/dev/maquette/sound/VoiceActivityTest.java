package dev.maquette.sound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VoiceActivityTest {
    private static final int RATE = 16_000;
    private static final Sound WORD = Throat.aa(0.4, RATE);

    private static Sound pause(double seconds) {
        return Sound.silence(seconds, RATE);
    }

    private static VoiceActivity listener(int silenceMillis) {
        return new VoiceActivity(RATE, Duration.ofMillis(silenceMillis), Duration.ofSeconds(3));
    }

    @ParameterizedTest
    @CsvSource({"300, 0, 2", "700, 0, 1", "300, 600, 2", "700, 600, 1"})
    void anUtteranceEndsAfterTheChosenSilence(int silenceMillis, double noise, int utterances) {
        byte[] bytes = Throat.noisy(
                        pause(1).then(WORD).then(pause(0.5)).then(WORD).then(pause(1)), noise, 0.8)
                .pcm16();
        VoiceActivity listener = listener(silenceMillis);
        List<VoiceActivity.Event> events = new ArrayList<>();
        for (int at = 0; at < bytes.length; at += 333) {
            events.addAll(listener.push(Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + 333))));
        }
        assertThat(events).hasSize(2 * utterances);
        assertThat(((VoiceActivity.Started) events.getFirst()).time()).isCloseTo(1, within(0.05));
        VoiceActivity.Ended end = (VoiceActivity.Ended) events.getLast();
        assertThat(end.time()).isCloseTo(2.3, within(0.07));
        assertThat(end.sound().seconds()).isCloseTo(utterances == 1 ? 1.9 : 1, within(0.1));
        assertThat(end.sound().samples())
                .isEqualTo(((VoiceActivity.Ended)
                                listener(silenceMillis).push(bytes).getLast())
                        .sound()
                        .samples());
    }

    @Test
    void clicksAndAFanThatStartsAreNoSpeech() {
        Sound sound = pause(0.5);
        for (int click = 0; click < 8; click++) {
            sound = sound.then(Throat.noisy(pause(0.015), 9000, 0.7)).then(pause(0.11));
        }
        assertThat(listener(500).push(Throat.noisy(sound, 20, 0).then(Throat.noisy(pause(4), 2000, 0.95))))
                .isEmpty();
    }

    @Test
    void aHumIsLearntAndSpeechIsHeardOverIt() {
        Sound hum = Throat.vowel(4, RATE, 0.02, 100, 300);
        Sound sound = pause(2).then(WORD).then(pause(1.6));
        for (int i = 0; i < sound.samples().length; i++) {
            sound.samples()[i] += hum.samples()[i];
        }
        List<VoiceActivity.Event> events = listener(500).push(sound);
        assertThat(events).hasSize(2);
        assertThat(((VoiceActivity.Started) events.getFirst()).time()).isCloseTo(2, within(0.05));
    }

    @Test
    void speechThatOpensTheStreamIsHeard() {
        assertThat(listener(500).push(WORD.then(pause(0.7)))).hasSize(2);
    }

    @Test
    void endlessSpeechIsCutAndTheRestCanBeAskedFor() {
        Sound sound = pause(0.2);
        for (int word = 0; word < 8; word++) {
            sound = sound.then(pause(0.1)).then(WORD);
        }
        VoiceActivity listener = listener(500);
        List<VoiceActivity.Event> events = listener.push(sound);
        assertThat(events).hasSize(3);
        assertThat(((VoiceActivity.Ended) events.get(1)).sound().seconds()).isBetween(3.0, 3.5);
        assertThat(listener.finish()).isPresent();
        assertThat(listener.finish()).isEmpty();
    }
}
