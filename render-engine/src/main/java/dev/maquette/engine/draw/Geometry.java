package dev.maquette.engine.draw;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Primitive;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.joml.Vector2f;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;

/** A primitive, measured once so that any pose can be bounded without touching its vertices again. */
final class Geometry {
    /** Sets of four joints that fit the vertex attributes which every driver has. */
    static final int MOST_JOINT_SETS = 4;

    private static final int AREA_SAMPLES = 2048;

    final Primitive primitive;
    /** The least and the greatest corner of the vertices in use. */
    final float[] box = emptyBoxes(1);
    /** The joints that move any vertex. */
    final int[] joints;
    /** For each joint of the skin, the box of the vertices that it moves, in mesh space. */
    final float[] jointBoxes;
    /** The sets of JOINTS_n and WEIGHTS_n that hold any weight. */
    final int jointSets;
    /** Whether each vertex follows its first joint alone. */
    final boolean rigid;

    /** An estimate of its surface area in mesh space. */
    final double area;

    private final boolean[] used;
    private final Map<Integer, Float> uvSpans = new HashMap<>();

    Geometry(Primitive primitive) {
        this.primitive = primitive;
        used = new boolean[primitive.vertexCount()];
        int[] elements = primitive.triangleCount() > 0 ? primitive.triangles() : primitive.elements();
        for (int vertex : elements) {
            used[vertex] = true;
        }
        float[] positions = Objects.requireNonNull(attribute("POSITION")).floats();
        for (int vertex = 0; vertex < used.length; vertex++) {
            if (used[vertex]) {
                include(box, 0, positions, vertex);
            }
        }
        area = area(positions, elements, primitive.triangleCount());
        float[] boxes = {};
        int influences = 0;
        for (int set = 0, count = primitive.weightSets(); set < count; set++) {
            int[] indices = Objects.requireNonNull(attribute("JOINTS_" + set)).ints();
            float[] weights =
                    Objects.requireNonNull(attribute("WEIGHTS_" + set)).floats();
            for (int i = 0; i < weights.length; i++) {
                if (weights[i] > 0 && used[i / 4]) {
                    boxes = withRoom(boxes, indices[i]);
                    include(boxes, indices[i] * 6, positions, i / 4);
                    influences = Math.max(influences, set * 4 + i % 4 + 1);
                }
            }
        }
        jointBoxes = boxes;
        joints = IntStream.range(0, boxes.length / 6)
                .filter(joint -> jointBoxes[joint * 6] <= jointBoxes[joint * 6 + 3])
                .toArray();
        jointSets = Math.ceilDiv(influences, 4);
        rigid = influences == 1;
    }

    @Nullable
    Accessor attribute(String name) {
        return primitive.attributes.get(name);
    }

    /** The longer side of the rectangle of texture coordinates in use. */
    float uvSpan(int set) {
        return uvSpans.computeIfAbsent(set, this::measureUvSpan);
    }

    private float measureUvSpan(int set) {
        Accessor coordinates = attribute("TEXCOORD_" + set);
        if (coordinates == null) {
            return 0;
        }
        float[] uv = coordinates.floats();
        Vector2f min = new Vector2f(Float.POSITIVE_INFINITY);
        Vector2f max = new Vector2f(Float.NEGATIVE_INFINITY);
        Vector2f point = new Vector2f();
        for (int vertex = 0; vertex < used.length; vertex++) {
            if (used[vertex]) {
                min.min(point.set(uv[vertex * 2], uv[vertex * 2 + 1]));
                max.max(point);
            }
        }
        return Math.max(max.x - min.x, max.y - min.y);
    }

    private static double area(float[] positions, int[] corners, int triangles) {
        int step = triangles / AREA_SAMPLES + 1;
        Vector3f origin = new Vector3f();
        Vector3f one = new Vector3f();
        Vector3f other = new Vector3f();
        double doubled = 0;
        for (int at = 0; at < triangles * 3; at += step * 3) {
            vertex(positions, corners[at], origin);
            vertex(positions, corners[at + 1], one).sub(origin);
            doubled += vertex(positions, corners[at + 2], other)
                    .sub(origin)
                    .cross(one)
                    .length();
        }
        return doubled / 2 * step;
    }

    private static Vector3f vertex(float[] positions, int index, Vector3f into) {
        return into.set(positions[index * 3], positions[index * 3 + 1], positions[index * 3 + 2]);
    }

    private static float[] emptyBoxes(int count) {
        float[] boxes = new float[count * 6];
        for (int i = 0; i < boxes.length; i++) {
            boxes[i] = i % 6 < 3 ? Float.POSITIVE_INFINITY : Float.NEGATIVE_INFINITY;
        }
        return boxes;
    }

    private static float[] withRoom(float[] boxes, int joint) {
        if (joint * 6 < boxes.length) {
            return boxes;
        }
        float[] larger = emptyBoxes(joint * 2 + 1);
        System.arraycopy(boxes, 0, larger, 0, boxes.length);
        return larger;
    }

    private static void include(float[] boxes, int at, float[] positions, int vertex) {
        for (int axis = 0; axis < 3; axis++) {
            float value = positions[vertex * 3 + axis];
            if (value < boxes[at + axis]) {
                boxes[at + axis] = value;
            }
            if (value > boxes[at + 3 + axis]) {
                boxes[at + 3 + axis] = value;
            }
        }
    }
}
