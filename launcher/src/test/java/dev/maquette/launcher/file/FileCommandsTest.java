package dev.maquette.launcher.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.kit.animate.BuiltInClips;
import dev.maquette.kit.codec.Images;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Material;
import dev.maquette.kit.read.ModelReader;
import dev.maquette.kit.starter.Starter;
import dev.maquette.kit.testing.Corpus;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.testing.ModelFiles;
import dev.maquette.kit.write.GlbWriter;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class FileCommandsTest {
    @TempDir
    private Path folder;

    private String model;
    private String broken;

    private record Result(int exitCode, List<String> out, List<String> err) {}

    @BeforeEach
    void writeModels() throws IOException {
        model = Files.write(folder.resolve("my model é.glb"), GlbWriter.write(Documents.skinnedQuad()))
                .toString();
        broken = Files.writeString(folder.resolve("broken.glb"), "not a model").toString();
    }

    private static Result run(Object command, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = new CommandLine(command)
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments);
        return new Result(
                exitCode,
                out.toString().lines().toList(),
                err.toString().lines().toList());
    }

    private String path(String name) {
        return folder.resolve(name).toString();
    }

    @Test
    void renderSpeaksASoundFile() throws IOException {
        String sound = Files.write(folder.resolve("my voice.wav"), Wav.write(Sound.silence(0.2, 8000)))
                .toString();
        Result result = run(new RenderCommand(), model, "--audio", sound, "--size", "32", "-o", path("talk.mp4"));
        assertThat(result.out()).singleElement().asString().contains("5 frames");
        assertThat(result.err()).anyMatch(line -> line.contains("mouth cannot follow"));
        assertThat(run(new RenderCommand(), model, "--audio", sound, "-o", path("talk.gif"))
                        .err())
                .singleElement()
                .asString()
                .contains("must be mp4");
        assertThat(run(new RenderCommand(), model, "--audio", path("none.wav"), "-o", path("talk.mp4"))
                        .err())
                .singleElement()
                .asString()
                .contains("none.wav: There is no such file");
    }

    @Test
    void renderTakesItsFormatFromTheNameAndMakesTheFolder() throws IOException {
        Result result = run(
                new RenderCommand(),
                "--shadow",
                model,
                "-o",
                path("new/out.JPEG"),
                "--width",
                "80",
                "--height=40",
                "--camera-position",
                "-1,0,3",
                "--physics",
                "false",
                "--hair-color",
                "red");
        assertThat(result.exitCode()).isZero();
        assertThat(result.out()).singleElement().asString().contains("80 x 40");
        assertThat(result.err()).singleElement().asString().startsWith("warning: hair_color");
        assertThat(Images.probe(Files.readAllBytes(folder.resolve("new/out.JPEG"))))
                .extracting("mimeType", "width")
                .containsExactly("image/jpeg", 80);
        assertThat(folder.resolve("new").toFile().list()).hasSize(1);
    }

    @Test
    void validateCountsEveryFindingThatItDoesNotShow() throws IOException {
        byte[] file = ModelFiles.edited(Documents.quad(), "/cameras", "[" + "1,".repeat(249) + "1]");
        Result result = run(
                new ValidateCommand(),
                Files.write(folder.resolve("many.glb"), file).toString());
        assertThat(result.out()).anyMatch(line -> line.endsWith("and 245 more like it."));
    }

    @Test
    void animationsAndAccessoriesComeFromPaths() throws IOException {
        String avatar = Files.write(folder.resolve("starter.vrm"), Starter.CORAL.bytes())
                .toString();
        String clip = Files.write(folder.resolve("hello.vrma"), BuiltInClips.vrma("wave"))
                .toString();
        Result result = run(
                new RenderCommand(),
                avatar,
                "-o",
                path("out.gif"),
                "--size",
                "32",
                "--shading",
                "albedo",
                "--fps",
                "2",
                "--animation",
                clip,
                "--accessories",
                "[{\"avatar_id\": \"" + model + "\"}]");
        assertThat(result.err()).isEmpty();
        assertThat(result.out())
                .singleElement()
                .asString()
                .contains(Math.round(BuiltInClips.duration("wave") * 2) + " frames");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MODEL  | out.bmp | --size=64             | 2 | End it in .png
            MODEL  | out.png | --format=gif          | 2 | disagrees
            MODEL  | out.png | --framing=hed         | 2 | Did you mean 'head'?
            MODEL  | out.png | --clip=run            | 2 | bend
            MODEL  | out.png | --animation=gone.vrma | 1 | gone.vrma: There is no such file
            BROKEN | out.png | --size=64             | 1 | broken.glb
            FOLDER | out.png | --size=64             | 1 | This is a folder
            """)
    void aFailedRenderSaysWhyInOneLineAndKeepsTheOldOutput(
            String input, String output, String option, int exitCode, String advice) throws IOException {
        Files.writeString(folder.resolve(output), "earlier");
        Result result = run(
                new RenderCommand(),
                Map.of("MODEL", model, "BROKEN", broken, "FOLDER", path("")).get(input),
                "-o",
                path(output),
                option);
        assertThat(result.exitCode()).isEqualTo(exitCode);
        assertThat(result.err())
                .singleElement()
                .asString()
                .startsWith("error: ")
                .contains(advice);
        assertThat(folder.resolve(output)).hasContent("earlier");
        assertThat(folder.toFile().list()).hasSize(3);
    }

    @Test
    void validateGoesOnAfterAFailureAndKeepsTheOrder() {
        Result result = run(new ValidateCommand(), "--json", broken, model, path("gone.glb"));
        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.out())
                .map(line -> JsonMapper.shared().readTree(line).get("valid").asBoolean())
                .containsExactly(false, true, false);
        assertThat(run(new ValidateCommand(), model).exitCode()).isZero();
        assertThat(run(new ValidateCommand(), broken).out())
                .first()
                .isEqualTo(broken + ": not valid, 1 error, 0 warnings");
    }

    @Test
    void inspectGoesOnAfterAFailureAndKeepsTheOrder() {
        Result result = run(new InspectCommand(), broken, model, "--json");
        assertThat(result.exitCode()).isEqualTo(1);
        List<JsonNode> lines =
                result.out().stream().map(JsonMapper.shared()::readTree).toList();
        assertThat(lines).hasSize(2);
        assertThat(lines.get(0).path("code").asString()).isEqualTo("UNSUPPORTED_FORMAT");
        assertThat(lines.get(1).at("/animations/0/name").asString()).isEqualTo("bend");
        assertThat(run(new InspectCommand(), model).out()).contains("  Clips        bend (1.0 s)");
    }

    @Test
    void namesInAModelCannotSteerTheTerminalAndSurviveAsJson() throws IOException {
        Document document = Documents.quad();
        Material material = document.materials.getFirst();
        material.name = "髪\033[2J";
        Files.write(Path.of(model), GlbWriter.write(document));
        assertThat(String.join("", run(new InspectCommand(), model).out()))
                .contains("髪")
                .doesNotContain("\033");
        String json = run(new InspectCommand(), model, "--json").out().getFirst();
        assertThat(json).isASCII();
        assertThat(JsonMapper.shared().readTree(json).at("/materials/0/name").asString())
                .isEqualTo(material.name);
    }

    @Test
    void optimizeWritesAModelButNeverOverItsInput() {
        assertThat(run(new OptimizeCommand(), model, "-o", model).err())
                .singleElement()
                .asString()
                .contains("is the input");
        Result result =
                run(new OptimizeCommand(), model, "-o", path("small.glb"), "--preset", "web", "--meshopt=false");
        assertThat(result.exitCode()).isZero();
        assertThat(ModelReader.read(folder.resolve("small.glb")).extensionsUsed())
                .doesNotContain("EXT_meshopt_compression");
        assertThat(result.out()).last().asString().startsWith("Picture difference");
    }

    @Test
    void helpAndTheManualListEveryParameter() throws IOException {
        String help = new CommandLine(new RenderCommand()).getUsageMessage();
        String manual = Files.readString(Corpus.project().resolve("docs/rendering.md"));
        assertThat(RenderParameters.TABLE).allSatisfy(parameter -> {
            assertThat(help).contains(parameter.option());
            assertThat(manual).contains("`" + parameter.name() + "`");
        });
    }

    @Test
    void theBarRedrawsOneLineAndWipesIt() {
        StringWriter screen = new StringWriter();
        try (ProgressBar bar = new ProgressBar(new PrintWriter(screen), "Rendering", true)) {
            bar.accept(0.5);
            bar.accept(0.501);
        }
        assertThat(screen.toString()).matches("\rRendering \\[#{15}-{15}]  50%\r {47}\r");
    }
}
