package dev.maquette.storage.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Flyway refuses a database whose migrations were edited, or have got a new one between them. */
class ReleasedMigrationsTest {
    private final Path folder = Path.of(System.getProperty("maquette.root"), "migrations");

    @Test
    void areUnchangedAndNewOnesComeAfterThem() throws IOException {
        Map<String, String> released = new HashMap<>();
        Files.readAllLines(Path.of("src/test/resources/released-migrations.sha256"))
                .forEach(line -> released.put(line.substring(66), line.substring(0, 64)));
        int last = released.keySet().stream()
                .mapToInt(ReleasedMigrationsTest::version)
                .max()
                .orElseThrow();

        released.forEach((name, sha256) -> assertThat(folder.resolve(name)).hasDigest("SHA-256", sha256));
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.map(file -> file.getFileName().toString()).filter(name -> version(name) <= last))
                    .containsExactlyInAnyOrderElementsOf(released.keySet());
        }
    }

    private static int version(String name) {
        return Integer.parseInt(name.substring(1, name.indexOf("__")));
    }
}
