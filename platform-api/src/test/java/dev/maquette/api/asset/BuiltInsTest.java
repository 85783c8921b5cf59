package dev.maquette.api.asset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.BuiltIns;
import dev.maquette.domain.asset.Derived;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class BuiltInsTest {

    private final Client stranger = Client.anonymous();

    @Test
    void everyInstanceHasPublicStartersThatNobodyCanChange() {
        JsonNode starters =
                stranger.get("/api/avatars?tag=starter").expect(200).json().get("avatars");
        assertThat(starters.findValuesAsString("id"))
                .contains("avtr_starter", "avtr_starter-honey", "avtr_starter-lilac", "avtr_starter-midnight");
        assertThat(stranger.get("/api/avatars/avtr_starter/inspection").text("/rig/humanoid"))
                .isEqualTo("true");
        assertThat(Models.coverage(Models.picture(stranger.get("/api/avatars/avtr_starter/thumbnail.png"))))
                .isBetween(0.1, 0.7);
        Client.register().delete("/api/avatars/avtr_starter").refused(404, "NOT_FOUND");
    }

    @Test
    void builtInClipsAreListedAndServedAsVrma() {
        JsonNode clips =
                stranger.get("/api/animations?tag=built-in").expect(200).json().get("animations");
        assertThat(clips.findValuesAsString("name"))
                .contains("idle", "wave", "nod", "shake", "talk", "think", "celebrate");
        Answer file = stranger.get("/api/animations/wave/original").expect(200);
        assertThat(file.header("Content-Disposition")).contains("wave.vrma");
        assertThat(Models.json(file.bytes()).get("extensions").has("VRMC_vrm_animation"))
                .isTrue();
        assertThat(Models.json(stranger.get(clips.at("/0/model_url").asString()).bytes())
                        .get("extensions")
                        .has("VRMC_vrm_animation"))
                .isTrue();
    }

    @Test
    void workersThatInstallTheSameFilesAtOnceAddNothing(@TempDir Path folder) throws Exception {
        TestServer server = TestServer.get();
        String count = "select count(*) from asset_version where workspace_id = '" + BuiltIns.WORKSPACE + "'";
        long before = server.owner().sql(count).query(Long.class).single();
        server.owner().sql("delete from built_in_release").update();

        // As after an upgrade that changed no file.
        Path file = Files.write(
                folder.resolve("starter.vrm"),
                stranger.get("/api/avatars/avtr_starter/original").bytes());
        String any = Models.sha256(Files.readAllBytes(file));
        List<BuiltIns.Item> items = List.of(new BuiltIns.Item(
                AssetKind.AVATAR, "starter", "Starter", "", file, new Derived(any, any, any, any, false)));
        Callable<Boolean> install = () -> {
            server.bean(BuiltIns.class).install(items);
            return true;
        };
        try (ExecutorService workers = Executors.newVirtualThreadPerTaskExecutor()) {
            for (Future<Boolean> worker : workers.invokeAll(List.of(install, install, install))) {
                worker.get();
            }
        }

        assertThat(server.bean(BuiltIns.class).areInstalled()).isTrue();
        assertThat(server.owner().sql(count).query(Long.class).single()).isEqualTo(before);
    }

    @Test
    void anUpgradePassesOverOneThatTheOperatorTookDown(@TempDir Path folder) throws Exception {
        TestServer server = TestServer.get();
        Path file = Files.write(
                folder.resolve("starter.vrm"),
                stranger.get("/api/avatars/avtr_starter/original").bytes());
        String any = Models.sha256(Files.readAllBytes(file));
        String lilac = "update asset set deleted_at = %s where id = 'avtr_starter-lilac'";
        String row = "select a::text from asset a where id = 'avtr_starter-lilac'";
        server.owner().sql(lilac.formatted("now()")).update();
        try {
            String before = server.owner().sql(row).query(String.class).single();
            server.owner().sql("delete from built_in_release").update();

            server.bean(BuiltIns.class)
                    .install(List.of(new BuiltIns.Item(
                            AssetKind.AVATAR,
                            "starter-lilac",
                            "Lilac",
                            "",
                            file,
                            new Derived(any, any, any, any, false))));

            assertThat(server.bean(BuiltIns.class).areInstalled()).isTrue();
            assertThat(server.owner().sql(row).query(String.class).single()).isEqualTo(before);
        } finally {
            server.owner().sql(lilac.formatted("null")).update();
        }
    }
}
