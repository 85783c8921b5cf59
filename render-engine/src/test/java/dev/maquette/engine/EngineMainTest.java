package dev.maquette.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.kit.testing.Documents;
import dev.maquette.protocol.EngineLaunch;
import dev.maquette.protocol.ModelFile;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.Task;
import dev.maquette.protocol.Wire;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Talks to a real engine process, started as a worker starts it but with a small heap. */
@Timeout(300)
class EngineMainTest {
    @TempDir
    private Path folder;

    private static Process start(Map<String, String> environment, String... options) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(EngineLaunch.jvmOptions(96));
        command.addAll(List.of(options));
        command.addAll(List.of(
                "-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path"), EngineLaunch.MAIN_CLASS));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().putAll(environment);
        return builder.start();
    }

    private static void send(Process engine, String line) throws IOException {
        BufferedWriter writer = engine.outputWriter(StandardCharsets.UTF_8);
        writer.write(line + "\n");
        writer.flush();
    }

    private static Reply next(Process engine) throws IOException {
        return Wire.reply(engine.inputReader(StandardCharsets.UTF_8).readLine());
    }

    private static Reply outcome(Process engine) throws IOException {
        Reply reply = next(engine);
        return reply instanceof Reply.Progress ? outcome(engine) : reply;
    }

    @Test
    void itOutlivesEveryFailureAndEndsWithItsInput() throws Exception {
        Process engine = start(EngineLaunch.ENVIRONMENT);
        try {
            assertThat(next(engine))
                    .isInstanceOfSatisfying(
                            Reply.Ready.class,
                            ready -> assertThat(ready.renderer()).isNotBlank());
            ModelFile quad = Studio.save(Documents.quad());

            send(engine, "{\"type\": \"Dance\", \"id\": \"odd\"}");
            assertThat(outcome(engine)).extracting("id", "fault").containsExactly("odd", Reply.Fault.REQUEST);

            // Within every limit, but its vertices alone take 180 MB.
            Path heavy = Files.writeString(folder.resolve("heavy.gltf"), """
                    {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
                     "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
                     "accessors": [{"componentType": 5126, "type": "VEC3", "count": 15000000}]}""");
            send(engine, Wire.line(new Task.ProcessUpload("heavy", Task.Kind.AVATAR, heavy, folder.resolve("heavy"))));
            assertThat(outcome(engine))
                    .extracting("fault", "code")
                    .containsExactly(Reply.Fault.MODEL, "LIMIT_EXCEEDED");

            Task.Render endless = Studio.task(quad, "size=512&format=webp&frames=1800&turntable=true");
            send(engine, Wire.line(endless));
            assertThat(next(engine)).isInstanceOf(Reply.Progress.class);
            send(engine, Wire.line(new Task.Cancel(endless.id())));
            assertThat(outcome(engine)).isEqualTo(new Reply.Cancelled(endless.id()));
            assertThat(endless.output()).doesNotExist();

            send(engine, Wire.line(Studio.task(quad, "")));
            Reply.Rendered still = (Reply.Rendered) outcome(engine);
            Reply.Effort effort = still.effort();
            assertThat(still).isEqualTo(new Reply.Rendered("test", 96, 96, 1, List.of(), effort));
            assertThat(List.of(effort.loadNanos(), effort.drawNanos(), effort.encodeNanos()))
                    .allMatch(nanos -> nanos > 0);

            send(engine, Wire.line(endless));
            engine.getOutputStream().close();
            assertThat(engine.waitFor(60, TimeUnit.SECONDS)).isTrue();
        } finally {
            engine.destroyForcibly();
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void withoutOpenGlItSaysWhatIsMissingAndNativeOutputStaysOffTheWire() throws Exception {
        // The JVM prints this on the process's standard output as it exits, as a chatty driver would.
        Process engine = start(
                Map.of(
                        "__EGL_VENDOR_LIBRARY_FILENAMES",
                        folder.resolve("none.json").toString(),
                        "DISPLAY",
                        "",
                        "WAYLAND_DISPLAY",
                        ""),
                "-Xlog:gc+exit*:stdout");
        try {
            assertThat(next(engine))
                    .isInstanceOfSatisfying(
                            Reply.Unavailable.class,
                            reply -> assertThat(reply.message()).contains("EGL"));
            assertThat(engine.inputReader(StandardCharsets.UTF_8).readLine()).isNull();
            assertThat(engine.waitFor()).isEqualTo(1);
        } finally {
            engine.destroyForcibly();
        }
    }
}
