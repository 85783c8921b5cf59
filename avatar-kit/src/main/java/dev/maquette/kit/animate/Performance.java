package dev.maquette.kit.animate;

import dev.maquette.kit.rig.Face;
import dev.maquette.kit.vrm.ExpressionPreset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.joml.Vector2fc;
import org.jspecify.annotations.Nullable;

/**
 * A model following a direction. Each pose is made in VRM's order: body, gaze, expressions, constraints, springs. It
 * depends on its time alone, not on which poses were asked for before.
 */
public final class Performance {
    private final Actor actor;
    private final Direction direction;
    private final List<String> warnings = new ArrayList<>();
    private final Motion motion;

    /** The time at which the motion begins. */
    private final double start;

    private final boolean swings;
    private final Lazy<Expressing> expressing;
    private final Lazy<SpringTimeline> timeline;
    private final Lazy<Pose> still;

    Performance(Actor actor, Direction direction) {
        this(actor, direction, notes -> new Staging(actor, direction, notes).motion(direction.action), 0);
        noteWhatIsLeftOut();
    }

    private Performance(Actor actor, Direction direction, Function<List<String>, Motion> staging, double start) {
        this.actor = actor;
        this.direction = direction;
        this.start = start;
        Motion chosen = staging.apply(warnings);
        motion = chosen;
        swings = direction.physics && !actor.springs().links.isEmpty();
        expressing = new Lazy<>(() -> new Expressing(actor));
        timeline = new Lazy<>(() -> new SpringTimeline(actor.springs(), chosen.duration(), this::beforeSprings));
        still = new Lazy<>(() -> compose(0, direction.gaze));
    }

    /** The same, changed as little as it takes for the given stretch of time to repeat without a jump. */
    public Performance looping(double from, double seconds) {
        if (duration() == 0 || seconds <= 0) {
            return this;
        }
        double rounds = seconds / duration();
        boolean whole = rounds > 0.5 && Math.abs(rounds - Math.round(rounds)) * duration() < 0.02;
        boolean wraps = whole || from % duration() + seconds > duration();
        Motion clip = wraps ? Loop.of(motion) : motion;
        Motion shown = whole ? clip : Loop.of(Motion.of((float) seconds, time -> clip.at(clipTime(from + time))));
        return new Performance(
                actor,
                direction,
                notes -> {
                    notes.addAll(warnings);
                    return shown;
                },
                whole ? 0 : from);
    }

    /** The length of the clip in seconds; 0 for a pose. */
    public float duration() {
        return motion.duration();
    }

    /** What was asked for but could not be applied. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The pose at a time in seconds. Past its end a clip starts again. */
    public Pose poseAt(double seconds) {
        return duration() > 0 || direction.speaking != null ? compose(seconds, direction.gaze) : still.get();
    }

    /** As {@link #poseAt(double)}, looking somewhere else than directed: at a moving camera, say. */
    public Pose poseAt(double seconds, Gaze gaze) {
        return compose(seconds, gaze);
    }

    private Pose compose(double seconds, @Nullable Gaze gaze) {
        float time = clipTime(seconds - start);
        Motion.Moment moment = motion.at(time);
        Frame frame = moment.frame();
        Map<String, Float> face = new LinkedHashMap<>(moment.face());
        if (direction.expressions.keySet().stream().anyMatch(Performance::isFeeling)) {
            face.keySet().removeIf(Performance::isFeeling);
        }
        if (direction.speaking != null) {
            face.keySet().removeIf(Performance::isViseme);
            face.putAll(direction.speaking.mouth(seconds));
            // A built-in clip has blinks of its own.
            face.putIfAbsent("blink", Presence.blink(seconds));
        }
        face.putAll(direction.expressions);
        Vector2fc eyes = gaze == null ? moment.eyes() : actor.looking().turnHead(frame, gaze, duration() > 0);
        if (eyes.lengthSquared() > 0) {
            actor.looking().turnEyes(frame, eyes, face);
        }
        MaterialChanges materials =
                face.isEmpty() ? new MaterialChanges() : expressing.get().apply(face, frame);
        actor.constraints().apply(frame);
        if (swings && duration() > 0 && duration() < SpringTimeline.LONGEST_SECONDS) {
            actor.springs().bend(frame, timeline.get().at(time));
        } else if (swings) {
            Swing swing = new Swing(actor.springs(), frame.tree);
            motion.approach().forEach(swing::settle);
            swing.settle(frame);
        }
        return new Pose(actor, frame, materials);
    }

    private float clipTime(double seconds) {
        return duration() > 0 && seconds > 0 && Double.isFinite(seconds)
                ? (float) ((float) seconds > duration() ? seconds % duration() : seconds)
                : 0;
    }

    private Frame beforeSprings(double seconds) {
        Frame frame = motion.at((float) seconds).frame();
        if (direction.gaze != null) {
            actor.looking().turnHead(frame, direction.gaze, true);
        }
        actor.constraints().apply(frame);
        return frame;
    }

    /** A feeling that is asked for replaces a clip's own, which still blinks and speaks. */
    private static boolean isFeeling(String name) {
        return ExpressionPreset.named(name)
                .map(preset -> preset.group() == ExpressionPreset.Group.EMOTION)
                .orElse(Face.moods().contains(name));
    }

    private static boolean isViseme(String name) {
        return ExpressionPreset.named(name)
                .filter(preset -> preset.group() == ExpressionPreset.Group.MOUTH)
                .isPresent();
    }

    private void noteWhatIsLeftOut() {
        if (direction.speaking != null && !actor.face().lipSync()) {
            warnings.add(
                    "The model's mouth cannot follow the sound: it has no viseme, no morph that opens it, and no jaw bone.");
        }
        for (String name : direction.expressions.keySet()) {
            if (actor.face().resolve(name).isEmpty()) {
                List<String> choices = actor.face().expressions();
                warnings.add("The model has no expression or morph \"" + name + "\""
                        + (choices.isEmpty()
                                ? "."
                                : "; it has "
                                        + String.join(
                                                ", ", choices.stream().limit(40).toList()) + "."));
            }
        }
        if (direction.gaze != null && !actor.looking().isPossible()) {
            warnings.add("The model cannot look at anything: it has no head bone and no eyes that move.");
        }
        if (actor.constraints().circular() > 0) {
            warnings.add(actor.constraints().circular()
                    + " node constraints were not applied: they depend on each other in a circle.");
        }
        if (direction.physics && actor.springs().tooMany) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "Spring bones were not simulated: the limit is %,d joints, and %,d pairs of a joint and a collider.",
                    Springs.MOST_JOINTS,
                    Springs.MOST_CONTACTS));
        }
    }
}
