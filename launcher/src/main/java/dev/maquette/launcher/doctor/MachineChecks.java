package dev.maquette.launcher.doctor;

import dev.maquette.domain.settings.Settings;
import dev.maquette.protocol.Reply;
import dev.maquette.worker.engine.Engine;
import dev.maquette.worker.engine.EngineCrash;
import dev.maquette.worker.engine.EngineSetup;
import dev.maquette.worker.engine.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** Starts an engine as a worker would, and the optional programs. */
final class MachineChecks {
    private MachineChecks() {}

    static List<Finding> engine(Settings settings) throws IOException, InterruptedException {
        // Where a worker would put it: the engine loads libraries from there, which a noexec mount forbids.
        Path parent = settings.optional("DATA_DIR")
                .map(Path::of)
                .filter(Files::isWritable)
                .orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir")));
        Path folder = Files.createTempDirectory(parent, "maquette-doctor").toRealPath();
        try {
            EngineSetup setup = EngineSetup.from(settings, folder, Files.createDirectory(folder.resolve("shaders")));
            return List.of(opengl(setup, folder.resolve("engine")), sandbox(setup.sandbox()));
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    private static Finding opengl(EngineSetup setup, Path folder) throws IOException, InterruptedException {
        Engine engine = new Engine(setup, folder);
        try {
            Reply.Ready driver = engine.awaitReady();
            String how = driver.gpu() ? "on the GPU" : "in software";
            String detail = "A test picture was drawn " + how + " by " + driver.renderer() + ".";
            return !driver.gpu() && Files.exists(Path.of("/dev/nvidiactl"))
                    ? Finding.warning(
                            "opengl",
                            detail + " This machine has an NVIDIA GPU.",
                            "Install the driver's EGL library. In a container, NVIDIA_DRIVER_CAPABILITIES must"
                                    + " include graphics.")
                    : Finding.ok("opengl", detail);
        } catch (EngineCrash crash) {
            return Finding.failed(
                    "opengl",
                    crash,
                    "Install a GPU's EGL driver or Mesa (on Debian libegl1, libegl-mesa0, libgl1, libopengl0 and"
                            + " libgl1-mesa-dri), and keep the data folder off noexec mounts."
                            + (setup.sandbox() == Sandbox.BUBBLEWRAP
                                    ? " If the driver needs files outside the sandbox, set MAQUETTE_ENGINE_SANDBOX=false."
                                    : ""));
        } finally {
            engine.stop();
        }
    }

    private static Finding sandbox(Sandbox sandbox) {
        String detail = "The engine runs " + sandbox.description() + ".";
        return sandbox == Sandbox.BUBBLEWRAP
                ? Finding.ok("sandbox", detail)
                : Finding.warning(
                        "sandbox",
                        detail,
                        "On Linux, install bubblewrap and allow user namespaces. For containers, see docs/deploy.md.");
    }

    static Finding ffmpeg() throws InterruptedException {
        return program(
                "ffmpeg",
                "It encodes MP4 with libx264.",
                "There is no ffmpeg with libx264, so MP4 is slower to make and larger.",
                "-f lavfi -i color=s=16x16 -frames:v 1 -c:v libx264 -f null -");
    }

    static Finding espeak() throws InterruptedException {
        return program("espeak-ng", "The offline voice works.", "There is no offline voice.", "-q hello");
    }

    private static Finding program(String name, String with, String without, String arguments)
            throws InterruptedException {
        return runs(Stream.concat(Stream.of(name), Stream.of(arguments.split(" ", -1)))
                        .toList())
                ? Finding.ok(name, with)
                : Finding.warning(name, without, "Install " + name + " and put it on the PATH.");
    }

    private static boolean runs(List<String> command) throws InterruptedException {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try {
                process.getOutputStream().close();
                return process.waitFor(30, TimeUnit.SECONDS) && process.exitValue() == 0;
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException notInstalled) {
            return false;
        }
    }
}
