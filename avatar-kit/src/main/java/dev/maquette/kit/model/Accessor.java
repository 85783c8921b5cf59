package dev.maquette.kit.model;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Typed elements, tightly packed and little-endian. The data never changes: to change it, make another accessor.
 * Every getter of values returns a fresh array, so call it once and keep the result.
 */
public final class Accessor extends Property {
    /** The shape of one element. Matrices are column-major and unpadded. */
    public enum Type {
        SCALAR(1),
        VEC2(2),
        VEC3(3),
        VEC4(4),
        MAT2(4),
        MAT3(9),
        MAT4(16);

        public final int components;

        Type(int components) {
            this.components = components;
        }
    }

    /** The elements that are not zero: their ascending positions, which must not be changed, and their values. */
    public record Sparse(int[] indices, Accessor values) {}

    private final Type type;
    private final ComponentType componentType;
    private final boolean normalized;
    private final int count;
    private final byte[] data;

    /** When present, data holds only these elements and all others are zero. */
    private final int @Nullable [] stored;

    private Accessor(
            Type type,
            ComponentType componentType,
            boolean normalized,
            int count,
            byte[] data,
            int @Nullable [] stored) {
        this.type = type;
        this.componentType = componentType;
        this.normalized = normalized;
        this.count = count;
        this.data = data;
        this.stored = stored;
    }

    /** Takes over packed little-endian elements. */
    public static Accessor ofBytes(Type type, ComponentType componentType, boolean normalized, byte[] data) {
        int size = type.components * componentType.bytes;
        if (data.length % size != 0) {
            throw new IllegalArgumentException(data.length + " bytes are no whole number of " + type + " elements");
        }
        return new Accessor(type, componentType, normalized, data.length / size, data, null);
    }

    public static Accessor ofFloats(Type type, float... values) {
        byte[] data = new byte[values.length * 4];
        view(data).asFloatBuffer().put(values);
        return ofBytes(type, ComponentType.FLOAT, false, data);
    }

    /** Stores the integers as they are, in the given component type. */
    public static Accessor ofInts(Type type, ComponentType componentType, boolean normalized, int... values) {
        byte[] data = new byte[values.length * componentType.bytes];
        ByteBuffer out = view(data);
        for (int value : values) {
            switch (componentType) {
                case BYTE, UNSIGNED_BYTE -> out.put((byte) value);
                case SHORT, UNSIGNED_SHORT -> out.putShort((short) value);
                case UNSIGNED_INT -> out.putInt(value);
                case FLOAT -> out.putFloat(value);
            }
        }
        return ofBytes(type, componentType, normalized, data);
    }

    /** Vertex indices, in 16 bits where they fit. */
    public static Accessor ofIndices(int... indices) {
        boolean small = Arrays.stream(indices).allMatch(index -> index < 0xFFFF);
        return ofInts(Type.SCALAR, small ? ComponentType.UNSIGNED_SHORT : ComponentType.UNSIGNED_INT, false, indices);
    }

    /** Makes {@code count} elements that are zero but for the given values, at strictly ascending positions. */
    public static Accessor ofSparse(int count, int[] indices, Accessor values) {
        if (indices.length != values.count) {
            throw new IllegalArgumentException(indices.length + " positions for " + values.count + " values");
        }
        return new Accessor(values.type, values.componentType, values.normalized, count, values.packed(), indices);
    }

    public Type type() {
        return type;
    }

    public ComponentType componentType() {
        return componentType;
    }

    public boolean normalized() {
        return normalized;
    }

    /** The number of elements. */
    public int count() {
        return count;
    }

    /** The numbers in one element. */
    public int components() {
        return type.components;
    }

    /** The bytes in one element. */
    public int elementSize() {
        return type.components * componentType.bytes;
    }

    /** All elements as stored, in a read-only little-endian view. */
    public ByteBuffer bytes() {
        return ByteBuffer.wrap(packed()).asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** All components; normalized integers are scaled to [0, 1] or [-1, 1]. */
    public float[] floats() {
        float[] values = new float[count * type.components];
        if (componentType == ComponentType.FLOAT) {
            view(packed()).asFloatBuffer().get(values);
            return values;
        }
        int[] raw = ints();
        for (int i = 0; i < values.length; i++) {
            float value = componentType == ComponentType.UNSIGNED_INT ? (float) Integer.toUnsignedLong(raw[i]) : raw[i];
            values[i] = normalized ? Math.max(value / componentType.one, -1) : value;
        }
        return values;
    }

    /** All components as the stored integers, with no scaling. */
    public int[] ints() {
        int[] values = new int[count * type.components];
        byte[] bytes = packed();
        switch (componentType) {
            case BYTE, UNSIGNED_BYTE -> {
                int mask = componentType == ComponentType.BYTE ? -1 : 0xFF;
                for (int i = 0; i < values.length; i++) {
                    values[i] = bytes[i] & mask;
                }
            }
            case SHORT, UNSIGNED_SHORT -> {
                int mask = componentType == ComponentType.SHORT ? -1 : 0xFFFF;
                for (int i = 0; i < values.length; i++) {
                    values[i] = ((bytes[2 * i] & 0xFF) | (bytes[2 * i + 1] << 8)) & mask;
                }
            }
            case UNSIGNED_INT -> view(bytes).asIntBuffer().get(values);
            case FLOAT -> {
                float[] floats = floats();
                Arrays.setAll(values, i -> (int) floats[i]);
            }
        }
        return values;
    }

    /** Whether only some elements are held, so that {@link #sparse()} costs nothing and {@link #floats()} expands. */
    public boolean isSparse() {
        return stored != null;
    }

    /** The elements that may differ from zero. The cheap way to read a morph target, however it is held. */
    public Sparse sparse() {
        if (stored != null) {
            return new Sparse(stored, ofBytes(type, componentType, normalized, data));
        }
        int[] found = new int[count];
        int n = 0;
        if (componentType == ComponentType.FLOAT) {
            // Compared as numbers, as exporters write many a negative zero.
            float[] values = floats();
            for (int i = 0; i < values.length; i++) {
                if (values[i] != 0) {
                    found[n++] = i / type.components;
                    i = (found[n - 1] + 1) * type.components - 1;
                }
            }
        } else {
            int size = elementSize();
            for (int i = 0; i < data.length; i++) {
                if (data[i] != 0) {
                    found[n++] = i / size;
                    i = (found[n - 1] + 1) * size - 1;
                }
            }
        }
        int[] indices = Arrays.copyOf(found, n);
        return new Sparse(indices, select(indices));
    }

    /** The same elements, of which only those that differ from zero are held. */
    public Accessor toSparse() {
        Sparse sparse = sparse();
        return ofSparse(count, sparse.indices(), sparse.values());
    }

    /** The largest magnitude of any component. */
    public float largest() {
        float largest = 0;
        for (float value : floats()) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    /** The elements at the given positions, in that order, stored in the same way and dense. */
    public Accessor select(int[] positions) {
        int size = elementSize();
        byte[] selected = new byte[positions.length * size];
        for (int i = 0; i < positions.length; i++) {
            int at = stored == null ? positions[i] : Arrays.binarySearch(stored, positions[i]);
            if (stored == null || at >= 0) {
                System.arraycopy(data, at * size, selected, i * size, size);
            }
        }
        return ofBytes(type, componentType, normalized, selected);
    }

    Accessor sharingData() {
        return new Accessor(type, componentType, normalized, count, data, stored);
    }

    private byte[] packed() {
        if (stored == null) {
            return data;
        }
        int size = elementSize();
        byte[] all = new byte[count * size];
        for (int i = 0; i < stored.length; i++) {
            System.arraycopy(data, i * size, all, stored[i] * size, size);
        }
        return all;
    }

    private static ByteBuffer view(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
