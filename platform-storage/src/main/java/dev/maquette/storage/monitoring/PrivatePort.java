package dev.maquette.storage.monitoring;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Serves metrics and probes apart from the API, with no credentials. A worker has no other port. */
public final class PrivatePort implements AutoCloseable {
    private static final String TEXT = "text/plain; charset=utf-8";

    private final HttpServer server;
    private final Probes probes;
    private final Exposition exposition;

    PrivatePort(InetSocketAddress address, Probes probes, Exposition exposition) {
        this.probes = probes;
        this.exposition = exposition;
        try {
            server = HttpServer.create(address, 0, "/", this::answer);
        } catch (IOException e) {
            throw new SetupException(
                    "Cannot serve metrics on " + address.getHostString() + ":" + address.getPort() + " ("
                            + e.getMessage() + "). Give each process its own MAQUETTE_METRICS_PORT, and set"
                            + " MAQUETTE_METRICS_HOST to an address of this machine.",
                    e);
        }
        // As requests do, so that a probe also fails when virtual threads no longer get a turn.
        server.setExecutor(Thread::startVirtualThread);
        server.start();
    }

    /** Reads where it is to listen, if anywhere. */
    public static Optional<InetSocketAddress> address(Settings settings) {
        return settings.optional("METRICS_PORT")
                .map(given -> new InetSocketAddress(
                        settings.optional("METRICS_HOST").orElse("127.0.0.1"),
                        settings.integer("METRICS_PORT", 0, 1, 65535)));
    }

    Metrics metrics() {
        return exposition.metrics();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            switch (exchange.getRequestURI().getRawPath()) {
                case "/metrics" -> send(exchange, 200, Exposition.TYPE, exposition.scrape());
                case "/live" -> probe(exchange, probes.whyNotLive());
                case "/ready" -> probe(exchange, probes.whyNotReady());
                default -> send(exchange, 404, TEXT, "This port has /metrics, /live and /ready.\n");
            }
        }
    }

    private static void probe(HttpExchange exchange, Optional<String> trouble) throws IOException {
        send(exchange, trouble.isPresent() ? 503 : 200, TEXT, trouble.orElse("ok") + "\n");
    }

    private static void send(HttpExchange exchange, int status, String type, String text) throws IOException {
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(status, head ? -1 : body.length);
        if (!head) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        exposition.close();
    }
}
