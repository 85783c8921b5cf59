package dev.maquette.api.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.request.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class VisitorsTest {
    private final TestAgent agent = TestAgent.thatReplies(FakeReply.says("Hi."));

    private Answer tokenFrom(String origin) {
        return (origin == null ? Client.anonymous() : Client.anonymous().with("Origin", origin))
                .post(agent.path() + "/visitor-tokens", null);
    }

    @Test
    void atFirstEveryoneMayEmbedItOnThePlansQuota() {
        assertThat(agent.owner().get(agent.path() + "/embed-policy").json()).isEqualTo(Json.MAPPER.readTree("""
                {"origins": {"mode": "denylist", "hosts": []}, "surfaces": {"script": true, "iframe": true, "widget": true, "mcp": true},
                 "brain": {"mode": "we-pay", "monthly_quota": null, "rate_limit_per_min": 20}}"""));
        Stream.of("https://any.example", "null", null)
                .forEach(origin -> tokenFrom(origin).expect(201));
    }

    @Test
    void aPolicyThatIsSentBackStillFollowsThePlan() {
        String path = agent.path() + "/embed-policy";
        agent.policy(agent.owner().get(path).body());
        assertThat(agent.owner().get(path).json().at("/brain/monthly_quota").isNull())
                .isTrue();
    }

    @Test
    void anAllowlistAdmitsItsHostsAndNothingLikeThem() {
        agent.policy("""
                {"origins": {"mode": "allowlist", "hosts": ["*.x.com", "HTTPS://Shop.Example/", "localhost:3000", "bücher.example"]}}""");
        agent.policy("{\"brain\": {\"monthly_quota\": 5000}}");
        Stream.of(
                        "https://a.x.com",
                        "https://a.b.x.com:8443",
                        "http://shop.example",
                        "http://localhost:3000",
                        "https://xn--bcher-kva.example")
                .forEach(origin -> tokenFrom(origin).expect(201));
        Stream.of(
                        "https://x.com",
                        "https://evilx.com",
                        "https://a.x.com.evil.example",
                        "https://sub.shop.example",
                        "http://localhost:3001",
                        "null",
                        null)
                .forEach(origin -> tokenFrom(origin).refused(403, "EMBED_POLICY_DENIED"));
        assertThat(tokenFrom("https://evilx.com").text("/error")).contains("https://evilx.com");
        agent.owner()
                .post(
                        agent.path() + "/embed-policy",
                        "{\"origins\": {\"mode\": \"allowlist\", \"hosts\": [\"a.*.com\"]}}")
                .invalid("origins.hosts[0]");
        agent.owner()
                .post(agent.path() + "/embed-policy", "{\"brain\": {\"monthly_quota\": -1}}")
                .invalid("brain.monthly_quota");
    }

    @Test
    void aChangeBindsVisitorsWhoHaveAToken() {
        Client visitor = agent.visitor().with("Origin", "https://bad.example.");
        agent.chat(visitor, "Hi").conversation();
        for (String change : List.of(
                "{\"origins\": {\"mode\": \"denylist\", \"hosts\": [\"bad.example\"]}}",
                "{\"origins\": {\"mode\": \"denylist\", \"hosts\": []}, \"surfaces\": {\"script\": false}}",
                "{\"surfaces\": {\"script\": true}, \"brain\": {\"mode\": \"none\"}}")) {
            agent.policy(change);
            visitor.post("/api/chat", agent.saying("Hi")).refused(403, "EMBED_POLICY_DENIED");
        }
        assertThat(agent.chat("The owner still may").text()).isEqualTo("Hi.");
        agent.owner().patch(agent.path(), Map.of("visibility", "private")).expect(200);
        visitor.post("/api/chat", agent.saying("Hi")).refused(404, "AGENT_NOT_FOUND");
    }

    @Test
    void aNewTokenBuysNoNewRate() {
        agent.policy("{\"brain\": {\"rate_limit_per_min\": 1}}");
        Client page = agent.visitor();
        agent.chat(page, "One");
        Client sameAddress =
                page.with("Authorization", "Bearer " + tokenFrom(null).text("/token"));
        sameAddress.post("/api/chat", agent.saying("Two")).refused(429, "RATE_LIMITED");
        agent.chat(agent.visitor(), "Someone else").conversation();
    }

    @Test
    void aTokenOpensItsAgentsChatAndNothingElse() {
        Client visitor = agent.visitor();
        TestAgent sibling = TestAgent.of(agent.owner(), Map.of(), FakeReply.says("No."));
        visitor.post("/api/chat", sibling.saying("Hi")).refused(403, "FORBIDDEN");
        JsonNode document = visitor.get("/openapi.json").json();
        document.get("paths")
                .forEachEntry((path, item) -> item.forEachEntry((method, operation) -> {
                    JsonNode security = operation.get("security");
                    if (method.equals("get")
                            && !security.isEmpty()
                            && !security.toString().contains("{}")
                            && !path.endsWith("handlers.js")) {
                        Answer answer = visitor.elsewhere()
                                .get(path.replaceAll("\\{[^}]+}", agent.id()) + "?subject=x&agent_id=" + agent.id());
                        assertThat(answer.status()).as("%s", answer).isIn(400, 403, 404);
                    }
                }));
        Client.anonymous().post("/api/chat", agent.saying("Hi")).refused(401, "UNAUTHORIZED");
        assertThat(Client.register()
                        .post("/api/chat", agent.saying("Hi"))
                        .refused(403, "FORBIDDEN")
                        .text("/error"))
                .contains("visitor-tokens");
    }

    @Test
    void aVisitorStaysThemselvesOnlyByTheirOldToken() {
        Answer first = tokenFrom(null);
        String vouched = agent.owner()
                .post(agent.path() + "/visitor-tokens", Map.of("subject", "customer-42"))
                .expect(201)
                .text("/token");
        TestServer.CLOCK.advance(Duration.ofMinutes(16));
        agent.owner()
                .bearer(first.text("/token"))
                .post("/api/chat", agent.saying("Hi"))
                .refused(401, "UNAUTHORIZED");
        Function<String, String> renewed = token -> Client.anonymous()
                .post(agent.path() + "/visitor-tokens", Map.of("token", token))
                .expect(201)
                .text("/subject");
        assertThat(renewed.apply(first.text("/token"))).isEqualTo(first.text("/subject"));
        assertThat(renewed.apply("vt_" + "A".repeat(200))).startsWith("vis_").isNotEqualTo(first.text("/subject"));
        assertThat(renewed.apply(vouched)).startsWith("vis_");
        Client.anonymous()
                .post(agent.path() + "/visitor-tokens", Map.of("subject", first.text("/subject")))
                .refused(403, "FORBIDDEN");
    }
}
