package dev.maquette.kit.starter;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.ComponentType;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Material;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.model.Scene;
import dev.maquette.kit.model.Skin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.joml.Matrix4f;
import org.joml.Vector3f;
import org.joml.Vector3fc;

/** Turns joints and parts into the nodes, skin and meshes of a document. */
final class Assembly {
    private final Document document = new Document();
    private final Scene scene = new Scene();
    private final Skin skin = new Skin();
    private final Map<String, Integer> jointIndices = new HashMap<>();

    Assembly(List<Armature.Joint> joints) {
        float[] inverseBinds = new float[16 * joints.size()];
        for (Armature.Joint joint : joints) {
            Node node = new Node(joint.name());
            node.translation.set(joint.position());
            Integer parent = jointIndices.get(joint.parent());
            if (parent == null) {
                scene.nodes.add(node);
            } else {
                node.translation.sub(joints.get(parent).position());
                skin.joints.get(parent).children.add(node);
            }
            new Matrix4f()
                    .translation(joint.position().negate(new Vector3f()))
                    .get(inverseBinds, 16 * skin.joints.size());
            jointIndices.put(joint.name(), skin.joints.size());
            skin.joints.add(node);
        }
        skin.inverseBindMatrices = Accessor.ofFloats(Accessor.Type.MAT4, inverseBinds);
        document.nodes.addAll(skin.joints);
        document.skins.add(skin);
        document.scenes.add(scene);
        document.defaultScene = scene;
    }

    Document document() {
        return document;
    }

    Node joint(String name) {
        return skin.joints.get(Objects.requireNonNull(jointIndices.get(name), name));
    }

    /** Adds a skinned mesh with a primitive for each material. Each morph is the same parts in another shape. */
    Node addMesh(String name, List<Part> parts, Map<String, List<Part>> morphs, Function<Finish, Material> materials) {
        Mesh mesh = new Mesh();
        mesh.name = name;
        mesh.targetNames.addAll(morphs.keySet());
        for (Material material : parts.stream()
                .map(part -> materials.apply(part.finish()))
                .distinct()
                .toList()) {
            Predicate<Part> wears = part -> materials.apply(part.finish()).equals(material);
            List<Part> own = parts.stream().filter(wears).toList();
            Primitive primitive = primitive(own, material);
            float[] rest = vectors(own, Part.Vertex::position);
            for (List<Part> morph : morphs.values()) {
                float[] moved = vectors(morph.stream().filter(wears).toList(), Part.Vertex::position);
                primitive.targets.add(new LinkedHashMap<>(Map.of("POSITION", displacement(rest, moved))));
            }
            mesh.primitives.add(primitive);
        }
        Node node = new Node(name);
        node.mesh = mesh;
        node.skin = skin;
        document.meshes.add(mesh);
        document.nodes.add(node);
        scene.nodes.add(node);
        return node;
    }

    private Primitive primitive(List<Part> parts, Material material) {
        List<Part.Vertex> vertices = new ArrayList<>();
        IntStream.Builder indices = IntStream.builder();
        for (Part part : parts) {
            part.triangles().forEach(index -> indices.add(vertices.size() + index));
            vertices.addAll(part.vertices());
        }
        int[] joints = new int[4 * vertices.size()];
        int[] weights = new int[4 * vertices.size()];
        float[] coordinates = new float[2 * vertices.size()];
        for (int i = 0; i < vertices.size(); i++) {
            bind(vertices.get(i).weights(), joints, weights, 4 * i);
            coordinates[2 * i] = (float) vertices.get(i).u();
            coordinates[2 * i + 1] = (float) vertices.get(i).v();
        }
        Primitive primitive = new Primitive();
        primitive.material = material;
        primitive.indices = Accessor.ofIndices(indices.build().toArray());
        primitive.attributes.put(
                "POSITION", Accessor.ofFloats(Accessor.Type.VEC3, vectors(parts, Part.Vertex::position)));
        primitive.attributes.put("NORMAL", Accessor.ofFloats(Accessor.Type.VEC3, vectors(parts, Part.Vertex::normal)));
        if (material.baseColorTexture != null) {
            primitive.attributes.put("TEXCOORD_0", Accessor.ofFloats(Accessor.Type.VEC2, coordinates));
        }
        ComponentType jointType = skin.joints.size() > 256 ? ComponentType.UNSIGNED_SHORT : ComponentType.UNSIGNED_BYTE;
        primitive.attributes.put("JOINTS_0", Accessor.ofInts(Accessor.Type.VEC4, jointType, false, joints));
        primitive.attributes.put(
                "WEIGHTS_0", Accessor.ofInts(Accessor.Type.VEC4, ComponentType.UNSIGNED_BYTE, true, weights));
        return primitive;
    }

    /** Keeps the four heaviest joints in 255ths; the heaviest takes what rounding leaves, so that they add up exactly. */
    private void bind(Map<String, Double> shares, int[] joints, int[] weights, int offset) {
        List<Map.Entry<String, Double>> heaviest = new ArrayList<>(shares.entrySet());
        heaviest.sort(Map.Entry.<String, Double>comparingByValue().reversed());
        int left = 255;
        for (int i = Math.min(4, heaviest.size()) - 1; i >= 0; i--) {
            int weight = i == 0 ? left : (int) (255 * heaviest.get(i).getValue());
            left -= weight;
            weights[offset + i] = weight;
            joints[offset + i] = weight == 0
                    ? 0
                    : Objects.requireNonNull(jointIndices.get(heaviest.get(i).getKey()));
        }
    }

    private static float[] vectors(List<Part> parts, Function<Part.Vertex, Vector3fc> attribute) {
        float[] values = new float
                [3 * parts.stream().mapToInt(part -> part.vertices().size()).sum()];
        int next = 0;
        for (Part part : parts) {
            for (Part.Vertex vertex : part.vertices()) {
                Vector3fc vector = attribute.apply(vertex);
                values[next++] = vector.x();
                values[next++] = vector.y();
                values[next++] = vector.z();
            }
        }
        return values;
    }

    private static Accessor displacement(float[] rest, float[] moved) {
        float[] offsets = new float[rest.length];
        for (int i = 0; i < rest.length; i++) {
            offsets[i] = moved[i] - rest[i];
        }
        return Accessor.ofFloats(Accessor.Type.VEC3, offsets).toSparse();
    }
}
