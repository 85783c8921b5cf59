package dev.maquette.kit.animate;

import static dev.maquette.kit.vrm.HumanBone.LEFT_HAND;
import static dev.maquette.kit.vrm.HumanBone.LEFT_LOWER_ARM;
import static dev.maquette.kit.vrm.HumanBone.LEFT_SHOULDER;
import static dev.maquette.kit.vrm.HumanBone.LEFT_UPPER_ARM;

import dev.maquette.kit.write.GlbWriter;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** The looping clips that any humanoid can play. Each starts and ends standing relaxed, so any may follow another. */
public final class BuiltInClips {
    /** A clip: what the body does at each time, in seconds. */
    record Script(String name, float duration, BiConsumer<Posture, Double> steps) {
        Stance at(Physique body, double seconds) {
            return Posture.of(body, posture -> {
                posture.relax();
                breathe(posture, seconds / duration, Math.round(duration / 3.6));
                steps.accept(posture, seconds);
                posture.stand(0.01);
            });
        }
    }

    private static final List<Script> SCRIPTS = List.of(
            new Script("idle", 6, BuiltInClips::idle),
            new Script("wave", 3, BuiltInClips::wave),
            new Script("nod", 2, BuiltInClips::nod),
            new Script("shake", 2, BuiltInClips::shake),
            new Script("talk", 5, BuiltInClips::talk),
            new Script("think", 5, BuiltInClips::think),
            new Script("celebrate", 3, BuiltInClips::celebrate));

    /** One letter for each syllable of a made-up speech, and a space for a breath. */
    private static final String SYLLABLES = " aieoauea oaiaeu aoieaou ";

    private static final Map<Character, String> VOWELS = Map.of('a', "aa", 'i', "ih", 'u', "ou", 'e', "ee", 'o', "oh");

    private BuiltInClips() {}

    public static List<String> names() {
        return SCRIPTS.stream().map(Script::name).toList();
    }

    /** The length of one loop, in seconds. */
    public static float duration(String name) {
        return find(name).duration();
    }

    /** The clip as the bytes of a VRMA file, fitted to a body of average build. */
    public static byte[] vrma(String name) {
        return GlbWriter.write(VrmaExport.of(find(name)));
    }

    static Script find(String name) {
        return SCRIPTS.stream()
                .filter(script -> script.name.equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new DirectionException(
                        "animation",
                        "There is no built-in animation \"" + name + "\". Use one of: " + String.join(", ", names())
                                + "."));
    }

    private static void breathe(Posture posture, double phase, long breaths) {
        double breath = (1 - Math.cos(2 * Math.PI * phase * breaths)) / 2;
        posture.torso(-1.6 * breath, 0, 0).head(1.2 * breath, 0, 0);
        posture.arms(arm ->
                arm.swing(LEFT_SHOULDER, 0, 0, 1.3 * breath).swing(LEFT_UPPER_ARM, 1.2 * breath, 0, -0.5 * breath));
    }

    private static void sway(Posture posture, double amount) {
        posture.shift(0.018 * amount, 0, 0)
                .hips(0, 1.5 * amount, 1.3 * amount)
                .torso(0, -amount, -2.2 * amount)
                .head(0, -0.5 * amount, 0.9 * amount);
        posture.arms(arm -> arm.swing(LEFT_UPPER_ARM, 0, 0, 1.5 * amount * amount));
    }

    private static void blink(Posture posture, double seconds, double... starts) {
        for (double start : starts) {
            posture.face("blink", hold(seconds, start, start + 0.066, start + 0.1, start + 0.24));
        }
    }

    private static void idle(Posture posture, double t) {
        sway(posture, wave(t, 6));
        double left = hold(t, 1.1, 1.9, 2.5, 3.3);
        double right = hold(t, 3.7, 4.4, 4.9, 5.8);
        posture.head(1.5 * right - left, 7 * left - 5 * right, 1.5 * right - left);
        posture.eyes(10 * hold(t, 1, 1.15, 2.4, 2.6) - 8 * hold(t, 3.6, 3.75, 4.8, 5), 0);
        posture.arms(arm -> arm.swing(LEFT_LOWER_ARM, -2 * wave(t, 6) * wave(t, 6), 0, 0));
        blink(posture, t, 1, 4.8);
    }

    private static void wave(Posture posture, double t) {
        double raised = hold(t, 0, 0.55, 2.3, 3);
        double waving = hold(t, 0.35, 0.7, 2.1, 2.5);
        sway(posture, raised);
        posture.head(0, 0, -4 * raised).face("relaxed", 0.85 * hold(t, 0.1, 0.5, 2.4, 2.9));
        posture.partly(
                raised,
                p -> Gestures.wave(p.arm(Flank.RIGHT))
                        .swing(LEFT_UPPER_ARM, 0, 0, 2.5 * waving * wave(t + 0.05, 0.56))
                        .swing(LEFT_LOWER_ARM, 0, 0, waving * (15 * wave(t, 0.56) - 6))
                        .swing(LEFT_HAND, 0, 0, 13 * waving * wave(t - 0.07, 0.56)));
        blink(posture, t, 2.7);
    }

    private static void nod(Posture posture, double t) {
        double dip =
                hold(t, 0.2, 0.48, 0.48, 0.8) + 0.75 * hold(t, 0.8, 1.06, 1.06, 1.55) - 0.2 * hold(t, 0, 0.2, 0.2, 0.4);
        posture.head(17 * dip, 0, 0)
                .torso(2.5 * hold(t, 0.2, 0.6, 1.1, 1.8), 0, 0)
                .eyes(0, 10 * dip)
                .face("relaxed", 0.5 * hold(t, 0, 0.4, 1.4, 2));
        blink(posture, t, 0.35);
    }

    private static void shake(Posture posture, double t) {
        double feeling = hold(t, 0, 0.4, 1.2, 1.95);
        double turn = feeling * wave(t - 0.1, 0.66);
        posture.head(3 * feeling, 20 * turn, 0)
                .torso(0, 2.5 * feeling * wave(t - 0.17, 0.66), 0)
                .eyes(-14 * turn, 0)
                .face("concerned", 0.6 * feeling);
        blink(posture, t, 0.2);
    }

    private static void talk(Posture posture, double t) {
        double position = t / 5 * SYLLABLES.length();
        for (int i = 0; i < SYLLABLES.length(); i++) {
            String vowel = VOWELS.get(SYLLABLES.charAt(i));
            if (vowel != null) {
                posture.face(vowel, (i % 3 == 1 ? 0.85 : 0.6) * hold(position, i - 0.15, i + 0.4, i + 0.5, i + 1.15));
            }
        }
        double speaking = hold(t, 0, 0.6, 4.3, 5);
        double first = hold(t, 0.6, 0.85, 0.85, 1.3) + 0.7 * hold(t, 1.3, 1.5, 1.5, 2);
        double second = hold(t, 2.3, 2.6, 2.7, 3.3) + 0.8 * hold(t, 3.4, 3.65, 3.65, 4.2);
        sway(posture, 0.7 * wave(t, 5));
        posture.head(
                        4 * first + 3.5 * second - 1.5 * speaking,
                        4 * speaking * wave(t, 3.3),
                        2.5 * speaking * wave(t, 2.4))
                .torso(second, 0, 0);
        posture.face("relaxed", 0.3 * speaking).eyes(-4 * speaking * wave(t, 3.3), 0);
        posture.partly(
                hold(t, 0, 0.7, 4.1, 5),
                p -> Gestures.explain(p.arm(Flank.RIGHT))
                        .swing(LEFT_LOWER_ARM, 13 * first + 7 * second - 10, 9 * first + 16 * second - 8, 0)
                        .swing(LEFT_HAND, 10 * first, 12 * second, 0));
        posture.partly(
                0.35 * speaking + 0.6 * hold(t, 1.7, 2.4, 3.8, 4.7),
                p -> Gestures.explain(p.arm(Flank.LEFT))
                        .swing(LEFT_LOWER_ARM, 8 * second - 4, 18 * second - 6, 0)
                        .swing(LEFT_HAND, 0, 12 * second, 0));
        blink(posture, t, 1.8, 4.3);
    }

    private static void think(Posture posture, double t) {
        double deep = hold(t, 0, 0.85, 4.1, 5);
        sway(posture, -deep * (0.8 + 0.25 * wave(t, 3.4)));
        posture.partly(deep, p -> {
            Poses.ponder(p);
            p.head(1.2 * wave(t, 1.7), 2 * wave(t, 3.4), 0)
                    .torso(0, 2.5 * wave(t, 3.4), 0)
                    .eyes(-28 * hold(t, 2.3, 2.5, 3.5, 3.7), 0);
            p.arm(Flank.RIGHT).swing(LEFT_HAND, 3 * hold(t, 1, 1.3, 2.2, 2.5) * wave(t, 0.5), 0, 0);
        });
        blink(posture, t, 0.4, 2.3, 4.4);
    }

    private static void celebrate(Posture posture, double t) {
        double crouch = hold(t, 0, 0.3, 0.3, 0.52) + 0.8 * hold(t, 0.86, 1.02, 1.02, 1.35);
        double flight = Math.max(0, (t - 0.48) * (0.9 - t) / (0.21 * 0.21));
        double pump = hold(t, 1.3, 1.52, 1.52, 1.75) + hold(t, 1.75, 1.97, 1.97, 2.2);
        double raised = hold(t, 0.15, 0.62, 2.25, 3);
        // The knees never lock between the two crouches, or they would snap.
        double give = 0.012 * hold(t, 0, 0.3, 2.2, 2.8) + 0.09 * crouch + 0.03 * pump;
        posture.jump(0.14 * flight).shift(0, -give, -0.035 * crouch).hips(9 * crouch, 0, 0);
        posture.torso(7 * crouch - 4 * raised, 0, 3 * hold(t, 1.1, 1.4, 2.1, 2.5) * wave(t - 1.3, 0.9))
                .head(-6 * raised - 5 * crouch + 3 * pump, 0, 0);
        posture.face("happy", hold(t, 0.1, 0.5, 2.3, 2.75)).face("aa", 0.3 * hold(t, 0.3, 0.6, 1.9, 2.4));
        // The fists come up in front, past the shoulders, and not in a wide sweep.
        posture.partly(
                hold(t, 0, 0.35, 2.55, 3),
                p -> p.arms(
                        arm -> Gestures.wave(arm).palm(Gestures.v(-0.8, 0, 0.5)).grip(Grip.FIST)));
        posture.partly(hold(t, 0.3, 0.62, 2.2, 2.65) * (1 - 0.6 * pump), p -> p.arms(Gestures::cheer));
        blink(posture, t, 2.75);
    }

    static double wave(double seconds, double period) {
        return Math.sin(2 * Math.PI * seconds / period);
    }

    /** Eases from 0 to 1 between the first two times, and back between the last two. */
    static double hold(double time, double rise, double full, double fall, double gone) {
        double share = Math.clamp(Math.min((time - rise) / (full - rise), (gone - time) / (gone - fall)), 0, 1);
        return share * share * (3 - 2 * share);
    }
}
