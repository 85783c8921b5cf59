package dev.maquette.api.socket;

import java.time.Duration;

/** Knows when a socket is to be pinged, and when its peer is gone without a word. Times are of {@link System#nanoTime}. */
final class Pulse {
    private static final Duration PING_EVERY = Duration.ofSeconds(25);
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(75);

    private long pinged;
    private volatile long heard;

    Pulse(long opened) {
        pinged = opened;
        heard = opened;
    }

    void hear(long now) {
        heard = now;
    }

    boolean hasStopped(long now) {
        return now - heard > LONGEST_SILENCE.toNanos();
    }

    /** Tells whether a ping is due, and if so counts it as sent. */
    boolean takePing(long now) {
        boolean due = now - pinged > PING_EVERY.toNanos();
        pinged = due ? now : pinged;
        return due;
    }
}
