package dev.maquette.engine.optimize;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.engine.draw.Renderer;
import dev.maquette.kit.codec.Images;
import dev.maquette.kit.codec.Pixels;
import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.optimize.Optimizer;
import dev.maquette.kit.read.ModelReader;
import dev.maquette.kit.starter.Starter;
import dev.maquette.kit.testing.Corpus;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.testing.KhronosValidator;
import dev.maquette.kit.testing.LookAlikes;
import dev.maquette.kit.testing.ThreeVrm;
import dev.maquette.kit.write.GlbWriter;
import dev.maquette.protocol.OptimizeOptions;
import dev.maquette.protocol.OptimizeOptions.Preset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OptimizationTest {
    private static Renderer renderer;

    @TempDir
    Path folder;

    @BeforeAll
    static void open() {
        renderer = Renderer.open();
    }

    @AfterAll
    static void close() {
        renderer.close();
    }

    @Test
    void everyCorpusAvatarStaysValidAndWhole() throws IOException {
        Map<String, Document> avatars = new LinkedHashMap<>();
        for (Path file : Corpus.models("avatars")) {
            avatars.put(file.getFileName().toString(), ModelReader.read(file).document());
        }
        assertThat(avatars).hasSizeGreaterThan(20);
        assertUnharmed(avatars, List.of(Preset.WEB));
    }

    @Test
    void everyPresetLeavesTheCommonKindsValidAndWhole() throws IOException {
        assertUnharmed(
                Map.of(
                        "starter", Starter.CORAL.document(),
                        "vroid", LookAlikes.vroid(0.05),
                        "ready player me", LookAlikes.readyPlayerMe(0.05)),
                List.of(Preset.values()));
        assertOnlyThePresetsThatSaySoNeedADecoderOrLoseTriangles("starter");
    }

    private void assertOnlyThePresetsThatSaySoNeedADecoderOrLoseTriangles(String model) throws IOException {
        byte[] compatible = Files.readAllBytes(folder.resolve(model + " COMPATIBLE.glb"));
        byte[] web = Files.readAllBytes(folder.resolve(model + " WEB.glb"));
        byte[] mobile = Files.readAllBytes(folder.resolve(model + " MOBILE.glb"));

        assertThat(new String(compatible, ISO_8859_1)).doesNotContain("extensionsRequired");
        assertThat(new String(web, ISO_8859_1)).contains("EXT_meshopt_compression", "KHR_mesh_quantization");
        assertThat(web.length).isLessThan(compatible.length / 2);
        assertThat(triangles(web)).isEqualTo(triangles(compatible));
        assertThat(triangles(mobile)).isLessThan(triangles(web) * 3 / 4);
    }

    @Test
    void aTextureSizeThatWouldSpoilThePictureIsBackedOff() {
        byte[] rgba = new byte[4 * 128 * 128];
        for (int at = 0; at < rgba.length; at++) {
            rgba[at] = (byte) (at % 4 == 3 || at / 8 % 2 == 0 ? 255 : 0);
        }
        Document stripes = Documents.quad();
        stripes.materials.getFirst().baseColorTexture = Documents.texture(stripes, new Pixels(128, 128, rgba));

        Optimizer.Result result = optimize(stripes, OptimizeOptions.parse(Map.of("texture_size", "16")));

        assertThat(result.steps()).contains("weld").doesNotContain("textures");
        assertThat(result.warnings()).singleElement().asString().contains("textures was left out");
        assertThat(Images.probe(read(result.file()).images.getFirst().bytes).width())
                .isEqualTo(128);
    }

    @Test
    void theProofSeesHarmThatShowsOnlyInAPoseOrAnExpression() {
        Document starter = Starter.CORAL.document();
        Proof proof = new Proof(starter, renderer);
        Document stiff = starter.copy();
        stiff.nodes.forEach(node -> node.skin = null);
        Document frozen = starter.copy();
        frozen.meshes.forEach(mesh ->
                mesh.primitives.forEach(primitive -> primitive.targets.forEach(target -> target.replaceAll(
                        (name, moves) -> Accessor.ofFloats(Accessor.Type.VEC3, new float[3 * moves.count()])))));

        assertThat(proof.difference(starter.copy())).isZero();
        assertThat(proof.difference(stiff)).isGreaterThan(Optimization.budget(Preset.MOBILE));
        assertThat(proof.difference(frozen)).isGreaterThan(Optimization.budget(Preset.COMPATIBLE));
    }

    /** Asks the Khronos validator and three-vrm about each model before and after. */
    private void assertUnharmed(Map<String, Document> models, List<Preset> presets) throws IOException {
        List<Path> files = new ArrayList<>();
        SoftAssertions softly = new SoftAssertions();
        for (var model : models.entrySet()) {
            Document original = model.getValue();
            files.add(Files.write(folder.resolve(model.getKey() + ".glb"), GlbWriter.write(original)));
            for (Preset preset : presets) {
                Optimizer.Result result = optimize(original, OptimizeOptions.of(preset));
                String name = model.getKey() + " " + preset;
                files.add(Files.write(folder.resolve(name + ".glb"), result.file()));
                softly.assertThat(result.difference()).as(name).isLessThanOrEqualTo(Optimization.budget(preset));
                softly.assertThat(names(read(result.file()))).as(name).isEqualTo(names(original));
            }
        }
        List<KhronosValidator.Report> reports = KhronosValidator.validate(files);
        List<ThreeVrm.Loaded> loaded = ThreeVrm.load(files);
        for (int i = 0; i < files.size(); i++) {
            String name = files.get(i).getFileName().toString();
            softly.assertThat(reports.get(i).errors()).as(name).isEmpty();
            softly.assertThat(loaded.get(i))
                    .as(name)
                    .usingRecursiveComparison()
                    .comparingOnlyFields("bones", "expressions", "springJoints")
                    .isEqualTo(loaded.get(i - i % (presets.size() + 1)));
        }
        softly.assertAll();
    }

    private static List<?> names(Document document) {
        return List.of(
                document.meshes.stream()
                        .flatMap(mesh -> mesh.targetNames.stream())
                        .toList(),
                document.animations.stream()
                        .map(clip -> clip.name + " " + clip.duration())
                        .toList());
    }

    private static Optimizer.Result optimize(Document document, OptimizeOptions options) {
        return Optimization.run(document, options, renderer, done -> {});
    }

    private static Document read(byte[] file) {
        return ModelReader.readUpload(file).document();
    }

    private static int triangles(byte[] file) {
        return read(file).meshes.stream()
                .flatMap(mesh -> mesh.primitives.stream())
                .mapToInt(primitive -> primitive.triangleCount())
                .sum();
    }
}
