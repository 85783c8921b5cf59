package dev.maquette.api.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.action.LogCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class ActionLogTest {
    private final TestAgent agent = TestAgent.thatReplies(
            FakeReply.uses("", "remember", "{\"content\": \"Kim lives at 12 Quince Lane.\"}"),
            FakeReply.says("Quince Lane, noted."));
    private final Client owner = agent.owner();

    private Answer log(String text) {
        return owner.post(
                        "/api/agent-actions",
                        Map.of(
                                "agent_id",
                                agent.id(),
                                "type",
                                "speak",
                                "payload",
                                Map.of("text", text),
                                "source_skill",
                                "greeting"))
                .expect(201);
    }

    private List<String> export() {
        return owner.get("/api/agent-actions/export?agent_id=" + agent.id())
                .expect(200)
                .body()
                .lines()
                .toList();
    }

    private static LogCheck.Verified check(List<String> lines) {
        LogCheck check = new LogCheck();
        lines.forEach(check::read);
        return check.finish();
    }

    @Test
    void actionsLoggedAtOnceFormOneChainThatPagesWithoutGaps() {
        AtOnce.send(12, index -> log("é \" \n " + index));
        List<String> sequences = new ArrayList<>();
        String cursor = "";
        do {
            JsonNode page = owner.get("/api/agent-actions?limit=5&agent_id=" + agent.id() + "&cursor=" + cursor)
                    .json();
            sequences.addAll(page.get("actions").findValuesAsString("sequence"));
            cursor = page.get("cursor").stringValue(null);
            log("Later ones do not shift the pages");
        } while (cursor != null);
        assertThat(String.join(" ", sequences)).isEqualTo("12 11 10 9 8 7 6 5 4 3 2 1");
        assertThat(check(export()))
                .isEqualTo(new LogCheck.Verified(
                        agent.id(),
                        15,
                        0,
                        Client.anonymous().get("/api/agent-actions/key").text("/public_key"),
                        Map.of()));
    }

    @Test
    void everyKindOfTamperingIsFound() {
        List.of("one", "two", "three").forEach(this::log);
        List<String> lines = export();
        Map<List<String>, String> tampered = Map.of(
                List.of(lines.get(0), lines.get(1).replace("two", "2"), lines.get(2), lines.get(3)),
                        "Line 2 was changed",
                List.of(lines.get(0).replace("speak", "sign"), lines.get(1), lines.get(2), lines.get(3)),
                        "Line 1 was changed",
                List.of(lines.get(0), lines.get(2), lines.get(3)), "Line 2 does not follow",
                List.of(lines.get(0), lines.get(1), lines.get(3)), "Line 3 seals 3 actions",
                List.of(lines.get(0), lines.get(1), lines.get(3).replace("\"count\":3", "\"count\":2")),
                        "signature is wrong",
                lines.subList(0, 3), "cut short",
                List.of("{}"), "Line 1 is not an action",
                List.of("{\"seal\": {\"count\": 0}}"), "signature is wrong");
        tampered.forEach(
                (changed, fault) -> assertThatThrownBy(() -> check(changed)).hasMessageContaining(fault));
    }

    @Test
    void theDatabaseItselfRefusesToChangeAnAction() {
        log("one");
        for (String change : List.of("update agent_action set type = 'x'", "delete from agent_action")) {
            assertThatThrownBy(() -> TestServer.get()
                            .owner()
                            .sql(change + " where agent_id = ?")
                            .param(agent.id())
                            .update())
                    .rootCause()
                    .hasMessageContaining("append-only");
        }
    }

    @Test
    void anErasedSubjectLeavesNoTraceAndTheChainStillVerifies() {
        String conversation = agent.chat("I live at 12 Quince Lane", "subject", "kim/1@example.com")
                .conversation();
        owner.post("/api/conversations/" + conversation + "/summary", null).expect(200);
        log("About nobody");
        String path = agent.path() + "/subject?subject=kim%2F1%40example.com";
        JsonNode records = owner.get(path).expect(200).json();
        for (String kind : List.of("memories", "conversations", "actions")) {
            assertThat(records.get(kind).toString()).as(kind).contains("Quince");
        }

        assertThat(owner.delete(path).expect(200).json().get("erased"))
                .hasToString("{\"actions\":2,\"conversations\":1,\"memories\":2}");
        JdbcClient sql = TestServer.get().owner();
        for (String table : sql.sql(
                        "select table_name::text from information_schema.columns where table_schema = 'public' and"
                                + " column_name = 'workspace_id'")
                .query(String.class)
                .list()) {
            assertThat(sql.sql("select t::text from " + table + " t where workspace_id = ?")
                            .param(owner.workspaceId())
                            .query(String.class)
                            .list())
                    .as(table)
                    .noneMatch(row -> row.matches("(?is).*(quince|kim/1).*"));
        }
        assertThat(check(export())).extracting("actions", "erased").containsExactly(3L, 2L);
        assertThat(agent.actions().at("/0/payload/text").asString()).isEqualTo("About nobody");
    }

    @Test
    void badInputIsNamed() {
        owner.post("/api/agent-actions", Map.of("agent_id", agent.id(), "type", "a\nb"))
                .invalid("type");
        owner.post(
                        "/api/agent-actions",
                        Map.of("agent_id", agent.id(), "type", "a", "payload", Map.of("t", "x".repeat(70_000))))
                .invalid("payload");
        owner.get("/api/agent-actions?cursor=x&agent_id=" + agent.id()).invalid("cursor");
        owner.get("/api/agent-actions").invalid("agent_id");
    }
}
