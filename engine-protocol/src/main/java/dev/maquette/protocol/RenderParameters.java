package dev.maquette.protocol;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A checked request for a picture. Requests that differ only in spelling are equal and share one {@link #canonical()}
 * form. The factories throw {@link InvalidParameterException}.
 */
public final class RenderParameters {
    /** Every parameter, in the order of the documentation. */
    public static final List<Parameter> TABLE = RenderTable.ALL;

    /** The limit on width times height times frames. */
    static final long MOST_PIXELS = 500_000_000L;

    /** The limit on a sprite sheet's area, since it is one picture. */
    static final long MOST_SHEET_PIXELS = 2L * 4096 * 4096;

    private static final int LONGEST_SHEET_SIDE = 32_768;
    private static final long LARGEST_QUICK_STILL = 2048L * 2048;
    private static final double TURN_SECONDS = 3;
    private static final ParameterTable PARSER = new ParameterTable(TABLE);

    /** How much of the subject is shown. */
    public enum Framing {
        FULL,
        UPPER,
        PORTRAIT,
        HEAD
    }

    /** The light that surrounds the subject. */
    public enum Environment {
        STUDIO,
        OUTDOOR,
        SUNSET,
        NONE
    }

    /** What a surface shows. */
    public enum Shading {
        LIT,
        ALBEDO,
        NORMALS,
        WIREFRAME,
        WEIGHTS,
        SKELETON
    }

    private final Map<String, String> values;

    private RenderParameters(Map<String, String> values) {
        this.values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** Reads a query string's or a command line's values, by their snake_case names. */
    public static RenderParameters parse(Map<String, String> given) {
        Map<String, String> spelled = new HashMap<>(given);
        spelled.computeIfPresent("format", (name, format) -> format.equalsIgnoreCase("jpeg") ? "jpg" : format);
        Map<String, String> values = PARSER.check(spelled);
        refuseTogether(values, "size", "width");
        refuseTogether(values, "size", "height");
        refuseTogether(values, "clip", "animation");
        String size = values.remove("size");
        if (size != null) {
            values.put("width", size);
            values.put("height", size);
        }
        if (values.containsKey("clip") || values.containsKey("animation")) {
            values.remove("pose");
        }
        values.computeIfPresent(
                "pose", (name, pose) -> pose.toLowerCase(Locale.ROOT).replace('_', '-'));
        values.entrySet()
                .removeIf(entry ->
                        entry.getValue().isEmpty() || entry.getValue().equals(PARSER.fallback(entry.getKey())));
        RenderParameters parameters = new RenderParameters(values);
        parameters.checkAgreement();
        if (!parameters.lastsAsLongAsClip()) {
            parameters.checkLimits(parameters.timeline(0).frames());
        }
        return parameters;
    }

    /** Reads a JSON object whose values are strings, numbers, booleans, or lists for points and accessories. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static RenderParameters fromJson(JsonNode json) {
        return parse(ParameterTable.texts(json, "parameters"));
    }

    /** What differs from the defaults, in canonical spelling; {@link #parse} reads it back. */
    @JsonValue
    public Map<String, String> toMap() {
        return values;
    }

    /** One line that is the same for equal requests, for cache keys. */
    public String canonical() {
        return Wire.JSON.writeValueAsString(values);
    }

    /** A copy with one parameter set. */
    public RenderParameters with(String name, String value) {
        Map<String, String> changed = new HashMap<>(values);
        if (name.equals("size")) {
            changed.keySet().removeAll(Set.of("width", "height"));
        }
        changed.put(name, value);
        return parse(changed);
    }

    /** Takes from an avatar's saved appearance whatever this request does not set. A list replaces a list whole. */
    public RenderParameters over(Appearance saved) {
        Map<String, String> merged = ParameterTable.texts(saved.toJson(), "appearance");
        merged.putAll(values);
        RenderTable.APPEARANCE.forEach(
                row -> merged.remove(row.name(), row.name().equals("accessories") ? "[]" : "none"));
        return parse(merged);
    }

    public Format format() {
        return word("format", Format.class);
    }

    /** Of one frame. */
    public int width() {
        return (int) number("width");
    }

    /** Of one frame. */
    public int height() {
        return (int) number("height");
    }

    public int quality() {
        return (int) number("quality");
    }

    public Framing framing() {
        return word("framing", Framing.class);
    }

    public Optional<Double> yaw() {
        return given("yaw").map(Double::valueOf);
    }

    public Optional<Double> pitch() {
        return given("pitch").map(Double::valueOf);
    }

    public double zoom() {
        return number("zoom");
    }

    public Optional<Triple> cameraPosition() {
        return given("camera_position").map(Triple::parse);
    }

    public Optional<Triple> cameraTarget() {
        return given("camera_target").map(Triple::parse);
    }

    public double fov() {
        return number("fov");
    }

    public Optional<String> pose() {
        return given("pose");
    }

    public Optional<String> clip() {
        return given("clip");
    }

    /** A built-in clip's name, or whatever names the file that comes with the task. */
    public Optional<String> animation() {
        return given("animation");
    }

    public double time() {
        return number("time");
    }

    Optional<Double> fps() {
        return given("fps").map(Double::valueOf);
    }

    Optional<Double> duration() {
        return given("duration").map(Double::valueOf);
    }

    public Map<String, Double> expression() {
        return Expressions.parse(given("expression").orElse(""));
    }

    public Optional<EyeTarget> lookAt() {
        return given("look_at")
                .map(Triple::numbers)
                .map(angles ->
                        angles.length == 2 ? new EyeTarget.Angles(angles[0], angles[1]) : new EyeTarget.AtCamera());
    }

    public CssColor background() {
        return CssColor.parse(text("background"));
    }

    public Environment environment() {
        return word("environment", Environment.class);
    }

    public double exposure() {
        return number("exposure");
    }

    public boolean shadow() {
        return Boolean.parseBoolean(text("shadow"));
    }

    public Shading shading() {
        return word("shading", Shading.class);
    }

    public boolean physics() {
        return Boolean.parseBoolean(text("physics"));
    }

    public Appearance appearance() {
        return Appearance.of(values);
    }

    public boolean turntable() {
        return given("turntable")
                .map(Boolean::parseBoolean)
                .orElse(alwaysPlays() && !hasAny("clip", "animation", "frames", "duration"));
    }

    /** Whether there may be more than one frame. */
    public boolean moves() {
        return !given("frames").equals(Optional.of("1"))
                && (turntable()
                        || hasAny("frames", "fps", "duration", "columns")
                        || (alwaysPlays() && hasAny("clip", "animation")));
    }

    /** Whether this belongs with the long jobs rather than with the stills that somebody waits for. */
    public boolean isLong() {
        return moves() || cost() > LARGEST_QUICK_STILL;
    }

    /** Pixels times frames. A clip of unknown length counts as one turn; the reply gives the true count. */
    public long cost() {
        return (long) width() * height() * Math.min(timeline(0).frames(), mostFrames());
    }

    /** The most frames of this size and format that the limits allow. */
    public int mostFrames() {
        long pixels = format().tilesFrames() ? MOST_SHEET_PIXELS : MOST_PIXELS;
        return (int) Math.min(Timeline.MOST_FRAMES, pixels / ((long) width() * height()));
    }

    /** Whether the number of frames depends on the length of a clip, which only the engine knows. */
    public boolean lastsAsLongAsClip() {
        return moves() && hasAny("clip", "animation") && !hasAny("frames", "duration");
    }

    /** The frames to draw, given the length of the clip that plays, or 0 when none does. */
    public Timeline timeline(double clipSeconds) {
        if (!moves()) {
            return Timeline.STILL;
        }
        Optional<Integer> frames = given("frames").map(Integer::valueOf);
        Optional<Double> fps = fps();
        double natural = clipSeconds > 0 ? Math.min(clipSeconds, Timeline.MOST_SECONDS) : TURN_SECONDS;
        if (clipSeconds > 0 && turntable() && frames.isEmpty()) {
            // A short clip repeats a whole number of times, so that the turn is not dizzying and both loops close.
            natural *= Math.max(1, Math.round(TURN_SECONDS / natural));
        }
        double seconds = duration().orElse(frames.isPresent() && fps.isPresent() ? frames.get() / fps.get() : natural);
        double rate = fps.orElse(format().tilesFrames() ? 12.0 : 24.0);
        return new Timeline(frames.orElse((int) Math.max(1, Math.round(seconds * rate))), seconds);
    }

    /** How many frames lie in each row of a sprite sheet. */
    public int columns(int frames) {
        return given("columns").map(Integer::valueOf).orElse((int) Math.ceil(Math.sqrt(frames)));
    }

    /** Refuses a number of frames that is past a limit. */
    public void checkLimits(int frames) {
        if (frames > mostFrames()) {
            throw new InvalidParameterException(
                    "frames",
                    String.format(
                            Locale.ROOT,
                            "%d frames of %d x %d are too many: the limit for %s at this size is %d. Lower frames, fps, duration or size.",
                            frames,
                            width(),
                            height(),
                            format().tilesFrames() ? "a sprite sheet" : format().extension(),
                            mostFrames()));
        }
        long across = (long) columns(frames) * width();
        long down = (long) Math.ceilDiv(frames, columns(frames)) * height();
        if (format().tilesFrames()
                && (Math.max(across, down) > LONGEST_SHEET_SIDE || across * down > MOST_SHEET_PIXELS * 5 / 4)) {
            throw new InvalidParameterException(
                    "columns",
                    String.format(
                            Locale.ROOT,
                            "A sprite sheet of %d x %d is too large: the limits are %d pixels a side and %d in all. Change columns or lower size.",
                            across,
                            down,
                            LONGEST_SHEET_SIDE,
                            MOST_SHEET_PIXELS));
        }
    }

    private void checkAgreement() {
        if (cameraPosition().isPresent() && cameraPosition().equals(cameraTarget())) {
            throw new InvalidParameterException("camera_target", "camera_target must differ from camera_position.");
        }
        if (hasAny("columns") && !format().tilesFrames()) {
            throw new InvalidParameterException(
                    "columns", "columns shapes a sprite sheet: leave it out, or ask for png or jpg.");
        }
        if (hasAny("frames")
                && hasAny("fps")
                && hasAny("duration")
                && Math.abs(number("fps") * number("duration") - number("frames")) > 1) {
            throw new InvalidParameterException("duration", "frames, fps and duration disagree: give two of them.");
        }
    }

    private static void refuseTogether(Map<String, String> values, String one, String other) {
        if (values.containsKey(one) && values.containsKey(other)) {
            throw new InvalidParameterException(
                    other, one + " and " + other + " cannot be combined: give one of them.");
        }
    }

    private boolean alwaysPlays() {
        return format() == Format.GIF || format() == Format.MP4;
    }

    private boolean hasAny(String... names) {
        return Arrays.stream(names).anyMatch(values::containsKey);
    }

    private Optional<String> given(String name) {
        return Optional.ofNullable(values.get(name));
    }

    private String text(String name) {
        return given(name).orElseGet(() -> Objects.requireNonNull(PARSER.fallback(name)));
    }

    private double number(String name) {
        return Double.parseDouble(text(name));
    }

    private <E extends Enum<E>> E word(String name, Class<E> type) {
        return Enum.valueOf(type, text(name).toUpperCase(Locale.ROOT));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RenderParameters that && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
