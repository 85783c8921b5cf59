package dev.maquette.kit.animate;

import static dev.maquette.kit.vrm.HumanBone.LEFT_UPPER_LEG;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_UPPER_LEG;

import dev.maquette.kit.model.Animation;
import dev.maquette.kit.model.Channel;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.rig.NodeTree;
import dev.maquette.kit.rig.Rig;
import dev.maquette.kit.vrm.HumanBone;
import dev.maquette.kit.vrm.VrmAnimation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Quaternionfc;
import org.joml.Vector2f;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;

/** Chooses the motion that a direction asks for, and notes what a model cannot do. */
final class Staging {
    private final Actor actor;
    private final Rig rig;
    private final boolean faceFront;
    private final @Nullable Speaking speaking;
    private final List<String> warnings;

    Staging(Actor actor, Direction direction, List<String> warnings) {
        this.actor = actor;
        faceFront = direction.faceFront;
        speaking = direction.speaking;
        this.warnings = warnings;
        rig = actor.rig();
    }

    Motion motion(Direction.Action action) {
        return switch (action) {
            case Direction.Standard() -> rig.hasArms() ? fitted(Poses::relaxed) : rest();
            case Direction.NamedPose pose -> pose(pose.name());
            case Direction.OwnClip clip -> own(Clip.find(actor.document().animations, clip.nameOrIndex()));
            case Direction.BuiltIn clip -> builtIn(clip.name());
            case Direction.Borrowed clip -> borrowed(clip.source(), clip.nameOrIndex());
        };
    }

    private Motion rest() {
        Matrix4fc stage = stage(rig.facing());
        return Motion.of(0, seconds -> new Motion.Moment(new Frame(rig.tree(), stage).update()));
    }

    private Motion pose(String name) {
        Consumer<Posture> recipe = Poses.find(name);
        return recipe == null || !canFollow("The pose \"" + name + "\"") ? rest() : fitted(recipe);
    }

    private Motion fitted(Consumer<Posture> recipe) {
        Skeleton skeleton = actor.skeleton(false);
        Matrix4fc stage = stage(rig.facing());
        Speaking speech = speaking;
        if (speech != null) {
            return Motion.of((float) speech.end(), seconds -> {
                Stance alive =
                        Posture.of(actor.physique(), recipe.andThen(body -> Presence.move(body, seconds, speech)));
                return new Motion.Moment(skeleton.frame(alive, stage), alive.face, alive.eyes);
            });
        }
        Stance stance = Posture.of(actor.physique(), recipe);
        return new Motion() {
            @Override
            public float duration() {
                return 0;
            }

            @Override
            public Moment at(float seconds) {
                return new Moment(skeleton.frame(stance, stage), stance.face, stance.eyes);
            }

            @Override
            public List<Frame> approach() {
                int frames = (int) (Math.max(
                                stance.local(LEFT_UPPER_LEG).angle(),
                                stance.local(RIGHT_UPPER_LEG).angle())
                        / Turns.radians(12));
                return IntStream.range(0, Math.min(frames, 10))
                        .mapToObj(i -> skeleton.frame(new Stance().toward(stance, (float) i / frames), stage))
                        .toList();
            }
        };
    }

    private Motion builtIn(String name) {
        BuiltInClips.Script script = BuiltInClips.find(name);
        if (!canFollow("The animation \"" + name + "\"")) {
            Motion rest = rest();
            // A head with morphs and no body can still talk and blink.
            return Motion.of(
                    script.duration(),
                    seconds -> new Motion.Moment(
                            rest.at(0).frame(), script.at(VrmaExport.physique(), seconds).face, new Vector2f()));
        }
        Skeleton skeleton = actor.skeleton(false);
        Matrix4fc stage = stage(rig.facing());
        return Motion.of(script.duration(), seconds -> {
            Stance stance = script.at(actor.physique(), seconds);
            return new Motion.Moment(skeleton.frame(stance, stage), stance.face, stance.eyes);
        });
    }

    private Motion own(Animation animation) {
        if (animation.channels.stream().anyMatch(channel -> channel.path == Channel.Path.POINTER)) {
            warnings.add(
                    "The clip also animates materials, cameras or lights (KHR_animation_pointer); only its nodes and morphs are played.");
        }
        return play(new Clip(animation, rig.tree(), rig.tree()::indexOf));
    }

    private Motion play(Clip clip) {
        // A clip that starts lying down is not a model that lies down, unless the rest pose does too.
        boolean upright = rig.facing().transform(new Vector3f(0, 1, 0)).y > 0.9f;
        Matrix4fc stage = stage(upright ? rig.facing() : rig.facing(clip.frameAt(0, new Matrix4f()).world));
        return Motion.of(clip.duration(), seconds -> new Motion.Moment(clip.frameAt((float) seconds, stage)));
    }

    private Motion borrowed(Document document, @Nullable String nameOrIndex) {
        if (!document.hasClips()) {
            throw new DirectionException(
                    "animation",
                    "The animation file has no clips. Use a VRMA, or a model that was exported with its animations.");
        }
        Animation animation = nameOrIndex != null
                ? Clip.find(document.animations, nameOrIndex)
                : document.animations.stream()
                        .filter(clip -> clip.duration() > 0)
                        .findFirst()
                        .orElse(document.animations.getFirst());
        BorrowedClip clip = new BorrowedClip(Actor.of(document), animation);
        if (rig.bones().isEmpty() || !clip.movesBody()) {
            // Two exports of one animal or machine share their node names.
            Map<String, Integer> byName = new HashMap<>();
            rig.tree().nodes().stream()
                    .filter(node -> !node.name.isEmpty())
                    .forEach(node -> byName.putIfAbsent(node.name, rig.tree().indexOf(node)));
            if (2
                                    * animation.channels.stream()
                                            .filter(channel ->
                                                    channel.node != null && byName.containsKey(channel.node.name))
                                            .count()
                            > animation.channels.size()
                    && !clip.movesBody()) {
                return play(new Clip(animation, rig.tree(), node -> byName.getOrDefault(node.name, NodeTree.NONE)));
            }
        }
        List<String> lacking = clip.expressions().stream()
                .filter(name -> actor.face().resolve(name).isEmpty())
                .toList();
        if (!lacking.isEmpty()) {
            warnings.add("The model lacks these expressions of the animation: " + String.join(", ", lacking) + ".");
        }
        if (clip.movesBody()) {
            canFollow("The animation");
        } else if (VrmAnimation.of(document).isEmpty()) {
            warnings.add(
                    "The animation was not applied: its skeleton is not humanoid, and its bones are not this model's.");
        }
        return clip.on(actor, stage(rig.facing()));
    }

    private boolean canFollow(String what) {
        if (rig.bones().isEmpty()) {
            warnings.add(what + " was not applied: the model has no humanoid skeleton.");
        } else if (!rig.humanoid()) {
            warnings.add(what + " moves only the bones that the model has; it lacks "
                    + rig.missing().stream().map(HumanBone::vrmName).collect(Collectors.joining(", ")) + ".");
        }
        return !rig.bones().isEmpty();
    }

    private Matrix4fc stage(Quaternionfc facing) {
        return faceFront && !rig.bones().isEmpty() ? new Matrix4f().rotation(Turns.inverse(facing)) : actor.stage();
    }
}
