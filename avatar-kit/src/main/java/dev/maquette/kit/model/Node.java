package dev.maquette.kit.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix3f;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Quaternionf;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;

/** A place in the hierarchy. Its transform is relative to its parent, in metres. */
public final class Node extends Property {
    public final Vector3f translation = new Vector3f();
    public final Quaternionf rotation = new Quaternionf();
    public final Vector3f scale = new Vector3f(1);
    public final List<Node> children = new ArrayList<>();
    public @Nullable Mesh mesh;
    public @Nullable Skin skin;
    public @Nullable Camera camera;

    /** Morph weights that replace the mesh's own; empty for none. */
    public float[] weights = {};

    /** GPU instances by attribute (TRANSLATION, ROTATION, SCALE); empty when the mesh is drawn once. */
    public final Map<String, Accessor> instances = new LinkedHashMap<>();

    public Node() {}

    public Node(String name) {
        this.name = name;
    }

    /** How many times the mesh is drawn. */
    public int instanceCount() {
        return instances.values().stream().mapToInt(Accessor::count).min().orElse(1);
    }

    /** A fresh transform for each time that the mesh is drawn, within this node. */
    public Matrix4f[] instanceMatrices() {
        Matrix4f[] matrices = new Matrix4f[instanceCount()];
        float[] places = instanceValues("TRANSLATION");
        float[] turns = instanceValues("ROTATION");
        float[] sizes = instanceValues("SCALE");
        for (int i = 0; i < matrices.length; i++) {
            matrices[i] = new Matrix4f();
            if (places.length > 0) {
                matrices[i].translate(places[3 * i], places[3 * i + 1], places[3 * i + 2]);
            }
            if (turns.length > 0) {
                Quaternionf turn = new Quaternionf(turns[4 * i], turns[4 * i + 1], turns[4 * i + 2], turns[4 * i + 3]);
                matrices[i].rotate(turn.normalize().isFinite() ? turn : turn.identity());
            }
            if (sizes.length > 0) {
                matrices[i].scale(sizes[3 * i], sizes[3 * i + 1], sizes[3 * i + 2]);
            }
        }
        return matrices;
    }

    private float[] instanceValues(String attribute) {
        Accessor accessor = instances.get(attribute);
        return accessor == null ? new float[0] : accessor.floats();
    }

    public Matrix4f localMatrix() {
        return new Matrix4f().translationRotateScale(translation, rotation, scale);
    }

    /** Sets translation, rotation and scale from an affine matrix. A mirror goes to the X scale; shear is lost. */
    public void setLocalMatrix(Matrix4fc matrix) {
        matrix.getTranslation(translation);
        matrix.getScale(scale);
        if (matrix.determinant3x3() < 0) {
            scale.x = -scale.x;
        }
        Vector3f[] axes = new Vector3f[3];
        for (int i = 0; i < 3; i++) {
            axes[i] = matrix.getColumn(i, new Vector3f()).div(scale.get(i));
        }
        // An axis scaled to nothing has no direction of its own.
        for (int i = 0; i < 3; i++) {
            if (!axes[i].isFinite()) {
                axes[(i + 1) % 3].cross(axes[(i + 2) % 3], axes[i]);
            }
        }
        rotation.setFromNormalized(new Matrix3f(axes[0], axes[1], axes[2])).normalize();
        if (!rotation.isFinite()) {
            rotation.identity();
        }
    }

    /** This node and everything below it, each before its children. */
    public List<Node> subtree() {
        return depthFirst(List.of(this));
    }

    static List<Node> depthFirst(List<Node> roots) {
        List<Node> order = new ArrayList<>();
        Deque<Node> pending = new ArrayDeque<>(roots);
        while (!pending.isEmpty()) {
            Node node = pending.pop();
            order.add(node);
            node.children.reversed().forEach(pending::push);
        }
        return order;
    }
}
