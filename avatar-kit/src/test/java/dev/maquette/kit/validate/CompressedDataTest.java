package dev.maquette.kit.validate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.kit.codec.Images;
import dev.maquette.kit.codec.Meshopt;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Image;
import dev.maquette.kit.read.ModelReader;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.testing.ModelFiles;
import dev.maquette.kit.write.GlbWriter;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Faults that only show once data is decoded. */
class CompressedDataTest {
    private static final String PRIMITIVE = "/meshes/0/primitives/0";
    private static final String MESHOPT = "/bufferViews/1/extensions/EXT_meshopt_compression";
    private static final String DRACO = PRIMITIVE + "/extensions/KHR_draco_mesh_compression";

    static Sample meshopt() {
        return meshopt(1);
    }

    @TestFactory
    Stream<DynamicTest> meshoptViews() {
        return Stream.of(
                meshopt(1).gives(),
                meshopt(100).gives("ACCESSOR_VECTOR3_NON_UNIT " + PRIMITIVE + "/attributes/NORMAL"),
                meshopt(1).set(MESHOPT + "/byteOffset", "0").gives("MESHOPT_DATA_INVALID " + MESHOPT),
                meshopt(1).set(MESHOPT + "/count", "2").gives("MESHOPT_LAYOUT_INVALID " + MESHOPT),
                meshopt(1)
                        .set(MESHOPT + "/byteLength", "9000")
                        .gives("BUFFER_VIEW_TOO_LONG " + MESHOPT + "/byteLength"));
    }

    @TestFactory
    Stream<DynamicTest> dracoMeshes() {
        return Stream.of(
                draco(1).gives(),
                draco(100).gives("ACCESSOR_VECTOR3_NON_UNIT " + PRIMITIVE + "/attributes/NORMAL"),
                draco(1).set("/accessors/0/max", "[2,1,0]").gives("ACCESSOR_MAX_MISMATCH /accessors/0/max/0"),
                draco(1).set("/accessors/2/count", "6").gives("DRACO_ACCESSOR_MISMATCH " + PRIMITIVE + "/indices"),
                draco(1).remove(PRIMITIVE + "/attributes/NORMAL")
                        .gives("DRACO_ATTRIBUTE_UNDECLARED " + DRACO + "/attributes/NORMAL"),
                draco(1).set("/bufferViews/3/byteLength", "40").gives("DRACO_DATA_INVALID " + DRACO));
    }

    @TestFactory
    Stream<DynamicTest> ktx2Images() {
        byte[] whole = ktx2(8);
        return Stream.of(
                basisu(whole).gives(),
                basisu(ktx2(6)).gives("KTX2_DIMENSIONS_UNALIGNED /images/0"),
                basisu(Arrays.copyOf(whole, whole.length - 16)).gives("KTX2_DATA_INVALID /images/0"));
    }

    @Test
    void aPictureThatCannotBeConvertedIsLeftOutAndItsFallbackUsed() {
        byte[] webp = Images.losslessWebp(Documents.solid(8, 8, -1));
        Arrays.fill(webp, 25, webp.length, (byte) -1);
        byte[] ktx2 = Arrays.copyOf(ktx2(8), 200);
        Map.of("EXT_texture_webp", webp, "KHR_texture_basisu", ktx2).forEach((extension, damaged) -> {
            byte[] withFallback = ModelFiles.edited(
                    Documents.texturedQuad(-1),
                    "/images/1",
                    "{'uri':'data:" + Images.probe(damaged).mimeType() + ";base64,"
                            + Base64.getEncoder().encodeToString(damaged) + "'}",
                    "/textures/0/extensions/" + extension + "/source",
                    "1");
            byte[] without = ModelFiles.edited(withFallback, "/textures/0/source", "1");

            for (byte[] file : List.of(withFallback, without)) {
                Validation validation = Validator.checkUpload(file);
                Document converted = ModelReader.readUpload(
                                GlbWriter.write(validation.model().orElseThrow().document()))
                        .document();

                assertThat(converted.materials.getFirst().slots()).hasSize(file == without ? 0 : 1);
                assertThat(validation.report().messages())
                        .filteredOn(finding -> finding.pointer().equals("/images/1"))
                        .anyMatch(finding -> finding.code().equals("IMAGE_UNRECOGNIZED_FORMAT"));
            }
        });
    }

    /** The triangle with compressed normals of a given length. */
    private static Sample meshopt(float length) {
        byte[] encoded = Meshopt.encode(normals(length), 12, Meshopt.Mode.ATTRIBUTES);
        Sample sample = Sample.triangle().view(encoded);
        return sample.extend(
                "/bufferViews/1",
                "EXT_meshopt_compression",
                "{'buffer':0,'mode':'ATTRIBUTES','count':3,'byteStride':12,'byteLength':" + encoded.length
                        + ",'byteOffset':" + sample.json.at("/bufferViews/3/byteOffset") + "}");
    }

    /** The triangle in Draco's sequential encoding with raw values, which needs no encoder. */
    private static Sample draco(float normalLength) {
        Sample sample = Sample.triangle();
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        // Version 2.2, a mesh, sequential, no flags; one face, three points, plain indices.
        stream.writeBytes(new byte[] {'D', 'R', 'A', 'C', 'O', 2, 2, 1, 0, 0, 0, 1, 3, 1, 0, 1, 2});
        // One decoder of two attributes, each of three floats, and both stored raw.
        stream.writeBytes(new byte[] {1, 2, 0, 9, 3, 0, 0, 1, 9, 3, 0, 1, 0, 0});
        stream.write(sample.bin(), 0, 36);
        stream.writeBytes(normals(normalLength));
        IntStream.range(0, 3).forEach(accessor -> sample.remove("/accessors/" + accessor + "/bufferView"));
        return sample.view(stream.toByteArray())
                .extend(
                        PRIMITIVE,
                        "KHR_draco_mesh_compression",
                        "{'bufferView':3,'attributes':{'POSITION':0,'NORMAL':1}}");
    }

    private static byte[] normals(float length) {
        ByteBuffer bytes = ByteBuffer.allocate(36).order(ByteOrder.LITTLE_ENDIAN);
        return bytes.putFloat(8, length)
                .putFloat(20, length)
                .putFloat(32, length)
                .array();
    }

    private static Sample basisu(byte[] image) {
        return Sample.textured(Image.KTX2, image)
                .remove("/textures/0/source")
                .extend("/textures/0", "KHR_texture_basisu", "{'source':0}");
    }

    /** A UASTC texture of two by two blocks, all zeros. */
    private static byte[] ktx2(int side) {
        ByteBuffer file = ByteBuffer.allocate(160 + 64)
                .putLong(0xAB4B5458203230BBL)
                .putInt(0x0D0A1A0A)
                .order(ByteOrder.LITTLE_ENDIAN);
        // The header, where the descriptor lies, and the one level.
        IntStream.of(0, 1, side, side, 0, 0, 1, 1, 0, 104, 44, 0, 0, 0, 0, 0, 0, 160, 0, 64, 0, 64, 0)
                .forEach(file::putInt);
        // The descriptor: UASTC in sRGB, blocks of 4 by 4 in 16 bytes, one sample.
        IntStream.of(44, 0, 40 << 16 | 2, 0x0201A6, 0x0303, 16, 0, 127 << 16, 0, 0, -1)
                .forEach(file::putInt);
        return file.array();
    }
}
