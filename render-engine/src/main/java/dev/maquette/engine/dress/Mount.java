package dev.maquette.engine.dress;

import dev.maquette.kit.animate.Actor;
import dev.maquette.kit.animate.Direction;
import dev.maquette.kit.animate.Pose;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.rig.Rig;
import dev.maquette.kit.vrm.HumanBone;
import dev.maquette.protocol.Accessory;
import dev.maquette.protocol.Spelling;
import dev.maquette.protocol.Triple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;

/**
 * Where an accessory rides. Its offset is given in the avatar's own axes and metres as it stands in a T-pose, not in
 * the bone's, so one placement fits rigs whose bones are rolled, turned round (VRM 0.x) or scaled by 0.01.
 */
public final class Mount {
    /** Mixamo's names, which accessory lists commonly use, after any side. */
    private static final Map<String, String> ALIASES = Map.of(
            "spine1",
            "chest",
            "spine2",
            "upperchest",
            "arm",
            "upperarm",
            "forearm",
            "lowerarm",
            "upleg",
            "upperleg",
            "leg",
            "lowerleg",
            "toebase",
            "toes");

    private final @Nullable Node bone;
    private final Matrix4f offset;
    private final List<String> warnings = new ArrayList<>();

    public Mount(Actor wearer, Accessory accessory) {
        Pose reference = wearer.perform(Direction.standard()
                        .pose(wearer.rig().humanoid() ? "t" : "rest")
                        .physics(false))
                .poseAt(0);
        bone = find(wearer.rig(), accessory.bone())
                .filter(node -> reference.world(node).invert(new Matrix4f()).isFinite())
                .orElse(null);
        if (bone == null) {
            offset = new Matrix4f();
            List<String> names = Stream.concat(
                            wearer.rig().bones().keySet().stream().map(HumanBone::vrmName),
                            reference.nodes().stream().map(node -> node.name))
                    .toList();
            warnings.add("accessories: the model has no bone " + Spelling.quote(accessory.bone())
                    + ", so the accessory is placed from the origin." + Spelling.hint(accessory.bone(), names));
        } else {
            offset = reference
                    .world(bone)
                    .invert(new Matrix4f())
                    .translate(reference.world(bone).getTranslation(new Vector3f()));
        }
        Triple position = accessory.position();
        Triple rotation = accessory.rotation();
        offset.translate((float) position.x(), (float) position.y(), (float) position.z())
                .rotateXYZ((float) rotation.x(), (float) rotation.y(), (float) rotation.z())
                .scale((float) accessory.scale());
    }

    /** From the accessory's space to the world of the wearer's pose. */
    public Matrix4fc placement(Pose pose) {
        return bone == null ? offset : pose.world(bone).mul(offset, new Matrix4f());
    }

    /** The node that it rides; null when it is placed from the origin. */
    public @Nullable Node bone() {
        return bone;
    }

    public List<String> warnings() {
        return warnings;
    }

    /** A humanoid bone, else a node by its name, less any namespace, else by the start of it, as in {@code Head_5}. */
    private static Optional<Node> find(Rig rig, String name) {
        String wanted = plain(name);
        String side = wanted.startsWith("left") ? "left" : wanted.startsWith("right") ? "right" : "";
        String alias = side + ALIASES.getOrDefault(wanted.substring(side.length()), "");
        List<Node> nodes = rig.tree().nodes();
        return humanoid(rig, wanted)
                .or(() -> wanted.equals("head") ? rig.head() : Optional.empty())
                .or(() -> nodes.stream().filter(node -> node.name.equals(name)).findFirst())
                .or(() -> humanoid(rig, alias))
                .or(() -> nodes.stream()
                        .filter(node -> !wanted.isEmpty() && plain(node.name).equals(wanted))
                        .findFirst())
                .or(() -> nodes.stream()
                        .filter(node -> !wanted.isEmpty() && plain(node.name).startsWith(wanted))
                        .findFirst())
                .or(() -> Stream.of(wanted, alias)
                        .flatMap(missing -> nearestAbove(rig, missing).stream())
                        .findFirst());
    }

    private static Optional<Node> humanoid(Rig rig, String plainName) {
        return named(plainName).map(rig.bones()::get);
    }

    /** For an optional bone that this rig lacks, such as the upper chest. */
    private static Optional<Node> nearestAbove(Rig rig, String plainName) {
        return named(plainName)
                .map(bone -> bone.parentAmong(rig.bones().keySet()))
                .map(rig.bones()::get);
    }

    private static Optional<HumanBone> named(String plainName) {
        return Arrays.stream(HumanBone.values())
                .filter(bone -> bone.vrmName().equalsIgnoreCase(plainName))
                .findFirst();
    }

    private static String plain(String name) {
        return name.substring(name.lastIndexOf(':') + 1)
                .replaceAll("[^\\p{L}\\p{N}]", "")
                .toLowerCase(Locale.ROOT);
    }
}
