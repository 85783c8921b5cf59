package dev.maquette.kit.optimize;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Primitive;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.lwjgl.util.meshoptimizer.MeshOptimizer;

/**
 * Removes triangles by collapsing edges onto existing vertices, so each vertex that is left has its own weights and
 * morphs. A collapse costs more where it would blur normals, colours, the change from bone to bone, or a morph.
 */
final class Simplify {
    private static final int NORMAL = 0;
    private static final int COLOR = 3;
    private static final int BONES = 6;
    private static final int MORPHS = 9;
    private static final int UV = 12;
    private static final float[] COSTS = {.15f, .15f, .15f, .5f, .5f, .5f, .3f, .3f, .3f, 8, 8, 8, 2, 2};
    private static final int WIDTH = COSTS.length;
    // Smaller primitives are eyes, buttons and the like: little to win and much to lose.
    private static final int FEWEST_TRIANGLES = 64;

    private Simplify() {}

    /** {@code error} is the most that the surface may move, as a share of a mesh's extent. */
    static void apply(Document document, double share, float error) {
        for (VertexSet vertices : VertexSet.of(document)) {
            if (vertices.onlyTriangles()) {
                simplify(vertices, share, error);
            }
        }
    }

    private static void simplify(VertexSet vertices, double share, float error) {
        int count = vertices.count();
        List<int[]> simplified = new ArrayList<>();
        try (NativeArrays memory = new NativeArrays()) {
            FloatBuffer positions =
                    memory.of(Objects.requireNonNull(vertices.attributes().get("POSITION"))
                            .floats());
            float extent = MeshOptimizer.meshopt_simplifyScale(positions, count, 12);
            FloatBuffer traits = memory.of(traits(vertices, extent));
            FloatBuffer costs = memory.of(COSTS);
            for (Primitive primitive : vertices.primitives()) {
                int[] triangles = primitive.triangles();
                IntBuffer result = memory.of(triangles);
                int target = 3 * Math.max(FEWEST_TRIANGLES, (int) (primitive.triangleCount() * share));
                // An open border may be a seam with another primitive, and would tear.
                long kept = target >= triangles.length
                        ? 0
                        : MeshOptimizer.meshopt_simplifyWithAttributes(
                                result,
                                memory.of(triangles),
                                positions,
                                count,
                                12,
                                traits,
                                4L * WIDTH,
                                costs,
                                null,
                                target,
                                error,
                                MeshOptimizer.meshopt_SimplifyLockBorder,
                                null);
                simplified.add(
                        kept == 0 ? triangles : Weld.inCacheOrder(primitive, NativeArrays.read(result, kept), count));
            }
        }
        vertices.setTriangles(simplified);
    }

    private static float[] traits(VertexSet vertices, float extent) {
        float[] traits = new float[vertices.count() * WIDTH];
        copy(vertices.attributes().get("NORMAL"), traits, NORMAL, 3);
        copy(vertices.attributes().get("COLOR_0"), traits, COLOR, 3);
        copy(vertices.attributes().get("TEXCOORD_0"), traits, UV, 2);
        addBones(vertices.primitives().getFirst(), traits);
        // Three numbers stand for any number of morphs: their sum under random signs rarely hides one.
        Random signs = new Random(1);
        for (Map<String, Accessor> target : vertices.targets()) {
            Accessor displacements = target.get("POSITION");
            if (displacements != null && extent > 0) {
                Accessor.Sparse moved = displacements.sparse();
                float[] values = moved.values().floats();
                float scale = signs.nextFloat(0.5f, 1) * (signs.nextBoolean() ? 1 : -1) / extent;
                for (int i = 0; i < values.length; i++) {
                    traits[moved.indices()[i / 3] * WIDTH + MORPHS + i % 3] += values[i] * scale;
                }
            }
        }
        return traits;
    }

    // Each joint is a random point in a cube, and a vertex lies at the weighted mean of its joints.
    private static void addBones(Primitive primitive, float[] traits) {
        Map<String, Accessor> attributes = primitive.attributes;
        for (int set = 0, count = primitive.weightSets(); set < count; set++) {
            int[] joints =
                    Objects.requireNonNull(attributes.get("JOINTS_" + set)).ints();
            float[] weights =
                    Objects.requireNonNull(attributes.get("WEIGHTS_" + set)).floats();
            double[] points = new Random(1)
                    .doubles(3L * (Arrays.stream(joints).max().orElse(0) + 1))
                    .toArray();
            for (int i = 0; i < joints.length; i++) {
                for (int axis = 0; axis < 3; axis++) {
                    traits[i / 4 * WIDTH + BONES + axis] += weights[i] * (float) points[3 * joints[i] + axis];
                }
            }
        }
    }

    private static void copy(@Nullable Accessor attribute, float[] traits, int offset, int components) {
        if (attribute != null) {
            float[] values = attribute.floats();
            for (int vertex = 0; vertex < attribute.count(); vertex++) {
                System.arraycopy(values, vertex * attribute.components(), traits, vertex * WIDTH + offset, components);
            }
        }
    }
}
