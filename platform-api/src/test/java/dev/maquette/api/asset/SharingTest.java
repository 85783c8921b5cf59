package dev.maquette.api.asset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class SharingTest {

    private final Client owner = Client.register();
    private final Client stranger = Client.anonymous();

    @Test
    void aPrivateAvatarsUrlsAreSignedForOneFileAndExpire() {
        String path = Models.ready(owner, Models.square());
        String other = Models.ready(owner, Models.square());
        String url = owner.get(path).text("/model_url");

        assertThat(stranger.get(path).body())
                .isEqualTo(stranger.get("/api/avatars/avtr_missing")
                        .refused(404, "NOT_FOUND")
                        .body());
        stranger.get(path + "/model.glb").refused(404, "NOT_FOUND");
        assertThat(stranger.get(url).expect(200).header("Cache-Control")).startsWith("private");
        stranger.get(owner.get(path).text("/thumbnail_url")).expect(200);
        stranger.get(url.replace(path, other)).refused(403, "FORBIDDEN");
        stranger.get(url.replace("model.glb", "thumbnail.png")).refused(403, "FORBIDDEN");
        stranger.get(url.replace("model.glb", "original")).refused(404, "NOT_FOUND");

        TestServer.CLOCK.advance(Duration.ofMinutes(76));
        assertThat(stranger.get(url).refused(403, "FORBIDDEN").text("/error")).contains("expired");
        stranger.get(owner.get(path).text("/model_url")).expect(200);
    }

    @Test
    void aKeyThatCannotReadGetsSignedUrlsOnlyForItsOwnUpload() {
        Client writer = owner.key("avatars:write");
        stranger.get(Models.upload(writer, Models.square()).text("/model_url")).expect(200);

        String path = Models.ready(owner, Models.square());
        assertThat(writer.patch(path, Map.of("name", "Renamed")).expect(200).body())
                .doesNotContain("token=");
        assertThat(Models.uploadTo(writer, path + "/versions", Models.cyclic())
                        .expect(201)
                        .body())
                .doesNotContain("token=");
        assertThat(owner.patch(path, Map.of("name", "Again")).text("/model_url"))
                .contains("token=");
    }

    @Test
    void aPublicModelIsServedSafelyToAnyPage() {
        String path = Models.ready(owner, Models.square(), "visibility", "public");
        Answer model = stranger.with("Origin", "null")
                .get(owner.get(path).text("/model_url"))
                .expect(200);

        assertThat(model.response().uri().getQuery()).isNull();
        assertThat(model.response().headers().allValues("Access-Control-Allow-Origin"))
                .containsExactly("*");
        assertThat(model.header("Content-Type")).isEqualTo("model/gltf-binary");
        assertThat(model.header("X-Content-Type-Options")).isEqualTo("nosniff");
        assertThat(model.header("Content-Security-Policy")).startsWith("sandbox");
        stranger.with("If-None-Match", model.header("ETag"))
                .get(path + "/model.glb")
                .expect(304);
        assertThat(stranger.with("Range", "bytes=1-3")
                        .get(path + "/model.glb")
                        .expect(206)
                        .body())
                .isEqualTo("lTF");
        assertThat(stranger.send("HEAD", path + "/model.glb", null).header("Content-Length"))
                .isEqualTo("" + model.bytes().length);
    }

    @Test
    void hidingDeletingOrSuspendingTakesEveryUrlDownAtOnce() {
        String path = Models.ready(owner, Models.square(), "visibility", "unlisted");
        Consumer<Integer> expectEverywhere = status -> Stream.of(
                        "",
                        "/model.glb",
                        "/original",
                        "/thumbnail.png",
                        "/validation",
                        "/inspection",
                        "/render.png?size=32")
                .forEach(file -> stranger.get(path + file).expect(status));
        expectEverywhere.accept(200);

        String link = owner.get(Models.ready(owner, Models.square())).text("/model_url");
        JdbcClient operator = TestServer.get().owner();
        String workspace = owner.workspaceId();
        operator.sql("update workspace set suspended_at = now() where id = ?")
                .param(workspace)
                .update();
        expectEverywhere.accept(404);
        stranger.get(link).refused(404, "NOT_FOUND");
        operator.sql("update workspace set suspended_at = null where id = ?")
                .param(workspace)
                .update();

        String signed = owner.patch(path, Map.of("visibility", "private")).text("/model_url");
        expectEverywhere.accept(404);
        owner.patch(path, Map.of("visibility", "public")).expect(200);
        owner.delete(path).expect(200);
        expectEverywhere.accept(404);
        stranger.get(signed).refused(404, "NOT_FOUND");
        owner.delete(path).refused(404, "NOT_FOUND");
    }

    @Test
    void aRestrictedModelIsPublishedOnlyWithAnAcknowledgement() {
        String path = Models.ready(owner, Models.restricted());
        owner.patch(path, Map.of("visibility", "unlisted", "name", "Changed")).refused(409, "LICENSE_RESTRICTED");
        assertThat(owner.get(path).text("/name")).isEqualTo("model");

        owner.patch(path, Map.of("visibility", "public", "acknowledge_license", true))
                .expect(200);
        stranger.get(path + "/model.glb").expect(200);
        owner.patch(path, Map.of("name", "Still public")).expect(200);

        Client other = Client.register();
        other.post(path + "/copy", Map.of("visibility", "public")).refused(409, "LICENSE_RESTRICTED");
        assertThat(other.post(path + "/copy", Map.of()).expect(201).text("/license_acknowledged"))
                .isEqualTo("false");
    }

    @Test
    void aLicenceLearntInProcessingKeepsTheAvatarPrivate() {
        String error = Models.upload(owner, Models.restricted(), "visibility", "public")
                .refused(409, "LICENSE_RESTRICTED")
                .text("/error");
        Answer kept = owner.get("/api/avatars?mine=true");
        assertThat(error).contains(kept.text("/avatars/0/id"));
        assertThat(kept.text("/avatars/0/visibility")).isEqualTo("private");

        String path = "/api/avatars/"
                + owner.upload("/api/avatars", "a.vrm", Models.restricted(), Map.of("visibility", "public"))
                        .text("/id");
        stranger.get(path + "/original").refused(404, "NOT_FOUND");
        assertThat(owner.get(path + "?wait=120").text("/license_restricted")).isEqualTo("true");
        stranger.get(path + "/original").refused(404, "NOT_FOUND");

        stranger.get(Models.ready(owner, Models.restricted(), "visibility", "public", "acknowledge_license", "true"))
                .expect(200);
    }

    @Test
    void aRestrictedNewVersionNeedsItsOwnAcknowledgement() {
        byte[] free = Models.square();
        String path = Models.ready(owner, free, "visibility", "public", "acknowledge_license", "true");

        Models.uploadTo(owner, path + "/versions", Models.restricted()).refused(409, "LICENSE_RESTRICTED");
        assertThat(stranger.get(path + "/original").bytes()).isEqualTo(free);

        Models.uploadTo(owner, path + "/versions", Models.restricted(), "acknowledge_license", "true")
                .expect(201);
        assertThat(stranger.get(path + "/original").bytes()).isEqualTo(Models.restricted());
    }
}
