package dev.maquette.kit.optimize;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Channel;
import dev.maquette.kit.model.ComponentType;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Primitive;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Stores directions, weights, colours and rotations as small integers. Lengths stay floats, rounded to a grid that
 * meshopt packs as tightly as integers: integer positions would need a scale in nodes and bind matrices, which changes
 * what VRM colliders, outline widths and attached accessories mean.
 */
final class Quantize {
    private static final int POSITION_BITS = 14;
    private static final int UV_BITS = 12;
    private static final int KEY_BITS = 13;

    private final int extraBits;

    Quantize(int extraBits) {
        this.extraBits = extraBits;
    }

    void apply(Document document) {
        Map<Accessor, Accessor> done = new HashMap<>();
        for (var mesh : document.meshes) {
            // One grid for a mesh keeps the seams between its primitives closed.
            float extent = (float) mesh.primitives.stream()
                    .filter(primitive -> primitive.vertexCount() > 0)
                    .map(primitive -> primitive.attributes.get("POSITION"))
                    .distinct()
                    .mapToDouble(Quantize::extent)
                    .max()
                    .orElse(0);
            float cell = cell(extent, POSITION_BITS);
            mesh.primitives.forEach(primitive -> vertices(primitive, cell, done));
        }
        for (var clip : document.animations) {
            for (Channel channel : clip.channels) {
                channel.output = done.computeIfAbsent(channel.output, output -> keys(channel));
            }
        }
        Deduplicate.shareAccessors(document);
    }

    private void vertices(Primitive primitive, float cell, Map<Accessor, Accessor> done) {
        ComponentType direction = extraBits == 0 ? ComponentType.BYTE : ComponentType.SHORT;
        ComponentType fraction = extraBits == 0 ? ComponentType.UNSIGNED_BYTE : ComponentType.UNSIGNED_SHORT;
        boolean fourWeights = !primitive.attributes.containsKey("WEIGHTS_1");
        primitive.attributes.replaceAll((name, attribute) ->
                done.computeIfAbsent(attribute, data -> switch (name.replaceAll("_\\d+$", "")) {
                    case "POSITION" -> snapped(data, cell);
                    case "NORMAL", "TANGENT" -> normalized(data, direction, 0);
                    case "TEXCOORD" -> coordinates(data);
                    // Colours are linear, so dark ones need more than eight bits.
                    case "COLOR" -> normalized(data, ComponentType.UNSIGNED_SHORT, 4);
                    case "WEIGHTS" -> fourWeights ? weights(data, fraction) : data;
                    case "JOINTS" -> joints(data);
                    default -> data;
                }));
        clearUnweightedJoints(primitive);
        for (Map<String, Accessor> target : primitive.targets) {
            target.replaceAll((name, displacements) -> done.computeIfAbsent(
                    displacements,
                    data -> sparsely(data, values -> switch (name) {
                        case "POSITION" -> snapped(values, cell);
                        case "NORMAL", "TANGENT" -> snapped(values, cell(1, 6));
                        default -> values;
                    })));
        }
    }

    private Accessor keys(Channel channel) {
        Accessor output = channel.output;
        if (channel.interpolation == Channel.Interpolation.CUBICSPLINE) {
            return output;
        }
        return switch (channel.path) {
            case ROTATION -> normalized(output, ComponentType.SHORT, 0);
            case TRANSLATION, SCALE, WEIGHTS -> snapped(output, cell(output.largest(), KEY_BITS));
            case POINTER -> output;
        };
    }

    private Accessor coordinates(Accessor data) {
        float[] values = data.floats();
        boolean inside = true;
        for (float value : values) {
            inside &= value >= 0 && value <= 1;
        }
        return inside
                ? normalized(data, ComponentType.UNSIGNED_SHORT, 16 - UV_BITS - extraBits)
                : snapped(data, cell(1, UV_BITS));
    }

    /** The power of two that cuts a length into at least 2^(bits - 1) and at most 2^bits parts. */
    private float cell(float length, int bits) {
        return Math.scalb(1f, Math.getExponent(Math.max(length, 1e-20f)) + 1 - bits - extraBits);
    }

    private static Accessor snapped(Accessor data, float cell) {
        if (data.componentType() != ComponentType.FLOAT) {
            return data;
        }
        float[] values = data.floats();
        for (int i = 0; i < values.length; i++) {
            // Adding zero turns a negative zero into a plain one.
            values[i] = (float) Math.rint(values[i] / cell) * cell + 0f;
        }
        return Accessor.ofFloats(data.type(), values);
    }

    /** Leaves the lowest {@code idleBits} bits zero, but for the value 1. */
    private static Accessor normalized(Accessor data, ComponentType type, int idleBits) {
        if (data.componentType().bytes <= type.bytes) {
            return data;
        }
        float[] values = data.floats();
        int[] stored = new int[values.length];
        int least = type == ComponentType.BYTE || type == ComponentType.SHORT ? (int) -type.one : 0;
        Arrays.setAll(
                stored,
                i -> Math.clamp(
                        (long) Math.round(values[i] * type.one / (1 << idleBits)) << idleBits, least, (int) type.one));
        return Accessor.ofInts(data.type(), type, true, stored);
    }

    // The stored weights must add up to exactly one; the largest takes the rounding error.
    private static Accessor weights(Accessor data, ComponentType type) {
        Accessor rounded = normalized(data, type, 0);
        int[] stored = rounded.ints();
        for (int at = 0; at < stored.length; at += 4) {
            int largest = at;
            int sum = 0;
            for (int i = at; i < at + 4; i++) {
                sum += stored[i];
                largest = stored[i] > stored[largest] ? i : largest;
            }
            stored[largest] += sum == 0 ? 0 : (int) rounded.componentType().one - sum;
        }
        return Accessor.ofInts(data.type(), rounded.componentType(), true, stored);
    }

    private static Accessor joints(Accessor data) {
        int[] joints = data.ints();
        boolean small = Arrays.stream(joints).allMatch(joint -> joint < 256);
        return small ? Accessor.ofInts(data.type(), ComponentType.UNSIGNED_BYTE, false, joints) : data;
    }

    // Rounding takes some weights to zero, and glTF wants joint 0 beside a zero weight.
    private static void clearUnweightedJoints(Primitive primitive) {
        Accessor weights = primitive.attributes.get("WEIGHTS_0");
        if (weights != null) {
            primitive.attributes.computeIfPresent("JOINTS_0", (name, data) -> {
                int[] joints = data.ints();
                float[] shares = weights.floats();
                Arrays.setAll(joints, i -> shares[i] == 0 ? 0 : joints[i]);
                return Accessor.ofInts(data.type(), data.componentType(), false, joints);
            });
        }
    }

    private static Accessor sparsely(Accessor data, UnaryOperator<Accessor> change) {
        Accessor.Sparse moved = data.sparse();
        Accessor.Sparse left = change.apply(moved.values()).sparse();
        return Accessor.ofSparse(
                data.count(),
                Arrays.stream(left.indices()).map(i -> moved.indices()[i]).toArray(),
                left.values());
    }

    private static float extent(Accessor positions) {
        float[] values = positions.floats();
        float[] least = Arrays.copyOf(values, 3);
        float[] most = least.clone();
        for (int i = 0; i < values.length; i++) {
            least[i % 3] = Math.min(least[i % 3], values[i]);
            most[i % 3] = Math.max(most[i % 3], values[i]);
        }
        return Math.max(most[0] - least[0], Math.max(most[1] - least[1], most[2] - least[2]));
    }
}
