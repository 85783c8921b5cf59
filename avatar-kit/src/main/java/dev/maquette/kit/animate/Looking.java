package dev.maquette.kit.animate;

import static dev.maquette.kit.vrm.HumanBone.CHEST;
import static dev.maquette.kit.vrm.HumanBone.HEAD;
import static dev.maquette.kit.vrm.HumanBone.LEFT_EYE;
import static dev.maquette.kit.vrm.HumanBone.NECK;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_EYE;
import static dev.maquette.kit.vrm.HumanBone.SPINE;
import static dev.maquette.kit.vrm.HumanBone.UPPER_CHEST;

import dev.maquette.kit.rig.NodeTree;
import dev.maquette.kit.rig.Rig;
import dev.maquette.kit.vrm.HumanBone;
import dev.maquette.kit.vrm.LookAt;
import dev.maquette.kit.vrm.Vrm;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Quaternionf;
import org.joml.Quaternionfc;
import org.joml.Vector2f;
import org.joml.Vector2fc;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.jspecify.annotations.Nullable;

/** Turns the head and eyes toward a target. The eyes follow VRM's look-at rules, on any rig. */
final class Looking {
    private static final float HEAD_SHARE = 0.6f;
    private static final float NECK_SHARE = 0.4f;
    private static final Vector2fc HEAD_RANGE = new Vector2f(65, 35);
    private static final LookAt PLAIN_BONES =
            plain(LookAt.Type.BONE, new LookAt.RangeMap(30, 22), new LookAt.RangeMap(22, 14));
    private static final LookAt PLAIN_MORPHS =
            plain(LookAt.Type.EXPRESSION, new LookAt.RangeMap(32, 1), new LookAt.RangeMap(28, 1));

    private final Rig rig;
    private final NodeTree tree;
    private final int head;
    private final Quaternionf neutralFacing;
    private final @Nullable LookAt eyes;

    Looking(Actor actor) {
        rig = actor.rig();
        tree = rig.tree();
        head = tree.indexOf(rig.head().orElse(null));
        neutralFacing = rig.facing(
                IntStream.range(0, tree.size()).mapToObj(rig::neutral).toArray(Matrix4fc[]::new));
        LookAt declared = actor.vrm().flatMap(Vrm::lookAt).orElse(null);
        boolean bones = (rig.indexOf(LEFT_EYE) != NodeTree.NONE || rig.indexOf(RIGHT_EYE) != NodeTree.NONE)
                && Arrays.stream(actor.movers())
                        .map(rig::carrier)
                        .anyMatch(bone -> bone == LEFT_EYE || bone == RIGHT_EYE);
        boolean morphs = Stream.of("lookLeft", "lookRight", "lookUp", "lookDown")
                .anyMatch(name -> actor.face().resolve(name).isPresent());
        if (declared != null && (declared.type() == LookAt.Type.BONE ? bones : morphs)) {
            eyes = declared;
        } else {
            eyes = bones ? PLAIN_BONES : morphs ? PLAIN_MORPHS : null;
        }
    }

    /** Degrees of a direction from +Z: x toward +X, y up. */
    static Vector2f angles(Vector3fc direction) {
        double level = Math.hypot(direction.x(), direction.z());
        return new Vector2f((float) Math.toDegrees(Math.atan2(direction.x(), direction.z())), (float)
                Math.toDegrees(Math.atan2(direction.y(), level)));
    }

    boolean isPossible() {
        return head != NodeTree.NONE || eyes != null;
    }

    /** Takes +Z to the way the head faces and +Y to its top, in world space. */
    Quaternionf headFacing(Frame frame) {
        return facingOf(head, frame);
    }

    /**
     * Turns the neck and head, and gives the angles that are left for the eyes.
     *
     * @param moving whether a clip moves the head; the turn is then added to it, so that a nod is still a nod
     */
    Vector2f turnHead(Frame frame, Gaze gaze, boolean moving) {
        if (head != NodeTree.NONE) {
            int chest = Stream.of(UPPER_CHEST, CHEST, SPINE)
                    .mapToInt(rig::indexOf)
                    .filter(node -> node != NodeTree.NONE)
                    .findFirst()
                    .orElse(tree.parent(head));
            Quaternionf base = facingOf(moving ? chest : head, frame);
            Vector2f wanted = angles(Turns.inverse(base).transform(direction(frame, gaze)));
            // A target that passes behind the head is let go of, or the head would snap round.
            float interest = Math.clamp((170 - Math.abs(wanted.x)) / 60, 0, 1);
            wanted.mul(eyes == null ? 1 : HEAD_SHARE)
                    .min(HEAD_RANGE)
                    .max(HEAD_RANGE.negate(new Vector2f()))
                    .mul(interest * interest * (3 - 2 * interest));
            Quaternionf turn = Turns.within(base, Turns.euler(-wanted.y, wanted.x, 0));
            boolean neck = rig.indexOf(NECK) != NodeTree.NONE;
            if (neck) {
                turn(frame, NECK, rig.indexOf(NECK), new Quaternionf().slerp(turn, NECK_SHARE));
            }
            turn(frame, HEAD, head, new Quaternionf().slerp(turn, neck ? 1 - NECK_SHARE : 1));
        }
        Vector2f left = angles(headFacing(frame).conjugate().transform(direction(frame, gaze)));
        return left.mul(Math.clamp((170 - Math.abs(left.x)) / 60, 0, 1));
    }

    /** Turns the eye bones, or adds the weights of the four look expressions. */
    void turnEyes(Frame frame, Vector2fc degrees, Map<String, Float> face) {
        if (eyes == null) {
            return;
        }
        float up = eyes.verticalUp().map(degrees.y());
        float down = eyes.verticalDown().map(-degrees.y());
        if (eyes.type() == LookAt.Type.EXPRESSION) {
            face.merge("lookLeft", eyes.horizontalOuter().map(degrees.x()), Float::sum);
            face.merge("lookRight", eyes.horizontalOuter().map(-degrees.x()), Float::sum);
            face.merge("lookUp", up, Float::sum);
            face.merge("lookDown", down, Float::sum);
            return;
        }
        Quaternionf facing = headFacing(frame);
        for (Flank flank : Flank.values()) {
            float outward = flank.sign * degrees.x();
            float yaw = flank.sign
                    * (eyes.horizontalOuter().map(outward)
                            - eyes.horizontalInner().map(-outward));
            HumanBone eye = flank.of(LEFT_EYE);
            if (rig.indexOf(eye) != NodeTree.NONE) {
                turn(frame, eye, rig.indexOf(eye), Turns.within(facing, Turns.euler(down - up, yaw, 0)));
            }
        }
    }

    private Vector3f direction(Frame frame, Gaze gaze) {
        Vector3f direction = switch (gaze) {
            case Gaze.At at -> at.point().sub(origin(frame), new Vector3f());
            case Gaze.Toward toward ->
                frame.stage.transformDirection(rig.facing()
                        .transform(Turns.euler(-toward.pitch(), toward.yaw(), 0).transform(new Vector3f(0, 0, 1))));
        };
        return direction.isFinite() ? direction : new Vector3f(0, 0, 1);
    }

    private Vector3f origin(Frame frame) {
        if (rig.indexOf(LEFT_EYE) != NodeTree.NONE
                && rig.indexOf(RIGHT_EYE) != NodeTree.NONE
                && (eyes == null || eyes.offsetFromHead().lengthSquared() == 0)) {
            return frame.position(rig.indexOf(LEFT_EYE)).lerp(frame.position(rig.indexOf(RIGHT_EYE)), 0.5f);
        }
        return head == NodeTree.NONE
                ? new Vector3f()
                : frame.world[head].transformPosition(
                        eyes == null ? new Vector3f() : new Vector3f(eyes.offsetFromHead()));
    }

    private Quaternionf facingOf(int node, Frame frame) {
        Matrix4fc move = node == NodeTree.NONE
                ? frame.stage
                : frame.world[node].mulAffine(rig.neutral(node).invertAffine(new Matrix4f()), new Matrix4f());
        return Turns.of(move).mul(neutralFacing);
    }

    /** Turns a bone's subtree, and whatever else that bone or those below it carry, about its joint in world space. */
    private void turn(Frame frame, HumanBone bone, int top, Quaternionfc turn) {
        Vector3f pivot = frame.position(top);
        Matrix4f move = new Matrix4f().rotateAround(turn, pivot.x, pivot.y, pivot.z);
        boolean[] moves = new boolean[tree.size()];
        for (int node = 0; node < moves.length; node++) {
            HumanBone carrier = rig.carrier(tree.node(node));
            moves[node] = carrier == null && tree.contains(top, node);
            for (; carrier != null; carrier = carrier.parent()) {
                moves[node] |= carrier == bone;
            }
            if (moves[node] != (tree.parent(node) != NodeTree.NONE && moves[tree.parent(node)])) {
                frame.place(node, moves[node] ? move.mulAffine(frame.world[node], new Matrix4f()) : frame.world[node]);
            } else if (moves[node]) {
                frame.world[node].mulLocalAffine(move);
            }
        }
    }

    private static LookAt plain(LookAt.Type type, LookAt.RangeMap sideways, LookAt.RangeMap vertical) {
        return new LookAt(type, new Vector3f(), sideways, sideways, vertical, vertical);
    }
}
