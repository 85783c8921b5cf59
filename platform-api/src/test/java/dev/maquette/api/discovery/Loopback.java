package dev.maquette.api.discovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.maquette.api.testing.TestChain;
import dev.maquette.domain.request.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** A server of the test's own: a stranger's site, or an RPC provider in front of anvil. */
final class Loopback implements AutoCloseable {
    /** A status of 0 drops the connection. */
    record Reply(int status, byte[] body) {
        static final Reply DROP = new Reply(0, new byte[0]);

        static Reply of(int status, String body) {
            return new Reply(status, body.getBytes(UTF_8));
        }

        static Reply result(Object value) {
            return of(200, "{\"jsonrpc\":\"2.0\",\"id\":1,\"result\":" + Json.write(value) + "}");
        }

        static Reply error(int status, int code, String message) {
            return of(
                    status,
                    Json.write(Map.of("jsonrpc", "2.0", "id", 1, "error", Map.of("code", code, "message", message))));
        }
    }

    /** A JSON-RPC request. */
    record Call(JsonNode json) {
        boolean is(String method) {
            return json.get("method").asString().equals(method);
        }

        long from() {
            return Long.decode(json.at("/params/0/fromBlock").asString());
        }

        long width() {
            return Long.decode(json.at("/params/0/toBlock").asString()) - from() + 1;
        }

        Reply pass() {
            return Reply.of(200, TestChain.get().post(json.toString()));
        }
    }

    final List<String> paths = new CopyOnWriteArrayList<>();
    volatile Function<Call, Reply> rpc = Call::pass;
    volatile String authorization;

    private final Map<String, Supplier<Reply>> pages = new ConcurrentHashMap<>();
    private final HttpServer server;

    Loopback() {
        try {
            server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0, "/", this::answer);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(Thread::startVirtualThread);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    String put(String path, Supplier<Reply> page) {
        pages.put(path, page);
        return url() + path;
    }

    String put(String path, String body) {
        return put(path, () -> Reply.of(200, body));
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            paths.add(path);
            authorization = exchange.getRequestHeaders().getFirst("Authorization");
            Reply reply = exchange.getRequestMethod().equals("POST")
                    ? rpc.apply(new Call(
                            Json.MAPPER.readTree(exchange.getRequestBody().readAllBytes())))
                    : pages.getOrDefault(path, () -> Reply.of(404, "Gone")).get();
            if (reply.status() != 0) {
                // Whatever it holds: nobody should believe a stranger's label.
                exchange.getResponseHeaders().set("Content-Type", "text/html");
                // A kept connection would wait 40 ms between the headers and the body.
                exchange.getResponseHeaders().set("Connection", "close");
                exchange.sendResponseHeaders(reply.status(), reply.body().length);
                exchange.getResponseBody().write(reply.body());
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
