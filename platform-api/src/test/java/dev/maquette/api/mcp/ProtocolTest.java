package dev.maquette.api.mcp;

import static dev.maquette.api.mcp.Mcp.CLASSIC;
import static dev.maquette.api.mcp.Mcp.MODERN;
import static dev.maquette.api.mcp.Mcp.PATH;
import static dev.maquette.api.mcp.Mcp.pairs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.App;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;

class ProtocolTest {
    private static final String BATCHING = "2025-03-26";
    private static final Map<String, Object> PING = pairs("jsonrpc", "2.0", "id", 1, "method", "ping");

    private final Client owner = Client.register();
    private final Client key = owner.key(Mcp.ALL_SCOPES);

    @ParameterizedTest
    @CsvSource({
        "2024-11-05,2024-11-05",
        "2025-03-26,2025-03-26",
        "2025-06-18,2025-06-18",
        "2025-11-25,2025-11-25",
        "2099-01-01,2025-11-25"
    })
    void aClassicClientAgreesOnARevisionAndGetsNoSession(String asked, String agreed) {
        Map<String, Object> params = pairs(
                "protocolVersion", asked, "capabilities", Map.of(), "clientInfo", pairs("name", "t", "version", "1"));
        Answer answer = key.post(PATH, pairs("jsonrpc", "2.0", "id", "a", "method", "initialize", "params", params))
                .expect(200);

        assertThat(answer.text("/id")).isEqualTo("a");
        assertThat(answer.text("/result/protocolVersion")).isEqualTo(agreed);
        assertThat(answer.text("/result/instructions")).contains("render_avatar");
        assertThat(answer.header("Mcp-Session-Id")).isNull();
        assertThat(key.post(PATH, pairs("jsonrpc", "2.0", "method", "notifications/initialized"))
                        .expect(202)
                        .body())
                .isEmpty();
    }

    @Test
    void aModernClientDiscoversEveryRevision() {
        JsonNode found = new Mcp(key, MODERN).result("server/discover");

        assertThat(found.get("supportedVersions").valueStream().map(JsonNode::asString))
                .startsWith(MODERN)
                .contains(CLASSIC, "2025-06-18", BATCHING);
        assertThat(found.get("capabilities").propertyNames()).contains("tools", "resources", "prompts");
    }

    @Test
    void aRevisionThatIsUnknownOrContradictedIsRefused() {
        Answer unknown =
                key.with("MCP-Protocol-Version", "1999-01-01").post(PATH, PING).expect(400);
        assertThat(unknown.text("/error/code")).isEqualTo("-32022");
        assertThat(unknown.text("/error/data/supported/0")).isEqualTo(MODERN);

        JsonNode modern = new Mcp(key, MODERN).message("tools/list", Map.of());
        for (Client sender : List.of(key, key.with("MCP-Protocol-Version", CLASSIC))) {
            assertThat(sender.with("Mcp-Method", "tools/list")
                            .post(PATH, modern)
                            .expect(400)
                            .text("/error/code"))
                    .isEqualTo("-32020");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {CLASSIC, MODERN})
    void theUrlWorksWithATrailingSlash(String revision) {
        Client sender = key.with("MCP-Protocol-Version", revision).with("Mcp-Method", "prompts/list");
        JsonNode list = new Mcp(key, revision).message("prompts/list", Map.of());

        assertThat(sender.post(PATH + "/", list).expect(200).body()).contains("design_agent");
    }

    @ParameterizedTest
    @ValueSource(strings = {CLASSIC, MODERN})
    void aPageOfAnyOriginMayCallWithAToken(String revision) {
        Answer answer = new Mcp(key.with("Origin", "https://app.example.com"), revision).request("tools/list");

        assertThat(answer.expect(200).header("Access-Control-Allow-Origin")).isEqualTo("*");
    }

    @Test
    void anotherReplicaGoesOnWithWhatTheFirstBegan() throws IOException {
        TestServer server = TestServer.get();
        String token = App.register().tokens(owner).text("/access_token");
        JsonNode upload = new Mcp(owner.bearer(token), MODERN).call("create_upload");
        String there = server.replicaUrl();
        Models.put(upload.get("drop_url").asString().replace(server.url(), there), Models.square())
                .expect(200);
        Mcp uninitialized = new Mcp(Client.at(there).bearer(token), CLASSIC);

        assertThat(uninitialized
                        .call("import_avatar", "storage_key", upload.get("storage_key"))
                        .get("status")
                        .asString())
                .isEqualTo("ready");
    }

    @Test
    void thereIsNoStreamToOpenAndNoSessionToEnd() {
        assertThat(key.get(PATH).expect(405).header("Allow")).isEqualTo("POST");
        key.delete(PATH).expect(405);
    }

    @Test
    void aBatchAnswersEachRequestInOrder() {
        List<Object> batch = List.of(
                pairs(
                        "jsonrpc",
                        "2.0",
                        "id",
                        1,
                        "method",
                        "tools/call",
                        "params",
                        pairs("name", "get_avatar", "arguments", pairs("id", "avtr_starter"))),
                pairs("jsonrpc", "2.0", "method", "notifications/initialized"),
                7,
                pairs("jsonrpc", "2.0", "id", "b", "method", "no/such"),
                pairs("jsonrpc", "2.0", "id", 3, "method", "ping"));

        for (Client sender : List.of(key, key.with("MCP-Protocol-Version", BATCHING))) {
            Answer answer = sender.post(PATH, batch).expect(200);
            assertThat(answer.json()).hasSize(4);
            assertThat(Stream.of("/0/result/structuredContent/slug", "/1/error/code", "/2/id", "/2/error/code", "/3/id")
                            .map(answer::text))
                    .containsExactly("starter", "-32600", "b", "-32601", "3");
        }
        key.post(PATH, List.of(batch.get(1))).expect(202);
    }

    @Test
    void aBatchHoldsUpTo32AndOnlyWhereTheRevisionHasThem() {
        assertThat(key.post(PATH, Collections.nCopies(32, PING)).expect(200).json())
                .hasSize(32);
        assertThat(key.post(PATH, Collections.nCopies(33, PING)).expect(400).text("/error/message"))
                .contains("32");
        key.post(PATH, List.of()).expect(400);
        for (String revision : List.of("2025-06-18", CLASSIC, MODERN)) {
            assertThat(key.with("MCP-Protocol-Version", revision)
                            .post(PATH, List.of(PING))
                            .expect(400)
                            .text("/error/code"))
                    .isEqualTo("-32600");
        }
    }

    @Test
    void eachCallOfABatchIsCharged() {
        TestServer.get().limit(owner.workspaceId(), "requests_per_minute = 5");

        Answer first = key.post(PATH, Collections.nCopies(20, PING)).expect(200);
        assertThat(first.header("X-RateLimit-Limit")).isEqualTo("30");
        assertThat(Integer.parseInt(first.header("X-RateLimit-Remaining"))).isBetween(10, 12);
        key.post(PATH, Collections.nCopies(20, PING)).refused(429, "RATE_LIMITED");
    }

    @Test
    void aBatchThatLacksAScopeRunsNotAtAll() {
        Mcp narrow = new Mcp(owner.key("agents:write"), BATCHING);
        ArrayNode batch = JsonNodeFactory.instance
                .arrayNode()
                .add(narrow.message("tools/call", pairs("name", "create_agent", "arguments", pairs("name", "A"))))
                .add(narrow.message("tools/call", pairs("name", "delete_avatar", "arguments", pairs("id", "x"))))
                .add(narrow.message("resources/read", pairs("uri", "maquette://avatars/avtr_starter")));

        assertThat(narrow.post(batch).expect(403).header("WWW-Authenticate"))
                .contains("insufficient_scope", "avatars:read avatars:delete agents:write");
        assertThat(owner.get("/api/agents").text("/total")).isEqualTo("0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"jsonrpc":                                                              | 400 | -32700
            ' '                                                                      | 400 | -32700
            {"jsonrpc":"2.0","id":1,"method":"ping","method":"tools/list"}           | 400 | -32700
            {"jsonrpc":"2.0","id":1,"method":"ping"} {}                              | 400 | -32700
            "ping"                                                                   | 400 | -32600
            {"id":1,"method":"ping"}                                                 | 400 | -32600
            {"jsonrpc":"2.0","id":null,"method":"ping"}                              | 400 | -32600
            {"jsonrpc":"2.0","id":1e400,"method":"ping"}                             | 400 | -32600
            {"jsonrpc":"2.0","id":1,"method":{}}                                     | 400 | -32600
            {"jsonrpc":"2.0","id":1,"method":"initialize"}                           | 200 | -32602
            {"jsonrpc":"2.0","id":1,"method":"tools/call","params":[]}               | 200 | -32602
            {"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":{}}}      | 200 | -32602
            {"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":"get_avatar","arguments":[1]}} | 200 | -32602
            {"jsonrpc":"2.0","id":1,"method":"resources/read","params":{}}           | 200 | -32602
            {"jsonrpc":"2.0","id":1,"method":"resources/list","params":{"cursor":"x"}} | 200 | -32602
            {"jsonrpc":"2.0","id":1,"method":"prompts/get","params":{"name":"review_avatar"}} | 200 | -32602
            {"jsonrpc":"2.0","id":1,"method":"completion/complete","params":{"ref":1}} | 200 | -32602
            {"jsonrpc":"2.0","id":1,"method":"logging/setLevel","params":{"level":"loud"}} | 200 | -32602
            """)
    void aMalformedMessageGetsAJsonRpcErrorInPlainWords(String body, int status, String code) {
        Answer answer = key.post(PATH, body).expect(status);

        assertThat(answer.text("/error/code")).isEqualTo(code);
        assertThat(answer.text("/error/message")).doesNotContain("java.", "Exception", "`");
        Answer modern =
                key.with("MCP-Protocol-Version", MODERN).post(PATH, body).expect(400);
        assertThat(modern.json().at("/error/code").asInt()).isNegative();
    }

    @ParameterizedTest
    @ValueSource(strings = {CLASSIC, MODERN})
    void aMistypedToolIsAProtocolErrorWithAHint(String revision) {
        Answer answer = new Mcp(key, revision).send("rendr_avatar", Map.of());

        assertThat(answer.text("/error/code")).isEqualTo("-32602");
        assertThat(answer.text("/error/message")).contains("Did you mean 'render_avatar'?");
    }

    @Test
    void aPrivateInstanceAnswersToNoForeignName() throws IOException {
        String token = owner.post("/api/api-keys", pairs("name", "k", "scopes", List.of("mcp")))
                .text("/key");
        String body = JsonMapper.shared().writeValueAsString(PING);
        for (Map.Entry<String, String> host :
                Map.of("rebound.example", "403", "127.0.0.1", "200").entrySet()) {
            try (Socket socket = new Socket(
                    InetAddress.getLoopbackAddress(),
                    URI.create(TestServer.get().url()).getPort())) {
                String request = String.join(
                        "\r\n",
                        "POST /api/mcp HTTP/1.0",
                        "Host: " + host.getKey(),
                        "Authorization: Bearer " + token,
                        "Content-Type: application/json",
                        "Content-Length: " + body.length(),
                        "",
                        body);
                socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
                assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                        .startsWith("HTTP/1.1 " + host.getValue());
            }
        }
    }

    @Test
    void bothGenerationsListTheSameWellFormedTools() throws IOException {
        JsonNode tools = new Mcp(key, MODERN).result("tools/list").get("tools");
        String manual = Files.readString(Path.of(System.getProperty("maquette.root"), "docs/mcp.md"));

        assertThat(new Mcp(key, CLASSIC).result("tools/list").get("tools")).isEqualTo(tools);
        assertThat(tools.valueStream().map(tool -> tool.get("name").asString()).toList())
                .isSorted();
        for (JsonNode tool : tools) {
            assertThat(manual)
                    .as("docs/mcp.md")
                    .contains("| `" + tool.get("name").asString() + "` |");
            // Some providers refuse a longer description.
            assertThat(tool.get("description").asString()).hasSizeBetween(80, 1024);
            for (String schema : List.of("inputSchema", "outputSchema")) {
                assertThat(Mcp.VALIDATOR
                                .validateSchema(Mcp.map(tool.get(schema)))
                                .errorMessage())
                        .isNull();
                assertThat(tool.at("/" + schema + "/type").asString()).isEqualTo("object");
            }
            tool.at("/inputSchema/properties")
                    .forEachEntry((name, argument) -> assertThat(argument.has("description"))
                            .as("%s of %s", name, tool.get("name"))
                            .isTrue());
        }
    }

    @Test
    void everyToolCallIsRecorded() {
        Mcp mcp = new Mcp(key, MODERN);
        String agent = mcp.call("create_agent", "name", "Aria").get("id").asString();
        mcp.call("recall", "agent_id", agent);
        mcp.error("get_avatar", "id", "avtr_AAAAAAAAAAAA");
        new Mcp(owner.key("mcp"), CLASSIC).send("list_my_avatars", Map.of()).expect(403);

        JsonNode events =
                owner.get("/api/usage/events?kind=mcp").expect(200).json().get("events");
        assertThat(events.valueStream()
                        .map(event -> event.get("name").asString() + " "
                                + event.get("status").asString()))
                .containsExactly("list_my_avatars FORBIDDEN", "get_avatar NOT_FOUND", "recall ok", "create_agent ok");
        assertThat(events.at("/2/agent_id").asString()).isEqualTo(agent);
    }
}
