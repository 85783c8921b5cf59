package dev.maquette.api.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FullWorkspace;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.blob.StoredBlob;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.sweep.Sweeps;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.storage.database.Migrations;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Export and deletion are held to the catalog, which here has a table that no code has heard of. */
class WholeWorkspaceTest {
    private static final TestServer SERVER = TestServer.get();

    @BeforeAll
    static void addATableOfALaterRelease() {
        SERVER.owner().sql("""
                create table later (
                    id bigint primary key, workspace_id text not null references workspace, parent bigint,
                    agent_id text, note json, sealed_note bytea, unique (workspace_id, id),
                    foreign key (workspace_id, parent) references later (workspace_id, id),
                    foreign key (workspace_id, agent_id) references agent (workspace_id, id));
                call confine_to_workspace('later')""").update();
        Migrations.run(SERVER.settings());
    }

    @AfterAll
    static void dropIt() {
        SERVER.owner().sql("drop table later").update();
    }

    @Test
    void anExportHasEveryRowAndFileAndNoSecret() throws IOException {
        FullWorkspace workspace = filled(0);
        String neighbour = Client.register().workspaceId();
        Map<String, Long> rows = workspace.rows();

        Answer answer = workspace
                .owner()
                .get("/api/workspaces/" + workspace.id() + "/export")
                .expect(200);

        assertThat(answer.header("Content-Disposition")).contains("attachment", workspace.id() + ".zip");
        Map<String, byte[]> zip = unzip(answer.bytes());
        JsonNode manifest = JsonMapper.shared().readTree(zip.get("manifest.json"));
        assertThat(manifest.get("format").asString() + " " + manifest.get("version"))
                .isEqualTo("maquette-workspace 1");
        assertThat(rows.values()).filteredOn(count -> count > 0).hasSizeGreaterThan(20);
        rows.forEach((table, count) -> {
            assertThat(zip)
                    .as("Every table with a workspace_id is exported")
                    .containsKey("records/" + table + ".jsonl");
            // The sweep may have moved the render into a blob meanwhile.
            assertThat(records(zip, table))
                    .as(table)
                    .hasSizeBetween(count.intValue(), count.intValue() + (table.equals("blob") ? 1 : 0))
                    .hasSize(manifest.get("records").get(table).asInt())
                    .allMatch(row -> row.get("workspace_id").asString().equals(workspace.id()));
        });
        assertThat(records(zip, "asset").getFirst().get("name").asString()).isEqualTo("Zoë \"the\" 第一");
        assertThat(records(zip, "memory").getFirst().get("content").asString())
                .isEqualTo("Kim likes\ttea \\ and\ncake.");
        assertThat(records(zip, "member").getFirst().get("id").asString())
                .isEqualTo(workspace.owner().userId());
        assertThat(records(zip, "later").getFirst().at("/note/on").asString()).isEqualTo("two lines");
        records(zip, "asset_version").getFirst().forEachEntry((column, hash) -> {
            if (column.endsWith("_sha256")) {
                assertThat(Models.sha256(zip.get("files/" + hash.asString()))).isEqualTo(hash.asString());
            }
        });
        assertThat(zip.get("files/" + Models.sha256(workspace.file()))).isEqualTo(workspace.file());

        String text =
                zip.values().stream().map(bytes -> new String(bytes, UTF_8)).collect(Collectors.joining());
        assertThat(text)
                .doesNotContain(neighbour, "$2a$", "code_challenge", "\"vectors\"")
                // No ciphertext either: JSON has bytes as \x and hex.
                .doesNotContain("\":\"\\\\x");
        workspace.secrets().forEach(secret -> assertThat(text).doesNotContain(secret, Tokens.hash(secret)));
    }

    @Test
    void anExportNamesTheFilesThatTheBucketHasLost() throws IOException {
        Client owner = Client.register();
        Models.ready(owner, Models.square());
        String lost = Models.sha256(Models.square());
        keys(owner.workspaceId()).stream()
                .filter(key -> key.contains(lost))
                .forEach(SERVER.bean(ObjectStore.class)::delete);

        Map<String, byte[]> zip = unzip(
                owner.get("/api/workspaces/" + owner.workspaceId() + "/export").bytes());

        assertThat(JsonMapper.shared().readTree(zip.get("manifest.json")).get("missing_files"))
                .hasToString("[\"" + lost + "\"]");
    }

    @Test
    void deletionClosesEveryDoorAtOnceAndLeavesNoRowOrObject() throws IOException {
        FullWorkspace workspace = filled(10_000);
        FullWorkspace neighbour = FullWorkspace.make();
        Client stranger = Client.anonymous();
        String copy = "/api/avatars/"
                + neighbour.owner().post(workspace.avatar() + "/copy", Map.of()).text("/id");
        String signed = workspace
                .owner()
                .get(Models.ready(workspace.owner(), Models.square()))
                .text("/model_url");
        String put = workspace
                .owner()
                .post("/api/avatars/presign", Map.of("size_bytes", 3))
                .text("/url");
        List<String> published = List.of(
                signed,
                workspace.widget(),
                workspace.avatar(),
                workspace.avatar() + "/model.glb",
                workspace.avatar() + "/render.png?size=32");
        published.forEach(url -> stranger.get(url).expect(200));
        List<String> keys = new ArrayList<>(keys(workspace.id()));
        keys.add(workspace.unusedUpload());
        String userId = workspace.owner().userId();

        workspace.owner().delete("/api/workspaces/" + workspace.id()).expect(200);

        published.forEach(url -> stranger.get(url).expect(404));
        Stream.of(workspace.key(), workspace.token(), workspace.visitor())
                .forEach(holder -> holder.get("/api/auth/me").expect(401));
        Models.put(put, new byte[3]).expect(403);
        SERVER.bean(Sweeps.class).run();
        assertThat(workspace.rows())
                .allSatisfy((table, count) -> assertThat(
                                count == 0 || List.of("blob", "upload").contains(table))
                        .as(table)
                        .isTrue());

        TestServer.CLOCK.advance(Duration.ofHours(3));
        SERVER.bean(Sweeps.class).run();
        SERVER.bean(Sweeps.class).run();

        assertThat(workspace.rows())
                .as("Every table with a workspace_id is erased")
                .allSatisfy((table, count) -> assertThat(count).as(table).isZero());
        assertThat(SERVER.owner()
                        .sql("select from workspace where id = ?")
                        .param(workspace.id())
                        .query()
                        .listOfRows())
                .isEmpty();
        assertThat(keys)
                .hasSizeGreaterThan(5)
                .allMatch(key -> SERVER.bean(ObjectStore.class).open(key).isEmpty());
        assertThat(SERVER.owner()
                        .sql("select action || ' ' || actor from audit_event where target_id = ?")
                        .param(workspace.id())
                        .query(String.class)
                        .list())
                .containsExactly("workspace.deleted " + userId);
        assertThat(neighbour.owner().get(copy + "/original").bytes()).isEqualTo(workspace.file());
        assertThat(neighbour.rows()).containsEntry("conversation", 1L).containsEntry("asset", 2L);
        neighbour.key().get("/api/auth/me").expect(200);
    }

    @Test
    void theServingRoleCannotEraseAWorkspaceThatLives() {
        String id = Client.register().workspaceId();

        assertThatThrownBy(() -> SERVER.bean(Transactions.class)
                        .in(
                                id,
                                () -> SERVER.bean(JdbcClient.class)
                                        .sql("select erase_rows('audit_event')")
                                        .query()
                                        .singleRow()))
                .rootCause()
                .hasMessageContaining("deleted workspace");
    }

    /** The later table gets more rows than are erased at once, each of which refers to the one before. */
    private static FullWorkspace filled(int firstId) {
        FullWorkspace workspace = FullWorkspace.make();
        SERVER.owner()
                .sql("""
                insert into later select :first + n, workspace_id, :first + nullif(n - 1, 0), id, E'{"on":\\n"two lines"}', 'sealed'
                from agent, generate_series(1, 2500) n where workspace_id = :id""")
                .params(Map.of("first", firstId, "id", workspace.id()))
                .update();
        return workspace;
    }

    private static List<String> keys(String workspaceId) {
        return SERVER
                .owner()
                .sql("select * from blob where workspace_id = ?")
                .param(workspaceId)
                .query(StoredBlob.class)
                .list()
                .stream()
                .map(StoredBlob::key)
                .toList();
    }

    private static List<JsonNode> records(Map<String, byte[]> zip, String table) {
        return new String(zip.get("records/" + table + ".jsonl"), UTF_8)
                .lines()
                .map(JsonMapper.shared()::readTree)
                .toList();
    }

    private static Map<String, byte[]> unzip(byte[] archive) throws IOException {
        Map<String, byte[]> entries = new HashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                entries.put(entry.getName(), zip.readAllBytes());
            }
        }
        return entries;
    }
}
