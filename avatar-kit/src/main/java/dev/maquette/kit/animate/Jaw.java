package dev.maquette.kit.animate;

import dev.maquette.kit.rig.NodeTree;
import java.util.Arrays;
import org.joml.Matrix4f;
import org.joml.Quaternionf;
import org.joml.Vector3f;

/** Opens the mouth of a model that has a jaw bone and no morph for it. */
final class Jaw {
    /** For a full "aa". */
    static final float DEGREES = 14;

    private final Actor actor;
    private final NodeTree tree;
    private final int node;

    Jaw(Actor actor) {
        this.actor = actor;
        tree = actor.rig().tree();
        node = tree.indexOf(actor.rig().jaw().orElse(null));
    }

    /** Whether there is a jaw, and it carries any vertex. */
    boolean isPossible() {
        return node != NodeTree.NONE
                && Arrays.stream(actor.movers()).anyMatch(mover -> tree.contains(node, tree.indexOf(mover)));
    }

    /** Lowers the jaw about the head's own sideways axis, whatever the bone's axes are. */
    void open(Frame frame, float weight) {
        Quaternionf facing = actor.looking().headFacing(frame);
        Quaternionf turn = Turns.within(facing, Turns.euler(weight * DEGREES, 0, 0));
        Vector3f pivot = frame.position(node);
        frame.place(
                node,
                new Matrix4f().rotateAround(turn, pivot.x, pivot.y, pivot.z).mulAffine(frame.world[node]));
        frame.update(node);
    }
}
