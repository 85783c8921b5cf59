package dev.maquette.worker.engine;

import dev.maquette.domain.settings.Settings;
import dev.maquette.protocol.EngineLaunch;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What every engine of a worker is started with.
 *
 * @param secret the folders that engines must not see, wherever they are
 * @param inputs the folder that engines may read
 * @param silence how long a still may take, or a quick task go without progress
 */
public record EngineSetup(
        Sandbox sandbox, List<Path> secret, Path inputs, Path shaderCache, int heapMegabytes, Duration silence) {

    /** Finds programs and chooses a GL driver. No other variable of the worker reaches an engine. */
    private static final Pattern PASSED_ON = Pattern.compile(
            "PATH|LD_LIBRARY_PATH|SystemRoot|(MESA|LIBGL|GALLIUM|LP|EGL|__EGL|__GLX|__NV)_\\w+|DRI_PRIME");

    public static EngineSetup from(Settings settings, Path inputs, Path shaderCache) throws IOException {
        Optional<Path> data = settings.optional("DATA_DIR").map(Path::of).filter(Files::exists);
        return new EngineSetup(
                settings.flag("ENGINE_SANDBOX", true) ? Sandbox.detect() : Sandbox.withoutBubblewrap(),
                data.isPresent() ? List.of(data.get().toRealPath()) : List.of(),
                inputs,
                shaderCache,
                settings.integer("ENGINE_HEAP_MB", EngineLaunch.DEFAULT_HEAP_MEGABYTES, 128, 65536),
                Duration.ofSeconds(settings.integer("ENGINE_TIMEOUT_SECONDS", 45, 1, 3600)));
    }

    /** The heap's cap, and as much again for the driver's textures and the codecs. */
    long mostResidentBytes() {
        return (2L * heapMegabytes + 512) << 20;
    }

    ProcessBuilder command(Path folder) {
        List<Path> classPath = EngineClassPath.ofThisProcess();
        List<Path> readable =
                Stream.concat(classPath.stream(), Stream.of(inputs)).toList();
        List<String> words = new ArrayList<>(sandbox.prefix(secret, readable, List.of(folder, shaderCache)));
        words.add(Sandbox.java().toString());
        words.addAll(EngineLaunch.jvmOptions(heapMegabytes));
        words.addAll(List.of("-Djava.io.tmpdir=" + folder, "-Duser.home=" + folder, "-cp"));
        words.add(classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
        words.add(EngineLaunch.MAIN_CLASS);

        ProcessBuilder command = new ProcessBuilder(words).directory(folder.toFile());
        Map<String, String> environment = command.environment();
        environment.keySet().removeIf(name -> !PASSED_ON.matcher(name).matches());
        environment.putAll(EngineLaunch.ENVIRONMENT);
        environment.put("HOME", folder.toString());
        environment.put("XDG_CACHE_HOME", shaderCache.toString());
        return command;
    }
}
