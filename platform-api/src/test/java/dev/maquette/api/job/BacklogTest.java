package dev.maquette.api.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.Catalog;
import dev.maquette.domain.asset.Model;
import dev.maquette.domain.job.Dispatcher;
import dev.maquette.domain.render.Posters;
import dev.maquette.protocol.RenderParameters;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

/** One workspace fills the long lane while a job holds its only engine. */
class BacklogTest {

    private final JdbcClient sql = TestServer.get().owner();
    private final Client greedy = Client.register();
    private final String workspace = greedy.workspaceId();

    @AfterEach
    void emptyTheLane() {
        sql.sql(
                        "update job set status = 'CANCELLED', finished_at = now() where workspace_id = ? and finished_at is null")
                .param(workspace)
                .update();
        sql.sql(
                        "delete from queue_long where not picked and task_instance in (select id from job where workspace_id = ?)")
                .param(workspace)
                .update();
    }

    @Test
    void aThousandQueuedJobsDelayAnotherWorkspacesFirstByOneRender() {
        Client third = Client.register();
        String blocker = LongJobs.occupy(third);
        // In bursts, whose requests would each see a short queue if they did not take turns.
        for (int burst = 0; burst < 20; burst++) {
            int before = burst * 50;
            AtOnce.send(50, index -> queue(before + index).expect(202));
        }
        assertThat(greedy.get("/api/jobs?status=queued").text("/total")).isEqualTo("1000");
        Client modest = Client.register();
        String first = LongJobs.brief(modest, 0);

        third.delete(blocker).expect(200);
        LongJobs.succeeded(modest, first);

        assertThat(sql.sql("select count(*) from job where workspace_id = ?"
                                + " and started_at <= (select started_at from job where id = ?)")
                        .params(workspace, Models.idOf(first))
                        .query(Long.class)
                        .single())
                .isOne();
    }

    @Test
    void aFullQueueRefusesItsWorkspaceAloneAndOnlyInThatLane() {
        String blocker = LongJobs.occupy(greedy);
        sql.sql("""
                insert into job (id, workspace_id, kind, lane, anonymous, payload, status, created_at)
                select workspace_id || n, workspace_id, kind, lane, anonymous, payload, 'QUEUED', created_at
                from job, generate_series(1, 1996) n where id = ?""").param(Models.idOf(blocker)).update();

        assertThat(AtOnce.send(12, this::queue))
                .filteredOn(answer -> answer.status() != 202)
                .hasSize(9)
                .allSatisfy(
                        answer -> assertThat(answer.refused(429, "RATE_LIMITED").header("Retry-After"))
                                .isEqualTo("10"));
        greedy.get("/api/avatars/avtr_starter/render.png?size=32").expect(200);
        LongJobs.brief(Client.register(), 0);
        greedy.delete(blocker).expect(200);
        queue(100).expect(202);
    }

    @Test
    void aSmallQueueThatStrangersHaveFilledRefusesNoChangeThatOrdersAPoster() {
        sql.sql("""
                insert into job (id, workspace_id, kind, lane, anonymous, payload, status, created_at)
                select :id || n, :id, 'RENDER', 'STILL', true, '{}', 'QUEUED', now() from generate_series(1, 10) n""").param("id", workspace).update();
        TestServer server = TestServer.get();
        Model avatar = server.bean(Catalog.class)
                .modelFor(workspace, AssetKind.AVATAR, "avtr_starter")
                .orElseThrow();

        try (var small = server.variant(Map.of("MAQUETTE_QUEUE_LIMIT", "10"), Dispatcher.class, Posters.class)) {
            small.getBean(Posters.class).prepare(workspace, avatar, RenderParameters.parse(Map.of()));
        }

        assertThat(sql.sql("select count(*) from job where workspace_id = ?")
                        .param(workspace)
                        .query(Long.class)
                        .single())
                .isEqualTo(10);
    }

    private Answer queue(int number) {
        return greedy.post(
                "/api/avatars/avtr_starter/renders",
                Map.of("format", "gif", "size", 32, "turntable", true, "frames", 2, "yaw", number / 10.0));
    }
}
