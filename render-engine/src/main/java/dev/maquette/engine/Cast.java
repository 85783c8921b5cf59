package dev.maquette.engine;

import dev.maquette.engine.draw.Camera;
import dev.maquette.engine.draw.Figure;
import dev.maquette.engine.dress.Coloring;
import dev.maquette.engine.dress.Mount;
import dev.maquette.engine.frame.Subject;
import dev.maquette.kit.animate.Direction;
import dev.maquette.kit.animate.Gaze;
import dev.maquette.kit.animate.Performance;
import dev.maquette.kit.animate.Pose;
import dev.maquette.kit.animate.Speaking;
import dev.maquette.kit.model.ModelException;
import dev.maquette.protocol.Accessory;
import dev.maquette.protocol.Appearance;
import dev.maquette.protocol.EyeTarget;
import dev.maquette.protocol.ModelFile;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.Spelling;
import dev.maquette.protocol.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The avatar of a render, dressed and directed, with what it wears. */
final class Cast {
    /** An accessory more than this many times the size of its wearer is taken for a mistake. */
    private static final double MISFIT = 2.5;

    private final RenderParameters parameters;
    private final WarmModel avatar;
    private Performance performance;
    private final List<Worn> worn = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** A still is asked for once to frame it and once to draw it. */
    private final Latest<Pose> latest = new Latest<>();

    private record Worn(WarmModel model, Pose pose, Mount mount) {}

    Cast(Task.Render task, WarmModels models, @Nullable Speaking speaking) {
        parameters = task.parameters();
        Appearance appearance = parameters.appearance();
        avatar = models.colored(task.model(), appearance);
        if (!avatar.document().hasGeometry()) {
            throw nothingToDraw(
                    avatar.document().hasClips()
                            ? "it holds only clips. Use it as an animation"
                            : "its scene has no mesh. Export it with its meshes");
        }

        Supplier<Performance> perform = () -> {
            Direction direction = direction(task, models);
            return avatar.actor().perform(speaking == null ? direction : direction.speaking(speaking));
        };
        // One that borrows a clip would keep the clip's whole file in memory, and one that speaks is of no use again.
        performance = task.animation() == null && speaking == null
                ? avatar.performance.get(directionKey(), perform)
                : perform.get();
        warnings.addAll(Coloring.warnings(avatar.document(), appearance));
        for (Accessory accessory : appearance.accessories()) {
            ModelFile file = task.accessories().get(accessory.avatarId());
            WarmModel model = file == null ? null : models.get(file);
            if (model == null || !model.document().hasGeometry()) {
                warnings.add("accessories: " + Spelling.quote(accessory.avatarId())
                        + (model == null ? " was not found" : " has no mesh") + ", so it is left off.");
                continue;
            }
            Mount mount = new Mount(avatar.actor(), accessory);
            warnings.addAll(mount.warnings());
            double ratio = model.size() * accessory.scale() / avatar.size();
            if (ratio > MISFIT || (ratio > 0 && ratio < 1 / (100 * MISFIT))) {
                warnings.add(String.format(
                        Locale.ROOT,
                        "accessories: %s is %.3g times the avatar's size, perhaps in other units. Try a scale near %.2g.",
                        Spelling.quote(accessory.avatarId()),
                        ratio,
                        accessory.scale() / ratio / 4));
            }
            worn.add(new Worn(model, model.actor().restPose(), mount));
        }
    }

    static ModelException nothingToDraw(String reason) {
        return new ModelException("NOTHING_TO_DRAW", "The model has nothing to draw: " + reason + ".");
    }

    /** Has the given stretch of the clip end where it starts. Call it before any pose is asked for. */
    void loop(double from, double seconds) {
        performance = performance.looping(from, seconds);
    }

    /** Frees what the driver holds of its models. Another picture would prepare them again. */
    void dismiss() {
        avatar.close();
        worn.forEach(item -> item.model.close());
    }

    /** What its first picture takes beyond what the models hold now. */
    long preparingBytes() {
        return avatar.preparingBytes()
                + worn.stream().mapToLong(item -> item.model.preparingBytes()).sum();
    }

    /** The length of the clip that plays; 0 for a pose. */
    double clipSeconds() {
        return performance.duration();
    }

    List<String> warnings() {
        return Stream.concat(performance.warnings().stream(), warnings.stream()).toList();
    }

    /** What the camera must hold at the given moments; the model at rest when nothing is drawn at any. */
    Subject subject(RenderParameters.Framing framing, double[] moments, Runnable checkpoint) {
        return worn.isEmpty() && moments.length == 1 && clipSeconds() == 0
                ? avatar.subject.get(List.of(performance, framing), () -> measure(framing, moments, checkpoint))
                : measure(framing, moments, checkpoint);
    }

    private Subject measure(RenderParameters.Framing framing, double[] moments, Runnable checkpoint) {
        Subject subject = new Subject(framing, avatar::head);
        for (double seconds : moments) {
            checkpoint.run();
            Pose pose = poseAt(seconds);
            subject.add(
                    pose,
                    worn.stream()
                            .map(item -> new Subject.Prop(item.pose, item.mount.placement(pose)))
                            .toList());
        }
        if (subject.isEmpty()) {
            subject.add(avatar.actor().restPose(), List.of());
        }
        return subject;
    }

    List<Figure> figures(double seconds, Camera camera) {
        boolean follows =
                parameters.lookAt().filter(EyeTarget.AtCamera.class::isInstance).isPresent();
        Pose pose = follows ? performance.poseAt(seconds, new Gaze.At(camera.position())) : poseAt(seconds);
        List<Figure> figures = new ArrayList<>(List.of(new Figure(avatar.prepared(), pose)));
        worn.forEach(item -> figures.add(new Figure(item.model.prepared(), item.pose, item.mount.placement(pose))));
        return figures;
    }

    private Pose poseAt(double seconds) {
        return latest.get(seconds, () -> performance.poseAt(seconds));
    }

    /** Every parameter that {@link #direction} reads. */
    private Object directionKey() {
        return List.of(
                parameters.pose(),
                parameters.clip(),
                parameters.animation(),
                parameters.expression(),
                parameters.physics(),
                parameters.lookAt(),
                parameters.cameraPosition().isEmpty());
    }

    private Direction direction(Task.Render task, WarmModels models) {
        Direction direction = Direction.standard()
                .expressions(parameters.expression())
                .physics(parameters.physics())
                .faceFront(parameters.cameraPosition().isEmpty());
        if (parameters.lookAt().orElse(null) instanceof EyeTarget.Angles angles) {
            direction = direction.gaze(new Gaze.Toward((float) angles.yaw(), (float) angles.pitch()));
        }
        if (task.animation() != null) {
            return direction.animation(models.get(task.animation()).document());
        }
        Direction base = direction;
        return parameters
                .animation()
                .map(base::animation)
                .or(() -> parameters.clip().map(base::clip))
                .or(() -> parameters.pose().map(base::pose))
                .orElse(base);
    }
}
