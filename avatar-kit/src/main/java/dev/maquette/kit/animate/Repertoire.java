package dev.maquette.kit.animate;

import dev.maquette.kit.model.Animation;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.rig.NodeTree;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.joml.Quaternionf;
import org.joml.Quaternionfc;
import org.joml.Vector2f;
import org.joml.Vector2fc;
import org.joml.Vector3f;
import org.joml.Vector3fc;

/**
 * A model's movements as plain node transforms, for a player that knows nothing of its rig. Such a player still solves
 * constraints and springs.
 */
public final class Repertoire {
    private static final float UNCHANGED = 1e-5f;
    private static final float HEAD_DEGREES = 20;
    private static final float EYE_DEGREES = 15;

    private final Actor actor;
    private final NodeTree tree;
    private final Staging staging;

    /** A node's transform within its parent. */
    public record Local(Vector3fc translation, Quaternionfc rotation, Vector3fc scale) {}

    /**
     * One moment of a clip.
     *
     * @param locals in the order of the rig's tree
     * @param eyes degrees from the head's front: x to its left, y up
     */
    public record Key(List<Local> locals, Map<String, Float> face, Vector2fc eyes) {}

    /** A small movement that can be scaled and added to any clip. */
    public record Nudge(float degrees, List<Shift> shifts, Map<String, Float> face) {}

    /** What a nudge adds to a node's translation, and multiplies its rotation by from the right. */
    public record Shift(Node node, Vector3fc translation, Quaternionfc rotation) {}

    public Repertoire(Actor actor) {
        this.actor = actor;
        tree = actor.rig().tree();
        staging = new Staging(actor, Direction.standard(), new ArrayList<>());
    }

    /** The turn that makes the model face +Z, at rest and in the built-in clips. */
    public Quaternionf stage() {
        return Turns.of(standing().stage);
    }

    /** The same for one of its own clips, which may stand upright where the rest pose does not. */
    public Quaternionf stage(Animation clip) {
        return Turns.of(staging.motion(new Direction.OwnClip(
                        String.valueOf(actor.document().animations.indexOf(clip))))
                .at(0)
                .frame()
                .stage);
    }

    /** Samples a built-in clip, fitted to this body, at even steps from its start to its end. */
    public List<Key> keys(String builtIn, int steps) {
        Motion motion = staging.motion(new Direction.BuiltIn(builtIn));
        return IntStream.rangeClosed(0, steps)
                .mapToObj(step -> motion.at(motion.duration() * step / steps))
                .map(this::key)
                .toList();
    }

    /** Fits one of the named poses to this body. */
    public Key pose(String name) {
        return key(staging.motion(new Direction.NamedPose(name)).at(0));
    }

    /**
     * Gives those that the model can make of: {@code turn} to its left, {@code raise}, {@code tilt}, {@code lean}
     * forwards, {@code eyesLeft}, {@code eyesRight}, {@code eyesUp}, {@code eyesDown}, and
     * {@code jaw} where that is what opens the mouth, for a full "aa".
     */
    public Map<String, Nudge> nudges() {
        Map<String, Nudge> nudges = new LinkedHashMap<>();
        nudges.put("turn", head(HEAD_DEGREES, 0));
        nudges.put("raise", head(0, HEAD_DEGREES));
        if (actor.rig().humanoid()) {
            nudges.put("tilt", posture(posture -> posture.head(0, 0, HEAD_DEGREES)));
            nudges.put("lean", posture(posture -> posture.torso(HEAD_DEGREES, 0, 0)));
        }
        nudges.put("eyesLeft", eyes(EYE_DEGREES, 0));
        nudges.put("eyesRight", eyes(-EYE_DEGREES, 0));
        nudges.put("eyesUp", eyes(0, EYE_DEGREES));
        nudges.put("eyesDown", eyes(0, -EYE_DEGREES));
        if (actor.face().speaksByJaw()) {
            Frame open = standing();
            actor.jaw().open(open, 1);
            nudges.put("jaw", new Nudge(Jaw.DEGREES, shifts(standing(), open), Map.of()));
        }
        nudges.values().removeIf(nudge -> nudge.shifts.isEmpty() && nudge.face.isEmpty());
        return nudges;
    }

    private Key key(Motion.Moment moment) {
        return new Key(locals(moment.frame()), moment.face(), moment.eyes());
    }

    private Frame standing() {
        return staging.motion(new Direction.Standard()).at(0).frame();
    }

    private Nudge head(float yaw, float pitch) {
        Looking looking = actor.looking();
        Frame ahead = standing();
        Frame turned = standing();
        looking.turnHead(ahead, new Gaze.Toward(0, 0), true);
        looking.turnHead(turned, new Gaze.Toward(yaw, pitch), true);
        float degrees = Looking.angles(looking.headFacing(ahead).transform(new Vector3f(0, 0, 1)))
                .distance(Looking.angles(looking.headFacing(turned).transform(new Vector3f(0, 0, 1))));
        return new Nudge(degrees, degrees > 1 ? shifts(ahead, turned) : List.of(), Map.of());
    }

    private Nudge posture(Consumer<Posture> bend) {
        Skeleton skeleton = actor.skeleton(false);
        return new Nudge(
                HEAD_DEGREES,
                shifts(
                        skeleton.frame(Posture.of(actor.physique(), Posture::relax), actor.stage()),
                        skeleton.frame(
                                Posture.of(actor.physique(), posture -> bend.accept(posture.relax())), actor.stage())),
                Map.of());
    }

    private Nudge eyes(float yaw, float pitch) {
        Frame turned = standing();
        Map<String, Float> face = new LinkedHashMap<>();
        actor.looking().turnEyes(turned, new Vector2f(yaw, pitch), face);
        face.values().removeIf(weight -> weight <= 0);
        return new Nudge(EYE_DEGREES, shifts(standing(), turned), face);
    }

    private List<Shift> shifts(Frame from, Frame to) {
        List<Local> before = locals(from);
        List<Local> after = locals(to);
        return IntStream.range(0, tree.size())
                .filter(node -> !from.local[node].equals(to.local[node], UNCHANGED))
                .mapToObj(node -> new Shift(
                        tree.node(node),
                        after.get(node).translation.sub(before.get(node).translation, new Vector3f()),
                        Turns.inverse(before.get(node).rotation).mul(after.get(node).rotation)))
                .toList();
    }

    private List<Local> locals(Frame frame) {
        return IntStream.range(0, tree.size())
                .mapToObj(index -> {
                    Node node = tree.node(index);
                    if (!frame.local[index].equals(node.localMatrix(), UNCHANGED)) {
                        node = new Node();
                        node.setLocalMatrix(frame.local[index]);
                    }
                    return new Local(node.translation, node.rotation, node.scale);
                })
                .toList();
    }
}
