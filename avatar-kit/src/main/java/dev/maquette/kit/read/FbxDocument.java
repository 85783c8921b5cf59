package dev.maquette.kit.read;

import dev.maquette.kit.codec.AssimpScene;
import dev.maquette.kit.model.Document;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.Assimp;

/** Converts a binary FBX, as Assimp imports it, to a document in metres with Y up. */
final class FbxDocument {
    private static final Map<String, Integer> SETTINGS = Map.of(
            Assimp.AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, 1,
            Assimp.AI_CONFIG_IMPORT_FBX_IGNORE_UP_DIRECTION, 1,
            Assimp.AI_CONFIG_IMPORT_FBX_READ_CAMERAS, 0,
            Assimp.AI_CONFIG_IMPORT_FBX_READ_LIGHTS, 0,
            Assimp.AI_CONFIG_IMPORT_FBX_OPTIMIZE_EMPTY_ANIMATION_CURVES, 0,
            Assimp.AI_CONFIG_IMPORT_REMOVE_EMPTY_BONES, 0);

    private FbxDocument() {}

    static Document read(ModelSource source, Report report, Budget budget) {
        FbxOutline outline = new FbxOutline(source.bytes(), budget);
        Map<String, String> realNames = new HashMap<>();
        ByteBuffer file = forAssimp(source.bytes(), outline, realNames);
        try (AssimpScene imported =
                AssimpScene.read(file, "fbx", Assimp.aiProcess_Triangulate, SETTINGS, "The FBX file")) {
            AIScene scene = imported.scene();
            Document document = new Document();
            if (!outline.creator().isEmpty()) {
                document.asset.put("generator", outline.creator());
            }
            FbxNodes nodes = new FbxNodes(scene, realNames, document);
            FbxMaterials materials = new FbxMaterials(
                    scene, document, source.resources(), new Pictures(document, report, budget), budget);
            FbxMeshes meshes = new FbxMeshes(scene, outline, nodes, materials, budget);
            meshes.addTo(document);
            new FbxClips(nodes, meshes, budget).addTo(document, scene);
            return document;
        }
    }

    /**
     * The file, or a copy without what Assimp trips over. It knows only one type of single byte. And it ties weights and
     * curves to nodes by name, though Blender happily gives a mesh the name of a bone, so each repeat is overwritten with
     * control characters of the same length.
     */
    private static ByteBuffer forAssimp(ByteBuffer file, FbxOutline outline, Map<String, String> realNames) {
        Map<Integer, byte[]> patches = new HashMap<>();
        outline.oddBytes().forEach(offset -> patches.put(offset, new byte[] {'C'}));
        Set<String> seen = new HashSet<>();
        for (FbxOutline.Text name : outline.modelNames()) {
            if (seen.add(name.value()) || name.value().indexOf('\uFFFD') >= 0) {
                continue;
            }
            byte[] stand = new byte[name.value().getBytes(StandardCharsets.UTF_8).length];
            for (int i = 0, rest = realNames.size(); i < stand.length; i++, rest /= 30) {
                stand[i] = (byte) (2 + rest % 30);
            }
            if (realNames.putIfAbsent(new String(stand, StandardCharsets.US_ASCII), name.value()) == null) {
                patches.put(name.offset(), stand);
            }
        }
        ByteBuffer result = patches.isEmpty() ? file : ByteBuffer.wrap(ModelSource.copy(file));
        patches.forEach((offset, bytes) -> result.put(offset, bytes));
        return result;
    }
}
