package dev.maquette.api.brain;

import static dev.maquette.api.brain.Talking.ask;
import static dev.maquette.api.brain.Talking.open;
import static dev.maquette.api.brain.Talking.refused;
import static dev.maquette.api.brain.Talking.stored;
import static dev.maquette.api.brain.Talking.text;
import static dev.maquette.api.testing.FakeReply.says;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.AsyncApi;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestSocket;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.secret.SecretKeys;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.java_websocket.WebSocket;
import org.java_websocket.enums.Opcode;
import org.java_websocket.handshake.ClientHandshake;
import org.java_websocket.server.WebSocketServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The orchestration server is the test's own, on loopback. */
class OrchestrationTest {

    private static final String CARDS = """
        {"output": {"text": "Choose one @ShowCards(menu) please. @Gesture(nod)"}, "variables": {"step": 2,
         "public-menu": {"type": "options", "data": {"options": [{"label": "Tea"}, {"label": "Coffee", "value": "coffee, black"}]}}}}\
        """;

    private final Server server = new Server();

    @BeforeEach
    void start() {
        server.start();
        server.started.join();
    }

    @AfterEach
    void stop() throws InterruptedException {
        server.stop();
    }

    @Test
    void chatGetsItsAnswerFromTheServerWhichCanTellThatItIsUs() {
        TestAgent agent = agent("127.0.0.1", Map.of());
        server.welcomes = true;
        server.answers.add(CARDS);
        TestAgent.Events first = agent.chat("Hi", "variables", Map.of("user", "Kim"), "subject", "kim");
        assertThat(first.text()).isEqualTo("Choose one please.");
        assertThat(first.of("cards")
                        .getFirst()
                        .at("/cards/0/data/options/1/label")
                        .asString())
                .isEqualTo("Coffee");
        JsonNode request = server.next();
        assertThat(request.toString())
                .startsWith(
                        "{\"category\":\"scene\",\"kind\":\"event\",\"name\":\"conversationRequest\",\"body\":{\"personaId\":1,\"input\":{\"text\":\"Hi\"}");
        assertThat(request.at("/body/variables").toString())
                .contains("\"user\":\"Kim\"", "\"Subject\":\"kim\"", "\"Is_Visitor\":false");
        assertThat(agent.script().requests()).isEmpty();

        server.answers.add(saying(""));
        assertThat(agent.chat("Tea", "conversation_id", first.conversation()).text())
                .isEmpty();
        JsonNode variables = server.next().at("/body/variables");
        assertThat(variables.get("step").asInt()).isEqualTo(2);
        assertThat(variables.has("public-menu")).isFalse();
        assertThat(variables.get("Conversation_History"))
                .isEqualTo(Json.MAPPER.readTree("""
                    [{"input": {"text": "Hi"}, "isCompleted": true, "status": 0, "turnId": %s,
                      "output": [{"isFinal": true, "spokenText": "Choose one please.", "text": "Choose one please."}]}]\
                    """.formatted(request.at("/body/variables/Turn_Id"))));
        assertThat(stored(agent, first.conversation()))
                .containsExactly("user: Hi", "assistant: Choose one please.", "user: Tea");
        JsonNode exported = agent.owner()
                .get(agent.path() + "/subject?subject=kim")
                .expect(200)
                .json();
        assertThat(exported.at("/conversations/0/variables/step").asInt()).isEqualTo(2);

        String secret =
                agent.owner().get(agent.path() + "/orchestration-secret").text("/secret");
        ClientHandshake seen = server.handshakes.getFirst();
        String signed =
                seen.getFieldValue("webhook-id") + "." + seen.getFieldValue("webhook-timestamp") + "." + agent.id();
        assertThat(seen.getFieldValue("webhook-signature"))
                .isEqualTo("v1,"
                        + Base64.getEncoder()
                                .encodeToString(
                                        SecretKeys.hmac(Base64.getDecoder().decode(secret.substring(6)), signed)));
        assertThat(seen.getResourceDescriptor()).isEqualTo("/brain?tenant=7");
        assertThat(Client.anonymous()
                                .get(agent.path() + "/manifest")
                                .expect(200)
                                .body()
                        + Client.anonymous().get(agent.path()).expect(200).body())
                .doesNotContain("tenant=7");
        Talking.manifest(
                agent,
                Map.of("brain", Map.of("orchestration", Map.of("url", "wss://brain.example", "secretVersion", 2))));
        assertThat(agent.owner().get(agent.path() + "/orchestration-secret").text("/secret"))
                .isNotEqualTo(secret);
    }

    @Test
    void theServerGreetsShowsCardsSpeaksUnaskedAndLearnsWhatWasHeard() {
        TestAgent agent = agent("127.0.0.1", Map.of("greet", true));
        server.answers.addAll(List.of(CARDS, saying("Hello! One two three four. Never said."), saying("Fine.")));
        try (TestSocket socket = open(agent, agent.visitor())) {
            assertThat(server.next().at("/body/optionalArgs/kind").asString()).isEqualTo("init");
            String conversation = socket.next("done").get("conversation_id").asString();
            refused(socket, Map.of("type", "choice", "card", "menu", "index", 2), "INVALID_INPUT");
            socket.send(Map.of("type", "played", "played", 9))
                    .send(Map.of("type", "choice", "card", "menu", "index", 1))
                    .next("done");
            assertThat(server.next().at("/body/input/text").asString()).isEqualTo("coffee, black");
            ask(socket.send(Map.of("type", "interrupt", "played", 0.85)), "Stop");
            JsonNode history = server.next().at("/body/variables/Conversation_History");
            assertThat(history.findValuesAsString("spokenText"))
                    .containsExactly("Hello!", "One two", "", "Choose one please.");
            assertThat(history.at("/0/output/2"))
                    .hasToString(
                            "{\"isFinal\":true,\"spokenText\":\"\",\"text\":\"Never said.\",\"isInterrupted\":true}");

            server.broadcast(request("conversationResponse", 7, saying("Still there? @hidecards()")));
            assertThat(server.next())
                    .hasToString(
                            "{\"category\":\"scene\",\"kind\":\"response\",\"name\":\"conversationResponse\",\"status\":0,\"transaction\":7,\"body\":{}}");
            TestAgent.Events unasked = new TestAgent.Events(socket.until("done"));
            assertThat(unasked.of("reply").getFirst().get("spontaneous").asBoolean())
                    .isTrue();
            assertThat(unasked.of("cards").getFirst().get("cards")).isEmpty();
            assertThat(unasked.of("audio")).isNotEmpty();
            assertThat(stored(agent, conversation))
                    .endsWith("assistant: Hello! One two", "user: Stop", "assistant: Fine.", "assistant: Still there?");

            AsyncApi.assertFit("toTalker", socket.received());

            server.broadcast("not JSON");
            server.broadcast(request("dance", 8, "{}"));
            assertThat(server.next().get("status").asInt()).isNegative();
            server.broadcast(request(
                    "startSpeaking", null, Json.write(Map.of("text", "And on" + ", and on".repeat(35)))));
            socket.next("audio");
            server.broadcast(request("stopSpeaking", null, "{}"));
            assertThat(socket.next("interrupted").get("by").asString()).isEqualTo("server");
        }
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> server.getConnections().isEmpty());
    }

    @Test
    void anInterruptedRequestsAnswerIsNotTakenForTheNextAndACutLinkReturns() {
        TestAgent agent = agent("127.0.0.1", Map.of());
        try (TestSocket socket = open(agent, "\"output\": {\"audio\": false}")) {
            socket.send(text("First"));
            server.next();
            socket.send(text("Second"));
            server.next();
            Stream.of("Stale.", "Fresh.")
                    .forEach(text -> server.broadcast(request("conversationResponse", null, saying(text))));
            assertThat(new TestAgent.Events(socket.until("done")).text()).isEqualTo("Fresh.");

            server.answers.add(saying("a".repeat(300_000)));
            assertThat(refused(socket, text("Much"), "ORCHESTRATION_ERROR").toString())
                    .contains("more than 262144 bytes");
            Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> server.handshakes.size() == 2);
            socket.send(text("In parts"));
            Stream.generate(server::next)
                    .filter(seen -> seen.toString().contains("In parts"))
                    .findFirst()
                    .orElseThrow();
            for (int part = 0; part < 3; part++) {
                server.newest.sendFragmentedFrame(Opcode.TEXT, ByteBuffer.allocate(100_000), false);
            }
            assertThat(socket.next("error").toString()).contains("more than 262144 bytes");
            server.answers.addAll(List.of("{\"output\": {}}", saying("Back.")));
            assertThat(refused(socket, text("Again"), "ORCHESTRATION_ERROR").toString())
                    .contains("output.text");
            assertThat(ask(socket, "Again").text()).isEqualTo("Back.");
        }
    }

    @Test
    void aSilentOrPrivateServerIsAnErrorThatTellsAVisitorNothing() {
        assertThat(failure(agent("127.0.0.1", Map.of("timeoutSeconds", 1)), false))
                .contains("within 1 s");
        TestAgent guarded = agent("localhost", Map.of());
        assertThat(failure(guarded, false)).contains("not a public address");
        assertThat(failure(guarded, true)).doesNotContain("localhost");
        assertThat(server.handshakes).hasSize(1);
        guarded.owner()
                .send(
                        "PATCH",
                        guarded.path(),
                        Map.of("manifest", Map.of("brain", Map.of("orchestration", Map.of("url", "file:///brain")))))
                .expect(400);
    }

    /** A failure is a status or, if it comes late, an event. */
    private static String failure(TestAgent agent, boolean visitor) {
        String body = (visitor ? agent.visitor() : agent.owner())
                .post("/api/chat", agent.saying("Hi"))
                .body();
        assertThat(body).contains("ORCHESTRATION_ERROR");
        return body;
    }

    private TestAgent agent(String host, Map<String, Object> more) {
        Map<String, Object> orchestration = new HashMap<>(more);
        orchestration.put("url", "ws://" + host + ":" + server.getPort() + "/brain?tenant=7");
        return TestAgent.of(Client.register(), Map.of("orchestration", orchestration), says("The model."));
    }

    private static String saying(String text) {
        return Json.write(Map.of("output", Map.of("text", text)));
    }

    private static String request(String name, Integer transaction, String body) {
        return "{\"category\": \"scene\", \"kind\": \"request\", \"name\": \"%s\", \"transaction\": %s, \"body\": %s}"
                .formatted(name, transaction, body);
    }

    /** Answers each request with the next body that it has been given, if there is one. */
    private static final class Server extends WebSocketServer {

        final CompletableFuture<Boolean> started = new CompletableFuture<>();
        final List<ClientHandshake> handshakes = new CopyOnWriteArrayList<>();
        final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
        private final BlockingQueue<JsonNode> inbox = new LinkedBlockingQueue<>();

        volatile WebSocket newest;
        volatile boolean welcomes;

        Server() {
            super(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1);
        }

        JsonNode next() {
            return Awaitility.await()
                    .pollInterval(Duration.ofMillis(10))
                    .atMost(Duration.ofMinutes(1))
                    .until(inbox::poll, Objects::nonNull);
        }

        @Override
        public void onStart() {
            started.complete(true);
        }

        @Override
        public void onOpen(WebSocket socket, ClientHandshake handshake) {
            newest = socket;
            if (welcomes) {
                socket.send(request("conversationResponse", null, saying("Welcome!")));
            }
            handshakes.add(handshake);
        }

        @Override
        public void onMessage(WebSocket socket, String text) {
            JsonNode message = Json.MAPPER.readTree(text);
            if (message.get("name").asString().equals("conversationRequest")) {
                Optional.ofNullable(answers.poll())
                        .ifPresent(body -> socket.send(request("conversationResponse", null, body)));
            }
            inbox.add(message);
        }

        @Override
        public void onClose(WebSocket socket, int code, String reason, boolean remote) {}

        @Override
        public void onError(WebSocket socket, Exception failure) {
            started.completeExceptionally(failure);
        }
    }
}
