package dev.maquette.kit.animate;

import dev.maquette.kit.model.Material;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Skin;
import dev.maquette.kit.model.TextureSlot;
import dev.maquette.kit.rig.NodeTree;
import dev.maquette.kit.vrm.Expression.ColorType;
import java.util.List;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Quaternionf;
import org.joml.Vector4f;
import org.joml.Vector4fc;

/** A model at one moment. World space is the file's, after any turn to face +Z. It never changes. */
public final class Pose {
    private final Actor actor;
    private final Frame frame;
    private final MaterialChanges materials;

    Pose(Actor actor, Frame frame, MaterialChanges materials) {
        this.actor = actor;
        this.frame = frame;
        this.materials = materials;
    }

    public Actor actor() {
        return actor;
    }

    /** The nodes that are shown, each before its children. */
    public List<Node> nodes() {
        return frame.tree.nodes();
    }

    /** A node's world transform. One outside the scene stays where the file has it. */
    public Matrix4fc world(Node node) {
        int index = frame.tree.indexOf(node);
        return index == NodeTree.NONE ? frame.stage.mul(actor.offstage(node), new Matrix4f()) : frame.world[index];
    }

    /** Takes +Z to the way that the head faces and +Y to its top; without a head, as for the whole model. */
    public Quaternionf headFacing() {
        return actor.looking().headFacing(frame);
    }

    /** One weight for each morph target of the node's mesh. */
    public float[] morphWeights(Node node) {
        int index = frame.tree.indexOf(node);
        float[] weights = index == NodeTree.NONE ? null : frame.weights[index];
        return weights == null ? Frame.defaultWeights(node) : weights.clone();
    }

    /** 16 column-major floats for each joint, from mesh space to world space: the mesh node's transform plays no part. */
    public float[] jointMatrices(Skin skin) {
        Matrix4f[] inverseBinds = actor.inverseBinds(skin);
        float[] matrices = new float[inverseBinds.length * 16];
        Matrix4f joint = new Matrix4f();
        for (int i = 0; i < inverseBinds.length; i++) {
            world(skin.joints.get(i)).mul(inverseBinds[i], joint).get(matrices, i * 16);
        }
        return matrices;
    }

    /** Whether an expression has changed this material, so that {@link #color} or {@link #uv} may differ. */
    public boolean changes(Material material) {
        return materials.touches(material);
    }

    /**
     * A material's linear colour after expressions.
     *
     * @param base the material's own value
     */
    public Vector4f color(Material material, ColorType type, Vector4fc base) {
        return materials.color(material, type, base);
    }

    /** The transform of one of a material's textures after expressions, given its own. */
    public TextureSlot.Transform uv(Material material, TextureSlot.Transform base) {
        return materials.uv(material, base);
    }
}
