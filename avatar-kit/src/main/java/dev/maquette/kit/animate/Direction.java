package dev.maquette.kit.animate;

import dev.maquette.kit.model.Document;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a model is asked to do. Each method gives a changed copy; a pose, a clip and an animation replace each other. */
public final class Direction {
    /** What moves the body. */
    sealed interface Action {}

    record Standard() implements Action {}

    record NamedPose(String name) implements Action {}

    record OwnClip(String nameOrIndex) implements Action {}

    record BuiltIn(String name) implements Action {}

    record Borrowed(Document source, @Nullable String nameOrIndex) implements Action {}

    final Action action;
    final Map<String, Float> expressions;
    final @Nullable Gaze gaze;
    final boolean physics;
    final boolean faceFront;
    final @Nullable Speaking speaking;

    private Direction(
            Action action,
            Map<String, Float> expressions,
            @Nullable Gaze gaze,
            boolean physics,
            boolean faceFront,
            @Nullable Speaking speaking) {
        this.action = action;
        this.expressions = expressions;
        this.gaze = gaze;
        this.physics = physics;
        this.faceFront = faceFront;
        this.speaking = speaking;
    }

    /** Relaxed for a figure with arms and at rest for anything else, facing +Z, with physics. */
    public static Direction standard() {
        return new Direction(new Standard(), Map.of(), null, true, true, null);
    }

    /** A built-in pose, such as {@code wave}, or {@code rest} for the file's own. */
    public Direction pose(String name) {
        return with(new NamedPose(name));
    }

    /** One of the model's own clips, by name or by index from 0. */
    public Direction clip(String nameOrIndex) {
        return with(new OwnClip(nameOrIndex));
    }

    /** One of {@link BuiltInClips#names()}. */
    public Direction animation(String builtInName) {
        return with(new BuiltIn(builtInName));
    }

    /** The first clip of a VRMA or of any other model, retargeted. */
    public Direction animation(Document source) {
        return with(new Borrowed(source, null));
    }

    /** A clip of another model, by name or by index from 0, retargeted. */
    public Direction animation(Document source, String nameOrIndex) {
        return with(new Borrowed(source, nameOrIndex));
    }

    /** Weights from 0 to 1 by expression, viseme, mood or morph name. */
    public Direction expressions(Map<String, ? extends Number> weights) {
        Map<String, Float> copy = new LinkedHashMap<>();
        weights.forEach((name, weight) -> copy.put(name, weight.floatValue()));
        return new Direction(action, copy, gaze, physics, faceFront, speaking);
    }

    public Direction gaze(@Nullable Gaze target) {
        return new Direction(action, expressions, target, physics, faceFront, speaking);
    }

    /** Whether spring bones move. */
    public Direction physics(boolean enabled) {
        return new Direction(action, expressions, gaze, enabled, faceFront, speaking);
    }

    /** Whether a humanoid that lies or faces another way is turned to stand facing +Z. VRM 0.x is turned either way. */
    public Direction faceFront(boolean enabled) {
        return new Direction(action, expressions, gaze, physics, enabled, speaking);
    }

    /** Speaks and blinks. A pose then comes alive, and a clip's own visemes give way. */
    public Direction speaking(Speaking speech) {
        return new Direction(action, expressions, gaze, physics, faceFront, speech);
    }

    private Direction with(Action next) {
        return new Direction(next, expressions, gaze, physics, faceFront, speaking);
    }
}
