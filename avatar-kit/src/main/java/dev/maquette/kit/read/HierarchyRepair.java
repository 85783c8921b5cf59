package dev.maquette.kit.read;

import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Finding;
import dev.maquette.kit.model.Limits;
import dev.maquette.kit.model.ModelException;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Scene;
import dev.maquette.kit.model.Skin;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.joml.Matrix4f;

/** Makes the nodes a forest with sound transforms, and gives the document a scene that shows it. */
final class HierarchyRepair {
    private HierarchyRepair() {}

    /** Refuses cycles and too great a depth. A node with several parents stays with the first. */
    static void makeTrees(Document document, Report report) {
        refuseCycles(document, report);
        Set<Node> placed = new HashSet<>();
        for (Node node : document.nodes) {
            List<Node> own = new ArrayList<>();
            for (Node child : node.children) {
                if (placed.add(child)) {
                    own.add(child);
                } else {
                    report.repaired(
                            "NODE_PARENT_OVERRIDE",
                            node,
                            "/children",
                            "The child " + Json.quote(child.name) + " already has a parent, and stays there.");
                }
            }
            node.children.clear();
            node.children.addAll(own);
        }
        List<Node> level =
                document.nodes.stream().filter(node -> !placed.contains(node)).toList();
        int depth = 0;
        for (; !level.isEmpty(); depth++) {
            level = level.stream().flatMap(node -> node.children.stream()).toList();
        }
        Limits.NODE_DEPTH.check(depth, "The model");
    }

    /** Peels off nodes whose parents are all gone; what remains hangs from a cycle. */
    private static void refuseCycles(Document document, Report report) {
        Map<Node, Integer> parentCounts = new HashMap<>();
        document.nodes.forEach(node -> node.children.forEach(child -> parentCounts.merge(child, 1, Integer::sum)));
        Deque<Node> free = new ArrayDeque<>(document.nodes.stream()
                .filter(node -> !parentCounts.containsKey(node))
                .toList());
        while (!free.isEmpty()) {
            for (Node child : free.pop().children) {
                if (parentCounts.merge(child, -1, Integer::sum) == 0) {
                    parentCounts.remove(child);
                    free.push(child);
                }
            }
        }
        Map<Node, Node> parents = new HashMap<>();
        Node node = null;
        for (Node parent : document.nodes.reversed()) {
            if (parentCounts.containsKey(parent)) {
                parent.children.forEach(child -> parents.put(child, parent));
                node = parent;
            }
        }
        Set<Node> seen = new HashSet<>();
        while (node != null && seen.add(node)) {
            node = parents.get(node);
        }
        if (node != null) {
            throw ModelException.invalid(
                    "The nodes form a cycle: the node " + (node.name.isEmpty() ? "" : Json.quote(node.name) + " ")
                            + "at " + report.pointer(node, "") + " is its own ancestor");
        }
    }

    static void mendNodes(Document document, Report report) {
        Set<String> names = new HashSet<>();
        Set<String> repeated = new HashSet<>();
        for (Node node : document.nodes) {
            float length = node.rotation.lengthSquared();
            if (!(Math.abs(length - 1) < 0.01f)) {
                report.repaired(
                        "ROTATION_NON_UNIT",
                        node,
                        "/rotation",
                        "The rotation is not a unit quaternion; it was normalized.");
            }
            if (!(Math.abs(length - 1) < 1e-5f) && !node.rotation.normalize().isFinite()) {
                node.rotation.identity();
            }
            if (!node.translation.isFinite() || !node.scale.isFinite() || node.rotation.lengthSquared() < 0.5f) {
                node.setLocalMatrix(new Matrix4f());
            }
            if (!node.name.isEmpty() && !names.add(node.name) && repeated.add(node.name)) {
                report.add(new Finding(
                        "NODE_NAME_REPEATED",
                        Finding.Severity.INFO,
                        report.pointer(node, "/name"),
                        "Several nodes are named " + Json.quote(node.name) + ".",
                        "Rename them if a tool has to find one by name."));
            }
        }
    }

    static void mendScenes(Document document, Report report) {
        List<Node> roots = document.parentless();
        Map<Node, Node> rootOf = new HashMap<>();
        roots.forEach(root -> root.subtree().forEach(node -> rootOf.put(node, root)));
        for (Scene scene : document.scenes) {
            List<Node> own = scene.nodes.stream()
                    .map(node -> rootOf.getOrDefault(node, node))
                    .distinct()
                    .toList();
            if (!own.equals(scene.nodes)) {
                report.repaired(
                        "SCENE_NON_ROOT_NODE",
                        scene,
                        "/nodes",
                        "The scene lists a node twice, or one that has a parent; it now lists their roots.");
                scene.nodes.clear();
                scene.nodes.addAll(own);
            }
        }
        Scene shown = document.defaultScene;
        if (shown == null || shown.nodes.isEmpty()) {
            shown = chooseScene(document, roots, report);
        }
        document.defaultScene = shown;
        Set<Node> present = new LinkedHashSet<>(shown.nodes);
        for (Skin skin : document.sceneNodes().stream()
                .map(node -> node.skin)
                .filter(Objects::nonNull)
                .distinct()
                .toList()) {
            if (present.addAll(skin.joints.stream()
                    .map(joint -> rootOf.getOrDefault(joint, joint))
                    .toList())) {
                report.repaired(
                        "SKIN_OUTSIDE_SCENE",
                        skin,
                        "/joints",
                        "The skin's joints are not in the scene; they were added.");
            }
        }
        shown.nodes.clear();
        shown.nodes.addAll(present);
    }

    private static Scene chooseScene(Document document, List<Node> roots, Report report) {
        if (document.scenes.isEmpty()) {
            document.scenes.add(new Scene());
        }
        Scene scene = document.scenes.stream()
                .filter(candidate -> !candidate.nodes.isEmpty())
                .findFirst()
                .orElse(document.scenes.getFirst());
        if (!roots.isEmpty()) {
            report.add(new Finding(
                    "NO_DEFAULT_SCENE",
                    Finding.Severity.INFO,
                    "",
                    "The file does not say which nodes to show; "
                            + (scene.nodes.isEmpty() ? "all are shown." : "its first scene is shown."),
                    "Export it with a default scene."));
        }
        if (scene.nodes.isEmpty()) {
            scene.nodes.addAll(roots);
        }
        return scene;
    }
}
