package dev.maquette.integrations.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every request here goes to the test's own server on the loopback interface. */
class GuardedClientTest {

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private int port;
    private GuardedClient client;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
        server.createContext("/", this::answer);
        server.start();
        port = server.getAddress().getPort();
        client = allowing("127.0.0.1:" + port);
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        requests.add(path);
        try (exchange) {
            if (path.startsWith("/redirect")) {
                exchange.getResponseHeaders()
                        .set(
                                "Location",
                                Objects.requireNonNullElse(
                                        exchange.getRequestURI().getQuery(), path));
                exchange.sendResponseHeaders(302, -1);
            } else if (path.equals("/bomb")) {
                exchange.getResponseHeaders().set("Content-Encoding", "gzip");
                exchange.sendResponseHeaders(200, 0);
                try (OutputStream out = new java.util.zip.GZIPOutputStream(exchange.getResponseBody())) {
                    out.write(new byte[100_000]);
                }
            } else {
                exchange.sendResponseHeaders(path.equals("/missing") ? 404 : 200, path.equals("/declared") ? 5000 : 0);
                do {
                    exchange.getResponseBody().write(path.getBytes(StandardCharsets.UTF_8));
                    exchange.getResponseBody().flush();
                    java.util.concurrent.locks.LockSupport.parkNanos(path.equals("/drip") ? 100_000_000 : 0);
                } while (path.matches("/endless|/drip"));
            }
        }
    }

    @Test
    void onlyTheOperatorsProvidersKeepTheirConnections() {
        server.createContext("/port", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody()
                        .write(exchange.getRemoteAddress().toString().getBytes(UTF_8));
            }
        });
        BiFunction<String, Boolean, String> from = (host, operatorsOwn) -> client.send(
                new Fetcher.Request("http://" + host + ":" + port + "/port", Map.of(), "{}", operatorsOwn),
                100,
                Duration.ofMinutes(1),
                reply -> new String(reply.body().readAllBytes(), UTF_8));
        assertThat(from.apply("localhost", true)).isEqualTo(from.apply("localhost", true));
        assertThatThrownBy(() -> from.apply("localhost", false)).hasMessageContaining("not a public address");
    }

    @Test
    void followsRedirectsAndTakesUnescapedNames() {
        assertThat(get("/redirect?/café 1.glb")).isEqualTo("/café 1.glb");
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "localhost", "LOCALHOST", "2130706433", "[::ffff:127.0.0.1]"})
    void neverConnectsToAPrivateAddressHoweverItIsSpelt(String host) {
        client = allowing("127.0.0.1:1");
        assertThatThrownBy(() -> get("http://" + host + ":" + port + "/file"))
                .hasMessageContaining("MAQUETTE_FETCH_ALLOW_HOSTS");
        assertThat(requests).isEmpty();
    }

    @Test
    void checksEveryRedirect() {
        assertThatThrownBy(() -> get("/redirect?http://localhost:" + port + "/file"))
                .hasMessageContaining("not a public address");
        assertThatThrownBy(() -> get("/redirect?file:///model.glb")).hasMessageContaining("must redirect to an http");
        assertThat(requests).containsOnly("/redirect");
        assertThatThrownBy(() -> get("/redirect")).hasMessageContaining("more than 5 times");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "model.glb",
                "file:///model.glb",
                "ftp://127.0.0.1/a",
                "http://user:secret@127.0.0.1/",
                "http://[",
                "http://127.0.0.1:99999/"
            })
    void refusesWhatIsNotAPlainWebAddress(String url) {
        assertThatThrownBy(() -> WebAddress.parse(null, url)).isInstanceOf(FetchException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/declared", "/endless", "/bomb"})
    void capsTheSize(String path) {
        assertThatThrownBy(() -> get(path))
                .isInstanceOfSatisfying(
                        FetchException.class, e -> assertThat(e.isTooLarge()).isTrue());
    }

    @Test
    void capsTheWholeTimeAndNamesAFailingStatus() {
        assertThatThrownBy(() -> client.get(
                        "http://127.0.0.1:" + port + "/drip",
                        1 << 20,
                        Duration.ofSeconds(1),
                        InputStream::readAllBytes))
                .hasMessageContaining("took more than 1 s");
        assertThatThrownBy(() -> get("/missing")).hasMessageContaining("404");
    }

    private static GuardedClient allowing(String hosts) {
        return new GuardedClient(Settings.of(Map.of("MAQUETTE_FETCH_ALLOW_HOSTS", hosts)));
    }

    private String get(String url) {
        return client.get(
                url.startsWith("/") ? "http://127.0.0.1:" + port + url : url,
                1000,
                Duration.ofMinutes(1),
                body -> new String(body.readAllBytes(), StandardCharsets.UTF_8));
    }
}
