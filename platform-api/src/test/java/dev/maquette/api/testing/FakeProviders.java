package dev.maquette.api.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.maquette.domain.request.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Anthropic, OpenAI and ElevenLabs on loopback. Each test writes a {@link Script} under a model name of its own, and a
 * request that the real service would refuse is refused here too.
 */
public final class FakeProviders {
    public static final String OPERATOR_KEY = "sk-operator-0123456789";
    public static final byte[] MP3 = {'I', 'D', '3', 4, 0, 0, 0, 0, 0, 0, (byte) 0xff, (byte) 0xfb};

    private static final Map<String, Script> SCRIPTS = new ConcurrentHashMap<>();
    private static final HttpServer SERVER = start();

    /** A request as it arrived. */
    public record Seen(String path, com.sun.net.httpserver.Headers headers, JsonNode body) {
        public String system() {
            return (body.has("system") ? body.get("system") : body.at("/messages/0/content")).asString();
        }

        public List<String> tools() {
            return body.path("tools")
                    .valueStream()
                    .map(tool -> tool.findValue("name").asString())
                    .toList();
        }

        public JsonNode schemaOf(String tool) {
            return body.get("tools").get(tools().indexOf(tool)).get("input_schema");
        }

        public JsonNode lastMessage() {
            return body.get("messages").get(body.get("messages").size() - 1);
        }
    }

    /** The answers that one model will give in turn, of which the last repeats. */
    public record Script(String model, List<FakeReply> replies, List<Seen> requests) {
        public Seen request(int index) {
            return requests.get(index);
        }
    }

    private FakeProviders() {}

    public static String url() {
        return "http://127.0.0.1:" + SERVER.getAddress().getPort();
    }

    /** The operator has Anthropic and ElevenLabs, and not OpenAI. */
    static Map<String, String> settings() {
        return Map.of(
                "MAQUETTE_ANTHROPIC_API_KEY",
                OPERATOR_KEY,
                "MAQUETTE_ANTHROPIC_BASE_URL",
                url(),
                "MAQUETTE_ELEVENLABS_API_KEY",
                OPERATOR_KEY,
                "MAQUETTE_ELEVENLABS_BASE_URL",
                url());
    }

    public static Script script(FakeReply... replies) {
        Script script = new Script("model-" + UUID.randomUUID(), List.of(replies), new CopyOnWriteArrayList<>());
        SCRIPTS.put(script.model(), script);
        return script;
    }

    private static HttpServer start() {
        try {
            HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
            server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
            server.createContext("/", FakeProviders::answer);
            server.start();
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            Seen seen = new Seen(exchange.getRequestURI().getPath(), exchange.getRequestHeaders(), body(exchange));
            FakeReply reply = seen.path().contains("speech") ? FakeReply.sound() : FakeReply.says("Hello.");
            Script script = SCRIPTS.get(seen.body()
                    .path(seen.body().has("model_id") ? "model_id" : "model")
                    .asString(""));
            if (script != null) {
                synchronized (script) {
                    reply = script.replies()
                            .get(Math.min(
                                    script.requests().size(), script.replies().size() - 1));
                    script.requests().add(seen);
                }
            }
            String fault = seen.path().equals("/v1/messages") ? faultForAnthropic(seen) : null;
            (fault == null ? reply : FakeReply.fails(400, "invalid_request_error", fault)).send(seen, exchange);
        }
    }

    /** Reads JSON, or a form as JSON in which a named file is base64. */
    private static JsonNode body(HttpExchange exchange) throws IOException {
        String[] type = String.valueOf(exchange.getRequestHeaders().getFirst("Content-Type"))
                .split("boundary=");
        if (type.length == 1) {
            return Json.MAPPER.readTree(exchange.getRequestBody());
        }
        ObjectNode form = Json.object();
        Matcher part = Pattern.compile(
                        "(?s)form-data; name=\"(\\w+)\"(; filename=)?.*?\r\n\r\n(.*?)\r\n--" + Pattern.quote(type[1]))
                .matcher(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.ISO_8859_1));
        while (part.find()) {
            byte[] bytes = part.group(3).getBytes(StandardCharsets.ISO_8859_1);
            form.put(
                    part.group(1),
                    part.group(2) == null ? part.group(3) : Base64.getEncoder().encodeToString(bytes));
        }
        return form;
    }

    private static String faultForAnthropic(Seen seen) {
        if (!seen.headers().containsKey("anthropic-version")
                || !seen.headers().containsKey("x-api-key")
                || !seen.body().has("max_tokens")) {
            return "a header or max_tokens is missing";
        }
        if (!seen.body().at("/messages/0/role").asString("").equals("user")
                || seen.lastMessage().path("role").asString("").equals("assistant")) {
            return "messages: must begin and end with the user";
        }
        List<String> open = List.of();
        for (JsonNode message : seen.body().get("messages")) {
            JsonNode content = message.get("content");
            if (content.isString() ? content.asString().isBlank() : content.isEmpty()) {
                return "messages: content must be non-empty";
            }
            if (!content.findValuesAsString("tool_use_id").equals(open)) {
                return "messages: each tool_use needs its tool_result straight after it";
            }
            open = content.valueStream()
                    .filter(block -> block.path("type").asString("").equals("tool_use"))
                    .map(block -> block.get("id").asString())
                    .toList();
        }
        return null;
    }
}
