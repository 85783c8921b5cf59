package dev.maquette.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.kit.animate.BuiltInClips;
import dev.maquette.kit.model.Channel;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.testing.ModelFiles;
import dev.maquette.protocol.ModelFile;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.Task;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

class EngineTest {
    @TempDir
    private Path folder;

    private Reply.Outcome process(Task.Kind kind, ModelFile upload) {
        return Studio.ENGINE.run(new Task.ProcessUpload("up", kind, upload.path(), folder));
    }

    @Test
    void anUploadGivesItsModelReportsAndThumbnailAndStaysWarm() throws IOException {
        Reply.Processed done =
                (Reply.Processed) process(Task.Kind.AVATAR, Studio.save(Documents.texturedQuad(0x336699FF)));
        assertThat(done.model()).isEqualTo(ModelFile.of(folder.resolve("model.glb")));
        assertThat(JsonMapper.shared().readTree(done.validation()).path("valid").asBoolean())
                .isTrue();
        assertThat(JsonMapper.shared()
                        .readTree(done.inspection())
                        .at("/counts/triangles")
                        .asInt())
                .isEqualTo(2);
        assertThat(done.redistributionForbidden()).isFalse();
        Files.delete(done.model().path());
        assertThat(Studio.shoot(done.model(), "size=512").difference(Photo.read(done.thumbnail(), List.of())))
                .isZero();
    }

    @Test
    void aZipWithoutAModelLeavesItsReportToo() {
        byte[] zip = ModelFiles.zip(Map.of("notes.txt", new byte[1]));
        assertThat(process(Task.Kind.AVATAR, Studio.save(zip)))
                .extracting("code")
                .isEqualTo("UNSUPPORTED_FORMAT");
        assertThat(folder.resolve("validation.json")).content().contains("notes.txt");
    }

    @Test
    void aLicenceThatForbidsRedistributionIsReported() {
        Document document = Documents.quad();
        document.extensions.putObject("VRM").putObject("meta").put("licenseName", "Redistribution_Prohibited");
        assertThat(((Reply.Processed) process(Task.Kind.AVATAR, Studio.save(document))).redistributionForbidden())
                .isTrue();
    }

    @Test
    void anUploadOfTheWrongKindFailsAndLeavesOnlyItsReport() {
        assertThat(process(Task.Kind.ANIMATION, Studio.save(Documents.quad())))
                .extracting("fault", "code")
                .containsExactly(Reply.Fault.MODEL, "NO_CLIPS");
        assertThat(process(Task.Kind.AVATAR, Studio.save(BuiltInClips.vrma("nod"))))
                .extracting("fault", "code")
                .containsExactly(Reply.Fault.MODEL, "NOTHING_TO_DRAW");
        assertThat(process(Task.Kind.AVATAR, Studio.save(new byte[100])))
                .extracting("fault", "code")
                .containsExactly(Reply.Fault.MODEL, "UNSUPPORTED_FORMAT");
        assertThat(folder.toFile().list()).containsExactly("validation.json");
    }

    @Test
    void anUploadedAnimationPlaysLikeTheBuiltInThatItCameFrom() {
        Reply.Processed done = (Reply.Processed) process(Task.Kind.ANIMATION, Studio.save(BuiltInClips.vrma("wave")));
        assertThat(done.thumbnail()).isNull();
        Photo borrowed = Studio.shoot(new Task.Render(
                "r",
                Studio.starter(),
                done.model(),
                Map.of(),
                Studio.parameters("animation=anim_1&time=1"),
                Studio.newPath()));
        assertThat(borrowed.difference(Studio.shoot(Studio.starter(), "animation=wave&time=1")))
                .isLessThan(borrowed.difference(Studio.shoot(Studio.starter(), "")) / 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pose=wav", "clip=Walk", "animation=moonwalk"})
    void anUnknownNameIsTheRequestsFault(String query) {
        assertThat(Studio.ENGINE.run(Studio.task(Studio.starter(), query)))
                .extracting("fault", "code")
                .containsExactly(Reply.Fault.REQUEST, "INVALID_INPUT");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "expression=happy",
                "look_at=30,10",
                "look_at=camera",
                "environment=sunset",
                "exposure=-1",
                "shading=normals",
                "background=navy",
                "pose=thinking"
            })
    void eachParameterReachesThePicture(String query) {
        Photo changed = Studio.shoot(Studio.starter(), "framing=head&yaw=25&" + query);
        assertThat(changed.difference(Studio.shoot(Studio.starter(), "framing=head&yaw=25")))
                .isGreaterThan(0.02);
        assertThat(changed.warnings()).isEmpty();
    }

    @Test
    void aShadowLiesOnTheGround() {
        Photo photo = Studio.shoot(Studio.starter(), "shadow=true");
        assertThat(photo.subject().bottom())
                .isGreaterThan(photo.area(color -> (color & 255) == 255).bottom() + 0.02);
    }

    @ParameterizedTest
    @ValueSource(strings = {"turntable=true", "animation=wave"})
    void aLoopClosesWithAnOrdinaryStep(String motion) {
        List<Photo> frames = Studio.shoot(Studio.starter(), "size=48&shading=albedo&frames=16&columns=1&" + motion)
                .frames(16);
        double largest = IntStream.range(1, 16)
                .mapToDouble(i -> frames.get(i).difference(frames.get(i - 1)))
                .max()
                .orElseThrow();
        assertThat(frames.getLast().difference(frames.getFirst())).isPositive().isLessThan(1.2 * largest);
    }

    @Test
    void aGifOfPartOfAClipReturnsToItsStart() throws IOException {
        Task.Render task =
                Studio.task(Studio.starter(), "format=gif&animation=wave&duration=1.2&fps=20&background=white");
        assertThat(Studio.ENGINE.run(task)).isInstanceOf(Reply.Rendered.class);
        ImageReader gif = ImageIO.getImageReadersByFormatName("gif").next();
        try (ImageInputStream in = ImageIO.createImageInputStream(task.output().toFile())) {
            gif.setInput(in);
            BufferedImage first = gif.read(0);
            BufferedImage shown = new BufferedImage(96, 96, BufferedImage.TYPE_INT_RGB);
            long[] changed = new long[gif.getNumImages(true)];
            for (int frame = 0; frame < changed.length; frame++) {
                IIOMetadataNode place = (IIOMetadataNode) gif.getImageMetadata(frame)
                        .getAsTree("javax_imageio_gif_image_1.0")
                        .getFirstChild();
                shown.getGraphics()
                        .drawImage(
                                gif.read(frame),
                                Integer.parseInt(place.getAttribute("imageLeftPosition")),
                                Integer.parseInt(place.getAttribute("imageTopPosition")),
                                null);
                changed[frame] = IntStream.range(0, 96 * 96)
                        .filter(i ->
                                Math.abs((first.getRGB(i % 96, i / 96) & 255) - (shown.getRGB(i % 96, i / 96) & 255))
                                        > 60)
                        .count();
            }
            assertThat(changed[changed.length - 1]).isLessThan(changed[changed.length / 2] / 3);
        }
    }

    @Test
    void aVeryLongClipIsCutAndSaysSo() {
        Document document = Documents.quad();
        Documents.clip(
                document,
                "slow",
                document.nodes.getFirst(),
                Channel.Path.TRANSLATION,
                new float[] {0, 100},
                0,
                0,
                0,
                1,
                0,
                0);
        Reply.Rendered done = (Reply.Rendered)
                Studio.ENGINE.run(Studio.task(Studio.save(document), "size=32&format=gif&clip=slow&fps=1"));
        assertThat(done.frames()).isEqualTo(60);
        assertThat(done.warnings()).singleElement().asString().contains("only 60 seconds");
    }

    @Test
    void aClipWithTooManyFramesForItsSizeIsThinned() {
        Reply.Outcome done = Studio.ENGINE.run(Studio.task(
                Studio.save(Documents.skinnedQuad()), "size=3400&shading=albedo&zoom=0.1&clip=bend&fps=30"));
        assertThat(done).isInstanceOfSatisfying(Reply.Rendered.class, sheet -> {
            assertThat(List.of(sheet.frames(), sheet.width(), sheet.height())).containsExactly(2, 6800, 3400);
            assertThat(sheet.warnings()).singleElement().asString().contains("30 frames");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"png", "jpg", "webp", "gif", "mp4"})
    void progressRisesAndCancellingLeavesNothing(String format) {
        ModelFile model = Studio.save(Documents.skinnedQuad());
        Task task = new Task.Render(
                "r",
                model,
                null,
                Map.of(),
                Studio.parameters("size=32&clip=bend&frames=10&format=" + format),
                folder.resolve("out"));
        assertThat(Studio.ENGINE.run(task, fraction -> {
                    if (fraction > 0.5) {
                        throw new CancellationException();
                    }
                }))
                .isEqualTo(new Reply.Cancelled("r"));
        assertThat(folder).isEmptyDirectory();
        List<Double> heard = new ArrayList<>();
        assertThat(Studio.ENGINE.run(task, heard::add)).extracting("frames").isEqualTo(10);
        assertThat(heard).isSorted().last().satisfies(last -> assertThat(last).isBetween(0.8, 1.0));
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @Test
    void theOldestWarmModelsGoFirstAndTheLatestStays() {
        long each = new WarmModel(Documents.quad(), () -> null).bytes();
        List<String> loads = new ArrayList<>();
        for (long budget : List.of(each * 2, 0L)) {
            WarmModels models = new WarmModels(budget, () -> null, () -> {});
            for (String key : List.of("a", "a", "b", "b", "c", "b", "a")) {
                models.get(key, () -> {
                    loads.add(key);
                    return Documents.quad();
                });
                models.trim();
            }
        }
        assertThat(String.join("", loads)).isEqualTo("abca" + "abcba");
    }
}
