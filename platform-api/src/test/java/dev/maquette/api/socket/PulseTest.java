package dev.maquette.api.socket;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PulseTest {
    /** The origin of nanoTime is arbitrary, so it may wrap around while a socket is open. */
    private static long at(int seconds) {
        return Long.MAX_VALUE - 40_000_000_000L + seconds * 1_000_000_000L;
    }

    private final Pulse pulse = new Pulse(at(0));

    @Test
    void aPeerThatAnswersItsPingsStays() {
        int[] pings = IntStream.iterate(8, second -> second < 140, second -> second + 8)
                .filter(second -> {
                    assertThat(pulse.hasStopped(at(second))).isFalse();
                    boolean due = pulse.takePing(at(second));
                    if (due) {
                        pulse.hear(at(second + 1));
                    }
                    return due;
                })
                .toArray();
        assertThat(pings).containsExactly(32, 64, 96, 128);
    }

    @Test
    void aSilentPeerIsGoneAfter75Seconds() {
        pulse.hear(at(10));
        assertThat(pulse.takePing(at(80))).isTrue();
        assertThat(pulse.hasStopped(at(85))).isFalse();
        assertThat(pulse.hasStopped(at(86))).isTrue();
    }
}
