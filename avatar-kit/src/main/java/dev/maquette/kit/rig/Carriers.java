package dev.maquette.kit.rig;

import static dev.maquette.kit.vrm.HumanBone.CHEST;
import static dev.maquette.kit.vrm.HumanBone.HEAD;
import static dev.maquette.kit.vrm.HumanBone.HIPS;
import static dev.maquette.kit.vrm.HumanBone.LEFT_FOOT;
import static dev.maquette.kit.vrm.HumanBone.LEFT_HAND;
import static dev.maquette.kit.vrm.HumanBone.LEFT_LOWER_ARM;
import static dev.maquette.kit.vrm.HumanBone.LEFT_LOWER_LEG;
import static dev.maquette.kit.vrm.HumanBone.NECK;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_FOOT;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_HAND;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_LOWER_ARM;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_LOWER_LEG;
import static dev.maquette.kit.vrm.HumanBone.SPINE;
import static dev.maquette.kit.vrm.HumanBone.UPPER_CHEST;

import dev.maquette.kit.vrm.HumanBone;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;

/**
 * Decides which humanoid bone each node moves with. Mostly that is its nearest mapped ancestor, but exporters drop the
 * constraints that tied IK feet, twist bones and second armatures to the body.
 */
final class Carriers {
    private static final List<HumanBone> SEGMENT_ENDS = List.of(
            SPINE,
            CHEST,
            UPPER_CHEST,
            NECK,
            HEAD,
            LEFT_LOWER_ARM,
            LEFT_HAND,
            RIGHT_LOWER_ARM,
            RIGHT_HAND,
            LEFT_LOWER_LEG,
            LEFT_FOOT,
            RIGHT_LOWER_LEG,
            RIGHT_FOOT);

    private final Anatomy anatomy;
    private final NodeTree tree;
    private final Map<HumanBone, Integer> bones;

    private Carriers(Anatomy anatomy, Map<HumanBone, Integer> bones) {
        this.anatomy = anatomy;
        this.bones = bones;
        tree = anatomy.tree;
    }

    /** By the hierarchy alone. */
    static @Nullable HumanBone[] inherited(NodeTree tree, Map<HumanBone, Integer> bones) {
        @Nullable HumanBone[] carriers = new HumanBone[tree.size()];
        bones.forEach((bone, node) -> carriers[node] = bone);
        for (int i = 0; i < carriers.length; i++) {
            if (carriers[i] == null && tree.parent(i) != NodeTree.NONE) {
                carriers[i] = carriers[tree.parent(i)];
            }
        }
        return carriers;
    }

    static @Nullable HumanBone[] inferred(Anatomy anatomy, Map<HumanBone, Integer> bones) {
        Carriers rules = new Carriers(anatomy, bones);
        @Nullable HumanBone[] inherited = inherited(anatomy.tree, bones);
        @Nullable HumanBone[] carriers = inherited.clone();
        for (int i = 0; i < carriers.length && !bones.isEmpty(); i++) {
            if (!bones.containsValue(i)) {
                int parent = anatomy.tree.parent(i);
                HumanBone above = parent == NodeTree.NONE || (inherited[parent] == null && rules.holds(parent, HIPS))
                        ? null
                        : carriers[parent];
                HumanBone own = anatomy.isLive(i) ? rules.follow(i, inherited[i], above) : null;
                carriers[i] = own == null ? above : own;
            }
        }
        return carriers;
    }

    private @Nullable HumanBone follow(int node, @Nullable HumanBone inherited, @Nullable HumanBone above) {
        if (holds(node, HIPS) && anatomy.mass[node] > 0) {
            // A belt that was left weighted to the root goes with the body; a pedestal does not.
            return anatomy.bulk(node).distance(anatomy.at(bones.getOrDefault(HIPS, node))) < 0.4f * anatomy.size
                    ? HIPS
                    : null;
        }
        HumanBone twin = twin(node, inherited == null, above == null ? 0.05f : 0.005f);
        if (twin != null) {
            return twin;
        }
        for (Side side : Side.BOTH) {
            if (inherited == side.of(LEFT_LOWER_ARM)
                    && !holds(node, side.of(LEFT_HAND))
                    && Arrays.stream(Finger.values())
                            .anyMatch(finger ->
                                    holds(node, side.of(finger.leftBones().getFirst())))) {
                return side.of(LEFT_HAND);
            }
        }
        if (anatomy.mass[node] == 0 || !anatomy.isJoint(node)) {
            return null;
        }
        boolean loose = above == null
                || (anatomy.names[node].twist()
                        && bones.values().stream().noneMatch(bone -> tree.contains(node, bone)));
        return loose ? nearestSegment(node) : null;
    }

    /** A bone in the same place. It must have the same name too, unless the node is outside the mapped skeleton. */
    private @Nullable HumanBone twin(int node, boolean outside, float tolerance) {
        BoneName name = anatomy.names[node];
        HumanBone best = null;
        float nearest = Float.MAX_VALUE;
        for (Map.Entry<HumanBone, Integer> bone : bones.entrySet()) {
            BoneName other = anatomy.names[bone.getValue()];
            boolean namesake = name.part() != null && name.part() == other.part() && name.side() == other.side();
            float distance = anatomy.distance(node, bone.getValue()) / anatomy.size;
            boolean match = namesake
                    ? distance < 0.01f || (outside && distance < tolerance)
                    : outside && distance < tolerance && bone.getKey().parent() != HEAD && tree.node(node).mesh == null;
            float rank = distance - (namesake ? 0.01f : 0);
            if (match && rank < nearest && (outside || !tree.contains(node, bone.getValue()))) {
                best = bone.getKey();
                nearest = rank;
            }
        }
        return best;
    }

    private @Nullable HumanBone nearestSegment(int node) {
        HumanBone best = null;
        float nearest = 0.1f * anatomy.size;
        for (HumanBone end : SEGMENT_ENDS) {
            HumanBone start = end.parentAmong(bones.keySet());
            Integer to = bones.get(end);
            Integer from = bones.get(start);
            if (to != null && from != null) {
                Vector3f line = anatomy.at(to).sub(anatomy.at(from));
                Vector3f offset = anatomy.at(node).sub(anatomy.at(from));
                float share = Math.clamp(offset.dot(line) / line.lengthSquared(), 0, 1);
                // At a joint, the segment that starts there wins.
                float distance = offset.fma(-share, line).length() + 0.005f * anatomy.size * share;
                if (distance < nearest) {
                    best = end == HEAD && share == 1 ? HEAD : start;
                    nearest = distance;
                }
            }
        }
        return best;
    }

    private boolean holds(int node, HumanBone bone) {
        return tree.contains(node, bones.getOrDefault(bone, NodeTree.NONE));
    }
}
