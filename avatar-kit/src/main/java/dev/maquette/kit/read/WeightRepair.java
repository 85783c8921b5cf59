package dev.maquette.kit.read;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Primitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Makes each vertex's weights, over all its sets, finite, positive, on distinct joints of the skin, and sum to 1. */
final class WeightRepair {
    private enum Flaw {
        NOT_A_WEIGHT(
                "ACCESSOR_WEIGHTS_NEGATIVE",
                "WEIGHTS_0",
                "have weights that are negative or NaN, which were set to zero"),
        UNKNOWN_JOINT("ACCESSOR_JOINTS_INDEX_OOB", "JOINTS_0", "name a joint that the skin lacks, which was removed"),
        REPEATED_JOINT("ACCESSOR_JOINTS_INDEX_DUPLICATE", "JOINTS_0", "name a joint twice; its weights were added up"),
        WRONG_SUM(
                "ACCESSOR_WEIGHTS_NON_NORMALIZED",
                "WEIGHTS_0",
                "have weights that do not sum to 1, which were normalized"),
        UNWEIGHTED("UNWEIGHTED_VERTICES", "WEIGHTS_0", "have no weight at all; they now follow their first joint");

        final String code;
        final String attribute;
        final String text;

        Flaw(String code, String attribute, String text) {
            this.code = code;
            this.attribute = attribute;
            this.text = text;
        }
    }

    /** The Khronos validator's tolerance for each weight that is not zero. */
    private static final float TOLERANCE = 2e-7f;

    /** Joints and weights, set after set. */
    private record Binding(List<Accessor> sets, int jointCount) {}

    private final Report report;
    private final Budget budget;
    private final Map<Binding, List<Accessor>> mended = new HashMap<>();

    WeightRepair(Report report, Budget budget) {
        this.report = report;
        this.budget = budget;
    }

    /** Returns whether the primitive has weights. */
    boolean apply(Primitive primitive, int jointCount) {
        List<Accessor> sets = new ArrayList<>();
        Set<String> paired = new HashSet<>();
        for (int set = 0, count = primitive.weightSets(); set < count; set++) {
            for (String name : List.of("JOINTS_" + set, "WEIGHTS_" + set)) {
                sets.add(Objects.requireNonNull(primitive.attributes.get(name)));
                paired.add(name);
            }
        }
        if (primitive
                .attributes
                .keySet()
                .removeIf(name ->
                        (name.startsWith("JOINTS_") || name.startsWith("WEIGHTS_")) && !paired.contains(name))) {
            report.repaired(
                    "MESH_PRIMITIVE_JOINTS_WEIGHTS_MISMATCH",
                    primitive,
                    "/attributes",
                    "Joints without weights, or weights without joints, were removed.");
        }
        if (sets.isEmpty()) {
            return false;
        }
        List<Accessor> sound =
                mended.computeIfAbsent(new Binding(sets, jointCount), binding -> mend(binding, primitive));
        for (int i = 0; i < sound.size(); i++) {
            primitive.attributes.put((i % 2 == 0 ? "JOINTS_" : "WEIGHTS_") + i / 2, sound.get(i));
        }
        return true;
    }

    private List<Accessor> mend(Binding binding, Primitive primitive) {
        int sets = binding.sets().size() / 2;
        int vertices = primitive.vertexCount();
        budget.foresee(32L * sets * vertices);
        int[][] joints = new int[sets][];
        float[][] weights = new float[sets][];
        Arrays.setAll(joints, set -> budget.ints(binding.sets().get(set * 2)));
        Arrays.setAll(weights, set -> budget.floats(binding.sets().get(set * 2 + 1)));
        Map<Flaw, BitSet> flaws = new EnumMap<>(Flaw.class);
        for (int vertex = 0; vertex < vertices; vertex++) {
            clean(joints, weights, vertex, binding.jointCount(), flaws);
            normalize(weights, vertex, flaws);
        }
        if (flaws.isEmpty()) {
            return binding.sets();
        }
        flaws.forEach((flaw, affected) -> report.repaired(
                flaw.code,
                primitive,
                "/attributes/" + flaw.attribute,
                affected.cardinality() + " vertices " + flaw.text + "."));
        List<Accessor> sound = new ArrayList<>();
        for (int set = 0; set < sets; set++) {
            for (int i = 0; i < joints[set].length; i++) {
                joints[set][i] = weights[set][i] == 0 ? 0 : joints[set][i];
            }
            sound.add(budget.keep(Accessor.ofInts(
                    Accessor.Type.VEC4, binding.sets().get(set * 2).componentType(), false, joints[set])));
            sound.add(budget.keep(Accessor.ofFloats(Accessor.Type.VEC4, weights[set])));
        }
        return sound;
    }

    private static void clean(int[][] joints, float[][] weights, int vertex, int jointCount, Map<Flaw, BitSet> flaws) {
        int base = vertex * 4;
        for (int slot = 0; slot < joints.length * 4; slot++) {
            int[] setJoints = joints[slot >> 2];
            float[] setWeights = weights[slot >> 2];
            int at = base + (slot & 3);
            if (setJoints[at] >= jointCount) {
                setJoints[at] = 0;
                setWeights[at] = 0;
                note(flaws, Flaw.UNKNOWN_JOINT, vertex);
            } else if (!(setWeights[at] >= 0 && setWeights[at] < 1e30f)) {
                setWeights[at] = 0;
                note(flaws, Flaw.NOT_A_WEIGHT, vertex);
            }
            for (int earlier = 0; earlier < slot && setWeights[at] != 0; earlier++) {
                int other = base + (earlier & 3);
                if (joints[earlier >> 2][other] == setJoints[at] && weights[earlier >> 2][other] != 0) {
                    weights[earlier >> 2][other] += setWeights[at];
                    setWeights[at] = 0;
                    note(flaws, Flaw.REPEATED_JOINT, vertex);
                }
            }
        }
    }

    private static void normalize(float[][] weights, int vertex, Map<Flaw, BitSet> flaws) {
        double sum = 0;
        int used = 0;
        for (float[] set : weights) {
            for (int at = vertex * 4; at < vertex * 4 + 4; at++) {
                sum += set[at];
                used += set[at] == 0 ? 0 : 1;
            }
        }
        if (used == 0) {
            weights[0][vertex * 4] = 1;
            note(flaws, Flaw.UNWEIGHTED, vertex);
        } else if (Math.abs(sum - 1) > TOLERANCE * used) {
            for (float[] set : weights) {
                for (int at = vertex * 4; at < vertex * 4 + 4; at++) {
                    set[at] = (float) (set[at] / sum);
                }
            }
            note(flaws, Flaw.WRONG_SUM, vertex);
        }
    }

    private static void note(Map<Flaw, BitSet> flaws, Flaw flaw, int vertex) {
        flaws.computeIfAbsent(flaw, key -> new BitSet()).set(vertex);
    }
}
