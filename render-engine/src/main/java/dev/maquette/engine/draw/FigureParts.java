package dev.maquette.engine.draw;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.model.Skin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;

/** Breaks one figure into the parts that draw it. */
final class FigureParts {
    private static final float LEAST_WEIGHT = 1e-4f;

    /** A skin's matrices in stage space, and where they start in the frame data. */
    private record Joints(List<Matrix4f> matrices, int first) {}

    private final Figure figure;
    private final Stage stage;
    private final Surfaces surfaces;
    private final Matrix4f stageFromPose;
    private final Map<Skin, Joints> skins = new HashMap<>();

    FigureParts(Figure figure, Stage stage) {
        this.figure = figure;
        surfaces = new Surfaces(figure, stage.look, stage.view, stage.warnings);
        this.stage = stage;
        stageFromPose = stage.view.stageFromWorld.mul(figure.placement(), new Matrix4f());
    }

    void addAll() {
        for (Node node : figure.pose().nodes()) {
            if (node.mesh != null) {
                add(node, node.mesh);
            }
        }
    }

    private void add(Node node, Mesh mesh) {
        float[] weights = figure.pose().morphWeights(node);
        Matrix4f matrix = stageFromPose.mul(figure.pose().world(node), new Matrix4f());
        Map<Placement, List<Matrix4f>> unskinned = node.instances.isEmpty()
                ? Map.of(new Placement.Fixed(matrix), List.of(matrix))
                : instances(node, matrix);
        for (Primitive primitive : mesh.primitives) {
            if (primitive.vertexCount() == 0) {
                continue;
            }
            Geometry geometry = figure.model().geometry(primitive);
            Part.Morphs morphs = morphs(primitive, weights);
            if (node.skin != null && geometry.jointSets > 0) {
                addSkinned(geometry, morphs, skins.computeIfAbsent(node.skin, this::joints));
            } else {
                unskinned.forEach((placement, matrices) -> {
                    Footprint footprint = new Footprint(stage.view);
                    matrices.forEach(each -> footprint.add(geometry.box, 0, morphs.reach(), each));
                    addPasses(geometry, placement, morphs, footprint);
                });
            }
        }
    }

    private void addSkinned(Geometry geometry, Part.Morphs morphs, Joints joints) {
        if (geometry.jointSets > Geometry.MOST_JOINT_SETS) {
            stage.warnings.add("Only the first " + 4 * Geometry.MOST_JOINT_SETS + " joints of each vertex move it.");
        }
        // A skinned vertex is an average of where each of its joints alone would put it, so it stays within these.
        Footprint footprint = new Footprint(stage.view);
        int mirrored = 0;
        for (int joint : geometry.joints) {
            if (joint < joints.matrices.size()) {
                footprint.add(geometry.jointBoxes, joint * 6, morphs.reach(), joints.matrices.get(joint));
                mirrored += joints.matrices.get(joint).determinant3x3() < 0 ? 1 : -1;
            }
        }
        addPasses(geometry, new Placement.Skinned(joints.first, mirrored > 0), morphs, footprint);
    }

    private void addPasses(Geometry geometry, Placement placement, Part.Morphs morphs, Footprint footprint) {
        float distance = (footprint.nearest() + footprint.farthest()) / 2;
        for (Surface surface : surfaces.of(geometry.primitive)) {
            Footprint reached = footprint;
            if (surface.raster == Surface.Raster.HULL) {
                if (geometry.attribute("NORMAL") == null || !geometry.primitive.mode.isTriangles()) {
                    continue;
                }
                reached = footprint.grown(surface.outline.x + surface.outline.y * footprint.farthest());
            }
            stage.add(new Part(figure.model(), geometry, surface, placement, morphs, reached, distance));
        }
    }

    private Joints joints(Skin skin) {
        float[] values = figure.pose().jointMatrices(skin);
        List<Matrix4f> matrices = new ArrayList<>();
        for (int at = 0; at < values.length; at += 16) {
            matrices.add(new Matrix4f().set(values, at).mulLocalAffine(stageFromPose));
        }
        return new Joints(matrices, stage.data.add(matrices));
    }

    /** Mirrored instances wind the other way, so they are a draw call of their own. */
    private Map<Placement, List<Matrix4f>> instances(Node node, Matrix4fc stageFromNode) {
        Map<Boolean, List<Matrix4f>> byMirroring = new TreeMap<>();
        for (Matrix4f instance : node.instanceMatrices()) {
            Matrix4f matrix = stageFromNode.mul(instance, instance);
            byMirroring
                    .computeIfAbsent(matrix.determinant3x3() < 0, key -> new ArrayList<>())
                    .add(matrix);
        }
        Map<Placement, List<Matrix4f>> placements = new LinkedHashMap<>();
        byMirroring.forEach((mirrored, matrices) ->
                placements.put(new Placement.Instanced(stage.data.add(matrices), matrices.size(), mirrored), matrices));
        return placements;
    }

    private Part.Morphs morphs(Primitive primitive, float[] weights) {
        int first = stage.data.next();
        Vector3f reach = new Vector3f();
        for (int i = 0; i < Math.min(weights.length, primitive.targets.size()); i++) {
            if (Math.abs(weights[i]) >= LEAST_WEIGHT) {
                MorphTargets.Slot position = slot(primitive, i, "POSITION");
                MorphTargets.Slot normal = slot(primitive, i, "NORMAL");
                if (position != null) {
                    reach.fma(Math.abs(weights[i]), position.reach());
                }
                if (position != null || normal != null) {
                    stage.data.add(
                            position == null ? 0 : weights[i],
                            position == null ? 0 : position.index(),
                            normal == null ? 0 : weights[i],
                            normal == null ? 0 : normal.index());
                }
            }
        }
        return new Part.Morphs(first, stage.data.next() - first, reach);
    }

    private MorphTargets.@Nullable Slot slot(Primitive primitive, int target, String attribute) {
        Accessor displacements = primitive.targets.get(target).get(attribute);
        MorphTargets morphs = figure.model().morphs;
        if (displacements == null || morphs.isStill(displacements)) {
            return null;
        }
        MorphTargets.Slot slot = morphs.slot(displacements);
        if (slot == null) {
            stage.warnings.add("The active morph targets need more than " + (MorphTargets.BUDGET_BYTES >> 20)
                    + " MiB; some were left out.");
        }
        return slot;
    }
}
