package dev.maquette.api.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.Awaitility;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A webhook endpoint on loopback, which keeps what it is sent. */
public final class WebhookReceiver {
    private static final AtomicInteger SERIAL = new AtomicInteger();
    private static final HttpServer SERVER = listen();

    private final String path = "/hooks/" + SERIAL.incrementAndGet();
    private final BlockingQueue<Post> posts = new LinkedBlockingQueue<>();
    private volatile int status = 200;
    private volatile String body = "thanks";
    private volatile Map<String, String> headers = Map.of();

    /** One request, whose headers have lower-case names. */
    public record Post(Map<String, List<String>> headers, String body) {
        public String header(String name) {
            return headers.get(name).getFirst();
        }

        public JsonNode json() {
            return JsonMapper.shared().readTree(body);
        }
    }

    public WebhookReceiver() {
        SERVER.createContext(path + "/", exchange -> {
            Map<String, List<String>> sent = new HashMap<>();
            exchange.getRequestHeaders().forEach((name, values) -> sent.put(name.toLowerCase(Locale.ROOT), values));
            Post post = new Post(sent, new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            byte[] answer = body.getBytes(UTF_8);
            headers.forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(status, answer.length);
            posts.add(post);
            try (exchange) {
                exchange.getResponseBody().write(answer);
            }
        });
    }

    /** Gives the URL of an endpoint that accepts everything. */
    public static String unheeded() {
        return new WebhookReceiver().url();
    }

    public String url() {
        return "http://127.0.0.1:" + SERVER.getAddress().getPort() + path + "/";
    }

    public void answer(int newStatus, String newBody, Map<String, String> newHeaders) {
        body = newBody;
        headers = newHeaders;
        status = newStatus;
    }

    /** Waits for the next request. */
    public Post next() {
        Awaitility.await()
                .atMost(Duration.ofSeconds(90))
                .pollInterval(Duration.ofMillis(10))
                .until(() -> !posts.isEmpty());
        return posts.remove();
    }

    public boolean hasMore() {
        return !posts.isEmpty();
    }

    private static HttpServer listen() {
        try {
            HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
            server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
            server.start();
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
