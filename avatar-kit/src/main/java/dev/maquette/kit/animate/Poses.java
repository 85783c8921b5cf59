package dev.maquette.kit.animate;

import static dev.maquette.kit.vrm.HumanBone.HEAD;
import static dev.maquette.kit.vrm.HumanBone.LEFT_LOWER_ARM;
import static dev.maquette.kit.vrm.HumanBone.LEFT_LOWER_LEG;
import static dev.maquette.kit.vrm.HumanBone.LEFT_UPPER_ARM;
import static dev.maquette.kit.vrm.HumanBone.LEFT_UPPER_LEG;
import static dev.maquette.kit.vrm.HumanBone.NECK;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;

/** The poses that any humanoid can take. Each is fitted to the measured body. */
final class Poses {

    private static final String REST = "rest";
    private static final Map<String, Consumer<Posture>> RECIPES = new LinkedHashMap<>();

    static {
        RECIPES.put("relaxed", Poses::relaxed);
        RECIPES.put("t", posture -> {});
        RECIPES.put("a", Poses::a);
        RECIPES.put("wave", Poses::wave);
        RECIPES.put("hands-on-hips", Poses::handsOnHips);
        RECIPES.put("thinking", Poses::thinking);
        RECIPES.put("sit", Poses::sit);
        RECIPES.put("arms-crossed", Poses::armsCrossed);
        RECIPES.put("point", Poses::point);
        RECIPES.put("present", Poses::present);
        RECIPES.put("thumbs-up", Poses::thumbsUp);
        RECIPES.put("peace", Poses::peace);
        RECIPES.put("cheer", Poses::cheer);
        RECIPES.put("shrug", Poses::shrug);
        RECIPES.put("bow", Poses::bow);
        RECIPES.put("walk", Poses::walk);
        RECIPES.put("run", Poses::run);
    }

    private Poses() {}

    /** Every pose's name; {@code rest} is the file's own. */
    static List<String> names() {
        return Stream.concat(Stream.of(REST), RECIPES.keySet().stream()).toList();
    }

    /** A pose by its name, in any case and with any separator; null for the rest pose. */
    static @Nullable Consumer<Posture> find(String name) {
        String plain =
                name.strip().toLowerCase(Locale.ROOT).replaceAll("[_ ]", "-").replaceFirst("-?pose$", "");
        if (!plain.equals(REST) && !RECIPES.containsKey(plain)) {
            throw new DirectionException(
                    "pose", "There is no pose \"" + name + "\". Use one of: " + String.join(", ", names()) + ".");
        }
        return RECIPES.get(plain);
    }

    static void relaxed(Posture posture) {
        posture.relax();
        posture.stand(0.01);
    }

    private static void a(Posture posture) {
        posture.arms(arm -> arm.point(Gestures.v(1, -1, 0), Gestures.v(1, -1, 0)));
        posture.stand(0.03);
    }

    /** Shifts the weight onto the left leg, or the right for a negative amount, with the shoulders tilted against the hips. */
    private static void lean(Posture posture, double amount) {
        posture.relax();
        posture.shift(0.02 * amount, 0, 0)
                .hips(0, 0, 2 * amount)
                .torso(0, 0, -3.5 * amount)
                .head(0, 0, 1.5 * amount)
                .stand(0.025);
    }

    private static void wave(Posture posture) {
        lean(posture, 1);
        Gestures.wave(posture.arm(Flank.RIGHT));
        posture.head(0, 0, -4).face("relaxed", 0.8);
    }

    private static void handsOnHips(Posture posture) {
        posture.torso(-2, 0, 0).head(1, 0, 0).stand(0.07);
        Gestures.handOnHip(posture, Flank.LEFT);
        Gestures.handOnHip(posture, Flank.RIGHT);
    }

    private static void thinking(Posture posture) {
        lean(posture, -0.7);
        ponder(posture);
    }

    static void ponder(Posture posture) {
        posture.head(4, -4, 6).eyes(16, 14).face("thinking", 0.8);
        Vector3f pivot =
                posture.skeleton.at(NECK).lerp(posture.skeleton.at(HEAD), posture.skeleton.has(NECK) ? 0.5f : 1);
        Gestures.handToChin(
                posture,
                Flank.RIGHT,
                Turns.euler(4, -4, 6).transform(posture.body.chin().sub(pivot)).add(pivot));
        Gestures.foldArm(posture, Flank.LEFT, 0.56f, 0);
    }

    private static void sit(Posture posture) {
        Physique body = posture.body;
        Vector3f hip = posture.skeleton.at(LEFT_UPPER_LEG);
        float thigh = hip.distance(posture.skeleton.at(LEFT_LOWER_LEG));
        for (Flank flank : Flank.values()) {
            posture.leg(flank, 84, 5, 86, 0);
            Arm arm = posture.arm(flank).shrug(-3, 5);
            float lap = hip.y + Math.min(0.2f * thigh, hip.x) + body.handRadius;
            float y = Math.max(lap, arm.shoulder().y - 0.8f * body.armLength);
            // Long arms reach further along the lap, and do not fold up.
            float slack = (float) Math.sqrt(Math.max(
                    0, Math.pow(0.8 * body.armLength, 2) - Math.pow(arm.shoulder().y - y, 2)));
            float z = Math.max(
                    Math.max(hip.z + 0.42f * thigh, arm.shoulder().z + slack),
                    body.front(y + body.handLength) + body.handRadius);
            arm.reach(new Vector3f(Math.max(1.35f * hip.x, 0.75f * arm.shoulder().x), y, z), Gestures.v(0.5, -0.3, -1))
                    .hand(Gestures.v(-0.1, -0.2, 1), Gestures.v(-0.15, -1, 0))
                    .grip(Grip.RESTING);
        }
        posture.land();
    }

    private static void armsCrossed(Posture posture) {
        posture.torso(-2, 0, 0).head(2, 0, 0).stand(0.05);
        Gestures.foldArm(posture, Flank.LEFT, 0.36f, 0.7f);
        Gestures.foldArm(posture, Flank.RIGHT, 0.47f, 0.1f);
    }

    private static void point(Posture posture) {
        lean(posture, -0.7);
        posture.torso(0, 6, 0).head(0, 14, 0).eyes(12, 0);
        posture.arm(Flank.LEFT)
                .shrug(4, 3)
                .aim(Gestures.v(0.88, -0.12, 0.42), Gestures.v(0.78, 0.14, 0.6))
                .palm(Gestures.v(-0.4, -0.8, 0.4))
                .grip(Grip.POINTING);
    }

    private static void present(Posture posture) {
        lean(posture, -1);
        posture.torso(0, 5, 0).head(0, -3, -3).face("relaxed", 0.7);
        posture.arm(Flank.LEFT)
                .aim(Gestures.v(0.42, -0.88, 0.18), Gestures.v(0.8, 0.1, 0.58))
                .hand(Gestures.v(0.9, 0, 0.42), Gestures.v(-0.1, 0.9, 0.4))
                .grip(Grip.OPEN);
    }

    private static void thumbsUp(Posture posture) {
        lean(posture, 1);
        posture.head(0, 0, 3).face("relaxed", 0.9);
        posture.arm(Flank.RIGHT)
                .shrug(0, 5)
                .aim(Gestures.v(0.5, -0.78, 0.36), Gestures.v(0.25, 0.45, 0.86))
                .hand(Gestures.v(-0.2, 0.15, 0.95), Gestures.v(-1, 0, -0.2))
                .grip(Grip.THUMB_UP);
    }

    private static void peace(Posture posture) {
        lean(posture, 1.3);
        posture.head(0, 0, 7).face("relaxed", 0.9);
        posture.arm(Flank.RIGHT)
                .shrug(3, 5)
                .aim(Gestures.v(0.5, -0.7, 0.5), Gestures.v(0.02, 0.93, 0.36))
                .hand(Gestures.v(0.1, 1, 0.05), Gestures.v(-0.15, 0, 1))
                .grip(Grip.PEACE);
        Gestures.handOnHip(posture, Flank.LEFT);
    }

    private static void cheer(Posture posture) {
        posture.torso(-4, 0, 0).head(-5, 0, 0).face("celebration", 1).stand(0.07);
        posture.arms(Gestures::cheer);
    }

    private static void shrug(Posture posture) {
        posture.head(0, 0, 8).face("concerned", 0.6).stand(0.025);
        posture.arms(arm -> arm.shrug(13, 0)
                .aim(Gestures.v(0.28, -0.95, 0.08), Gestures.v(0.7, 0.25, 0.66))
                .hand(Gestures.v(0.85, 0.05, 0.5), Gestures.v(-0.1, 1, 0.2))
                .grip(Grip.OPEN));
    }

    private static void bow(Posture posture) {
        posture.relax();
        posture.shift(0, 0, -0.06).hips(22, 0, 0).torso(14, 0, 0).head(6, 0, 0).stand(0);
        posture.arms(arm -> arm.swing(LEFT_UPPER_ARM, -12, 0, 3));
    }

    private static void walk(Posture posture) {
        posture.relax();
        posture.hips(2, -5, 0).torso(0, 9, 0).head(-2, -4, 0);
        posture.leg(Flank.LEFT, 22, 2, 8, -8);
        posture.leg(Flank.RIGHT, -12, 2, 22, 24);
        posture.land();
        posture.arm(Flank.LEFT).swing(LEFT_UPPER_ARM, 16, 0, 0);
        posture.arm(Flank.RIGHT).swing(LEFT_UPPER_ARM, -14, 0, 0).swing(LEFT_LOWER_ARM, -16, 0, 0);
    }

    private static void run(Posture posture) {
        posture.relax();
        posture.hips(8, -7, 0).torso(4, 16, 0).head(-9, -9, 0);
        posture.leg(Flank.LEFT, 48, 2, 58, 5);
        posture.leg(Flank.RIGHT, -20, 2, 52, 65);
        posture.arm(Flank.LEFT)
                .swing(LEFT_LOWER_ARM, -70, 0, 0)
                .swing(LEFT_UPPER_ARM, 42, 0, 4)
                .grip(Grip.FIST);
        posture.arm(Flank.RIGHT)
                .swing(LEFT_LOWER_ARM, -80, 0, 0)
                .swing(LEFT_UPPER_ARM, -20, 0, 4)
                .grip(Grip.FIST);
    }
}
