package dev.maquette.kit.read;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.ComponentType;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Finding;
import dev.maquette.kit.model.Limits;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.model.Skin;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.joml.Matrix4f;

/** Gives every skin distinct joints, a usable matrix for each, and weights that name them. */
final class SkinRepair {
    private final Document document;
    private final Report report;
    private final Budget budget;
    private final Map<Node, Integer> order = new HashMap<>();
    private final Map<Node, Integer> subtreeSizes = new HashMap<>();
    private Map<Node, Matrix4f> world = Map.of();

    SkinRepair(Document document, Report report, Budget budget) {
        this.document = document;
        this.report = report;
        this.budget = budget;
    }

    void apply() {
        document.skins.removeIf(skin -> skin.joints.isEmpty());
        numberNodes();
        for (Skin skin : document.skins) {
            mendSkeleton(skin);
            mendMatrices(skin);
        }
        document.skins.forEach(this::separateJoints);
        Map<Mesh, Integer> jointCounts = new HashMap<>();
        for (Node node : document.nodes) {
            if (node.mesh == null || (node.skin != null && node.skin.joints.isEmpty())) {
                node.skin = null;
            } else if (node.skin != null) {
                jointCounts.merge(node.mesh, node.skin.joints.size(), Math::min);
            }
        }
        WeightRepair weights = new WeightRepair(report, budget);
        Set<Mesh> skinned = new HashSet<>();
        for (Mesh mesh : document.meshes) {
            for (Primitive primitive : mesh.primitives) {
                if (weights.apply(primitive, jointCounts.getOrDefault(mesh, 1 << 16))) {
                    skinned.add(mesh);
                }
            }
        }
        for (Node node : document.nodes) {
            if (node.skin != null && !skinned.contains(node.mesh)) {
                node.skin = null;
                report.add(Finding.warning(
                        "NODE_SKIN_WITH_NON_SKINNED_MESH",
                        report.pointer(node, ""),
                        "The node " + Json.quote(node.name)
                                + " has a skin, but its mesh has no JOINTS_0 and WEIGHTS_0; it is shown unskinned.",
                        "Bind the mesh to the armature with weights, and export with skinning on."));
            }
        }
    }

    /** Depth-first numbers, in which a subtree is a range, make the ancestor test constant in time. */
    private void numberNodes() {
        List<Node> nodes = document.parentless().stream()
                .flatMap(root -> root.subtree().stream())
                .toList();
        nodes.forEach(node -> order.put(node, order.size()));
        for (Node node : nodes.reversed()) {
            subtreeSizes.put(
                    node,
                    1
                            + node.children.stream()
                                    .mapToInt(child -> subtreeSizes.getOrDefault(child, 0))
                                    .sum());
        }
    }

    private void mendSkeleton(Skin skin) {
        if (skin.skeleton == null) {
            return;
        }
        int first = order.getOrDefault(skin.skeleton, 0);
        int end = first + subtreeSizes.getOrDefault(skin.skeleton, 0);
        if (!skin.joints.stream()
                .mapToInt(joint -> order.getOrDefault(joint, 0))
                .allMatch(at -> at >= first && at < end)) {
            skin.skeleton = null;
            report.repaired(
                    "SKIN_SKELETON_INVALID",
                    skin,
                    "/skeleton",
                    "The skeleton node is not above all the joints; the hint was removed.");
        }
    }

    /** A matrix that is missing or not finite is taken to bind its joint in the rest pose. */
    private void mendMatrices(Skin skin) {
        Accessor given = skin.inverseBindMatrices;
        if (given == null) {
            return;
        }
        float[] values = given.type() == Accessor.Type.MAT4 ? budget.floats(given) : new float[0];
        int present = values.length / 16;
        int joints = skin.joints.size();
        budget.foresee(64L * joints);
        values = Arrays.copyOf(values, joints * 16);
        BitSet broken = Vectors.zeroNonFinite(values, 16);
        broken.set(Math.min(present, joints), joints);
        if (!broken.isEmpty()) {
            report.repaired(
                    "SKIN_IBM_INVALID",
                    skin,
                    "/inverseBindMatrices",
                    broken.cardinality()
                            + " inverse bind matrices are missing or not finite; they were taken from the rest pose.");
            world = world.isEmpty() ? document.worldMatrices() : world;
        }
        boolean changed = !broken.isEmpty() || present != joints || given.componentType() != ComponentType.FLOAT;
        for (int joint = 0; joint < joints; joint++) {
            int at = joint * 16;
            if (broken.get(joint)) {
                Matrix4f inverse = Objects.requireNonNull(world.get(skin.joints.get(joint)))
                        .invertAffine(new Matrix4f());
                (inverse.isFinite() ? inverse : inverse.identity()).get(values, at);
            }
            for (int column = 0; column < 4; column++) {
                float expected = column == 3 ? 1 : 0;
                changed |= values[at + column * 4 + 3] != expected;
                values[at + column * 4 + 3] = expected;
            }
        }
        if (changed) {
            skin.inverseBindMatrices = budget.keep(Accessor.ofFloats(Accessor.Type.MAT4, values));
        }
    }

    /** A joint listed again may have another bind matrix, so it becomes a child that moves with the first. */
    private void separateJoints(Skin skin) {
        Set<Node> seen = new HashSet<>();
        for (int i = 0; i < skin.joints.size(); i++) {
            Node joint = skin.joints.get(i);
            if (!seen.add(joint)) {
                Limits.NODES.check(document.nodes.size() + 1L, "The model");
                Node twin = new Node();
                joint.children.add(twin);
                document.nodes.add(twin);
                skin.joints.set(i, twin);
                report.repaired(
                        "DUPLICATE_ELEMENTS",
                        skin,
                        "/joints/" + i,
                        "The joint " + Json.quote(joint.name)
                                + " is listed twice; the repeat became a node of its own.");
            }
        }
    }
}
