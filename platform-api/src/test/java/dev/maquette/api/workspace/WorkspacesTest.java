package dev.maquette.api.workspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.plan.Meter;
import dev.maquette.domain.plan.MonthlyUse;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkspacesTest {
    private static final String WORKSPACES = "/api/workspaces";

    private final Client owner = Client.register();
    private final String id = owner.workspaceId();
    private final String path = WORKSPACES + "/" + id;

    @Test
    void aCookiePicksItsWorkspaceByHeader() {
        String studio = create("Studio").expect(201).text("/id");
        owner.with("X-Workspace-Id", studio).key("profile");

        assertThat(owner.workspaceId()).isEqualTo(id);
        assertThat(owner.get("/api/api-keys").text("/total")).isEqualTo("0");
        assertThat(owner.with("X-Workspace-Id", studio).get("/api/api-keys").text("/total"))
                .isEqualTo("1");
        Client outsider = Client.register();
        assertThat(outsider.with("X-Workspace-Id", studio)
                        .get("/api/usage")
                        .refused(404, "NOT_FOUND")
                        .body())
                .isEqualTo(outsider.with("X-Workspace-Id", "ws_missing")
                        .get("/api/usage")
                        .body());
    }

    @Test
    void listsArePaged() {
        List.of("B", "C").forEach(this::create);

        Answer page = owner.get(WORKSPACES + "?limit=1&offset=1");

        assertThat(page.json().get("workspaces").findValuesAsString("name")).containsExactly("B");
        assertThat(page.body()).endsWith("\"total\":3,\"limit\":1,\"offset\":1}");
        assertThat(owner.get(WORKSPACES + "?limit=5000").text("/limit")).isEqualTo("100");
        owner.get(WORKSPACES + "?limit=0").invalid("limit");
        owner.get(WORKSPACES + "?limit=many").invalid("limit");
        owner.get(WORKSPACES + "?offset=-1").invalid("offset");
        owner.get(WORKSPACES + "?offset=99999999999999999999").invalid("offset");
    }

    @Test
    void ofUpdatesWithOneEtagOnlyOneWins() {
        Client editor = owner.with("If-Match", owner.get(path).header("ETag"));

        List<Answer> answers = AtOnce.send(4, index -> editor.patch(path, Map.of("name", "Name " + index)));

        assertThat(answers).extracting(Answer::status).containsExactlyInAnyOrder(200, 412, 412, 412);
        editor.delete(path).refused(412, "PRECONDITION_FAILED");
        owner.with("If-Match", "W/" + owner.get(path).header("ETag"))
                .patch(path, Map.of("name", "Weak"))
                .expect(200);
        owner.with("If-Match", "*").patch(path, Map.of("name", "Any")).expect(200);
    }

    @Test
    void thePlanCapsWorkspacesEvenInARace() {
        TestServer.get().limit(id, "max_workspaces = 21");
        IntStream.range(0, 18).forEach(index -> create("Filler").expect(201));

        List<Answer> answers = AtOnce.send(6, index -> create("Racer"));

        assertThat(answers).filteredOn(answer -> answer.status() == 201).hasSize(2);
        create("One more").refused(403, "PLAN_LIMIT");
        owner.delete(WORKSPACES + "/" + owner.get(WORKSPACES).text("/workspaces/1/id"))
                .expect(200);
        create("One more").expect(201);
    }

    @Test
    void deletingAWorkspaceEndsItsKeysAndLeavesTheAccountUsable() {
        Client key = owner.key("profile");

        owner.delete(path).expect(200);

        key.get("/api/auth/me").expect(401);
        owner.get(path).refused(404, "NOT_FOUND");
        assertThat(owner.get("/api/auth/me").expect(200).json().get("workspace").isNull())
                .isTrue();
        owner.get("/api/usage").refused(403, "FORBIDDEN");
        assertThat(create("Fresh start").text("/id")).isEqualTo(owner.workspaceId());
    }

    @Test
    void aSuspendedWorkspaceRefusesItsMembersAndKeys() {
        Client key = owner.key("profile");
        TestServer.get()
                .owner()
                .sql("update workspace set suspended_at = now() where id = ?")
                .param(id)
                .update();

        key.get("/api/usage").refused(403, "WORKSPACE_SUSPENDED");
        owner.patch(path, Map.of("name", "Other")).refused(403, "WORKSPACE_SUSPENDED");
        create("A way round").refused(403, "WORKSPACE_SUSPENDED");
        assertThat(owner.get("/api/auth/me").text("/workspace/suspended")).isEqualTo("true");
    }

    @Test
    void theAuditRecordHasEveryChangeAndNoRefusedOne() {
        owner.key("profile");
        owner.with("If-Match", "\"9\"").patch(path, Map.of("name", "Refused")).expect(412);
        owner.patch(path, Map.of("name", "Renamed")).expect(200);

        Answer newest = owner.get(path + "/audit?limit=2").expect(200);
        Answer oldest = owner.get(path + "/audit?cursor=" + newest.text("/cursor"));

        assertThat(newest.json().findValuesAsString("action")).containsExactly("workspace.renamed", "key.created");
        assertThat(oldest.json().findValuesAsString("action")).containsExactly("workspace.created");
        assertThat(oldest.text("/events/0/actor")).isEqualTo(owner.userId());
        assertThat(oldest.json().get("cursor").isNull()).isTrue();
    }

    @Test
    void monthlyUseCountsAgainstThePlanUntilTheMonthEnds() {
        MonthlyUse monthly = TestServer.get().bean(MonthlyUse.class);
        Client key = owner.key("avatars:read");
        TestServer.get().limit(id, "monthly_render_seconds = 2");
        monthly.add(id, Meter.RENDER_MILLIS, 1200);
        monthly.requireLeft(id, Meter.RENDER_MILLIS);
        monthly.add(id, Meter.RENDER_MILLIS, 800);

        Answer usage = key.get("/api/usage").expect(200);
        assertThat(usage.json().get("render_seconds")).hasToString("{\"used\":2,\"limit\":2}");
        assertThat(usage.json().get("storage_bytes")).hasToString("{\"used\":0,\"limit\":" + (500L << 30) + "}");
        assertThatThrownBy(() -> monthly.requireLeft(id, Meter.RENDER_MILLIS))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(ErrorCode.QUOTA_EXCEEDED));

        TestServer.CLOCK.advance(Duration.between(TestServer.CLOCK.instant(), Instant.parse(usage.text("/resets_at")))
                .plusSeconds(1));
        assertThat(key.get("/api/usage").text("/render_seconds/used")).isEqualTo("0");
    }

    private Answer create(String name) {
        return owner.post(WORKSPACES, Map.of("name", name));
    }
}
