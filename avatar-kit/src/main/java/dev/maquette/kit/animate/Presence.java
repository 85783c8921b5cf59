package dev.maquette.kit.animate;

import static dev.maquette.kit.animate.BuiltInClips.hold;
import static dev.maquette.kit.animate.BuiltInClips.wave;

/** The small movements of someone who speaks in a held pose. No period divides another, so they never repeat. */
final class Presence {
    private static final double SECONDS_A_BLINK = 3.6;

    private Presence() {}

    /** Breathes, drifts and nods with the voice, while the eyes stay on the listener. */
    static void move(Posture posture, double seconds, Speaking speaking) {
        double nod = 5 * (speaking.stress(seconds) - 0.5 * speaking.stress(seconds - 0.3));
        double turn = 2.2 * wave(seconds, 6.7) + 0.9 * wave(seconds, 2.9);
        double breath = wave(seconds, 3.9);
        posture.torso(-0.7 * breath, 0.8 * wave(seconds, 9.1), 0.6 * wave(seconds, 7.7))
                .head(nod + 0.5 * breath, turn, 1.5 * wave(seconds, 5.3))
                .eyes(-turn, nod);
    }

    /** How far the eyes are shut. Blinks come unevenly, and never in the first frame, which stands for the video. */
    static float blink(double seconds) {
        double round = Math.floor(seconds / SECONDS_A_BLINK);
        double start = round * SECONDS_A_BLINK + 0.7 + 2 * ((round + 1) * 0.618 % 1);
        return (float) hold(seconds, start, start + 0.066, start + 0.11, start + 0.25);
    }
}
