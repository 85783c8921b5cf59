package dev.maquette.kit.write;

import dev.maquette.kit.codec.Images;
import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Animation;
import dev.maquette.kit.model.Camera;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Image;
import dev.maquette.kit.model.Material;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.model.Property;
import dev.maquette.kit.model.Scene;
import dev.maquette.kit.model.Skin;
import dev.maquette.kit.model.Texture;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes the parts of a document. */
final class DocumentJson {
    private static final String WEBP = "EXT_texture_webp";

    private final Document document;
    private final Output out;
    private final BinaryChunk chunk;
    private final AccessorJson accessors;
    private final Map<Texture.Sampler, Integer> samplers = new HashMap<>();
    private final List<Material> materials = new ArrayList<>();

    DocumentJson(Document document, Output out, BinaryChunk chunk) {
        this.document = document;
        this.out = out;
        this.chunk = chunk;
        this.accessors = new AccessorJson(out, chunk);
    }

    void write() {
        ObjectNode asset = document.asset.deepCopy().put("version", "2.0");
        out.root.set("asset", asset.has("generator") ? asset : asset.put("generator", "Maquette"));
        out.declare(asset);
        Stream.of(
                        document.scenes,
                        document.nodes,
                        document.meshes,
                        document.materials,
                        document.images,
                        document.skins,
                        document.cameras)
                .forEach(parts -> parts.forEach(out::index));
        document.textures.stream().filter(texture -> texture.image != null).forEach(out::index);
        document.animations.stream()
                .filter(animation -> !animation.channels.isEmpty())
                .forEach(out::index);
        out.putIndex(out.root, "scene", document.defaultScene);
        out.describe(document, out.root);
        out.root.remove("name");
        out.drain(this::part);
        if (out.root.path("extensions").path("VRM") instanceof ObjectNode vrm) {
            ArrayNode properties = vrm.putArray("materialProperties");
            materials.forEach(material -> properties.add(MaterialJson.vrmProperties(material, out)));
            out.drain(this::part);
        }
    }

    private void part(Property part, ObjectNode json) {
        out.describe(part, json);
        switch (part) {
            case Scene scene -> out.putIndices(json, "nodes", scene.nodes);
            case Node node -> node(node, json);
            case Mesh mesh -> mesh(mesh, json);
            case Material material -> {
                materials.add(material);
                MaterialJson.write(material, json, out);
            }
            case Texture texture -> texture(texture, json);
            case Image image -> image(image, json);
            case Skin skin -> skin(skin, json);
            case Animation animation -> AnimationJson.write(animation, json, out, accessors);
            case Camera camera -> {
                String type = camera.orthographic ? "orthographic" : "perspective";
                json.put("type", type).set(type, camera.projection);
            }
            default -> throw new IllegalStateException("No writer for " + part);
        }
    }

    private void node(Node node, ObjectNode json) {
        Output.putNumbers(
                json, "translation", new float[] {node.translation.x, node.translation.y, node.translation.z}, 0, 0, 0);
        float[] rotation = {node.rotation.x, node.rotation.y, node.rotation.z, node.rotation.w};
        for (int i = 0; i < 4; i++) {
            rotation[i] = Math.clamp(rotation[i], -1, 1);
        }
        Output.putNumbers(json, "rotation", rotation, 0, 0, 0, 1);
        Output.putNumbers(json, "scale", new float[] {node.scale.x, node.scale.y, node.scale.z}, 1, 1, 1);
        Output.putNumbers(json, "weights", node.weights);
        out.putIndices(json, "children", node.children);
        out.putIndex(json, "mesh", node.mesh);
        out.putIndex(json, "skin", node.skin);
        out.putIndex(json, "camera", node.camera);
        node.instances.forEach((name, accessor) -> out.extension(json, "EXT_mesh_gpu_instancing")
                .withObjectProperty("attributes")
                .put(name, accessors.index(accessor, Role.PLAIN, "")));
    }

    private void mesh(Mesh mesh, ObjectNode json) {
        boolean vrm0 = document.extensions.has("VRM");
        for (Primitive primitive : mesh.primitives) {
            ObjectNode item = json.withArrayProperty("primitives").addObject();
            out.describe(primitive, item);
            item.remove("name");
            ObjectNode attributes = item.putObject("attributes");
            primitive.attributes.forEach(
                    (name, accessor) -> attributes.put(name, accessors.index(accessor, Role.VERTEX, name)));
            if (primitive.indices != null) {
                boolean list = primitive.mode == Primitive.Mode.TRIANGLES && primitive.indices.count() % 3 == 0;
                item.put("indices", accessors.index(primitive.indices, list ? Role.TRIANGLES : Role.INDICES, ""));
            }
            if (primitive.mode != Primitive.Mode.TRIANGLES || vrm0) {
                item.put("mode", primitive.mode.code);
            }
            out.putIndex(item, "material", primitive.material);
            for (Map<String, Accessor> target : primitive.targets) {
                ObjectNode displacements = item.withArrayProperty("targets").addObject();
                target.forEach(
                        (name, accessor) -> displacements.put(name, accessors.index(accessor, Role.MORPH, name)));
            }
            // The Unity importers of VRM 0.x look for the names on the primitive.
            if (vrm0) {
                targetNames(mesh, item);
            }
        }
        Output.putNumbers(json, "weights", mesh.weights);
        targetNames(mesh, json);
    }

    private static void targetNames(Mesh mesh, ObjectNode json) {
        if (!mesh.targetNames.isEmpty()) {
            ObjectNode extras =
                    json.path("extras") instanceof ObjectNode existing ? existing : json.putObject("extras");
            mesh.targetNames.forEach(extras.putArray("targetNames")::add);
        }
    }

    private void skin(Skin skin, ObjectNode json) {
        out.putIndices(json, "joints", skin.joints);
        out.putIndex(json, "skeleton", skin.skeleton);
        if (skin.inverseBindMatrices != null) {
            json.put("inverseBindMatrices", accessors.index(skin.inverseBindMatrices, Role.PLAIN, ""));
        }
    }

    private void texture(Texture texture, ObjectNode json) {
        boolean webp = texture.image != null && staysWebp(texture.image);
        out.putIndex(webp ? out.extension(json, WEBP) : json, "source", texture.image);
        if (webp) {
            out.require(WEBP);
        }
        json.put("sampler", samplers.computeIfAbsent(texture.sampler, sampler -> {
            ObjectNode item = json.objectNode();
            Output.putNumber(item, "magFilter", sampler.magFilter(), 0);
            Output.putNumber(item, "minFilter", sampler.minFilter(), 0);
            Output.putNumber(item, "wrapS", sampler.wrapS(), Texture.Sampler.REPEAT);
            Output.putNumber(item, "wrapT", sampler.wrapT(), Texture.Sampler.REPEAT);
            return out.append("samplers", item);
        }));
    }

    private boolean staysWebp(Image image) {
        return out.options.webp() && image.mimeType.equals(Image.WEBP);
    }

    private void image(Image image, ObjectNode json) {
        Image stored = staysWebp(image) ? image : Images.portable(image);
        json.put("mimeType", stored.mimeType);
        chunk.place(stored.bytes, BinaryChunk.Layout.OPAQUE, json);
    }
}
