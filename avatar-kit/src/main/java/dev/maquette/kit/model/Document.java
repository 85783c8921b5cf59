package dev.maquette.kit.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.joml.Matrix4f;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A whole model. Its lists are in file order; the writer appends whatever is referred to but not listed. */
public final class Document extends Property {
    /** The glTF {@code asset} object: generator, copyright and extras. */
    public ObjectNode asset = JsonNodeFactory.instance.objectNode().put("version", "2.0");

    public final List<Scene> scenes = new ArrayList<>();
    public final List<Node> nodes = new ArrayList<>();
    public final List<Mesh> meshes = new ArrayList<>();
    public final List<Material> materials = new ArrayList<>();
    public final List<Texture> textures = new ArrayList<>();
    public final List<Image> images = new ArrayList<>();
    public final List<Skin> skins = new ArrayList<>();
    public final List<Animation> animations = new ArrayList<>();
    public final List<Camera> cameras = new ArrayList<>();
    public @Nullable Scene defaultScene;

    /** A copy that shares only what cannot change: accessor data and image bytes. */
    public Document copy() {
        return DocumentCopy.of(this);
    }

    /** The roots of what is shown: of the default scene, else of the first, else every node without a parent. */
    public List<Node> roots() {
        if (defaultScene != null) {
            return defaultScene.nodes;
        }
        if (!scenes.isEmpty()) {
            return scenes.getFirst().nodes;
        }
        return parentless();
    }

    /** The nodes without a parent, shown or not. */
    public List<Node> parentless() {
        Map<Node, Node> parents = parents();
        return nodes.stream().filter(node -> !parents.containsKey(node)).toList();
    }

    /** The nodes that are shown, depth first, each before its children. */
    public List<Node> sceneNodes() {
        return Node.depthFirst(roots());
    }

    /** Each child's parent, as of now. */
    public Map<Node, Node> parents() {
        Map<Node, Node> parents = new HashMap<>();
        for (Node node : nodes) {
            node.children.forEach(child -> parents.put(child, node));
        }
        return parents;
    }

    /** The rest transform in world space of every node, shown or not. */
    public Map<Node, Matrix4f> worldMatrices() {
        Map<Node, Node> parents = parents();
        Map<Node, Matrix4f> world = new HashMap<>();
        for (Node node : Node.depthFirst(parentless())) {
            Matrix4f local = node.localMatrix();
            Matrix4f above = world.get(parents.get(node));
            world.put(node, above == null ? local : above.mul(local, local));
        }
        return world;
    }

    /** Whether the shown scene has anything to draw. A file of clips alone has not. */
    public boolean hasGeometry() {
        return sceneNodes().stream()
                .anyMatch(node ->
                        node.mesh != null && node.mesh.primitives.stream().anyMatch(p -> p.vertexCount() > 0));
    }

    /** Whether any clip moves anything. */
    public boolean hasClips() {
        return animations.stream().anyMatch(animation -> !animation.channels.isEmpty());
    }

    /** This document and its listed parts with their primitives, channels and core texture slots; no accessors. */
    public List<Property> properties() {
        List<Property> all = new ArrayList<>();
        all.add(this);
        Stream.of(scenes, nodes, meshes, materials, textures, images, skins, animations, cameras)
                .forEach(all::addAll);
        meshes.forEach(mesh -> all.addAll(mesh.primitives));
        materials.forEach(material -> all.addAll(material.coreSlots()));
        animations.forEach(animation -> all.addAll(animation.channels));
        return all;
    }
}
