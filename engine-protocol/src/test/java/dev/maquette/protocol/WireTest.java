package dev.maquette.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WireTest {
    private static final Path PATH = Path.of("/work folder/line\nbreak.glb");
    private static final ModelFile MODEL = new ModelFile(PATH, "ab12");

    @Test
    void everyTaskSurvivesAsOneLine() {
        RenderParameters parameters =
                RenderParameters.parse(Map.of("clip", "歩く", "accessories", "[{\"avatar_id\":\"hat\"}]"));
        List<Task> tasks = List.of(
                new Task.ProcessUpload("1", Task.Kind.ANIMATION, PATH, PATH),
                new Task.Render("2", MODEL, null, Map.of("hat", MODEL), parameters, PATH, PATH),
                new Task.Optimize("3", MODEL, OptimizeOptions.parse(Map.of("preset", "mobile", "webp", "false")), PATH),
                new Task.ExportBuiltIns("4", PATH),
                new Task.Playback("5", MODEL, Map.of("hat", MODEL), parameters, PATH),
                new Task.Cancel("6"));
        assertThat(tasks).hasSameSizeAs(Task.class.getPermittedSubclasses());
        for (Task task : tasks) {
            assertThat(Wire.line(task)).doesNotContain("\n");
            assertThat(Wire.task(Wire.line(task))).isEqualTo(task);
        }
    }

    @Test
    void everyReplySurvivesAsOneLine() {
        for (Reply reply : List.of(
                new Reply.Ready("1", "llvmpipe", false),
                new Reply.Unavailable("No EGL.\nInstall it."),
                new Reply.Progress("1", 0.5),
                new Reply.Processed("1", MODEL, PATH, PATH, null, true),
                new Reply.Rendered("1", 64, 32, 1, List.of("a warning"), new Reply.Effort(1, 2, 3)),
                new Reply.Optimized("1", 10, 5, 0.1, List.of("weld"), List.of()),
                new Reply.Exported(
                        "1", List.of(new Reply.Starter("a", "b", "c", PATH)), List.of(new Reply.Clip("wave", 2, PATH))),
                new Reply.Cancelled("1"),
                new Reply.Failed("1", Reply.Fault.MODEL, "INVALID_MODEL", "Broken"))) {
            assertThat(Wire.line(reply)).doesNotContain("\n");
            assertThat(Wire.reply(Wire.line(reply))).isEqualTo(reply);
        }
    }

    @Test
    void aSingleOptionOverridesItsPreset() {
        OptimizeOptions options =
                OptimizeOptions.parse(Map.of("preset", "web", "meshopt", "false", "texture_size", "512"));
        assertThat(options)
                .extracting(OptimizeOptions::webp, OptimizeOptions::meshopt, OptimizeOptions::textureSize)
                .containsExactly(true, false, 512);
        assertThatThrownBy(() -> OptimizeOptions.parse(Map.of("preset", "mobil")))
                .hasMessageContaining("Did you mean 'mobile'?");
    }
}
