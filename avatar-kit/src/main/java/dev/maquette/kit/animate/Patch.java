package dev.maquette.kit.animate;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.model.Skin;
import dev.maquette.kit.rig.NodeTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.joml.Matrix4f;

/** The vertices of one node that share attributes, decoded once for skinning on the CPU. */
final class Patch {
    private final Node node;
    private final List<Primitive> primitives;
    /** The vertices that the primitives draw. Exporters often give all primitives of a mesh one large buffer. */
    private final int[] used;

    private final float[] positions;
    private final int[][] joints;
    private final float[][] weights;
    private final Matrix4f[] instances;
    private final Map<Integer, Shift> shifts = new ConcurrentHashMap<>();

    /** The vertices that a morph target moves, and by how much. */
    private static final class Shift {
        final int[] vertices;
        final float[] offsets;

        Shift(Accessor.Sparse sparse) {
            vertices = sparse.indices();
            offsets = sparse.values().floats();
        }
    }

    private Patch(Node node, List<Primitive> primitives) {
        this.node = node;
        this.primitives = primitives;
        Map<String, Accessor> attributes = primitives.getFirst().attributes;
        positions = Objects.requireNonNull(attributes.get("POSITION")).floats();
        BitSet drawn = new BitSet();
        for (Primitive primitive : primitives) {
            for (int vertex : primitive.elements()) {
                drawn.set(vertex);
            }
        }
        used = drawn.stream().toArray();
        int sets = node.skin == null ? 0 : primitives.getFirst().weightSets();
        joints = new int[sets][];
        weights = new float[sets][];
        Arrays.setAll(
                joints,
                set -> Objects.requireNonNull(attributes.get("JOINTS_" + set)).ints());
        Arrays.setAll(
                weights,
                set -> Objects.requireNonNull(attributes.get("WEIGHTS_" + set)).floats());
        instances = sets > 0 ? new Matrix4f[] {new Matrix4f()} : node.instanceMatrices();
    }

    static List<Patch> of(NodeTree tree) {
        List<Patch> patches = new ArrayList<>();
        for (Node node : tree.nodes()) {
            Map<List<Object>, List<Primitive>> groups = new LinkedHashMap<>();
            for (Primitive primitive : node.mesh == null ? List.<Primitive>of() : node.mesh.primitives) {
                if (primitive.vertexCount() > 0) {
                    groups.computeIfAbsent(List.of(primitive.attributes, primitive.targets), key -> new ArrayList<>())
                            .add(primitive);
                }
            }
            groups.values().forEach(group -> patches.add(new Patch(node, group)));
        }
        return patches;
    }

    /** The points that {@link #write} gives. */
    int count() {
        return used.length * instances.length;
    }

    /** Three points for each triangle of the first instance. */
    int[] triangles() {
        int[] points = new int[positions.length / 3];
        for (int point = 0; point < used.length; point++) {
            points[used[point]] = point;
        }
        int[] all =
                new int[primitives.stream().mapToInt(Primitive::triangleCount).sum() * 3];
        int at = 0;
        for (Primitive primitive : primitives) {
            for (int vertex : primitive.triangles()) {
                all[at++] = points[vertex];
            }
        }
        return all;
    }

    /** The node that moves a point most. */
    Node mover(int point) {
        Node best = node;
        float most = 0;
        int first = used[point % used.length] * 4;
        for (int set = 0; set < joints.length; set++) {
            for (int k = first; k < first + 4; k++) {
                if (weights[set][k] > most && node.skin != null) {
                    most = weights[set][k];
                    best = node.skin.joints.get(joints[set][k]);
                }
            }
        }
        return best;
    }

    /** Writes x, y and z in world space for each used vertex of each instance, starting at a point. */
    void write(Pose pose, Function<Skin, float[]> palettes, float[] out, int firstPoint) {
        float[] source = morphed(pose.morphWeights(node));
        int at = firstPoint * 3;
        if (joints.length > 0 && node.skin != null) {
            float[] palette = palettes.apply(node.skin);
            for (int vertex : used) {
                for (int set = 0; set < joints.length; set++) {
                    for (int k = vertex * 4; k < vertex * 4 + 4; k++) {
                        if (weights[set][k] != 0) {
                            add(palette, joints[set][k] * 16, weights[set][k], source, vertex * 3, out, at);
                        }
                    }
                }
                at += 3;
            }
            return;
        }
        float[] matrix = new float[16];
        for (Matrix4f instance : instances) {
            pose.world(node).mul(instance, new Matrix4f()).get(matrix);
            for (int vertex : used) {
                add(matrix, 0, 1, source, vertex * 3, out, at);
                at += 3;
            }
        }
    }

    private static void add(float[] m, int i, float weight, float[] source, int from, float[] out, int to) {
        float x = source[from];
        float y = source[from + 1];
        float z = source[from + 2];
        out[to] += weight * (m[i] * x + m[i + 4] * y + m[i + 8] * z + m[i + 12]);
        out[to + 1] += weight * (m[i + 1] * x + m[i + 5] * y + m[i + 9] * z + m[i + 13]);
        out[to + 2] += weight * (m[i + 2] * x + m[i + 6] * y + m[i + 10] * z + m[i + 14]);
    }

    @SuppressWarnings("ReferenceEquality") // The positions are copied at the first morph that is in use.
    private float[] morphed(float[] morphWeights) {
        List<Map<String, Accessor>> targets = primitives.getFirst().targets;
        float[] result = positions;
        for (int target = 0; target < targets.size(); target++) {
            Accessor displacement = targets.get(target).get("POSITION");
            if (morphWeights[target] == 0 || displacement == null) {
                continue;
            }
            result = result == positions ? positions.clone() : result;
            Shift shift = shifts.computeIfAbsent(target, key -> new Shift(displacement.sparse()));
            for (int i = 0; i < shift.offsets.length; i++) {
                result[shift.vertices[i / 3] * 3 + i % 3] += morphWeights[target] * shift.offsets[i];
            }
        }
        return result;
    }
}
