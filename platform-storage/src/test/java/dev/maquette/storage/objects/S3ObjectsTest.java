package dev.maquette.storage.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A store that fails in the middle of a transfer, which a real one cannot be made to do on cue. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class S3ObjectsTest {

    private final CompletableFuture<Void> over = new CompletableFuture<>();
    private volatile Runnable onProbe = () -> {};
    private volatile Runnable halfway = () -> {};
    private volatile boolean bucketExists = true;
    private HttpServer store;

    @BeforeEach
    void start() throws IOException {
        store = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        store.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
        store.createContext("/", this::answer);
        store.start();
    }

    @AfterEach
    void stop() {
        over.complete(null);
        store.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        switch (exchange.getRequestMethod()) {
            case "HEAD" -> {
                onProbe.run();
                exchange.sendResponseHeaders(bucketExists ? 200 : 404, -1);
            }
            case "GET" -> {
                exchange.sendResponseHeaders(200, 2000);
                exchange.getResponseBody().write(new byte[1000]);
                exchange.getResponseBody().flush();
                halfway.run();
                exchange.getResponseBody().write(new byte[1000]);
            }
            default -> {
                if (bucketExists) {
                    over.join();
                }
                // Another replica has just made it.
                bucketExists = true;
                exchange.sendResponseHeaders(409, -1);
            }
        }
        exchange.close();
    }

    private S3Objects objects(int timeoutSeconds) {
        return new S3Objects(Settings.of(Map.of(
                "MAQUETTE_S3_ENDPOINT",
                "http://127.0.0.1:" + store.getAddress().getPort(),
                "MAQUETTE_S3_ACCESS_KEY_ID",
                "key",
                "MAQUETTE_S3_SECRET_ACCESS_KEY",
                "secret",
                "MAQUETTE_STORE_TIMEOUT_SECONDS",
                Integer.toString(timeoutSeconds))));
    }

    @Test
    void aReplicaThatLosesTheRaceToMakeTheBucketUsesIt() throws IOException {
        bucketExists = false;
        try (S3Objects objects = objects(600)) {
            assertThat(download(objects)).hasSize(2000);
        }
    }

    @Test
    void aDownloadThatBreaksOffIsAnOutageAndNoShortFile() {
        try (S3Objects objects = objects(600)) {
            halfway = () -> {
                throw new IllegalStateException("drops the connection");
            };

            assertOutage(() -> download(objects));
        }
    }

    @Test
    void aSlowDownloadGoesOnWhileTheStoreAnswersProbes() throws IOException {
        try (S3Objects objects = objects(600)) {
            CompletableFuture<Void> probed = new CompletableFuture<>();
            onProbe = () -> probed.complete(null);
            halfway = probed::join;

            assertThat(download(objects)).hasSize(2000);
        }
    }

    /** No socket timeout ends a write, so without the watch this would wait for ever. */
    @Test
    void anUploadToAStoreThatHangsIsBrokenOff(@TempDir Path folder) throws IOException {
        Path large = folder.resolve("large");
        try (RandomAccessFile file = new RandomAccessFile(large.toFile(), "rw");
                S3Objects objects = objects(2)) {
            file.setLength(256 << 20);
            onProbe = over::join;

            assertOutage(() -> objects.put("key", large));
            assertOutage(() -> download(objects));
        }
    }

    private static byte[] download(S3Objects objects) throws IOException {
        try (InputStream in = objects.open("key").orElseThrow()) {
            return in.readAllBytes();
        }
    }

    private static void assertOutage(ThrowingCallable call) {
        assertThatThrownBy(call).hasMessage(Outages.objectStore().getMessage());
    }
}
