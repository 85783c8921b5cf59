package dev.maquette.protocol;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** The defaults and limits of a render with sound. Each method throws {@link InvalidParameterException}. */
public final class SpokenRender {
    public static final long MOST_BYTES = 25 << 20;

    private static final int FPS = 25;

    private SpokenRender() {}

    /** Reads the parameters of a video in which the avatar speaks: a portrait in MP4 unless they say otherwise. */
    public static RenderParameters parse(Map<String, String> given) {
        Map<String, String> values = new HashMap<>(given);
        if (!values.getOrDefault("format", "mp4").strip().equalsIgnoreCase("mp4")) {
            throw new InvalidParameterException("format", "format must be mp4, the only one with sound.");
        }
        for (String name : List.of("frames", "columns")) {
            if (values.containsKey(name)) {
                throw new InvalidParameterException(
                        name, name + " cannot be given with sound, which sets the length. Give fps or duration.");
            }
        }
        values.put("format", "mp4");
        values.putIfAbsent("turntable", "false");
        values.putIfAbsent("fps", Integer.toString(FPS));
        if (!values.containsKey("camera_position")) {
            values.putIfAbsent("framing", "portrait");
        }
        return RenderParameters.parse(values);
    }

    /** As {@link #parse}, from a JSON object. */
    public static RenderParameters fromJson(JsonNode json) {
        return parse(ParameterTable.texts(json, "parameters"));
    }

    /** Refuses a sound file that is empty or too large. */
    public static void checkSize(long bytes) {
        if (bytes == 0 || bytes > MOST_BYTES) {
            throw new InvalidParameterException(
                    "audio", bytes == 0 ? "audio is empty." : "audio is larger than 25 MiB. Shorten or compress it.");
        }
    }

    /** Gives the frames that cover a sound, or the {@code duration} if there is one. */
    public static Timeline timeline(RenderParameters parameters, double soundSeconds) {
        if (soundSeconds == 0) {
            throw new InvalidParameterException("audio", "audio holds no samples.");
        }
        double seconds = parameters.duration().orElse(soundSeconds);
        double fps = parameters.fps().orElse((double) FPS);
        // Codecs pad a sound of exactly a minute.
        if (seconds > Timeline.MOST_SECONDS + 0.1) {
            throw new InvalidParameterException(
                    "audio", "The sound is longer than 60 seconds. Shorten it, or give a duration to use its start.");
        }
        int frames = Math.max(1, (int) Math.ceil(Math.min(seconds, Timeline.MOST_SECONDS) * fps - 1e-6));
        if (frames > parameters.mostFrames()) {
            throw new InvalidParameterException(
                    "fps",
                    String.format(
                            Locale.ROOT,
                            "%.1f seconds take %d frames, and the limit at %d x %d is %d. Lower size or fps, or shorten the sound.",
                            seconds,
                            frames,
                            parameters.width(),
                            parameters.height(),
                            parameters.mostFrames()));
        }
        return new Timeline(frames, frames / fps);
    }
}
