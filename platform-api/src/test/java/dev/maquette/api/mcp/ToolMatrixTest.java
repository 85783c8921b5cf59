package dev.maquette.api.mcp;

import static dev.maquette.api.mcp.Mcp.pairs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.App;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Calls every tool that is listed as every kind of caller, in both generations. */
class ToolMatrixTest {
    /** What a tool does, and so whether a viewer may call it. */
    private enum Kind {
        READS,
        ADDS,
        DESTROYS
    }

    /**
     * The classification of one tool.
     *
     * @param scopes each of which is enough; a challenge names the first
     * @param arrange makes the target, private, in the owner's workspace, and gives the arguments
     */
    private record Row(String tool, Kind kind, List<String> scopes, Supplier<Map<String, Object>> arrange) {}

    private final Client owner = Client.register();
    private final String workspace = owner.workspaceId();
    private final Client everything = owner.key(Mcp.ALL_SCOPES);
    private final Client viewer = App.register().connect(owner.member("viewer"), String.join(" ", Mcp.ALL_SCOPES));
    private final Client outsider = Client.register().key(Mcp.ALL_SCOPES);
    private final Map<List<String>, Client> tokens = new HashMap<>();

    private List<Row> rows() {
        List<String> read = List.of("avatars:read");
        List<String> write = List.of("avatars:write");
        List<String> readAgents = List.of("agents:read", "avatars:read");
        List<String> writeAgents = List.of("agents:write", "avatars:write");
        String avatar = Models.idOf(Models.ready(owner, Models.square(), "name", "Secret"));
        String agent =
                owner.post("/api/agents", pairs("name", "Secret")).expect(201).text("/id");
        String job = owner.post("/api/avatars/" + avatar + "/renders?wait=60", pairs("size", 32))
                .text("/id");
        String url = FileHost.url("square.glb", Models.square());
        String widget = owner.post(
                        "/api/widgets",
                        pairs("type", "turntable", "avatar_id", avatar, "name", "Secret", "is_public", false))
                .expect(201)
                .text("/id");
        return List.of(
                new Row(
                        "create_widget",
                        Kind.ADDS,
                        write,
                        () -> pairs("type", "turntable", "avatar_id", "avtr_starter")),
                new Row("get_embed_code", Kind.READS, read, () -> pairs("id", widget)),
                new Row("list_my_avatars", Kind.READS, read, Map::of),
                new Row("search_public_avatars", Kind.READS, List.of(), Map::of),
                new Row("list_animations", Kind.READS, read, Map::of),
                new Row("get_avatar", Kind.READS, read, () -> pairs("id", avatar)),
                new Row("get_avatar", Kind.READS, read, () -> pairs("slug", "secret")),
                new Row("render_avatar", Kind.READS, read, () -> pairs("id", avatar, "size", 32)),
                new Row("validate_model", Kind.READS, read, () -> pairs("id", avatar)),
                new Row("validate_model", Kind.READS, List.of(), () -> pairs("url", url)),
                new Row("inspect_model", Kind.READS, read, () -> pairs("id", avatar)),
                new Row("inspect_model", Kind.READS, List.of(), () -> pairs("url", url)),
                new Row("get_job", Kind.READS, read, () -> pairs("id", job)),
                new Row("optimize_model", Kind.ADDS, write, () -> pairs("id", avatar, "wait", 0)),
                new Row("optimize_model", Kind.ADDS, write, () -> pairs("url", url)),
                new Row("create_upload", Kind.ADDS, write, () -> pairs("id", avatar)),
                new Row(
                        "import_avatar",
                        Kind.ADDS,
                        write,
                        () -> pairs("storage_key", Models.presigned(owner, "/api/avatars", Models.square()))),
                new Row("update_avatar", Kind.DESTROYS, write, () -> pairs("id", avatar, "description", "New")),
                new Row(
                        "delete_avatar",
                        Kind.DESTROYS,
                        List.of("avatars:delete"),
                        () -> pairs(
                                "id",
                                owner.post("/api/avatars/" + avatar + "/copy", Map.of())
                                        .text("/id"))),
                new Row("list_agents", Kind.READS, readAgents, Map::of),
                new Row("get_agent", Kind.READS, readAgents, () -> pairs("id", agent)),
                new Row("create_agent", Kind.ADDS, writeAgents, () -> pairs("name", "New")),
                new Row(
                        "update_agent",
                        Kind.DESTROYS,
                        writeAgents,
                        () -> pairs("id", agent, "instructions", "Be brief.")),
                new Row(
                        "remember",
                        Kind.ADDS,
                        List.of("agents:write"),
                        () -> pairs("agent_id", agent, "content", "A fact.")),
                new Row("recall", Kind.READS, List.of("agents:read"), () -> pairs("agent_id", agent)));
    }

    private Stream<Row> faceRows() {
        String agent =
                owner.post("/api/agents", pairs("name", "Secret")).expect(201).text("/id");
        List<String> write = List.of("agents:write");
        return Stream.concat(
                Stream.of("set_face_state", "set_face_look", "face_wink", "set_face_progress", "face_reset")
                        .map(tool -> new Row(tool, Kind.ADDS, write, () -> pairs("agent_id", agent))),
                Stream.of(
                        new Row("face_speak", Kind.ADDS, write, () -> pairs("agent_id", agent, "text", "Hi")),
                        new Row("face_emote", Kind.ADDS, write, () -> pairs("agent_id", agent, "emotion", "sad")),
                        new Row("get_face_state", Kind.READS, List.of("agents:read"), () -> pairs("agent_id", agent))));
    }

    @TestFactory
    Stream<DynamicTest> eachCallerGetsWhatItsRowSays() {
        List<Row> rows = Stream.concat(rows().stream(), faceRows()).toList();
        Map<String, JsonNode> tools = new Mcp(everything, Mcp.MODERN).tools();
        assertThat(rows.stream().map(Row::tool).distinct())
                .as("Each tool needs a Row that says who may call it")
                .containsExactlyInAnyOrderElementsOf(tools.keySet());
        Answer made = owner.post("/api/api-keys", pairs("name", "revoked", "scopes", Mcp.ALL_SCOPES));
        owner.delete("/api/api-keys/" + made.text("/id")).expect(200);
        Client revoked = owner.bearer(made.text("/key"));
        return rows.stream()
                .flatMap(row -> Stream.of(Mcp.CLASSIC, Mcp.MODERN)
                        .map(revision -> DynamicTest.dynamicTest(row.tool() + " in " + revision, () -> {
                            JsonNode hints = tools.get(row.tool()).get("annotations");
                            assertThat(hints.get("readOnlyHint").asBoolean()).isEqualTo(row.kind() == Kind.READS);
                            assertThat(hints.get("destructiveHint").asBoolean()).isEqualTo(row.kind() == Kind.DESTROYS);
                            tryOut(row, revision, revoked);
                        })));
    }

    private void tryOut(Row row, String revision, Client revoked) {
        Map<String, Object> arguments = row.arrange().get();
        Function<Client, Answer> call = who -> new Mcp(who.elsewhere(), revision).send(row.tool(), arguments);

        for (Client nobody : List.of(Client.anonymous(), owner, revoked)) {
            assertThat(call.apply(nobody).expect(401).header("WWW-Authenticate"))
                    .contains("resource_metadata=");
        }
        anotherTenantLearnsNothing(row, revision, arguments);
        if (row.kind() == Kind.READS) {
            succeeds(call.apply(viewer));
        } else {
            assertThat(call.apply(viewer).expect(200).text("/result/content/0/text"))
                    .startsWith("FORBIDDEN: The viewer role");
        }
        if (row.scopes().isEmpty()) {
            succeeds(call.apply(token(List.of())));
            return;
        }
        List<String> others = Stream.of(Mcp.ALL_SCOPES)
                .filter(scope -> !row.scopes().contains(scope))
                .toList();
        assertThat(call.apply(token(others)).expect(403).header("WWW-Authenticate"))
                .contains("error=\"insufficient_scope\"")
                .containsPattern("[ ,]scope=\"[^\"]*" + row.scopes().getFirst());
        for (String scope : row.scopes()) {
            succeeds(new Mcp(token(List.of(scope)), revision)
                    .send(row.tool(), row.arrange().get()));
        }
    }

    /** A private target answers exactly as one that does not exist. */
    private void anotherTenantLearnsNothing(Row row, String revision, Map<String, Object> arguments) {
        Mcp stranger = new Mcp(outsider, revision);
        Answer answer = stranger.send(row.tool(), arguments).expect(200);
        assertThat(answer.body()).doesNotContain(workspace, "Secret");
        Map<String, Object> missing = new HashMap<>(arguments);
        missing.replaceAll((name, value) -> switch (name) {
            case "id", "agent_id", "storage_key" -> value.toString().replaceFirst("_[\\w-]{12}$", "_AAAAAAAAAAAA");
            case "slug" -> "missing";
            default -> value;
        });
        assertThat(answer.text("/result/isError")).isEqualTo(Boolean.toString(!missing.equals(arguments)));
        if (!missing.equals(arguments)) {
            assertThat(stranger.send(row.tool(), missing).json()).isEqualTo(answer.json());
        }
    }

    private Client token(List<String> scopes) {
        return tokens.computeIfAbsent(
                scopes, wanted -> App.register().connect(owner, "mcp " + String.join(" ", wanted)));
    }

    private static void succeeds(Answer answer) {
        assertThat(answer.expect(200).text("/result/isError")).as("%s", answer).isEqualTo("false");
    }
}
