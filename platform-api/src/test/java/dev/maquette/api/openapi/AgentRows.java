package dev.maquette.api.openapi;

import static dev.maquette.api.openapi.AccessRow.Request.to;

import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Who may call the operations on agents, their brains and their voices. */
final class AgentRows {
    private static final Map<String, Object> NAMED = Map.of("name", "Aria");
    private static final List<Object> HELLO = List.of(Map.of("role", "user", "content", "Hi"));
    private static final Map<String, Object> MESSAGE =
            Map.of("model", "claude-haiku-4-5", "max_tokens", 10, "messages", HELLO);
    private static final Map<String, Object> SKILL =
            Map.of("skill_md", "# Greeting", "handlers_js", "export default {};");

    // The statuses are for: owner, viewer, another tenant, missing scope, anonymous.
    static final List<AccessRow> ALL = List.of(
            new AccessRow("createAgent", 201, 403, 201, 403, 401, scene -> to().json(NAMED)),
            new AccessRow("listAgents", 200, 200, 200, 403, 401, scene -> to()),
            new AccessRow("getDefaultAgent", 200, 403, 200, 403, 401, scene -> to()),
            new AccessRow("getAgent", 200, 200, 404, 403, 404, scene -> to(agent(scene))),
            new AccessRow("getAgentManifest", 200, 200, 404, 403, 404, scene -> to(agent(scene))),
            new AccessRow("downloadAgentModel", 200, 200, 404, 403, 404, scene -> to(agent(scene))),
            new AccessRow("getAgentThumbnail", 200, 200, 404, 403, 404, scene -> to(agent(scene))),
            write("updateAgent", 200, scene -> to(agent(scene)).json(NAMED)),
            write("putAgent", 200, scene -> to(agent(scene)).json(NAMED)),
            write("deleteAgent", 200, scene -> to(agent(scene))),
            read("getEmbedPolicy", scene -> to(agent(scene))),
            write("updateEmbedPolicy", 200, scene -> to(agent(scene)).json(Map.of())),
            write("putEmbedPolicy", 200, scene -> to(agent(scene)).json(Map.of())),
            new AccessRow("createAgentVisitorToken", 201, 403, 404, 403, 404, scene -> to(agent(scene))),
            read("exportSubject", scene -> to(agent(scene)).query("subject=kim")),
            write("eraseSubject", 200, scene -> to(agent(scene)).query("subject=kim")),
            new AccessRow("listUsageEvents", 200, 200, 200, 403, 401, scene -> to()),
            write("logAction", 201, scene -> to().json(Map.of("agent_id", agent(scene), "type", "speak"))),
            read("listActions", scene -> to().query("agent_id=" + agent(scene))),
            read("exportActions", scene -> to().query("agent_id=" + agent(scene))),
            new AccessRow("getActionLogKey", 200, 200, 200, 200, 200, scene -> to()),
            write("chat", 200, scene -> to().json(Map.of("agent_id", agent(scene), "messages", HELLO))),
            write("getOrchestrationSecret", 200, scene -> to(agent(scene))),
            read("listConversations", scene -> to().query("agent_id=" + agent(scene))),
            read("getConversation", scene -> to(conversation(scene))),
            write("summariseConversation", 200, scene -> to(conversation(scene))),
            write("deleteConversation", 200, scene -> to(conversation(scene))),
            write(
                    "proxyAnthropic",
                    200,
                    scene -> to().query("agent=" + agent(scene)).json(MESSAGE)),
            write("proxyAnthropicSdk", 200, scene -> to(agent(scene)).json(MESSAGE)),
            write("speak", 200, scene -> to().json(Map.of("text", "Hi", "agent_id", agent(scene)))),
            new AccessRow("speakWithElevenLabs", 200, 403, 200, 403, 401, scene -> to().json(Map.of("text", "Hi"))),
            new AccessRow("listProviders", 200, 200, 200, 403, 401, scene -> to()),
            new AccessRow(
                    "setProvider",
                    200,
                    403,
                    200,
                    403,
                    401,
                    scene -> to("anthropic").json(Map.of("api_key", "own"))),
            new AccessRow("removeProvider", 200, 403, 200, 403, 401, scene -> {
                scene.owner()
                        .send("PUT", "/api/providers/anthropic", Map.of("api_key", "own"))
                        .expect(200);
                return to("anthropic");
            }),
            write("installSkill", 201, scene -> to(agent(scene)).json(SKILL)),
            read("listSkills", scene -> to(agent(scene))),
            write("removeSkill", 200, scene -> to(skilled(scene), "greeting")),
            write("downloadSkillHandlers", 200, scene -> to(skilled(scene), "greeting")));

    private AgentRows() {}

    private static AccessRow read(String operation, Function<Scene, AccessRow.Request> arrange) {
        return new AccessRow(operation, 200, 200, 404, 403, 401, arrange);
    }

    private static AccessRow write(String operation, int status, Function<Scene, AccessRow.Request> arrange) {
        return new AccessRow(operation, status, 403, 404, 403, 401, arrange);
    }

    static String agent(Scene scene) {
        return scene.owner()
                .post("/api/agents", Map.of("name", "Aria", "avatar_id", "avtr_starter"))
                .expect(201)
                .text("/id");
    }

    private static String skilled(Scene scene) {
        String id = agent(scene);
        scene.owner().post("/api/agents/" + id + "/skills", SKILL).expect(201);
        return id;
    }

    private static String conversation(Scene scene) {
        return scene.owner()
                .post("/api/chat", Map.of("agent_id", agent(scene), "messages", HELLO))
                .expect(200)
                .header("X-Conversation-Id");
    }
}
