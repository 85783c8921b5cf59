package dev.maquette.kit.animate;

import static dev.maquette.kit.vrm.HumanBone.HIPS;
import static dev.maquette.kit.vrm.HumanBone.LEFT_FOOT;
import static dev.maquette.kit.vrm.HumanBone.LEFT_HAND;
import static dev.maquette.kit.vrm.HumanBone.LEFT_LOWER_ARM;
import static dev.maquette.kit.vrm.HumanBone.LEFT_UPPER_LEG;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_FOOT;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_HAND;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_LOWER_ARM;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_UPPER_LEG;

import dev.maquette.kit.rig.NodeTree;
import dev.maquette.kit.rig.Rig;
import dev.maquette.kit.vrm.HumanBone;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Quaternionf;
import org.joml.Quaternionfc;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;

/**
 * A rig, measured: it turns a stance into node transforms and back. Its points are in body space, which has the file's
 * units, +Y up, +Z forward and its origin on the ground.
 */
final class Skeleton {
    private final Rig rig;
    private final NodeTree tree;
    /** From the neutral pose's world space to body space. */
    private final Matrix4f measure;
    /** From body space to where the file has the body stand. */
    private final Matrix4f stand;

    private final Map<HumanBone, Vector3f> measured = new EnumMap<>(HumanBone.class);
    private final Map<HumanBone, Vector3f> tPose = new EnumMap<>(HumanBone.class);
    private final Map<HumanBone, Quaternionf> straighten;
    private final Map<Integer, Float> twistShares = new HashMap<>();
    /** The nodes that are placed from their carrier; the others just follow their parent. */
    private final BitSet placed = new BitSet();

    private final float height;

    /**
     * Measures a rig.
     *
     * @param trusting whether a VRM's rest pose is taken as the T-pose that the specification asks for
     * @param bulk the middle of what a bone carries in the neutral pose, to measure limbs that have only one joint
     */
    Skeleton(Rig rig, boolean trusting, Function<HumanBone, Optional<Vector3f>> bulk) {
        this.rig = rig;
        tree = rig.tree();
        Matrix4fc[] neutral =
                IntStream.range(0, tree.size()).mapToObj(rig::neutral).toArray(Matrix4fc[]::new);
        measure = footing(neutral).invertAffine();
        stand = footing(new Frame(tree, new Matrix4f()).update().world);
        rig.bones()
                .keySet()
                .forEach(bone -> measured.put(
                        bone, measure.transformPosition(neutral[rig.indexOf(bone)].getTranslation(new Vector3f()))));
        completeLimbs(bulk);
        straighten = Straightening.of(measured, trusting);
        measured.forEach((bone, joint) -> {
            HumanBone parent = parentOf(bone);
            tPose.put(
                    bone,
                    parent == null
                            ? new Vector3f(joint)
                            : straightened(parent)
                                    .transform(joint.sub(measured(parent), new Vector3f()))
                                    .add(at(parent)));
        });
        float sink =
                Math.min(measured(LEFT_FOOT).y, measured(RIGHT_FOOT).y) - Math.min(at(LEFT_FOOT).y, at(RIGHT_FOOT).y);
        tPose.values().forEach(joint -> joint.y += sink);
        float leg = at(LEFT_UPPER_LEG).distance(at(LEFT_FOOT));
        height = at(HIPS).y > 0.3f * leg && at(HIPS).y > 0 ? at(HIPS).y : leg > 0 ? leg : 1;
        findTwistBones();
        findPlacedNodes();
    }

    boolean has(HumanBone bone) {
        return rig.indexOf(bone) != NodeTree.NONE;
    }

    /** The height of the hips, which is the measure of how far they move. */
    float height() {
        return height;
    }

    /** A joint in the T-pose; a missing one is where its parent is. */
    Vector3f at(HumanBone bone) {
        return find(tPose, bone);
    }

    /** A joint in the pose that the model was made in. */
    Vector3f measured(HumanBone bone) {
        return find(measured, bone);
    }

    /** A joint in a stance. */
    Vector3f at(HumanBone bone, Stance stance) {
        HumanBone parent = parentOf(bone);
        return parent == null
                ? at(bone).fma(height, stance.shift)
                : stance.world(parent).transform(at(bone).sub(at(parent))).add(at(parent, stance));
    }

    Matrix4fc stand() {
        return stand;
    }

    /** Where a pose stands: the transform from body space to its world space. */
    Matrix4f footing(Matrix4fc[] world) {
        Matrix4f footing = new Matrix4f().rotation(rig.facing(world));
        if (rig.type().equals("vrm")) {
            return footing;
        }
        Vector3f hips = new Vector3f();
        float low = Float.MAX_VALUE;
        float high = -Float.MAX_VALUE;
        for (HumanBone bone : rig.bones().keySet()) {
            Vector3f joint = world[rig.indexOf(bone)]
                    .getTranslation(new Vector3f())
                    .rotate(Turns.of(footing).conjugate());
            hips = bone == HIPS ? joint : hips;
            low = Math.min(low, joint.y);
            high = Math.max(high, joint.y);
        }
        boolean onOrigin = low > -0.05f * (high - low) && low < (has(LEFT_FOOT) ? 0.25f : 2) * (high - low);
        return footing.translate(hips.x, onOrigin ? 0 : low - 0.03f * (high - low), hips.z);
    }

    /** Poses every node. The hierarchy need not follow the body's: each node moves rigidly with its carrier. */
    Frame frame(Stance stance, Matrix4fc stage) {
        Matrix4f toWorld = stage.mulAffine(stand, new Matrix4f());
        Map<HumanBone, Quaternionf> turns = new EnumMap<>(HumanBone.class);
        Map<HumanBone, Vector3f> joints = new EnumMap<>(HumanBone.class);
        for (HumanBone bone : measured.keySet()) {
            HumanBone parent = parentOf(bone);
            turns.put(bone, stance.world(bone));
            joints.put(
                    bone,
                    parent == null
                            ? at(bone, stance)
                            : Objects.requireNonNull(turns.get(parent))
                                    .transform(at(bone).sub(at(parent)))
                                    .add(Objects.requireNonNull(joints.get(parent))));
        }
        Frame frame = new Frame(tree, stage);
        for (int node = 0; node < tree.size(); node++) {
            HumanBone carrier = placed.get(node) ? rig.carrier(tree.node(node)) : null;
            if (carrier == null) {
                frame.parentWorld(node).mulAffine(frame.local[node], frame.world[node]);
                continue;
            }
            Matrix4f move = new Matrix4f(toWorld)
                    .translate(Objects.requireNonNull(joints.get(carrier)))
                    .rotate(Objects.requireNonNull(turns.get(carrier)));
            if (twistShares.containsKey(node)) {
                move.rotateX(twistShares.getOrDefault(node, 0f)
                        * Turns.twist(stance.local(carrier == LEFT_LOWER_ARM ? LEFT_HAND : RIGHT_HAND), Turns.X));
            }
            frame.place(
                    node,
                    move.rotate(straightened(carrier))
                            .translate(measured(carrier).negate())
                            .mulAffine(measure)
                            .mulAffine(rig.neutral(node)));
        }
        return frame;
    }

    /**
     * Reads a stance off posed nodes.
     *
     * @param toBody from the frame's world space to body space
     */
    Stance stance(Frame frame, Matrix4fc toBody) {
        Stance stance = new Stance();
        for (HumanBone bone : rig.bones().keySet()) {
            int node = rig.indexOf(bone);
            Matrix4f fromNeutral =
                    measure.mulAffine(rig.neutral(node), new Matrix4f()).invertAffine();
            Matrix4f move = toBody.mulAffine(frame.world[node], new Matrix4f()).mulAffine(fromNeutral);
            stance.setWorld(bone, Turns.of(move).mul(Turns.inverse(straightened(bone))));
            if (bone == HIPS && move.isFinite()) {
                move.transformPosition(measured(HIPS), stance.shift)
                        .sub(at(HIPS))
                        .div(height);
            }
        }
        return stance;
    }

    /** Nodes where the carrier changes, twist bones, and the nodes above them, which the neutral pose may have moved. */
    private void findPlacedNodes() {
        for (int node = tree.size() - 1; node >= 0; node--) {
            int parent = tree.parent(node);
            if (parent == NodeTree.NONE) {
                placed.set(node);
            } else if (placed.get(node)
                    || twistShares.containsKey(node)
                    || rig.carrier(tree.node(node)) != rig.carrier(tree.node(parent))) {
                placed.set(node);
                placed.set(parent);
            }
        }
    }

    /** Gives a one-piece limb an elbow or knee and an end, and moves hips that are only a root to the top of the legs. */
    private void completeLimbs(Function<HumanBone, Optional<Vector3f>> bulk) {
        for (HumanBone end : List.of(LEFT_HAND, RIGHT_HAND, LEFT_FOOT, RIGHT_FOOT)) {
            HumanBone middle = Objects.requireNonNull(end.parent());
            HumanBone root = Objects.requireNonNull(middle.parent());
            if (!has(root)) {
                continue;
            }
            HumanBone last = has(middle) ? middle : root;
            if (!has(end)) {
                Vector3f joint = measured(last);
                Vector3f reach = bulk.apply(last)
                        .map(centre ->
                                measure.transformPosition(centre).sub(joint).mul(1.8f))
                        .orElse(joint.sub(measured(root), new Vector3f()));
                // A block of a limb is rarely centred on its joint.
                Vector3f axis = new Vector3f().setComponent(reach.maxComponent(), reach.get(reach.maxComponent()));
                measured.put(end, joint.add(reach.angle(axis) < Turns.radians(28) ? axis : reach));
            }
            measured.putIfAbsent(middle, measured(root).lerp(measured(end), 0.5f));
        }
        Vector3f crotch = measured(LEFT_UPPER_LEG).lerp(measured(RIGHT_UPPER_LEG), 0.5f);
        if (!rig.type().equals("vrm")
                && has(LEFT_UPPER_LEG)
                && has(RIGHT_UPPER_LEG)
                && measured(HIPS).y < 0.5f * crotch.y) {
            measured.put(HIPS, crotch);
        }
    }

    /** A forearm's twist bones take their share of the wrist's turn. A VRM has constraints for that. */
    private void findTwistBones() {
        for (int node = 0; node < tree.size() && !rig.type().equals("vrm"); node++) {
            HumanBone carrier = rig.carrier(tree.node(node));
            if (carrier == LEFT_LOWER_ARM || carrier == RIGHT_LOWER_ARM) {
                HumanBone hand = carrier == LEFT_LOWER_ARM ? LEFT_HAND : RIGHT_HAND;
                Vector3f forearm = measured(hand).sub(measured(carrier));
                Vector3f offset = measure.transformPosition(rig.neutral(node).getTranslation(new Vector3f()))
                        .sub(measured(carrier));
                float share = offset.dot(forearm) / forearm.lengthSquared();
                boolean twists = tree.contains(node, rig.indexOf(hand))
                        || tree.node(node).name.matches("(?i).*(twist|roll).*");
                if (twists && share > 0.1f && share < 1.05f) {
                    twistShares.put(node, share);
                }
            }
        }
    }

    private Quaternionfc straightened(HumanBone bone) {
        return Objects.requireNonNull(straighten.get(bone));
    }

    private @Nullable HumanBone parentOf(HumanBone bone) {
        return bone.parentAmong(measured.keySet());
    }

    private static Vector3f find(Map<HumanBone, Vector3f> joints, HumanBone bone) {
        for (HumanBone link = bone; link != null; link = link.parent()) {
            Vector3f joint = joints.get(link);
            if (joint != null) {
                return new Vector3f(joint);
            }
        }
        return new Vector3f();
    }
}
