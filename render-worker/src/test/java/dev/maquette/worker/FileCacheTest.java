package dev.maquette.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileCacheTest {

    @TempDir
    Path folder;

    private final List<String> downloads = new ArrayList<>();

    @Test
    void dropsTheLeastRecentlyUsedFileAndKeepsTheRestAcrossARestart() throws IOException {
        FileCache cache = new FileCache(folder, 250);
        for (String name : List.of("a", "b", "a", "c", "a")) {
            use(cache, name);
        }
        assertThat(downloads).containsExactly("a", "b", "c");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a", "c");

        use(new FileCache(folder, 250), "c");
        assertThat(downloads).hasSize(3);
    }

    @Test
    void neverDropsAFileInUse() throws IOException {
        FileCache cache = new FileCache(folder, 50);
        try (FileCache.Lease held = cache.lease()) {
            Path file = held.file("a", target -> Files.write(target, new byte[100]));
            use(cache, "b");
            assertThat(file).exists();
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void dropsIdleFilesThoughThereIsRoom() throws IOException {
        FileCache cache = new FileCache(folder, 250);
        use(cache, "a");
        cache.dropIdle(Duration.ofDays(1));
        assertThat(folder.toFile().list()).containsExactly("a");

        try (FileCache.Lease held = cache.lease()) {
            held.file("b", target -> Files.write(target, new byte[100]));
            cache.dropIdle(Duration.ZERO);
        }
        assertThat(folder.toFile().list()).containsExactly("b");
    }

    @Test
    void aBrokenDownloadLeavesNothingBehind() throws IOException {
        FileCache cache = new FileCache(folder, 250);
        try (FileCache.Lease lease = cache.lease()) {
            assertThatThrownBy(() -> lease.file("a", target -> {
                        Files.write(target, new byte[10]);
                        throw new IOException("cut off");
                    }))
                    .hasMessage("cut off");
        }
        assertThat(folder).isEmptyDirectory();
        use(cache, "a");
        assertThat(downloads).containsExactly("a");
    }

    private void use(FileCache cache, String name) throws IOException {
        try (FileCache.Lease lease = cache.lease()) {
            Path file = lease.file(name, target -> {
                downloads.add(name);
                Files.write(target, new byte[100]);
            });
            assertThat(file).hasSize(100);
        }
    }
}
