package dev.maquette.kit.animate;

import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Skin;
import dev.maquette.kit.rig.Face;
import dev.maquette.kit.rig.Rig;
import dev.maquette.kit.vrm.HumanBone;
import dev.maquette.kit.vrm.Vrm;
import dev.maquette.kit.vrm.VrmVersion;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Vector3f;

/**
 * A model that is ready to be posed. It works out what it needs about the model once, so keep it for as long as the
 * document, which must not change meanwhile. Threads may share it.
 */
public final class Actor {
    private final Document document;
    private final Rig rig;
    private final Optional<Vrm> vrm;
    private final Lazy<Face> face =
            new Lazy<>(() -> jaw().isPossible() ? Face.withJaw(document()) : Face.of(document()));
    private final Lazy<List<Patch>> patches = new Lazy<>(() -> Patch.of(rig().tree()));
    private final Lazy<Node[]> movers = new Lazy<>(this::findMovers);
    private final Lazy<Map<Node, Matrix4f>> fileWorlds =
            new Lazy<>(() -> document().worldMatrices());
    private final Lazy<Skeleton> measured = new Lazy<>(() -> new Skeleton(rig(), false, this::bulk));
    private final Lazy<Skeleton> declared = new Lazy<>(() -> new Skeleton(rig(), true, this::bulk));
    private final Lazy<Physique> physique = new Lazy<>(() -> new Physique(this));
    private final Lazy<Looking> looking = new Lazy<>(() -> new Looking(this));
    private final Lazy<Jaw> jaw = new Lazy<>(() -> new Jaw(this));
    private final Lazy<Constraints> constraints = new Lazy<>(() -> new Constraints(document(), rig().tree()));
    private final Lazy<Springs> springs = new Lazy<>(
            () -> new Springs(vrm().map(Vrm::springs).orElse(List.of()), new Frame(rig().tree(), stage()).update()));
    private final Map<Skin, Matrix4f[]> inverseBinds = new ConcurrentHashMap<>();

    private Actor(Document document) {
        this.document = document;
        rig = Rig.of(document);
        vrm = Vrm.of(document);
    }

    public static Actor of(Document document) {
        return new Actor(document);
    }

    public Document document() {
        return document;
    }

    public Rig rig() {
        return rig;
    }

    public Face face() {
        return face.get();
    }

    /** The file's own node transforms, with nothing applied but the turn of VRM 0.x. */
    public Pose restPose() {
        return new Pose(this, new Frame(rig.tree(), stage()).update(), new MaterialChanges());
    }

    /**
     * Prepares to follow a direction.
     *
     * @throws DirectionException for an unknown pose, clip or built-in animation
     */
    public Performance perform(Direction direction) {
        return new Performance(this, direction);
    }

    Optional<Vrm> vrm() {
        return vrm;
    }

    Matrix4fc stage() {
        return vrm.filter(data -> data.version() == VrmVersion.V0).isPresent()
                ? new Matrix4f().scaling(-1, 1, -1)
                : new Matrix4f();
    }

    /** The measured skeleton; when trusting, a VRM's rest pose counts as an exact T-pose, as in other VRM players. */
    Skeleton skeleton(boolean trusting) {
        return (trusting && rig.type().equals("vrm") ? declared : measured).get();
    }

    Physique physique() {
        return physique.get();
    }

    Looking looking() {
        return looking.get();
    }

    Jaw jaw() {
        return jaw.get();
    }

    Constraints constraints() {
        return constraints.get();
    }

    Springs springs() {
        return springs.get();
    }

    Matrix4fc offstage(Node node) {
        return fileWorlds.get().getOrDefault(node, node.localMatrix());
    }

    Matrix4f[] inverseBinds(Skin skin) {
        return inverseBinds.computeIfAbsent(skin, Skin::inverseBinds);
    }

    List<Patch> patches() {
        return patches.get();
    }

    Node[] movers() {
        return movers.get();
    }

    /** The middle of the box around what a bone carries, in the neutral pose. */
    private Optional<Vector3f> bulk(HumanBone bone) {
        Frame neutral = new Frame(rig.tree(), new Matrix4f());
        Arrays.setAll(neutral.world, node -> new Matrix4f(rig.neutral(node)));
        PosedVertices vertices = PosedVertices.of(new Pose(this, neutral, new MaterialChanges()));
        return vertices.bounds(vertex -> vertices.bone(vertex) == bone)
                .map(box -> box.min().lerp(box.max(), 0.5f, new Vector3f()));
    }

    private Node[] findMovers() {
        Node[] all = new Node[patches().stream().mapToInt(Patch::count).sum()];
        int at = 0;
        for (Patch patch : patches()) {
            for (int point = 0; point < patch.count(); point++) {
                all[at++] = patch.mover(point);
            }
        }
        return all;
    }
}
