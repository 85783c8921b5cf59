package dev.maquette.api.testing;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * A workspace that has used most features, as its members would.
 *
 * @param secrets each one that was sent to the server or shown by it
 */
public record FullWorkspace(
        Client owner,
        String id,
        Client key,
        Client token,
        Client visitor,
        String avatar,
        byte[] file,
        String widget,
        String unusedUpload,
        List<String> secrets) {

    public static FullWorkspace make() {
        TestAgent agent = TestAgent.thatReplies(FakeReply.says("Hello there."));
        Client owner = agent.owner();
        String id = owner.workspaceId();
        byte[] file = Models.square(0x2468acff);
        String hookSecret = owner.post("/api/webhooks", Map.of("url", WebhookReceiver.unheeded()))
                .text("/secret");
        String avatar = Models.ready(owner, file, "visibility", "public", "name", "Zoë \"the\" 第一");
        owner.get(avatar + "/render.png?size=32").expect(200);
        agent.chat("Hi", "subject", "kim").conversation();
        owner.post("/api/agent-memory", Map.of("agent_id", agent.id(), "content", "Kim likes\ttea \\ and\ncake."))
                .expect(201);
        owner.post("/api/agent-actions", Map.of("agent_id", agent.id(), "type", "wave", "payload", Map.of()))
                .expect(201);
        String widget = owner.post(
                        "/api/widgets",
                        Map.of(
                                "type",
                                "turntable",
                                "name",
                                "Turn",
                                "avatar_id",
                                Models.idOf(avatar),
                                "visibility",
                                "public"))
                .expect(201)
                .text("/url");
        String key = owner.post("/api/api-keys", Map.of("name", "Key", "scopes", List.of("profile")))
                .text("/key");
        String token = App.register().tokens(owner).text("/access_token");
        String providerKey = "sk-" + UUID.randomUUID();
        owner.send("PUT", "/api/providers/elevenlabs", Map.of("api_key", providerKey))
                .expect(200);
        List<String> secrets = List.of(
                hookSecret,
                key,
                token,
                providerKey,
                owner.post("/api/oauth-clients", Map.of("name", "Client", "scopes", List.of("profile")))
                        .text("/client_secret"),
                owner.post("/api/workspaces/" + id + "/invitations", Map.of("email", Client.newEmail()))
                        .text("/token"));
        return new FullWorkspace(
                owner,
                id,
                owner.bearer(key),
                owner.bearer(token),
                agent.visitor(),
                avatar,
                file,
                widget,
                Models.presigned(owner, "/api/avatars", file),
                secrets);
    }

    /** Counts its rows in each table that has a {@code workspace_id}, by other means than the product's. */
    public Map<String, Long> rows() {
        JdbcClient sql = TestServer.get().owner();
        return sql.sql("""
                select table_name from information_schema.columns join information_schema.tables using (table_schema, table_name)
                where table_schema = 'public' and column_name = 'workspace_id' and table_type = 'BASE TABLE'""").query(String.class).list().stream()
                .collect(Collectors.toMap(
                        table -> table,
                        table -> sql.sql("select count(*) from " + table + " where workspace_id = ?")
                                .param(id)
                                .query(Long.class)
                                .single()));
    }
}
