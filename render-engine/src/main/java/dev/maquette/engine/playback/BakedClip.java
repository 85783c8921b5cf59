package dev.maquette.engine.playback;

import dev.maquette.kit.animate.BuiltInClips;
import dev.maquette.kit.animate.Repertoire;
import dev.maquette.kit.model.Node;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.joml.Vector3fc;

/**
 * A built-in clip or a pose as fitted to one body. Every series has keys at even steps over the duration, or one key.
 *
 * @param face floats by expression
 * @param eyes pairs of floats, in degrees
 */
record BakedClip(String name, float duration, List<Track> tracks, Map<String, Parcel.Span> face, Parcel.Span eyes) {
    private static final int KEYS_A_SECOND = 24;
    private static final float POSE_SECONDS = 2;
    private static final float STILL = 2e-4f;

    /** A {@code rotation} is stored as shorts, a {@code translation} or {@code scale} as floats. */
    record Track(int node, String path, Parcel.Span values) {}

    static BakedClip of(String name, Repertoire repertoire, List<Node> nodes, Parcel parcel) {
        float duration = BuiltInClips.duration(name);
        return of(name, duration, repertoire.keys(name, Math.round(duration * KEYS_A_SECOND)), nodes, parcel);
    }

    static BakedClip ofPose(String name, Repertoire repertoire, List<Node> nodes, Parcel parcel) {
        return of(name, POSE_SECONDS, List.of(repertoire.pose(name)), nodes, parcel);
    }

    private static BakedClip of(
            String name, float duration, List<Repertoire.Key> keys, List<Node> nodes, Parcel parcel) {
        List<Track> tracks = new ArrayList<>();
        for (int i = 0; i < nodes.size(); i++) {
            int at = i;
            Node node = nodes.get(i);
            int index = parcel.index(node);
            List<Repertoire.Local> locals =
                    keys.stream().map(key -> key.locals().get(at)).toList();
            moving(series(locals, local -> Parcel.numbers(local.rotation())), Parcel.numbers(node.rotation))
                    .ifPresent(values -> tracks.add(new Track(index, "rotation", parcel.shorts(values))));
            moving(series(locals, local -> numbers(local.translation())), numbers(node.translation))
                    .ifPresent(values -> tracks.add(new Track(index, "translation", parcel.floats(values))));
            moving(series(locals, local -> numbers(local.scale())), numbers(node.scale))
                    .ifPresent(values -> tracks.add(new Track(index, "scale", parcel.floats(values))));
        }
        Map<String, Parcel.Span> face = new TreeMap<>();
        keys.stream()
                .flatMap(key -> key.face().keySet().stream())
                .distinct()
                .sorted()
                .forEach(expression -> face.put(expression, parcel.floats(series(keys, key ->
                        new float[] {key.face().getOrDefault(expression, 0f)}))));
        Parcel.Span eyes = parcel.floats(
                series(keys, key -> new float[] {key.eyes().x(), key.eyes().y()}));
        return new BakedClip(name, duration, tracks, face, eyes);
    }

    static float[] numbers(Vector3fc vector) {
        return new float[] {vector.x(), vector.y(), vector.z()};
    }

    private static <T> float[] series(List<T> keys, Function<T, float[]> value) {
        FloatBuffer all = FloatBuffer.allocate(keys.size() * value.apply(keys.getFirst()).length);
        keys.forEach(key -> all.put(value.apply(key)));
        return all.array();
    }

    /** Leaves out a series that stays at the file's own value, and keeps one key of any other that stays still. */
    private static Optional<float[]> moving(float[] values, float[] rest) {
        if (stays(values, rest)) {
            return Optional.empty();
        }
        float[] first = Arrays.copyOf(values, rest.length);
        return Optional.of(stays(values, first) ? first : values);
    }

    private static boolean stays(float[] values, float[] key) {
        float size = 0;
        for (float value : key) {
            size = Math.max(size, Math.abs(value));
        }
        for (int i = 0; i < values.length; i++) {
            // Relative, because an armature's units may be anything from millimetres to hectometres.
            if (Math.abs(values[i] - key[i % key.length]) > STILL * size + 1e-7f) {
                return false;
            }
        }
        return true;
    }
}
