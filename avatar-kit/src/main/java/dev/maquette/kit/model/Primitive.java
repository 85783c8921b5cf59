package dev.maquette.kit.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Geometry with one material. Primitives may share accessors. */
public final class Primitive extends Property {
    /** How vertices are joined. */
    public enum Mode {
        POINTS(0),
        LINES(1),
        LINE_LOOP(2),
        LINE_STRIP(3),
        TRIANGLES(4),
        TRIANGLE_STRIP(5),
        TRIANGLE_FAN(6);

        /** The number that glTF and OpenGL use. */
        public final int code;

        Mode(int code) {
            this.code = code;
        }

        public boolean isTriangles() {
            return code >= 4;
        }
    }

    public Mode mode = Mode.TRIANGLES;

    /** By glTF name: POSITION, NORMAL, TEXCOORD_0, JOINTS_0 and so on. All have the same count. */
    public final Map<String, Accessor> attributes = new LinkedHashMap<>();

    public @Nullable Accessor indices;

    /** Morph targets: displacements by attribute name. They are often {@linkplain Accessor#sparse() sparse}. */
    public final List<Map<String, Accessor>> targets = new ArrayList<>();

    public @Nullable Material material;

    public int vertexCount() {
        Accessor positions = attributes.get("POSITION");
        return positions == null ? 0 : positions.count();
    }

    /** How many pairs of JOINTS_n and WEIGHTS_n there are, counting from 0 to the first gap. */
    public int weightSets() {
        int sets = 0;
        while (attributes.containsKey("JOINTS_" + sets) && attributes.containsKey("WEIGHTS_" + sets)) {
            sets++;
        }
        return sets;
    }

    /** The vertices in drawing order, whether or not the primitive is indexed. */
    public int[] elements() {
        return indices == null ? IntStream.range(0, vertexCount()).toArray() : indices.ints();
    }

    public int triangleCount() {
        int elements = indices == null ? vertexCount() : indices.count();
        return switch (mode) {
            case TRIANGLES -> elements / 3;
            case TRIANGLE_STRIP, TRIANGLE_FAN -> Math.max(0, elements - 2);
            default -> 0;
        };
    }

    /** Three vertex indices for each triangle, in any triangle mode; empty for points and lines. */
    public int[] triangles() {
        int[] elements = elements();
        int length = triangleCount() * 3;
        if (mode == Mode.TRIANGLES) {
            return length == elements.length ? elements : Arrays.copyOf(elements, length);
        }
        int[] list = new int[length];
        boolean fan = mode == Mode.TRIANGLE_FAN;
        for (int i = 0; i < length / 3; i++) {
            list[i * 3] = fan ? elements[i + 1] : elements[i];
            list[i * 3 + 1] = fan ? elements[i + 2] : elements[i + 1 + i % 2];
            list[i * 3 + 2] = fan ? elements[0] : elements[i + 2 - i % 2];
        }
        return list;
    }
}
