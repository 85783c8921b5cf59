package dev.maquette.api.render;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.tenancy.Transactions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The quick paths hide no change. Changes are made in the database alone, as another replica would make them. */
class FreshnessTest {
    /** More than the driver takes to start preparing a statement, and Postgres to start reusing its plan. */
    private static final int OFTEN = 15;

    private final Client owner = Client.register();
    private final String workspace = owner.workspaceId();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "update asset set visibility = 'PRIVATE' where workspace_id = ?",
                "update asset set deleted_at = now() where workspace_id = ?",
                "update workspace set suspended_at = now() where id = ?",
                "update workspace set deleted_at = now() where id = ?"
            })
    void aPopularPictureIsGoneAtOnce(String change) {
        String url = popularPicture();
        elsewhere(change);
        Client.anonymous().get(url).refused(404, "NOT_FOUND");
    }

    @Test
    void aPopularPictureComesFromMemoryForAMinute() {
        String url = popularPicture();
        elsewhere("delete from render where workspace_id = ?");
        assertThat(Client.anonymous().get(url).expect(200).header("X-Render-Cache"))
                .isEqualTo("hit");
        // Another workspace learns nothing from it, and pays for its own.
        assertThat(Client.register().get(url).expect(200).header("X-Render-Cache"))
                .isEqualTo("miss");

        TestServer.CLOCK.advance(Duration.ofSeconds(61));
        assertThat(Client.anonymous().get(url).expect(200).header("X-Render-Cache"))
                .isEqualTo("miss");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "update api_key set revoked_at = now() where workspace_id = ? | 401",
                "delete from membership where workspace_id = ? | 401",
                "update workspace set suspended_at = now() where id = ? | 403",
                "update agent set deleted_at = now() where workspace_id = ? | 404"
            })
    void aBusyKeyIsRefusedAtOnce(String change, int status) {
        String url = "/api/agents/"
                + owner.post("/api/agents", Map.of("name", "Aria")).text("/id");
        Client key = owner.key("agents:read");
        for (int count = 0; count < OFTEN; count++) {
            key.get(url).expect(200);
        }
        elsewhere(change);
        key.get(url).expect(status);
    }

    @Test
    void aSingleReadSeesItsWorkspaceAndLeavesNothingOnTheConnection() {
        Transactions transactions = TestServer.get().bean(Transactions.class);
        JdbcClient pooled = TestServer.get().bean(JdbcClient.class);
        String query = "select id from workspace where name <> ?";
        for (int count = 0; count < OFTEN; count++) {
            List<String> seen = transactions.read(workspace, query, (row, number) -> row.getString(1), "");
            assertThat(seen).containsExactly(workspace);
            assertThat(pooled.sql(query).param("").query(String.class).list()).isEmpty();
        }
    }

    private String popularPicture() {
        String url = Models.ready(owner, Models.square(), "visibility", "public") + "/render.png?size=32";
        byte[] drawn = Client.anonymous().get(url).expect(200).bytes();
        for (int count = 0; count < 2; count++) {
            assertThat(Client.anonymous().get(url).expect(200).bytes()).isEqualTo(drawn);
        }
        return url;
    }

    private void elsewhere(String change) {
        assertThat(TestServer.get().owner().sql(change).param(workspace).update())
                .isPositive();
    }
}
