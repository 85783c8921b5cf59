package dev.maquette.kit.animate;

import static dev.maquette.kit.vrm.HumanBone.HEAD;
import static dev.maquette.kit.vrm.HumanBone.HIPS;
import static dev.maquette.kit.vrm.HumanBone.LEFT_HAND;
import static dev.maquette.kit.vrm.HumanBone.LEFT_LOWER_ARM;
import static dev.maquette.kit.vrm.HumanBone.LEFT_UPPER_ARM;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_HAND;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_UPPER_ARM;

import dev.maquette.kit.model.Node;
import dev.maquette.kit.vrm.HumanBone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.joml.Matrix4f;
import org.joml.Vector2f;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.jspecify.annotations.Nullable;

/** A body's bulk, measured from its mesh in the T-pose, so that hands can touch it and arms can keep out of it. */
final class Physique {
    private static final int[] NO_POINTS = {};
    private static final int LEVELS = 512;
    private static final Set<HumanBone> REGIONS =
            EnumSet.of(HIPS, HEAD, LEFT_UPPER_ARM, LEFT_LOWER_ARM, LEFT_HAND, RIGHT_UPPER_ARM, RIGHT_HAND);

    final Skeleton skeleton;
    /** The torso and legs, with their clothes. */
    final Solid trunk;

    final Solid head;
    /** From shoulder to wrist. */
    final float armLength;

    final float handLength;
    /** From the bone to the skin on the side that faces the body when the arm hangs. */
    final float upperArmRadius;

    final float forearmRadius;
    final float handRadius;

    private final Map<Flank, List<Vector3f>> held = new EnumMap<>(Flank.class);
    private final Lazy<Stance> hanging = new Lazy<>(() ->
            Posture.of(this, posture -> posture.arms(arm -> arm.shrug(-6, 0).hang())));

    Physique(Actor actor) {
        skeleton = actor.skeleton(false);

        Frame tPose = skeleton.frame(new Stance(), skeleton.stand().invertAffine(new Matrix4f()));
        float[] xyz =
                PosedVertices.of(new Pose(actor, tPose, new MaterialChanges())).xyz();
        Vector3f shoulder = skeleton.at(LEFT_UPPER_ARM);
        float reach = shoulder.distance(skeleton.at(LEFT_LOWER_ARM))
                + skeleton.at(LEFT_LOWER_ARM).distance(skeleton.at(LEFT_HAND));
        armLength = reach > 0 ? reach : 0.55f * skeleton.height();
        Vector3f centre = new Vector3f(skeleton.at(HIPS).x, shoulder.y, shoulder.z);
        float room = 2 * (Math.abs(shoulder.x - centre.x) + 1.5f * armLength);
        trunk = new Solid(centre, room);
        head = new Solid(centre, room);

        float[] areas = new float[xyz.length / 3];
        Map<HumanBone, int[]> limbs = fill(actor, xyz, areas, shoulder.y - 0.3f * armLength);
        for (Flank flank : Flank.values()) {
            held.put(flank, heldIn(flank, limbs.getOrDefault(flank.of(LEFT_HAND), NO_POINTS), xyz));
        }
        int[] hand = held(Flank.LEFT).isEmpty() ? limbs.getOrDefault(LEFT_HAND, NO_POINTS) : NO_POINTS;
        Vector3f wrist = skeleton.at(LEFT_HAND);
        upperArmRadius = extent(
                limbs.getOrDefault(LEFT_UPPER_ARM, NO_POINTS),
                areas,
                i -> shoulder.y - xyz[i + 1],
                0.85,
                0.08f * armLength);
        forearmRadius = extent(
                limbs.getOrDefault(LEFT_LOWER_ARM, NO_POINTS),
                areas,
                i -> wrist.y - xyz[i + 1],
                0.9,
                0.8f * upperArmRadius);
        handRadius = extent(hand, areas, i -> wrist.y - xyz[i + 1], 0.85, 0.7f * forearmRadius);
        handLength = 2
                * extent(
                        hand,
                        areas,
                        i -> (xyz[i] - wrist.x) / 2,
                        0.98,
                        (skeleton.has(LEFT_HAND) ? 0.165f : 0.025f) * armLength);
    }

    /** The stance with both arms hanging, which must not be changed. */
    Stance hanging() {
        return hanging.get();
    }

    /** Some points of what a hand holds, from its wrist and as for the left side; none for an empty hand. */
    List<Vector3f> held(Flank flank) {
        return held.getOrDefault(flank, List.of());
    }

    /** How far out the trunk is at a height, beside the spine. Without a mesh it is guessed from the joints. */
    float side(Flank flank, float y) {
        float side = trunk.side(flank, y, skeleton.at(HIPS).z, forearmRadius);
        return Float.isFinite(side) ? side : 0.85f * skeleton.at(LEFT_UPPER_ARM).x;
    }

    /** How far forward the trunk is at a height, between the shoulders. */
    float front(float y) {
        float half = 0.4f * skeleton.at(LEFT_UPPER_ARM).x;
        float front = Math.max(
                trunk.front(0, y, forearmRadius),
                Math.max(trunk.front(half, y, forearmRadius), trunk.front(-half, y, forearmRadius)));
        return Float.isFinite(front) ? front : skeleton.at(LEFT_UPPER_ARM).z + 0.23f * armLength;
    }

    /** The lowest point of the head that is well forward. */
    Vector3f chin() {
        Vector3f joint = skeleton.at(HEAD);
        float bottom = skeleton.at(LEFT_UPPER_ARM).y - 0.1f * armLength;
        float[] profile = new float[32];
        float nose = Float.NEGATIVE_INFINITY;
        for (int i = 0; i < profile.length; i++) {
            profile[i] = head.front(joint.x, bottom + i * 0.025f * armLength, 0);
            nose = Math.max(nose, profile[i]);
        }
        for (int i = 0; i < profile.length && nose > joint.z; i++) {
            if (profile[i] - joint.z > 0.55f * (nose - joint.z)) {
                return new Vector3f(
                        joint.x,
                        bottom + (i + 1) * 0.025f * armLength,
                        Math.max(profile[i], profile[Math.min(i + 1, profile.length - 1)]));
            }
        }
        return joint.add(0, -0.05f * armLength, 0.19f * armLength);
    }

    /** How deep a ball sits in the trunk or the head. Its centre is given as for the left side. */
    float overlap(Flank flank, Vector3fc centre, float radius) {
        return Math.max(trunk.overlap(flank, centre, radius), head.overlap(flank, centre, radius));
    }

    private List<Vector3f> heldIn(Flank flank, int[] hand, float[] xyz) {
        Vector3f wrist = skeleton.at(flank.of(LEFT_HAND));
        List<Vector3f> far = Arrays.stream(hand)
                .filter(i -> Vector2f.length(xyz[i + 1] - wrist.y, xyz[i + 2] - wrist.z) > 0.6f * armLength)
                .mapToObj(i -> flank.of(new Vector3f(xyz[i], xyz[i + 1], xyz[i + 2]).sub(wrist)))
                .sorted(Comparator.comparingDouble(point -> -point.lengthSquared()))
                .toList();
        List<Vector3f> points = new ArrayList<>();
        for (Vector3f point : far) {
            if (points.size() < 20 && points.stream().noneMatch(other -> other.distance(point) < 0.45f * armLength)) {
                // A blade has vertices only at its ends.
                points.addAll(List.of(point, point.mul(0.7f, new Vector3f()), point.mul(0.45f, new Vector3f())));
            }
        }
        return points;
    }

    /**
     * A quantile of a measure over the skin around the points, kept within what an arm can be. Each point counts by
     * its area, so that a mesh is posed the same however it is welded, ordered or divided.
     */
    private float extent(int[] points, float[] areas, IntToDoubleFunction measure, double quantile, float fallback) {
        float least = 0.02f * armLength;
        float step = (0.26f * armLength - least) / LEVELS;
        double[] levels = new double[LEVELS];
        double all = 0;
        for (int point : points) {
            double level = (measure.applyAsDouble(point) - least) / step;
            if (Double.isFinite(level + areas[point / 3])) {
                levels[Math.clamp((long) level, 0, LEVELS - 1)] += areas[point / 3];
                all += areas[point / 3];
            }
        }
        double left = quantile * all;
        for (int level = 0; level < LEVELS && all > 0; level++) {
            if (left <= levels[level]) {
                return least + step * (level + (float) (left / levels[level]));
            }
            left -= levels[level];
        }
        return fallback;
    }

    /** Fills the two solids and the areas around the arms' vertices, and gives each arm segment's vertices as places in xyz. */
    private Map<HumanBone, int[]> fill(Actor actor, float[] xyz, float[] areas, float lowestHead) {
        Node[] movers = actor.movers();
        Node skull = actor.rig().head().orElse(null);
        @Nullable Solid[] solids = new Solid[movers.length];
        Map<HumanBone, IntStream.Builder> limbs = new EnumMap<>(HumanBone.class);
        HumanBone region = null;
        for (int i = 0; i < movers.length; i++) {
            if (i == 0 || !movers[i].equals(movers[i - 1])) {
                region = regionOf(actor.rig().carrier(movers[i]));
            }
            // Hair swings out of the way; a head that reaches below the shoulders is the body, as a fruit's is.
            if (region == HIPS || (region == HEAD && (movers[i].equals(skull) || movers[i].mesh != null))) {
                Solid solid = region == HIPS || xyz[i * 3 + 1] < lowestHead ? trunk : head;
                solid.add(xyz[i * 3], xyz[i * 3 + 1], xyz[i * 3 + 2]);
                solids[i] = solid;
            } else if (region != null && region != HEAD) {
                limbs.computeIfAbsent(region, key -> IntStream.builder()).add(i * 3);
            }
        }
        fillTriangles(actor.patches(), xyz, solids, areas);
        Map<HumanBone, int[]> points = new EnumMap<>(HumanBone.class);
        limbs.forEach((bone, builder) -> points.put(bone, builder.build().toArray()));
        return points;
    }

    /** The head, a segment of an arm, or the hips for all else; null off the body. */
    private static @Nullable HumanBone regionOf(@Nullable HumanBone carrier) {
        return carrier == null || REGIONS.contains(carrier) ? carrier : carrier.parentAmong(REGIONS);
    }

    private static void fillTriangles(List<Patch> patches, float[] xyz, @Nullable Solid[] solids, float[] areas) {
        int first = 0;
        for (Patch patch : patches) {
            int[] points = patch.triangles();
            for (int i = 0; i < points.length; i += 3) {
                int a = first + points[i];
                int b = first + points[i + 1];
                int c = first + points[i + 2];
                Solid solid = solids[a];
                if (solid != null && solids[b] != null && solids[c] != null) {
                    solid.add(xyz, a * 3, b * 3, c * 3);
                } else {
                    float area = area(xyz, a * 3, b * 3, c * 3);
                    areas[a] += area;
                    areas[b] += area;
                    areas[c] += area;
                }
            }
            first += patch.count();
        }
    }

    private static float area(float[] xyz, int a, int b, int c) {
        return new Vector3f(xyz[b] - xyz[a], xyz[b + 1] - xyz[a + 1], xyz[b + 2] - xyz[a + 2])
                        .cross(xyz[c] - xyz[a], xyz[c + 1] - xyz[a + 1], xyz[c + 2] - xyz[a + 2])
                        .length()
                / 2;
    }
}
