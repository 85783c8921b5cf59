package dev.maquette.kit.optimize;

import dev.maquette.kit.model.Animation;
import dev.maquette.kit.model.Channel;
import dev.maquette.kit.model.Document;
import java.util.stream.IntStream;
import org.joml.Quaternionf;

/** Drops the keys of a step or linear channel that its other keys give back. Clips keep their channels and lengths. */
final class Resample {
    // Bounds the work for a key, which would otherwise grow with the length of a smooth stretch.
    private static final int LONGEST_GAP = 64;
    // What times of its own cost a channel that shared them: an accessor's JSON.
    private static final int ACCESSOR_BYTES = 120;

    private final Channel channel;
    private final float[] times;
    private final float[] values;
    private final int width;
    private final float tolerance;

    private Resample(Channel channel, float relativeTolerance) {
        this.channel = channel;
        this.times = channel.input.floats();
        this.values = channel.output.floats();
        this.width = values.length / times.length;
        this.tolerance = relativeTolerance * channel.output.largest();
    }

    /** The tolerance is a share of a channel's largest value, as its units are unknown. */
    static void apply(Document document, float tolerance) {
        for (Animation clip : document.animations) {
            for (Channel channel : clip.channels) {
                if (channel.interpolation != Channel.Interpolation.CUBICSPLINE && channel.input.count() > 2) {
                    new Resample(channel, tolerance).thin();
                }
            }
        }
        Deduplicate.shareAccessors(document);
    }

    private void thin() {
        int last = times.length - 1;
        boolean constant = IntStream.rangeClosed(1, last).allMatch(key -> near(key, values));
        int[] keys = constant ? new int[] {0, last} : neededKeys();
        if (!constant
                && (times.length - keys.length) * width * Short.BYTES < ACCESSOR_BYTES + keys.length * Float.BYTES) {
            return;
        }
        int elements = channel.output.count() / times.length;
        channel.input = channel.input.select(keys);
        channel.output = channel.output.select(IntStream.of(constant ? new int[2] : keys)
                .flatMap(key -> IntStream.range(key * elements, (key + 1) * elements))
                .toArray());
    }

    private int[] neededKeys() {
        IntStream.Builder keys = IntStream.builder().add(0);
        int from = 0;
        for (int to = 2; to < times.length; to++) {
            if (to - from > LONGEST_GAP || !bridges(from, to)) {
                from = to - 1;
                keys.add(from);
            }
        }
        return keys.add(times.length - 1).build().toArray();
    }

    private boolean bridges(int from, int to) {
        float[] between = new float[width];
        for (int key = from + 1; key < to; key++) {
            boolean held = channel.interpolation == Channel.Interpolation.STEP;
            float share = held ? 0 : (times[key] - times[from]) / (times[to] - times[from]);
            if (channel.path == Channel.Path.ROTATION) {
                Quaternionf turn = rotation(from).slerp(rotation(to), share);
                float sign = Math.signum(turn.dot(rotation(key)));
                between = new float[] {turn.x * sign, turn.y * sign, turn.z * sign, turn.w * sign};
            } else {
                for (int i = 0; i < width; i++) {
                    between[i] = values[from * width + i] * (1 - share) + values[to * width + i] * share;
                }
            }
            if (!near(key, between)) {
                return false;
            }
        }
        return true;
    }

    private Quaternionf rotation(int key) {
        return new Quaternionf(values[4 * key], values[4 * key + 1], values[4 * key + 2], values[4 * key + 3]);
    }

    /** Whether a key's value is within the tolerance of the first value in {@code other}. */
    private boolean near(int key, float[] other) {
        for (int i = 0; i < width; i++) {
            if (Math.abs(values[key * width + i] - other[i]) > tolerance) {
                return false;
            }
        }
        return true;
    }
}
