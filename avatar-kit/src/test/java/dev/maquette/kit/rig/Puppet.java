package dev.maquette.kit.rig;

import static dev.maquette.kit.vrm.HumanBone.CHEST;
import static dev.maquette.kit.vrm.HumanBone.HEAD;
import static dev.maquette.kit.vrm.HumanBone.HIPS;
import static dev.maquette.kit.vrm.HumanBone.LEFT_FOOT;
import static dev.maquette.kit.vrm.HumanBone.LEFT_HAND;
import static dev.maquette.kit.vrm.HumanBone.LEFT_LOWER_ARM;
import static dev.maquette.kit.vrm.HumanBone.LEFT_LOWER_LEG;
import static dev.maquette.kit.vrm.HumanBone.LEFT_SHOULDER;
import static dev.maquette.kit.vrm.HumanBone.LEFT_TOES;
import static dev.maquette.kit.vrm.HumanBone.LEFT_UPPER_ARM;
import static dev.maquette.kit.vrm.HumanBone.LEFT_UPPER_LEG;
import static dev.maquette.kit.vrm.HumanBone.NECK;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_FOOT;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_UPPER_ARM;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_UPPER_LEG;
import static dev.maquette.kit.vrm.HumanBone.SPINE;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.ComponentType;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Links;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.vrm.HumanBone;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.joml.Matrix4f;
import org.joml.Quaternionf;
import org.joml.Vector3f;
import tools.jackson.databind.node.ObjectNode;

/** A person of boxes, 1.7 m tall in a T-pose, that tests rename, bend and rearrange before it is skinned. */
public final class Puppet {
    public final Document document = Documents.empty();
    public final Node armature = Documents.node(document, null, "Armature", 0, 0, 0);
    public final Map<HumanBone, Node> bones = new EnumMap<>(HumanBone.class);

    private final Map<Node, List<Vector3f>> corners = new LinkedHashMap<>();

    public Puppet() {
        this(0.14f);
    }

    /** Makes one whose torso reaches this far to each side. Its shoulder joints are at 0.19 m. */
    public Puppet(float halfWidth) {
        add(HIPS, 0, 0.95f, 0, halfWidth, 0.08f, 0.1f);
        add(SPINE, 0, 0.12f, 0, halfWidth, 0.08f, 0.1f);
        add(CHEST, 0, 0.18f, 0, 0.14f, 0.14f, 0.1f);
        add(NECK, 0, 0.2f, 0, 0.04f, 0.04f, 0.04f);
        add(HEAD, 0, 0.12f, 0, 0.08f, 0.09f, 0.1f);
        for (int sign : new int[] {1, -1}) {
            UnaryOperator<HumanBone> side = bone -> sign > 0 ? bone : bone.mirrored();
            add(side.apply(LEFT_UPPER_LEG), sign * 0.08f, -0.05f, 0, 0.06f, 0.2f, 0.06f);
            add(side.apply(LEFT_LOWER_LEG), 0, -0.42f, 0, 0.05f, 0.2f, 0.05f);
            add(side.apply(LEFT_FOOT), 0, -0.4f, 0, 0.04f, 0.08f, 0.06f);
            add(side.apply(LEFT_TOES), 0, -0.06f, 0.12f, 0.04f, 0.02f, 0.04f);
            add(side.apply(LEFT_SHOULDER), sign * 0.04f, 0.14f, 0, 0.03f, 0.03f, 0.03f);
            add(side.apply(LEFT_UPPER_ARM), sign * 0.15f, 0, 0, 0.04f, 0.04f, 0.04f);
            add(side.apply(LEFT_LOWER_ARM), sign * 0.28f, 0, 0, 0.1f, 0.035f, 0.035f);
            add(side.apply(LEFT_HAND), sign * 0.26f, 0, 0, 0.02f, 0.02f, 0.04f);
            float across = 0.05f;
            for (Finger finger : Finger.values()) {
                boolean thumb = finger == Finger.THUMB;
                for (HumanBone bone : finger.leftBones()) {
                    boolean first = bone.parent() == LEFT_HAND;
                    add(
                            side.apply(bone),
                            sign * (thumb ? 0.02f : first ? 0.09f : 0.03f),
                            0,
                            thumb ? 0.02f : first ? across : 0,
                            0.008f,
                            0.008f,
                            0.008f);
                }
                across -= 0.02f;
            }
        }
    }

    public Node get(HumanBone bone) {
        return Objects.requireNonNull(bones.get(bone));
    }

    /** Adds a weighted joint that is no humanoid bone. */
    public Node extra(Node parent, String name, float x, float y, float z) {
        Node node = Documents.node(document, parent, name, x, y, z);
        corners.put(node, box(0.02f, 0.02f, 0.02f));
        return node;
    }

    /** Hangs a node on another parent, leaving it where it is. */
    public Puppet move(Node node, Node parent) {
        Map<Node, Matrix4f> world = document.worldMatrices();
        document.nodes.forEach(other -> other.children.remove(node));
        parent.children.add(node);
        node.setLocalMatrix(world.get(parent).invertAffine().mul(world.get(node)));
        return this;
    }

    /** Takes out a bone and all below it. */
    public Puppet remove(HumanBone bone) {
        List<Node> gone = get(bone).subtree();
        document.nodes.removeAll(gone);
        document.nodes.forEach(node -> node.children.removeAll(gone));
        gone.forEach(corners::remove);
        bones.values().removeAll(gone);
        return this;
    }

    public Puppet aPose() {
        get(LEFT_UPPER_ARM).rotation.rotateZ(-0.8f);
        get(RIGHT_UPPER_ARM).rotation.rotateZ(0.8f);
        get(LEFT_UPPER_LEG).rotation.rotateZ(0.1f);
        get(RIGHT_UPPER_LEG).rotation.rotateZ(-0.1f);
        get(LEFT_FOOT).rotation.rotateZ(-0.1f);
        get(RIGHT_FOOT).rotation.rotateZ(0.1f);
        return this;
    }

    /** Gives every joint other axes, as each tool does, without moving anything. */
    public Puppet randomAxes() {
        Random random = new Random(7);
        corners.forEach((node, points) -> {
            Quaternionf turn =
                    new Quaternionf().rotationXYZ(random.nextFloat(6), random.nextFloat(6), random.nextFloat(6));
            node.rotation.mul(turn);
            turn.conjugate();
            points.forEach(turn::transform);
            for (Node child : node.children) {
                child.translation.rotate(turn);
                child.rotation.premul(turn);
            }
        });
        return this;
    }

    /** Lists the bones in a VRM 1.0 extension, which it gives. */
    public ObjectNode declareVrm() {
        ObjectNode vrm = document.extensions.putObject("VRMC_vrm");
        ObjectNode listed = vrm.putObject("humanoid").putObject("humanBones");
        bones.forEach((bone, node) -> listed.putObject(bone.vrmName()).set("node", Links.to(node)));
        return vrm;
    }

    /** Binds one mesh to the joints as they are now. */
    public Document skinned() {
        Map<Node, Matrix4f> world = document.worldMatrices();
        List<Node> joints = List.copyOf(corners.keySet());
        Primitive primitive = boxes(joints.stream()
                .flatMap(joint -> corners.get(joint).stream()
                        .map(point -> world.get(joint).transformPosition(point, new Vector3f())))
                .toList());
        int[] slots = new int[joints.size() * 8 * 4];
        float[] weights = new float[slots.length];
        for (int vertex = 0; vertex < joints.size() * 8; vertex++) {
            slots[vertex * 4] = vertex / 8;
            weights[vertex * 4] = 1;
        }
        primitive.attributes.put(
                "JOINTS_0", Accessor.ofInts(Accessor.Type.VEC4, ComponentType.UNSIGNED_SHORT, false, slots));
        primitive.attributes.put("WEIGHTS_0", Accessor.ofFloats(Accessor.Type.VEC4, weights));
        Node body = Documents.node(document, null, "Body", 0, 0, 0);
        Documents.mesh(document, body, primitive);
        body.skin = Documents.skin(document, joints);
        return document;
    }

    /** Puts each box on its own node, with no skin. */
    public Document rigid() {
        corners.forEach((node, points) -> Documents.mesh(document, node, boxes(points)));
        return document;
    }

    /** Adds a mesh with these morphs, each of which moves one vertex. */
    public static Node face(Document document, String... morphs) {
        Primitive primitive = Documents.quadPrimitive();
        Node node = Documents.node(document, null, "Face", 0, 0, 0);
        Mesh mesh = Documents.mesh(document, node, primitive);
        for (String morph : morphs) {
            mesh.targetNames.add(morph);
            primitive.targets.add(
                    Map.of("POSITION", Accessor.ofFloats(Accessor.Type.VEC3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.1f)));
        }
        return node;
    }

    private void add(HumanBone bone, float x, float y, float z, float halfX, float halfY, float halfZ) {
        HumanBone parent = bone.parentAmong(bones.keySet());
        Node node = Documents.node(document, parent == null ? armature : get(parent), bone.vrmName(), x, y, z);
        bones.put(bone, node);
        List<Vector3f> points = box(halfX, halfY, halfZ);
        if (bone.vrmName().endsWith("Leg")) {
            points.forEach(point -> point.y -= halfY);
        }
        corners.put(node, points);
    }

    private static List<Vector3f> box(float x, float y, float z) {
        return IntStream.range(0, 8)
                .mapToObj(i -> new Vector3f((i & 1) == 0 ? -x : x, (i & 2) == 0 ? -y : y, (i & 4) == 0 ? -z : z))
                .toList();
    }

    private static Primitive boxes(List<Vector3f> points) {
        int[] sides = {
            0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7
        };
        float[] xyz = new float[points.size() * 3];
        IntStream.range(0, xyz.length).forEach(i -> xyz[i] = points.get(i / 3).get(i % 3));
        Primitive primitive = new Primitive();
        primitive.attributes.put("POSITION", Accessor.ofFloats(Accessor.Type.VEC3, xyz));
        primitive.indices = Accessor.ofIndices(IntStream.range(0, points.size() / 8 * sides.length)
                .map(i -> i / sides.length * 8 + sides[i % sides.length])
                .toArray());
        return primitive;
    }
}
