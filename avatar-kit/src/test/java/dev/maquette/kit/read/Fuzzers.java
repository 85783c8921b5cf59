package dev.maquette.kit.read;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.maquette.kit.codec.Glb;
import dev.maquette.kit.codec.ImageInfo;
import dev.maquette.kit.codec.Images;
import dev.maquette.kit.codec.Pixels;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Finding;
import dev.maquette.kit.model.Image;
import dev.maquette.kit.model.ModelException;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.testing.ModelFiles;
import dev.maquette.kit.write.GlbWriter;
import dev.maquette.kit.write.WriteOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Jazzer's targets. Any failure but a {@link ModelException} is a fault. See docs/kit.md for how to run them. */
public final class Fuzzers {
    private static final List<byte[]> MODELS =
            List.of(Samples.linked(), Samples.layouts(), Samples.meshopt(), Samples.draco(3));
    private static final List<JsonNode> VALUES = Json.items(ModelFiles.parse("""
            [null,-1,0,1,2,3,4,5,6,7,8,12,16,255,65535,2147483647,4294967296,-9e18,1e30,3e38,1e400,0.5,true,5120,5121,5122,5123,5125,5126,
            '','SCALAR','VEC2','VEC3','VEC4','MAT4','CUBICSPLINE','weights','scale','TRIANGLES','INDICES','data:,',[],[0,0],[0,0,0,0],[2,1],[[]],[{}],{},{'index':0}]"""));
    private static final List<String> MEMBERS = List.of(
            "byteOffset",
            "byteStride",
            "normalized",
            "sparse",
            "mode",
            "indices",
            "weights",
            "children",
            "skin",
            "mesh",
            "skeleton",
            "interpolation",
            "uri",
            "extras",
            "targets",
            "TANGENT",
            "COLOR_0",
            "JOINTS_1",
            "WEIGHTS_1",
            "TEXCOORD_1",
            "ROTATION",
            "_ID",
            "filter",
            "rotation");

    private Fuzzers() {}

    /** Writes the files from which the {@link Bytes} target starts into a folder. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createDirectories(Path.of(arguments[0]));
        byte[] gltf = Samples.utf8(ModelFiles.gltf(Samples.avatar(), "/images/0", "{'uri':'a%20b.png'}"));
        Pixels pixels = Documents.solid(3, 2, 0x11223344);
        List<byte[]> seeds = new ArrayList<>(MODELS);
        seeds.addAll(List.of(
                gltf,
                ModelFiles.zip(Map.of("m/m.gltf", gltf, "m/a b.png", Images.png(pixels))),
                FbxFile.character(new byte[0]).bytes(),
                Images.png(pixels),
                Images.jpeg(pixels, 50),
                Images.webp(pixels, 50)));
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(folder.resolve("seed" + i), seeds.get(i));
        }
    }

    /** Whatever is read can be copied and written, and what is written reads without repair. */
    static boolean convert(byte[] upload) {
        byte[] glb;
        try {
            Document document = ModelReader.readUpload(upload).document();
            GlbWriter.write(document.copy(), new WriteOptions(true, true, true));
            glb = GlbWriter.write(document);
        } catch (ModelException refused) {
            return false;
        }
        List<Finding> left = ModelReader.readUpload(glb).findings().stream()
                .filter(finding -> finding.severity() != Finding.Severity.INFO)
                .toList();
        if (!left.isEmpty()) {
            throw new AssertionError("The converted model still needs repairs: " + left);
        }
        return true;
    }

    /** A sample with a few JSON values and binary words changed, as a source of numbers below a bound chooses. */
    static byte[] mutant(IntUnaryOperator choice) {
        byte[] glb = MODELS.get(choice.applyAsInt(MODELS.size()));
        ObjectNode json = ModelFiles.json(glb);
        ByteBuffer bin = ByteBuffer.wrap(ModelFiles.bin(glb)).order(ByteOrder.LITTLE_ENDIAN);
        for (int edits = 1 + choice.applyAsInt(4); edits > 0; edits--) {
            List<JsonNode> holders = new ArrayList<>(List.of(json));
            for (int i = 0; i < holders.size(); i++) {
                holders.get(i).valueStream().filter(JsonNode::isContainer).forEach(holders::add);
            }
            JsonNode holder = holders.get(choice.applyAsInt(holders.size()));
            JsonNode value = VALUES.get(choice.applyAsInt(VALUES.size())).deepCopy();
            int slot = choice.applyAsInt(holder.size() + 1);
            if (choice.applyAsInt(8) == 0 && !json.has("extensionsRequired")) {
                bin.putFloat(choice.applyAsInt(bin.limit() / 4) * 4, Json.real(value, Float.NaN));
            } else if (holder instanceof ArrayNode array) {
                array.remove(slot);
                array.insert(slot, value);
            } else if (holder instanceof ObjectNode object) {
                object.set(
                        slot < object.size()
                                ? List.copyOf(object.propertyNames()).get(slot)
                                : MEMBERS.get(choice.applyAsInt(MEMBERS.size())),
                        value);
            }
        }
        return Glb.pack(Samples.utf8(json.toString()), List.of(bin.array()));
    }

    /** Containers, JSON text, image headers, PNG, and the walk over FBX. Assimp and stb are not ours to fuzz. */
    public static final class Bytes {
        private Bytes() {}

        public static void fuzzerTestOneInput(byte[] data) {
            try {
                ImageInfo image = Images.probe(data);
                if (image != null && image.mimeType().equals(Image.PNG) && image.pixels() < 1 << 16) {
                    Images.decode(data);
                } else if (Signatures.container(ByteBuffer.wrap(data)) == ModelSource.Container.FBX) {
                    new FbxOutline(ByteBuffer.wrap(data), new Budget(data.length)).modelNames();
                } else {
                    ModelReader.readUpload(data);
                }
            } catch (ModelException refused) {
                Objects.requireNonNull(refused.code());
            }
        }
    }

    /** Well-formed JSON that means nonsense, through the reader, its repairs and the writer. */
    public static final class Structure {
        private Structure() {}

        public static void fuzzerTestOneInput(FuzzedDataProvider data) {
            convert(mutant(bound -> data.consumeInt(0, bound - 1)));
        }
    }
}
