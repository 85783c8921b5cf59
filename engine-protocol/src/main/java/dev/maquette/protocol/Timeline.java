package dev.maquette.protocol;

/**
 * The frames of a render. Frame {@code i} shows the moment {@code i / frames} of the duration, so the last one stops a
 * step short of the first and a loop closes evenly.
 *
 * @param seconds the duration; 0 for a still
 */
public record Timeline(int frames, double seconds) {
    static final int MOST_FRAMES = 1800;
    public static final int MOST_SECONDS = 60;
    public static final Timeline STILL = new Timeline(1, 0);

    /** Seconds from the start to a frame. */
    public double at(int frame) {
        return seconds * frame / frames;
    }
}
