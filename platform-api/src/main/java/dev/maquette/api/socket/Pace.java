package dev.maquette.api.socket;

import dev.maquette.domain.live.AudioChunk;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.time.Duration;

/** One socket's allowance of messages. A large one counts as several, and a small chunk of audio as a part of one. */
final class Pace {
    private static final int A_SECOND = 100;
    private static final int AT_ONCE = 300;
    private static final int BYTES_OF_ONE = 64 << 10;

    private double left = AT_ONCE;
    private long lastNanos = System.nanoTime();

    /** Counts a message as if it were audio, and refuses one that is too many. */
    void count(int size) {
        spend(shareOf(size) + Math.floorDiv(size, BYTES_OF_ONE));
    }

    /** Counts the rest of one that has turned out to be no audio. */
    void countWhole(int size) {
        spend(1 - shareOf(size));
    }

    private static double shareOf(int size) {
        return size < AudioChunk.SMALL_BYTES ? 1.0 / AudioChunk.SMALL_IN_ONE : 1;
    }

    private void spend(double messages) {
        long now = System.nanoTime();
        left = Math.min(AT_ONCE, left + (now - lastNanos) / 1e9 * A_SECOND);
        lastNanos = now;
        // Refused messages count too, or a flood would never end in a close.
        left -= left < 0 ? Math.max(1, messages) : messages;
        if (left < 0) {
            throw Refusal.retryLater(
                    ErrorCode.RATE_LIMITED,
                    "Too many messages: a socket takes " + A_SECOND + " a second and " + AT_ONCE
                            + " at once, where each 64 KiB counts as one more. This one was dropped.",
                    Duration.ofMillis((long) ((1 - left) * 1000 / A_SECOND)));
        }
    }

    /** Tells whether the peer has gone on through many refusals. */
    boolean isFlooded() {
        return left < -AT_ONCE;
    }
}
