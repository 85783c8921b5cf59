package dev.maquette.kit.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.maquette.kit.codec.Images;
import dev.maquette.kit.model.Animation;
import dev.maquette.kit.model.Channel;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Material;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.model.ModelException;
import dev.maquette.kit.model.Skin;
import dev.maquette.kit.testing.Corpus;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.testing.KhronosValidator;
import dev.maquette.kit.testing.ModelFiles;
import dev.maquette.kit.write.GlbWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joml.Matrix4f;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;

class FbxTest {
    private final byte[] png = Images.png(Documents.solid(2, 2, 0x804020FF));

    @Test
    void aCharacterArrivesInMetresWithItsSkin() {
        LoadedModel model = ModelReader.readUpload(FbxFile.character(png).bytes());
        Document document = model.document();
        assertThat(model.format()).isEqualTo(ModelFormat.FBX);
        assertThat(Samples.codes(model)).containsExactly("NODE_NAME_REPEATED");
        assertThat(document.nodes).extracting(node -> node.name).containsExactly("RootNode", "Head", "Hips", "Head");
        assertThat(Samples.attribute(document, "POSITION"))
                .containsExactly(new float[] {0, 1, 0, 0.2f, 1, 0, 0.2f, 1.5f, 0, 0, 1.5f, 0}, within(1e-6f));
        assertThat(Samples.attribute(document, "TEXCOORD_0")).containsExactly(0, 1, 1, 1, 1, 0, 0, 0);
        Skin skin = document.skins.getFirst();
        float[] joints = Samples.attribute(document, "JOINTS_0");
        assertThat(IntStream.range(0, 4)
                        .map(vertex -> document.nodes.indexOf(skin.joints.get((int) joints[vertex * 4]))))
                .as("the mesh itself, the hips, and the bone that shares the mesh's name")
                .containsExactly(1, 2, 3, 3);
        for (int i = 0; i < skin.joints.size(); i++) {
            assertThat(document.worldMatrices()
                            .get(skin.joints.get(i))
                            .mul(skin.inverseBinds()[i])
                            .equals(new Matrix4f(), 1e-5f))
                    .isTrue();
        }
        assertThat(document.materials.getFirst().baseColorTexture.texture.image.bytes)
                .isEqualTo(png);
        assertThat(document.materials.getFirst().baseColorFactor.x).isEqualTo(1);
        assertThat(KhronosValidator.validate(GlbWriter.write(document)).errors())
                .isEmpty();
    }

    @Test
    void shapesKeepTheirNamesOrderAndWeights() {
        Mesh mesh = ModelReader.readUpload(FbxFile.character(png).bytes())
                .document()
                .meshes
                .getFirst();
        assertThat(mesh.targetNames).containsExactly("wink.L", "smile", "frown");
        assertThat(mesh.weights).containsExactly(0.25f, 0, 0);
        assertThat(mesh.primitives
                        .getFirst()
                        .targets
                        .get(1)
                        .get("POSITION")
                        .sparse()
                        .values()
                        .floats())
                .containsExactly(new float[] {0, 0, 0.2f}, within(1e-6f));
    }

    @Test
    void aTakeMovesBonesAfterTheirPreRotationAndShapesToo() {
        Animation clip = ModelReader.readUpload(FbxFile.character(png).bytes())
                .document()
                .animations
                .getFirst();
        assertThat(clip.name).isEqualTo("Nod");
        assertThat(clip.duration()).isEqualTo(2);
        Map<Channel.Path, float[]> last = clip.channels.stream()
                .collect(Collectors.toMap(channel -> channel.path, channel -> channel.output.floats()));
        assertThat(last.get(Channel.Path.TRANSLATION)).containsExactly(new float[] {0, 1, 0, 0, 1, 0}, within(1e-6f));
        float[] turns = last.get(Channel.Path.ROTATION);
        assertThat(Arrays.copyOfRange(turns, turns.length - 4, turns.length))
                .containsExactly(new float[] {0.5f, 0.5f, 0.5f, 0.5f}, within(1e-5f));
        assertThat(last.get(Channel.Path.WEIGHTS)).containsExactly(0.25f, 0, 0, 0.25f, 0.5f, 0, 0.25f, 1, 0);
    }

    @Test
    void otherAxesAndUnitsAreConverted() {
        Document document = ModelReader.readUpload(
                        FbxFile.character(png).zUpInMetres().bytes())
                .document();
        Vector3f hips = document.worldMatrices().get(document.nodes.get(2)).getTranslation(new Vector3f());
        assertThat(hips.distance(0, 0, -100)).isLessThan(1e-3f);
    }

    @Test
    void aSoundIsPassedOver() {
        assertThat(GlbWriter.write(ModelReader.readUpload(
                                FbxFile.character(png).withAudio().bytes())
                        .document()))
                .isEqualTo(GlbWriter.write(
                        ModelReader.readUpload(FbxFile.character(png).bytes()).document()));
    }

    @Test
    void texturesBesideItAreFoundAndAnOpacityMapBecomesAlpha() {
        byte[] fbx = FbxFile.character(new byte[0])
                .withOpacityMap("D:\\maps\\mask.png")
                .bytes();
        assertThat(ModelReader.readUpload(fbx).findings())
                .anyMatch(finding -> finding.code().equals("MISSING_TEXTURE")
                        && finding.message().contains("Skin.png"));
        byte[] zip = ModelFiles.zip(Map.of(
                "source/a.fbx",
                fbx,
                "textures/skin.PNG",
                png,
                "textures/mask.png",
                Images.png(Documents.solid(1, 1, 0x101010FF))));
        Material material = ModelReader.readUpload(zip).document().materials.getFirst();
        assertThat(material.alphaMode).isEqualTo(Material.AlphaMode.MASK);
        assertThat(Images.decode(material.baseColorTexture.texture.image.bytes).rgba())
                .startsWith(0x80, 0x40, 0x20, 0x10);
    }

    @Test
    void aTextureWithoutAFileNameIsNamedByItsMaterial() {
        LoadedModel model = ModelReader.readUpload(
                FbxFile.character(png).withOpacityMap(".").bytes());
        assertThat(model.findings()).anyMatch(finding -> finding.message().contains("of the material \"Skin\""));
    }

    @Test
    void aCycleAndATruncatedFileAreRefused() {
        byte[] cycle = FbxFile.character(png).connect(11, 12).bytes();
        assertThatThrownBy(() -> ModelReader.readUpload(cycle))
                .isInstanceOf(ModelException.class)
                .hasMessageContaining("cycle");
        assertThatThrownBy(() -> ModelReader.readUpload(Arrays.copyOf(cycle, 900)))
                .isInstanceOf(ModelException.class)
                .hasMessageContaining("truncated");
    }

    @Test
    void blendersExportKeepsItsClipsAndGivesNoKhronosErrors() {
        Document document = ModelReader.read(Corpus.file("other/quaternius-animated-human.fbx"))
                .document();
        assertThat(document.animations).extracting(clip -> clip.name).contains("Idle", "Walk", "Run");
        assertThat(document.skins).hasSize(1);
        assertThat(KhronosValidator.validate(GlbWriter.write(document)).errors())
                .isEmpty();
    }
}
