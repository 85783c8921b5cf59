package dev.maquette.api.live;

import static dev.maquette.api.live.Driven.json;
import static dev.maquette.api.testing.TestSocket.refused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.App;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestSocket;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SocketAccessTest {
    private static final String VIEWER = "/ws/viewer";
    private static final String AGENT = "/ws/agent";

    private final Client stranger = Client.anonymous();

    @Test
    void aPrivateAgentNeedsACredentialOrAToken() {
        Driven agent = Driven.agent("private");
        String watch = agent.token(agent.key(), "{'sockets': ['viewer'], 'expires_in': 86400}");
        String brief = agent.token(agent.key(), "{'expires_in': 60}");

        refused(404, stranger, agent.path(VIEWER));
        refused(404, Client.register(), agent.path(VIEWER));
        refused(401, stranger, agent.path(AGENT));
        refused(403, agent.owner().key("agents:read"), agent.path(AGENT));
        refused(403, stranger, agent.path(AGENT + watch));
        refused(403, stranger, Driven.agent("private").path(VIEWER + watch));
        refused(401, stranger, agent.path(VIEWER + watch.substring(0, watch.length() - 4)));
        stranger.get(agent.path(VIEWER + "?token=sk_live_x")).refused(401, "UNAUTHORIZED");
        stranger.bearer(brief.substring(7)).get(agent.path("")).refused(401, "UNAUTHORIZED");
        stranger.get(agent.path(VIEWER + watch)).refused(400, "INVALID_INPUT");
        agent.post("/live-tokens", "{'expires_in': 86400}").invalid("expires_in");
        agent.owner()
                .member("viewer")
                .post(agent.path("/live-tokens"), json("{'sockets': ['agent']}"))
                .refused(403, "FORBIDDEN");

        try (TestSocket viewer = agent.viewer(stranger, watch);
                TestSocket driver = stranger.socket(agent.path(AGENT + brief))) {
            TestServer.CLOCK.advance(Duration.ofSeconds(61));
            refused(401, stranger, agent.path(AGENT + brief));
            driver.send(json("{'text': 'Still here'}"));
            assertThat(viewer.next().get("text").asString()).isEqualTo("Still here");
        }
    }

    @Test
    void aCookieCountsOnlyFromOurPagesAndThePolicyBindsOthers() {
        Driven agent = Driven.agent("public");
        agent.owner()
                .with("Origin", TestServer.get().url())
                .socket(agent.path(AGENT))
                .close();
        refused(401, agent.owner().with("Origin", "https://other.example"), agent.path(AGENT));

        agent.owner()
                .post(
                        agent.path("/embed-policy"),
                        json("{'origins': {'mode': 'allowlist', 'hosts': ['shop.example']}}"))
                .expect(200);

        agent.viewer(stranger, "").close();
        agent.viewer(stranger.with("Origin", "https://shop.example"), "").close();
        for (String origin : List.of("https://other.example", "null")) {
            refused(403, stranger.with("Origin", origin), agent.path(VIEWER));
            refused(403, stranger.with("Origin", origin), agent.path(VIEWER + agent.token(agent.key(), "{}")));
            stranger.with("Origin", origin).get(agent.path("/history")).refused(403, "EMBED_POLICY_DENIED");
        }
    }

    /** One test, as they all wait for the same round of checks. */
    @Test
    void whateverEndsARightClosesItsSocketsAndNoOthers() {
        Driven agent = Driven.agent("private");
        Client owner = agent.owner();
        Map<TestSocket, Integer> codes = new LinkedHashMap<>();
        List<TestSocket> spared = List.of(
                agent.viewer(),
                agent.viewer(owner, ""),
                agent.viewer(stranger, agent.token(owner, "{'expires_in': 30}")));

        Answer made = owner.post("/api/api-keys", json("{'name': 'k', 'scopes': ['agents:read', 'agents:write']}"));
        Client key = owner.bearer(made.text("/key"));
        String ofKey = agent.token(key, "{}");
        codes.put(Driven.onReplica(key).socket(agent.path(AGENT)), 4401);
        codes.put(agent.viewer(stranger, ofKey), 4401);
        owner.delete("/api/api-keys/" + made.text("/id")).expect(200);
        refused(401, stranger, agent.path(VIEWER + ofKey));

        Client leaving = owner.member("editor");
        codes.put(agent.viewer(leaving, ""), 4401);
        leaving.post("/api/auth/logout", null).expect(200);

        Client demoted = owner.member("editor");
        codes.put(demoted.socket(agent.path(AGENT)), 4403);
        owner.patch("/api/workspaces/" + owner.workspaceId() + "/members/" + demoted.userId(), Map.of("role", "viewer"))
                .expect(200);

        App app = App.register();
        for (String revoked : List.of("/access_token", "/refresh_token")) {
            Answer tokens = app.tokens(owner, "scope", "agents:read");
            codes.put(agent.viewer(App.holder(tokens), ""), 4401);
            app.revoke(tokens.text(revoked)).expect(200);
        }

        String widget = "/api/widgets/"
                + owner.post(
                                "/api/widgets",
                                Map.of(
                                        "type",
                                        "talking-agent",
                                        "name",
                                        "W",
                                        "agent_id",
                                        agent.id(),
                                        "visibility",
                                        "public"))
                        .expect(201)
                        .text("/id");
        String ofVisitor = "?token="
                + stranger.post(widget + "/visitor-tokens", null).expect(201).text("/token");
        codes.put(agent.viewer(stranger, ofVisitor), 4401);
        refused(403, stranger, agent.path(AGENT + ofVisitor));
        owner.patch(widget, Map.of("visibility", "private")).expect(200);

        endOtherAgents(codes);
        TestServer.CLOCK.advance(Duration.ofSeconds(31));

        codes.forEach((socket, code) -> {
            assertThat(socket.closeCode()).as("%s", socket.received()).isEqualTo(code);
            assertThat(socket.received().getLast().get("type").asString()).isEqualTo("error");
        });
        agent.push("{'text': 'On'}");
        spared.forEach(
                viewer -> assertThat(viewer.next().get("text").asString()).isEqualTo("On"));
        spared.forEach(TestSocket::close);
    }

    @Test
    void aVisitorsSocketLastsTwoHoursAndAMembersGoesOn() {
        Driven agent = Driven.agent("public");
        String token =
                stranger.post(agent.path("/visitor-tokens"), null).expect(201).text("/token");
        try (TestSocket member = agent.viewer()) {
            TestSocket visitor = agent.viewer(stranger, "?token=" + token);
            TestServer.CLOCK.advance(Duration.ofMinutes(121));
            assertThat(visitor.next("error").get("error").asString()).contains("two hours");
            assertThat(visitor.closeCode()).isEqualTo(4401);
            agent.push("{'text': 'On'}");
            assertThat(member.next().get("text").asString()).isEqualTo("On");
        }
    }

    private void endOtherAgents(Map<TestSocket, Integer> codes) {
        Driven hidden = Driven.agent("public");
        codes.put(hidden.viewer(stranger, ""), 4404);
        hidden.owner().patch(hidden.path(""), Map.of("visibility", "private")).expect(200);

        Driven deleted = Driven.agent("public");
        codes.put(deleted.driver(), 4404);
        deleted.owner().delete(deleted.path("")).expect(200);

        Driven suspended = Driven.agent("public");
        codes.put(suspended.viewer(), 4403);
        codes.put(suspended.viewer(stranger, ""), 4404);
        TestServer.get()
                .owner()
                .sql("update workspace set suspended_at = now() where id = ?")
                .param(suspended.owner().workspaceId())
                .update();

        Driven erased = Driven.agent("private");
        codes.put(erased.viewer(stranger, erased.token(erased.owner(), "{}")), 4401);
        erased.owner().delete("/api/workspaces/" + erased.owner().workspaceId()).expect(200);
    }
}
