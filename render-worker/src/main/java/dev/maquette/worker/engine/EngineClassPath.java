package dev.maquette.worker.engine;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;

/** This JVM's class path, less the libraries that talk to databases, stores and the web. */
final class EngineClassPath {

    private static final Pattern SERVER_JAR = Pattern.compile(
            "(spring|tomcat|hibernate|jakarta|HikariCP|postgresql"
                    + "|flyway|lettuce|netty|reactor|bucket4j|db-scheduler|embedded-|s3|aws|sdk-core|jclouds|jetty|http"
                    + "|swagger|micrometer|opentelemetry|prometheus|byte-buddy|aspectj|logback|angus|platform-|render-worker).*\\.jar");

    private EngineClassPath() {}

    static List<Path> ofThisProcess() {
        return of(System.getProperty("java.class.path"));
    }

    static List<Path> of(String classPath) {
        Set<Path> entries = new LinkedHashSet<>();
        for (String entry : classPath.split(File.pathSeparator, -1)) {
            if (!entry.isEmpty()) {
                Path path = Path.of(entry).toAbsolutePath().normalize();
                List<Path> listed = listedInManifest(path);
                // A jar that lists a class path is a launcher, and would bring back everything left out here.
                entries.addAll(listed.stream().anyMatch(EngineClassPath::isProtocol) ? listed : List.of(path));
            }
        }
        return entries.stream()
                .filter(Files::exists)
                .filter(path ->
                        !SERVER_JAR.matcher(String.valueOf(path.getFileName())).matches())
                .toList();
    }

    private static boolean isProtocol(Path entry) {
        return entry.toString().contains("engine-protocol");
    }

    private static List<Path> listedInManifest(Path jar) {
        if (!Files.isRegularFile(jar)) {
            return List.of();
        }
        try (JarFile file = new JarFile(jar.toFile())) {
            Manifest manifest = file.getManifest();
            String listed =
                    manifest == null ? null : manifest.getMainAttributes().getValue("Class-Path");
            return listed == null
                    ? List.of()
                    : Arrays.stream(listed.strip().split("\\s+", -1))
                            .map(name -> Path.of(jar.toUri().resolve(name)))
                            .toList();
        } catch (IOException | IllegalArgumentException notAJarOfOurs) {
            return List.of();
        }
    }
}
