package dev.maquette.kit.read;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Primitive;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Merges the vertices of a primitive that agree in every attribute and morph target. */
final class Weld {
    private Weld() {}

    /** Vertices are compared by a 64-bit hash, so that sparse targets need not be expanded. */
    static void apply(Primitive primitive) {
        long[] hashes = new long[primitive.vertexCount()];
        long stream = 0;
        for (Map<String, Accessor> attributes : Stream.concat(
                        Stream.of(primitive.attributes), primitive.targets.stream())
                .toList()) {
            for (Accessor accessor : attributes.values()) {
                mix(accessor.sparse(), ++stream, hashes);
            }
        }
        Map<Long, Integer> numbers = new HashMap<>();
        int[] elements = primitive.elements();
        int[] originals = new int[hashes.length];
        for (int i = 0; i < elements.length; i++) {
            int number = numbers.computeIfAbsent(hashes[elements[i]], hash -> numbers.size());
            originals[number] = elements[i];
            elements[i] = number;
        }
        int[] kept = Arrays.copyOf(originals, numbers.size());
        primitive.indices = Accessor.ofIndices(elements);
        primitive.attributes.replaceAll((name, accessor) -> accessor.select(kept));
        primitive.targets.forEach(target ->
                target.replaceAll((name, accessor) -> accessor.select(kept).toSparse()));
    }

    private static void mix(Accessor.Sparse sparse, long stream, long[] hashes) {
        float[] values = sparse.values().floats();
        int width = sparse.values().components();
        for (int i = 0; i < values.length; i++) {
            int vertex = sparse.indices()[i / width];
            // Adding zero makes a negative zero positive.
            long hash = (hashes[vertex] ^ (stream << 32) ^ Integer.toUnsignedLong(Float.floatToIntBits(values[i] + 0f)))
                    * 0x9E3779B97F4A7C15L;
            hashes[vertex] = hash ^ (hash >>> 29);
        }
    }
}
