package dev.maquette.sound;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Follows the level of steady noise: the quietest moment of the last two seconds, as speech always dips. */
final class Background {
    private static final int FRAMES_A_SPAN = 20;

    private final float[] quietest = new float[5];
    private int frames;

    void hear(double level) {
        if (frames == 0) {
            Arrays.fill(quietest, (float) level);
        }
        int span = frames / FRAMES_A_SPAN % quietest.length;
        quietest[span] = (float) (frames % FRAMES_A_SPAN == 0 ? level : Math.min(level, quietest[span]));
        frames++;
    }

    boolean isKnown() {
        return frames > 0;
    }

    /** Gives the level in decibels; full scale until something is heard. */
    double level() {
        float level = 0;
        for (float span : quietest) {
            level = Math.min(level, span);
        }
        return level;
    }

    void save(ByteBuffer state) {
        state.putInt(frames);
        for (float span : quietest) {
            state.putFloat(span);
        }
    }

    void restore(ByteBuffer state) {
        frames = state.getInt();
        for (int i = 0; i < quietest.length; i++) {
            quietest[i] = state.getFloat();
        }
    }
}
