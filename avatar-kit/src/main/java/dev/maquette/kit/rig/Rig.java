package dev.maquette.kit.rig;

import static dev.maquette.kit.vrm.HumanBone.HEAD;
import static dev.maquette.kit.vrm.HumanBone.HIPS;
import static dev.maquette.kit.vrm.HumanBone.LEFT_HAND;
import static dev.maquette.kit.vrm.HumanBone.LEFT_UPPER_ARM;
import static dev.maquette.kit.vrm.HumanBone.RIGHT_UPPER_ARM;

import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.vrm.HumanBone;
import dev.maquette.kit.vrm.Vrm;
import dev.maquette.kit.vrm.VrmAnimation;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Quaternionf;
import org.joml.Quaternionfc;
import org.jspecify.annotations.Nullable;

/**
 * A model's skeleton as VRM's humanoid bones. The mapping is the file's own in a VRM or VRMA; otherwise it comes from
 * names, or from the shape of the hierarchy where names do not give a whole body. An animal maps no bones.
 */
public final class Rig {
    /** A node whose name is almost that of a bone, and the name that was probably meant. */
    public record NearMiss(Node node, HumanBone bone, String suggestion) {}

    private final NodeTree tree;
    private final Map<HumanBone, Integer> numbers = new EnumMap<>(HumanBone.class);
    private final Map<HumanBone, Node> bones = new EnumMap<>(HumanBone.class);
    private final String type;
    private final int head;
    private final @Nullable HumanBone[] carriers;
    private final Matrix4fc[] neutral;
    private final Quaternionfc facing;
    private final List<NearMiss> nearMisses;

    private Rig(Document document) {
        tree = new NodeTree(document);
        declared(document).forEach((bone, node) -> {
            if (tree.indexOf(node) != NodeTree.NONE && !numbers.containsValue(tree.indexOf(node))) {
                map(bone, tree.indexOf(node));
            }
        });
        if (numbers.containsKey(HIPS)) {
            type = "vrm";
            head = indexOf(HEAD);
            carriers = Carriers.inherited(tree, numbers);
            neutral = tree.worldMatrices();
            facing = declaredFacing(document.extensions.has("VRM") && !document.extensions.has("VRMC_vrm"));
            nearMisses = List.of();
            return;
        }
        numbers.clear();
        bones.clear();
        Anatomy anatomy = new Anatomy(tree);
        BoneMap named = NameMapper.map(anatomy);
        boolean plausible = named.nodes().size() >= 3
                && named.hasLimbLengths()
                && named.axes().isBiped();
        nearMisses = named.nodes().size() >= 6 ? Conventions.nearMisses(anatomy, named) : List.of();
        if (plausible && named.axes().isBackward()) {
            named.swapSides();
        }
        Optional<BoneMap> shaped = plausible && named.isComplete()
                ? Optional.empty()
                : ShapeMapper.map(anatomy).filter(shape -> !plausible || !takesAnElbowForAHand(shape, anatomy));
        shaped.map(BoneMap::nodes).orElse(plausible ? named.nodes() : Map.of()).forEach(this::map);
        if (shaped.isPresent()) {
            type = named.nodes().size() >= 12 && plausible ? Conventions.typeOf(document, bones) : "hierarchy";
        } else {
            type = plausible ? Conventions.typeOf(document, bones) : anatomy.isSkinned() ? "creature" : "none";
        }
        head = numbers.getOrDefault(HEAD, anatomy.isSkinned() ? named.get(HEAD) : NodeTree.NONE);
        carriers = Carriers.inferred(anatomy, numbers);
        neutral = neutralOf(anatomy);
        facing = new BodyAxes(numbers, anatomy.rest).facing();
    }

    public static Rig of(Document document) {
        return new Rig(document);
    }

    public NodeTree tree() {
        return tree;
    }

    /**
     * Where the mapping comes from: vrm, vroid, mixamo, ready-player-me, unreal, rigify, biped, character-creator, daz,
     * mmd, generic (other names) or hierarchy. With no mapping it is creature for a skinned model, else none.
     */
    public String type() {
        return type;
    }

    public Map<HumanBone, Node> bones() {
        return Collections.unmodifiableMap(bones);
    }

    /** A bone's number in the {@link #tree()}, or {@link NodeTree#NONE}. */
    public int indexOf(HumanBone bone) {
        return numbers.getOrDefault(bone, NodeTree.NONE);
    }

    /** Whether all 15 required bones are mapped. */
    public boolean humanoid() {
        return missing().isEmpty();
    }

    /** Whether it is a humanoid, or a simpler figure with two arms: one that can stand relaxed. */
    public boolean hasArms() {
        return bones.containsKey(LEFT_UPPER_ARM) && bones.containsKey(RIGHT_UPPER_ARM);
    }

    /** The required bones that were not found. */
    public List<HumanBone> missing() {
        return Arrays.stream(HumanBone.values())
                .filter(bone -> bone.required() && !bones.containsKey(bone))
                .toList();
    }

    /** The head, which an animal has too. */
    public Optional<Node> head() {
        return head == NodeTree.NONE ? Optional.empty() : Optional.of(tree.node(head));
    }

    /**
     * The lower jaw, which an animal may have too. It goes by its name even in a VRM, as Unity maps the jaw of a model
     * that has none to a lock of hair.
     */
    public Optional<Node> jaw() {
        return head().stream()
                .flatMap(top -> top.subtree().stream().skip(1))
                .filter(node -> {
                    BoneName name = BoneName.of(node.name);
                    return name.part() == BoneName.Part.JAW
                            && name.side() == Side.CENTRE
                            && !name.words().contains("upper");
                })
                .min(Comparator.comparing(node -> !node.equals(bones.get(HumanBone.JAW))));
    }

    /** Takes +Y to the body's up and +Z to its front at rest, in the file's world space. */
    public Quaternionfc facing() {
        return facing;
    }

    /** The bone that a node moves with; null for none. */
    public @Nullable HumanBone carrier(Node node) {
        int index = tree.indexOf(node);
        return index == NodeTree.NONE ? null : carriers[index];
    }

    /** A node's world transform in the pose that retargeting measures: the bind pose where the rest pose is another. */
    public Matrix4fc neutral(int index) {
        return neutral[index];
    }

    /** As {@link #facing()}, for any pose given as world transforms by node number. */
    public Quaternionf facing(Matrix4fc[] world) {
        return type.equals("vrm") ? new Quaternionf(facing) : new BodyAxes(numbers, world).facing();
    }

    public List<NearMiss> nearMisses() {
        return nearMisses;
    }

    /** A collar bone, an upper arm and a forearm have the shape of a whole arm. */
    private static boolean takesAnElbowForAHand(BoneMap shape, Anatomy anatomy) {
        int hand = shape.get(LEFT_HAND);
        return hand != NodeTree.NONE && anatomy.names[hand].part() == BoneName.Part.LOWER_ARM;
    }

    private void map(HumanBone bone, int index) {
        numbers.put(bone, index);
        bones.put(bone, tree.node(index));
    }

    /** A VRM stands upright and faces along Z: the way that its arms show, or else the way of its version. */
    private Quaternionf declaredFacing(boolean legacy) {
        int left = indexOf(LEFT_UPPER_ARM);
        int right = indexOf(RIGHT_UPPER_ARM);
        float span = left == NodeTree.NONE || right == NodeTree.NONE ? 0 : neutral[left].m30() - neutral[right].m30();
        return span < 0 || (span == 0 && legacy) ? new Quaternionf(0, 1, 0, 0) : new Quaternionf();
    }

    private static Map<HumanBone, Node> declared(Document document) {
        return Vrm.of(document)
                .map(Vrm::bones)
                .or(() -> VrmAnimation.of(document).map(VrmAnimation::bones))
                .orElse(Map.of());
    }

    /** Only the body returns to its bind pose: a closed jaw or a sheathed sword stays as the file has it. */
    private Matrix4f[] neutralOf(Anatomy anatomy) {
        boolean[] body = new boolean[tree.size()];
        for (int i = body.length - 1; i >= 0; i--) {
            int parent = tree.parent(i);
            HumanBone carrier = carriers[i];
            body[i] |= carrier != null
                    && carrier.parent() != HEAD
                    && (parent == NodeTree.NONE || carriers[parent] != carrier);
            if (body[i] && parent != NodeTree.NONE) {
                body[parent] = true;
            }
        }
        Matrix4f[] world = new Matrix4f[body.length];
        for (int i = 0; i < world.length; i++) {
            int parent = tree.parent(i);
            world[i] = body[i]
                    ? anatomy.bind[i]
                    : parent == NodeTree.NONE
                            ? anatomy.rest[i]
                            : world[parent].mulAffine(tree.node(i).localMatrix(), new Matrix4f());
        }
        return world;
    }
}
