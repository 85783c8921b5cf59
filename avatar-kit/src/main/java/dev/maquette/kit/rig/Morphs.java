package dev.maquette.kit.rig;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.vrm.Expression;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A model's named morph targets. One name often moves several meshes: face, teeth and lashes. */
final class Morphs {
    private static final Pattern PREFIX = Pattern.compile(
            "^.*(?=Fcl_)|^.*(?i:vrc)[._ ]?|^.*[.:|](?=[^.:|]*[A-Za-z]{2}|v_|[AIUEOaiueo]$)(?!(?i:left|right)$)|\\.\\d+$");
    private static final Pattern WORD = Pattern.compile("[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\\d+|[左右]|[^\\p{ASCII}左右]+");
    private static final int FEWEST_TAGGED = 4;
    private static final List<String> VOWELS = List.of("a", "i", "u", "e", "o");
    private static final Set<String> FACE_PARTS = Set.of("mouth", "eye", "eyes", "brow", "jaw", "viseme");

    private final Map<String, List<Expression.MorphBind>> byName = new HashMap<>();
    private final Map<String, List<Expression.MorphBind>> byKey = new HashMap<>();

    private final Map<List<Object>, Boolean> moving = new ConcurrentHashMap<>();

    Morphs(Document document) {
        Map<String, List<String>> words = new HashMap<>();
        List<Node> nodes = document.sceneNodes();
        nodes.forEach(node -> namesOf(node).forEach(name -> words.computeIfAbsent(name, Morphs::words)));
        List<Map<String, String>> spellings = spellings(words);
        for (Node node : nodes) {
            List<String> names = namesOf(node);
            for (int i = 0; i < names.size(); i++) {
                byName.computeIfAbsent(names.get(i), name -> new ArrayList<>())
                        .add(new Expression.MorphBind(node, i, 1));
            }
            Set<String> seen = new HashSet<>();
            for (Map<String, String> spelling : spellings) {
                for (int i = 0; i < names.size(); i++) {
                    String key = spelling.getOrDefault(names.get(i), "");
                    if (!key.isEmpty() && seen.add(key)) {
                        byKey.computeIfAbsent(key, name -> new ArrayList<>()).add(new Expression.MorphBind(node, i, 1));
                    }
                }
            }
        }
    }

    /** A name without an exporter's prefix, case or separators, with its side last: "eyeblink.l" for eyeBlink_L. */
    static String key(String name) {
        return key(words(name));
    }

    private static String key(List<String> words) {
        StringBuilder key = new StringBuilder();
        String side = "";
        for (String word : words) {
            switch (word) {
                case "l", "left", "左" -> side = ".l";
                case "r", "right", "右" -> side = ".r";
                default -> key.append(word);
            }
        }
        // Names in one case do not show where the side starts.
        return (key + side).replaceFirst("(?<=.)left$", ".l").replaceFirst("(?<=..)right$", ".r");
    }

    private static List<String> words(String name) {
        String plain = Normalizer.normalize(name.substring(Math.max(0, name.length() - 128)), Normalizer.Form.NFKC);
        return WORD.matcher(PREFIX.matcher(plain).replaceAll(""))
                .results()
                .map(word -> word.group().toLowerCase(Locale.ROOT))
                .toList();
    }

    /**
     * The keys of the names, and further ones for each word of a studio's or character's tag that is passed over, as in
     * "CTRL_expressions_jawOpen". The tag is the words with which most of the model's morphs start.
     */
    private static List<Map<String, String>> spellings(Map<String, List<String>> words) {
        List<Map<String, String>> spellings = new ArrayList<>(List.of(keys(words)));
        for (Map<String, List<String>> rest = untagged(words, words.size());
                !rest.isEmpty();
                rest = untagged(rest, words.size())) {
            Map<String, String> keys = keys(rest);
            // "Outfit_A" is no vowel.
            if (!keys.values().containsAll(VOWELS) || keys.containsValue("b")) {
                keys.values().removeIf(key -> key.length() < 2);
            }
            spellings.add(keys);
        }
        return spellings;
    }

    private static Map<String, String> keys(Map<String, List<String>> words) {
        Map<String, String> keys = new HashMap<>();
        words.forEach((name, parts) -> keys.put(name, key(parts)));
        return keys;
    }

    /** The names that start with the word that most of all names share, without it; empty when there is no such word. */
    private static Map<String, List<String>> untagged(Map<String, List<String>> words, int all) {
        Map<String, Map<String, List<String>>> byFirstWord = new HashMap<>();
        words.forEach((name, parts) -> {
            if (parts.size() > 1 && !FACE_PARTS.contains(parts.getFirst())) {
                byFirstWord
                        .computeIfAbsent(parts.getFirst(), word -> new HashMap<>())
                        .put(name, parts.subList(1, parts.size()));
            }
        });
        return byFirstWord.values().stream()
                .filter(group -> group.size() >= FEWEST_TAGGED && 2 * group.size() > all)
                .findAny()
                .orElse(Map.of());
    }

    private static List<String> namesOf(Node node) {
        Mesh mesh = node.mesh;
        return mesh == null
                ? List.of()
                : mesh.targetNames.subList(0, Math.min(mesh.targetNames.size(), mesh.targetCount()));
    }

    /** Whether a morph visibly moves any vertex. Exports often keep the names of shape keys that were flattened. */
    boolean moves(Expression.MorphBind bind) {
        Mesh mesh = bind.node().mesh;
        return mesh != null
                && moving.computeIfAbsent(
                        List.of(mesh, bind.index()),
                        key -> mesh.primitives.stream().anyMatch(primitive -> moves(primitive, bind.index())));
    }

    private static boolean moves(Primitive primitive, int target) {
        Accessor shifts = target < primitive.targets.size()
                ? primitive.targets.get(target).get("POSITION")
                : null;
        Accessor positions = primitive.attributes.get("POSITION");
        if (shifts == null || positions == null) {
            return false;
        }
        Accessor.Sparse moved = shifts.sparse();
        return moved.values().largest()
                > 5e-5f * positions.select(moved.indices()).largest();
    }

    List<Expression.MorphBind> named(String exactName) {
        return byName.getOrDefault(exactName, List.of());
    }

    /** The morphs of a key, or else of its left and right halves. */
    List<Expression.MorphBind> keyed(String key) {
        List<Expression.MorphBind> whole = byKey.get(key);
        return whole != null
                ? whole
                : Stream.of(".l", ".r")
                        .flatMap(side -> byKey.getOrDefault(key + side, List.of()).stream())
                        .toList();
    }
}
