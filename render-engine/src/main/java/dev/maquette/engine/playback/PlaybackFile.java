package dev.maquette.engine.playback;

import dev.maquette.engine.dress.Mount;
import dev.maquette.engine.frame.Outline;
import dev.maquette.kit.animate.Actor;
import dev.maquette.kit.animate.BuiltInClips;
import dev.maquette.kit.animate.Pose;
import dev.maquette.kit.animate.Repertoire;
import dev.maquette.kit.model.Animation;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.rig.Rig;
import dev.maquette.kit.write.GlbWriter;
import dev.maquette.protocol.RenderParameters.Framing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;

/** Gathers a playback file. Nodes and clips are named by their indices in the avatar's {@code model.glb}. */
public final class PlaybackFile {
    private static final int VERSION = 1;

    /** Fitting a clip costs time for each node of each key, so a larger scene gets none. */
    private static final int MOST_NODES = 5000;

    /** The poses that serve as gestures. */
    private static final List<String> POSES = List.of(
            "point",
            "present",
            "thumbs-up",
            "peace",
            "cheer",
            "shrug",
            "bow",
            "hands-on-hips",
            "thinking",
            "arms-crossed",
            "sit");

    private final Actor actor;
    private final Repertoire repertoire;
    private final Parcel parcel;
    private final Map<String, Object> json = new LinkedHashMap<>();
    private final Map<String, Framed> framings = new LinkedHashMap<>();
    private final List<Worn> accessories = new ArrayList<>();

    private record Framed(Parcel.Span points, double yaw, double pitch) {}

    private record Worn(Parcel.Span model, int node, float[] matrix) {}

    private record Nudge(float degrees, List<Shift> shifts, Map<String, Float> face) {}

    private record Shift(int node, float[] translation, float[] rotation) {}

    public PlaybackFile(Actor actor) {
        this.actor = actor;
        repertoire = new Repertoire(actor);
        parcel = new Parcel(actor.document());
    }

    /** Carries the model itself, because its colours are not those of {@code model.glb}. */
    public void includeModel() {
        json.put("model", parcel.add(GlbWriter.write(actor.document())));
    }

    public void frame(Framing framing, Outline outline) {
        framings.put(
                framing.name().toLowerCase(Locale.ROOT),
                new Framed(
                        parcel.floats(outline.xyz()),
                        outline.viewpoint().yaw(),
                        outline.viewpoint().pitch()));
    }

    /** Adds an accessory, whose own world is {@code turn} from its file's. */
    public void wear(byte[] glb, Matrix4fc turn, Mount mount, Pose pose) {
        Node bone = mount.bone();
        Matrix4f local = bone == null ? new Matrix4f() : pose.world(bone).invert(new Matrix4f());
        accessories.add(new Worn(
                parcel.add(glb),
                parcel.index(bone),
                local.mul(mount.placement(pose)).mul(turn).get(new float[16])));
    }

    /** Bakes the rest, and tells {@code checkpoint} between the slow steps. */
    public byte[] finish(Runnable checkpoint) {
        Rig rig = actor.rig();
        Map<String, Integer> bones = new LinkedHashMap<>();
        rig.bones().forEach((bone, node) -> bones.put(bone.vrmName(), parcel.index(node)));
        rig.head().ifPresent(head -> bones.put("head", parcel.index(head)));
        List<BakedClip> clips = new ArrayList<>();
        List<BakedClip> poses = new ArrayList<>();
        if (rig.humanoid() && rig.tree().size() <= MOST_NODES) {
            for (String name : BuiltInClips.names()) {
                checkpoint.run();
                clips.add(BakedClip.of(name, repertoire, rig.tree().nodes(), parcel));
            }
            for (String name : POSES) {
                checkpoint.run();
                poses.add(BakedClip.ofPose(name, repertoire, rig.tree().nodes(), parcel));
            }
        }
        List<float[]> clipStages = new ArrayList<>();
        for (Animation clip : actor.document().animations) {
            checkpoint.run();
            if (!clip.channels.isEmpty()) {
                clipStages.add(Parcel.numbers(repertoire.stage(clip)));
            }
        }
        Map<String, Nudge> nudges = new LinkedHashMap<>();
        repertoire.nudges().forEach((name, nudge) -> nudges.put(name, baked(nudge)));

        json.put("version", VERSION);
        json.put("humanoid", rig.humanoid());
        json.put("bones", bones);
        json.put("stage", Parcel.numbers(repertoire.stage()));
        json.put("clip_stages", clipStages);
        json.put("clips", clips);
        json.put("poses", poses);
        json.put("nudges", nudges);
        json.put("face", BakedFace.of(actor.face(), parcel));
        json.put("framings", framings);
        json.put("accessories", accessories);
        return parcel.pack(json);
    }

    private Nudge baked(Repertoire.Nudge nudge) {
        return new Nudge(
                nudge.degrees(),
                nudge.shifts().stream()
                        .map(shift -> new Shift(
                                parcel.index(shift.node()),
                                BakedClip.numbers(shift.translation()),
                                Parcel.numbers(shift.rotation())))
                        .toList(),
                nudge.face());
    }
}
