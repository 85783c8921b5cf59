package dev.maquette.api.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FullWorkspace;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.sweep.Sweeps;
import java.sql.Timestamp;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.config.ScheduledTaskHolder;

/** Each kind of row goes when it is due and not before. PurgeTest has avatars and uploads, MemoriesTest memories. */
class CleanUpTest {
    private final TestServer server = TestServer.get();

    @Test
    void lapsedCredentialsAndOldAuditEntriesGoWithinTheHour() {
        FullWorkspace lapsed = FullWorkspace.make();
        FullWorkspace live = FullWorkspace.make();
        String account = lapsed.owner().userId();
        String email = lapsed.owner().get("/api/auth/me").text("/user/email");
        Client.anonymous()
                .post("/api/auth/forgot-password", Map.of("email", email))
                .expect(200);
        Map<String, String> owners = Map.of(
                "account_session",
                "account_id",
                "password_reset",
                "account_id",
                "invitation",
                "invited_by",
                "oauth_grant",
                "account_id");
        owners.forEach((table, column) -> assertThat(server.owner()
                        .sql("update " + table + " set expires_at = now() - interval '2 days' where " + column + " = ?")
                        .param(account)
                        .update())
                .as(table)
                .isPositive());
        server.owner()
                .sql("""
                update audit_event set created_at = case action when 'agent.created' then ? else now() - interval '401 days' end
                where actor = ?""")
                .params(Timestamp.from(TestServer.CLOCK.instant().minus(Duration.ofDays(399))), account)
                .update();
        Map<String, Long> before = live.rows();

        server.bean(ScheduledTaskHolder.class)
                .getScheduledTasks()
                .forEach(task -> task.getTask().getRunnable().run());

        owners.forEach((table, column) -> assertThat(count(table + " where " + column + " = ?", account))
                .as(table)
                .isZero());
        assertThat(lapsed.rows()).containsEntry("oauth_token", 0L);
        assertThat(server.owner()
                        .sql("select action from audit_event where actor = ?")
                        .param(account)
                        .query(String.class)
                        .list())
                .containsExactly("agent.created");
        assertThat(live.rows())
                .containsEntry("audit_event", before.get("audit_event"))
                .containsEntry("invitation", 1L);
        live.token().get("/api/auth/me").expect(200);
        live.owner().get("/api/auth/me").expect(200);
    }

    @Test
    void theServingRoleCannotForgetRecentAuditEntries() {
        String workspace = Client.register().workspaceId();

        server.bean(JdbcClient.class)
                .sql("select forget_audit_events('9999-01-01')")
                .query()
                .singleRow();

        assertThat(count("audit_event where workspace_id = ?", workspace)).isOne();
    }

    @Test
    void speechDeliveriesUsageAndDeletedWidgetsGoInTheirTime() {
        FullWorkspace workspace = FullWorkspace.make();
        workspace.owner().delete("/api/providers/elevenlabs").expect(200);
        workspace.owner().post("/api/tts", Map.of("text", "Hello")).expect(200);
        workspace
                .owner()
                .delete("/api/widgets/" + Models.idOf(workspace.widget()))
                .expect(200);
        Awaitility.await()
                .atMost(Duration.ofSeconds(90))
                .until(() ->
                        count("webhook_delivery where workspace_id = ? and status = 'PENDING'", workspace.id()) == 0);
        List<String> tables = List.of("widget", "speech", "webhook_delivery", "usage_event");
        sweep();
        assertThat(tables).allMatch(table -> workspace.rows().get(table) > 0);

        // Backdated, so that the other tests' sessions survive.
        for (String change : List.of(
                "widget set deleted_at = now() - interval '8 days'",
                "speech set expires_at = now() - interval '1 minute'",
                "webhook_delivery set created_at = now() - interval '31 days'",
                "usage_event set created_at = now() - interval '401 days'")) {
            server.owner()
                    .sql("update " + change + " where workspace_id = ?")
                    .param(workspace.id())
                    .update();
        }
        sweep();

        assertThat(tables).allMatch(table -> workspace.rows().get(table) == 0);
    }

    @Test
    void rendersPastTheBudgetGoOldestFirstButNotWhileFresh() {
        Client owner = Client.register();
        Client modest = Client.register();
        String url = Models.ready(owner, Models.square(), "visibility", "public") + "/render.png?size=";
        modest.get(url + 32).expect(200);
        for (int size = 32; size <= 35; size++) {
            owner.get(url + size).expect(200);
            TestServer.CLOCK.advance(Duration.ofSeconds(1));
        }
        // Two of these fit the default budget of 2 GiB.
        server.owner()
                .sql("update render set size_bytes = 900 * 2 ^ 20 where workspace_id = ?")
                .param(owner.workspaceId())
                .update();
        sweep();
        assertThat(widths(owner)).containsExactly(32, 33, 34, 35);

        TestServer.CLOCK.advance(Duration.ofMinutes(61));
        sweep();

        assertThat(widths(owner)).containsExactly(34, 35);
        assertThat(widths(modest)).containsExactly(32);
        assertThat(owner.get(url + 32).expect(200).header("X-Render-Cache")).isEqualTo("miss");
    }

    private List<Integer> widths(Client owner) {
        return server.owner()
                .sql("select width from render where workspace_id = ? order by 1")
                .param(owner.workspaceId())
                .query(Integer.class)
                .list();
    }

    private void sweep() {
        server.bean(Sweeps.class).run();
    }

    private long count(String from, String value) {
        return server.owner()
                .sql("select count(*) from " + from)
                .param(value)
                .query(Long.class)
                .single();
    }
}
