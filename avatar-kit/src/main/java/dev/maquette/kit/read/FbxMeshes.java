package dev.maquette.kit.read;

import dev.maquette.kit.codec.AssimpScene;
import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.model.Skin;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.joml.Matrix4f;
import org.jspecify.annotations.Nullable;
import org.lwjgl.assimp.AIAnimMesh;
import org.lwjgl.assimp.AIBone;
import org.lwjgl.assimp.AIColor4D;
import org.lwjgl.assimp.AIMesh;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AIVector3D;

/** Converts Assimp's meshes, one for each material of an FBX node, to that node's mesh and skin. */
final class FbxMeshes {
    private static final int UV_SETS = 2;

    private final List<AIMesh> sources;
    private final FbxOutline outline;
    private final FbxNodes nodes;
    private final FbxMaterials materials;
    private final Budget budget;
    private final Map<List<Integer>, Node> firstUsers = new HashMap<>();

    /** For each target of a mesh, the index that Assimp gives it. */
    private final Map<Mesh, int[]> targetOrders = new HashMap<>();

    FbxMeshes(AIScene scene, FbxOutline outline, FbxNodes nodes, FbxMaterials materials, Budget budget) {
        this.sources = AssimpScene.list(scene.mMeshes(), AIMesh::create);
        this.outline = outline;
        this.nodes = nodes;
        this.materials = materials;
        this.budget = budget;
    }

    void addTo(Document document) {
        Totals totals = new Totals();
        for (FbxNodes.Placed placed : nodes.all()) {
            placed.meshes().stream()
                    .map(sources::get)
                    .forEach(mesh -> totals.add(1, mesh.mNumVertices(), mesh.mNumFaces(), mesh.mNumAnimMeshes()));
        }
        for (FbxNodes.Placed placed : nodes.all()) {
            Node first = placed.meshes().isEmpty() ? null : firstUsers.putIfAbsent(placed.meshes(), placed.node());
            if (first != null) {
                placed.node().mesh = first.mesh;
                placed.node().skin = first.skin;
            } else if (!placed.meshes().isEmpty()) {
                convert(placed.meshes().stream().map(sources::get).toList(), placed.node(), document);
            }
        }
    }

    int[] targetOrder(Mesh mesh) {
        return targetOrders.getOrDefault(mesh, new int[0]);
    }

    private void convert(List<AIMesh> parts, Node node, Document document) {
        Mesh mesh = new Mesh();
        mesh.name = node.name;
        nameTargets(parts.getFirst(), mesh);
        boolean skinned = parts.stream().anyMatch(part -> part.mNumBones() > 0);
        Map<Node, Matrix4f> binds = new LinkedHashMap<>();
        for (AIMesh part : parts) {
            int[] triangles = AssimpScene.triangles(part);
            if (triangles.length == 0) {
                continue;
            }
            Primitive primitive = new Primitive();
            primitive.indices = Accessor.ofIndices(triangles);
            primitive.material = materials.get(part.mMaterialIndex());
            attributes(part, primitive, primitive.material.baseColorTexture == null);
            targets(part, primitive, targetOrder(mesh));
            if (skinned) {
                primitive.attributes.putAll(weights(part, node, binds).attributes());
            }
            Weld.apply(primitive);
            mesh.primitives.add(primitive);
        }
        if (mesh.primitives.isEmpty()) {
            return;
        }
        node.mesh = mesh;
        document.meshes.add(mesh);
        if (skinned) {
            Skin skin = new Skin();
            float[] matrices = new float[binds.size() * 16];
            binds.forEach((joint, matrix) -> {
                matrix.get(matrices, skin.joints.size() * 16);
                skin.joints.add(joint);
            });
            skin.inverseBindMatrices = Accessor.ofFloats(Accessor.Type.MAT4, matrices);
            node.skin = skin;
            document.skins.add(skin);
        }
    }

    /** Assimp lists shapes in no fixed order, so they are put back in the file's. */
    private void nameTargets(AIMesh part, Mesh mesh) {
        List<String> names = AssimpScene.list(part.mAnimMeshes(), AIAnimMesh::create).stream()
                .map(shape -> outline.channelName(shape.mName().dataString()))
                .toList();
        int[] order = IntStream.range(0, names.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(
                                i -> outline.shape(names.get(i)).order())
                        .thenComparing(names::get))
                .mapToInt(i -> i)
                .toArray();
        targetOrders.put(mesh, order);
        mesh.weights = new float[order.length];
        for (int i = 0; i < order.length; i++) {
            String name = names.get(order[i]);
            mesh.weights[i] =
                    mesh.targetNames.contains(name) ? 0 : outline.shape(name).weight();
            mesh.targetNames.add(name);
        }
    }

    private void attributes(AIMesh part, Primitive primitive, boolean withColors) {
        int count = part.mNumVertices();
        primitive.attributes.put(
                "POSITION", Accessor.ofFloats(Accessor.Type.VEC3, vectors(part.mVertices(), count, nodes.unit)));
        AIVector3D.Buffer normals = part.mNormals();
        if (normals != null) {
            primitive.attributes.put("NORMAL", Accessor.ofFloats(Accessor.Type.VEC3, vectors(normals, count, 1)));
        }
        for (int set = 0; set < UV_SETS; set++) {
            AIVector3D.Buffer coordinates = part.mTextureCoords(set);
            if (coordinates == null) {
                break;
            }
            float[] uv = AssimpScene.floats(coordinates.address(), count, 3, 2);
            for (int i = 1; i < uv.length; i += 2) {
                uv[i] = 1 - uv[i];
            }
            primitive.attributes.put("TEXCOORD_" + set, Accessor.ofFloats(Accessor.Type.VEC2, uv));
        }
        if (!primitive.attributes.containsKey("TEXCOORD_0")
                && primitive.material != null
                && !primitive.material.slots().isEmpty()) {
            primitive.attributes.put("TEXCOORD_0", Accessor.ofFloats(Accessor.Type.VEC2, new float[count * 2]));
        }
        // Beside a texture, vertex colours are mostly masks for a game's shaders.
        AIColor4D.Buffer colors = part.mColors(0);
        if (colors != null && withColors) {
            float[] rgb = AssimpScene.floats(colors.address(), count, 4, 3);
            for (int i = 0; i < rgb.length; i++) {
                float srgb = Math.clamp(rgb[i], 0, 1);
                rgb[i] = srgb <= 0.04045f ? srgb / 12.92f : (float) Math.pow((srgb + 0.055) / 1.055, 2.4);
            }
            primitive.attributes.put("COLOR_0", Accessor.ofFloats(Accessor.Type.VEC3, rgb));
        }
    }

    private void targets(AIMesh part, Primitive primitive, int[] order) {
        List<AIAnimMesh> shapes = AssimpScene.list(part.mAnimMeshes(), AIAnimMesh::create);
        for (int index : order) {
            Map<String, Accessor> target = new LinkedHashMap<>();
            if (index < shapes.size() && shapes.get(index).mNumVertices() == part.mNumVertices()) {
                displace(target, "POSITION", shapes.get(index).mVertices(), part.mVertices(), nodes.unit);
                displace(target, "NORMAL", shapes.get(index).mNormals(), part.mNormals(), 1);
            }
            primitive.targets.add(target);
        }
    }

    private void displace(
            Map<String, Accessor> target,
            String name,
            AIVector3D.@Nullable Buffer moved,
            AIVector3D.@Nullable Buffer base,
            float scale) {
        if (moved == null || base == null) {
            return;
        }
        float[] deltas = vectors(moved, base.limit(), scale);
        float[] rest = vectors(base, base.limit(), scale);
        for (int i = 0; i < deltas.length; i++) {
            // Assimp normalizes the normals of a shape again, which leaves rounding noise.
            deltas[i] = name.equals("NORMAL") && Math.abs(deltas[i] - rest[i]) < 1e-4f ? 0 : deltas[i] - rest[i];
        }
        Accessor displacement = Accessor.ofFloats(Accessor.Type.VEC3, deltas).toSparse();
        if (budget.keep(displacement.sparse().values()).count() > 0 || name.equals("POSITION")) {
            target.put(name, displacement);
        }
    }

    private FbxWeights weights(AIMesh part, Node owner, Map<Node, Matrix4f> binds) {
        FbxWeights weights = new FbxWeights(part.mNumVertices());
        Map<Node, Integer> numbers = new HashMap<>();
        binds.keySet().forEach(joint -> numbers.put(joint, numbers.size()));
        BiFunction<Node, Matrix4f, Integer> number = (joint, bind) -> {
            binds.putIfAbsent(joint, bind);
            return numbers.computeIfAbsent(joint, key -> numbers.size());
        };
        for (AIBone bone : AssimpScene.list(part.mBones(), AIBone::create)) {
            FbxNodes.Placed joint = nodes.named(bone.mName().dataString());
            if (joint != null) {
                int index = number.apply(joint.node(), nodes.inMetres(FbxNodes.matrix(bone.mOffsetMatrix())));
                if (bone.mNumWeights() > 0) {
                    bone.mWeights().forEach(weight -> weights.add(weight.mVertexId(), index, weight.mWeight()));
                }
            }
        }
        // In FBX a vertex without weights stays with its mesh, so that node becomes a joint.
        for (int vertex = 0; vertex < part.mNumVertices(); vertex++) {
            if (!weights.isWeighted(vertex)) {
                weights.add(vertex, number.apply(owner, new Matrix4f()), 1);
            }
        }
        return weights;
    }

    private static float[] vectors(AIVector3D.Buffer source, int count, float scale) {
        float[] values = AssimpScene.floats(source.address(), count, 3, 3);
        for (int i = 0; i < values.length; i++) {
            values[i] *= scale;
        }
        return values;
    }
}
