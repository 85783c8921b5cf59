package dev.maquette.api.render;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.kit.model.Channel;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.write.GlbWriter;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenderTest {

    private static final String STARTER = "/api/avatars/avtr_starter";
    private static final String SMALL = STARTER + "/render.png?size=64";

    private final Client owner = Client.register();

    @Test
    void aPictureIsDrawnOnceAndThenServedFromTheCache() {
        Answer miss = owner.get(STARTER + "/render.png?width=96&height=64&yaw=30");
        Answer hit = owner.get(STARTER + "/render.png?yaw=30.0&height=64&width=96&framing=full&v=2");

        assertThat(List.of(Models.picture(miss).getWidth(), Models.picture(miss).getHeight()))
                .containsExactly(96, 64);
        assertThat(List.of(miss.header("X-Render-Cache"), hit.header("X-Render-Cache")))
                .containsExactly("miss", "hit");
        assertThat(hit.bytes()).isEqualTo(miss.bytes());
        assertThat(miss.header("X-Render-Warnings")).isNull();
        assertThat(owner.with("If-None-Match", miss.header("ETag"))
                        .get(miss.response().uri().toString())
                        .expect(304)
                        .bytes())
                .isEmpty();
        assertThat(owner.get(STARTER + "/render.png?width=96&height=64&yaw=31").header("ETag"))
                .isNotEqualTo(miss.header("ETag"));
    }

    @ParameterizedTest
    @CsvSource({"jpg, image/jpeg, JFIF", "webp, image/webp, WEBP", "gif, image/gif, GIF8", "mp4, video/mp4, ftyp"})
    void theBytesMatchTheType(String extension, String type, String magic) {
        Answer file = owner.get(STARTER + "/render." + extension + "?size=32&turntable=true&frames=2")
                .expect(200);
        assertThat(file.header("Content-Type")).isEqualTo(type);
        assertThat(new String(file.bytes(), 0, 16, StandardCharsets.ISO_8859_1)).contains(magic);
    }

    @Test
    void identicalRequestsAtOneTimeShareOneJob() {
        List<Answer> answers = AtOnce.send(
                24, index -> owner.get(STARTER + "/render.png?size=256&yaw=77").expect(200));
        assertThat(answers)
                .allSatisfy(answer ->
                        assertThat(answer.bytes()).isEqualTo(answers.getFirst().bytes()));
        assertThat(owner.get("/api/jobs").text("/total")).isEqualTo("1");
    }

    @Test
    void warningsAreSafeInAHeaderAndComeOnHitsToo() {
        String url = SMALL + "&expression=" + URLEncoder.encode("笑顔", StandardCharsets.UTF_8);
        String warnings = owner.get(url).expect(200).header("X-Render-Warnings");
        assertThat(warnings).matches("[ -~]+").contains("%E7%AC%91");
        assertThat(owner.get(url).header("X-Render-Warnings")).isEqualTo(warnings);
    }

    @Test
    void badParametersAreNamed() {
        owner.get(STARTER + "/render.png?size=5000").invalid("size");
        owner.get(STARTER + "/render.png?sise=64").invalid("sise");
        owner.get(STARTER + "/render.png?yaw=1&yaw=2").invalid("yaw");
        owner.get(STARTER + "/render.bmp").invalid("format");
        owner.post(STARTER + "/renders", Map.of("yaw", "left")).invalid("yaw");
        owner.post(STARTER + "/renders", "[]").refused(400, "INVALID_INPUT");
        assertThat(owner.get(SMALL + "&pose=levitate")
                        .refused(400, "INVALID_INPUT")
                        .text("/error"))
                .contains("levitate", "relaxed");
    }

    @Test
    void aLibraryAnimationPlaysOnlyForThoseWhoCanSeeIt() {
        byte[] vrma =
                owner.get("/api/animations/anim_wave/original").expect(200).bytes();
        Answer clip = Models.uploadTo(owner, "/api/animations", vrma).expect(201);
        String url = SMALL + "&time=0.8&animation=" + clip.text("/id");

        assertThat(owner.get(url).expect(200).bytes())
                .isNotEqualTo(owner.get(SMALL).bytes());
        assertThat(owner.get(SMALL + "&time=0.8&animation=anim_wave")
                        .expect(200)
                        .header("ETag"))
                .isEqualTo(owner.get(SMALL + "&time=0.8&animation=wave").header("ETag"));
        Client.register().get(url).refused(404, "NOT_FOUND");
        owner.get("/api/avatars/" + clip.text("/id")).refused(404, "NOT_FOUND");
        assertThat(Models.uploadTo(owner, "/api/animations", Models.square()).text("/status"))
                .isEqualTo("failed");
        owner.delete("/api/animations/" + clip.text("/id")).expect(200);
        owner.get(url).refused(404, "NOT_FOUND");
    }

    @Test
    void aCachedPictureDoesNotGiveAwayAPrivateAccessory() {
        String avatar = "/api/avatars/"
                + owner.post(STARTER + "/copy", Map.of("visibility", "unlisted"))
                        .expect(201)
                        .text("/id");
        String hat = Models.idOf(Models.ready(owner, Models.square()));
        String url = avatar + "/render.png?size=64&accessories="
                + URLEncoder.encode("[{\"avatar_id\":\"" + hat + "\"}]", StandardCharsets.UTF_8);
        owner.get(url).expect(200);
        Client.anonymous().get(url).refused(404, "NOT_FOUND");

        Client other = Client.register();
        other.post(STARTER + "/copy", Map.of("appearance", Map.of("accessories", List.of(Map.of("avatar_id", hat)))))
                .invalid("appearance.accessories[0].avatar_id");
    }

    @Test
    void theSavedAppearanceShowsEverywhereAndCanBeOverridden() {
        String avatar = "/api/avatars/"
                + owner.post(STARTER + "/copy", Map.of("visibility", "unlisted"))
                        .text("/id");
        String hat = Models.ready(owner, Models.square());
        String url = avatar + "/render.png?size=64";
        Client stranger = Client.anonymous();
        byte[] plain = stranger.get(url).expect(200).bytes();
        byte[] thumbnail = stranger.get(avatar + "/thumbnail.png").expect(200).bytes();

        owner.patch(
                        avatar,
                        Map.of(
                                "appearance",
                                Map.of(
                                        "hair_color",
                                        "lime",
                                        "accessories",
                                        List.of(Map.of("avatar_id", Models.idOf(hat), "scale", 0.3)))))
                .expect(200);
        assertThat(stranger.get(url).expect(200).bytes()).isNotEqualTo(plain);
        assertThat(stranger.get(avatar + "/thumbnail.png").expect(200).bytes()).isNotEqualTo(thumbnail);
        assertThat(stranger.get(url + "&hair_color=none&accessories=%5B%5D")
                        .expect(200)
                        .bytes())
                .isEqualTo(plain);

        owner.delete(hat).expect(200);
        assertThat(stranger.get(url).expect(200).header("X-Render-Warnings")).contains("left out");
        owner.patch(avatar, "{\"appearance\": null}").expect(200);
        assertThat(stranger.get(url).bytes()).isEqualTo(plain);
    }

    @Test
    void renderSecondsAreCountedAndThenOnlyHitsAreServed() {
        owner.get(SMALL).expect(200);
        assertThat(owner.get("/api/usage").json().at("/render_seconds/used").asDouble())
                .isPositive();

        TestServer.get().limit(owner.workspaceId(), "monthly_render_seconds = 0");
        assertThat(owner.get(SMALL + "&yaw=1").refused(429, "QUOTA_EXCEEDED").header("Retry-After"))
                .isNotNull();
        owner.post(STARTER + "/renders", Map.of()).refused(429, "QUOTA_EXCEEDED");
        owner.get(SMALL).expect(200);
    }

    @Test
    void strangersDrawOnABudgetOfTheirAddressAndOneOfTheOwner() {
        String avatar = Models.ready(owner, Models.square(), "visibility", "public");
        // Each costs 94 of an address's 100 megapixels, and is refused by the engine before a frame is drawn.
        IntFunction<String> costly = index -> avatar + "/render.mp4?size=1024&frames=90&clip=missing" + index;
        Client first = Client.anonymous();
        first.get(avatar + "/render.png?size=32").expect(200);
        first.get(avatar + "/render.mp4?size=2048&turntable=true").refused(429, "RATE_LIMITED");
        first.get(costly.apply(0)).expect(400);
        assertThat(first.get(costly.apply(1)).refused(429, "RATE_LIMITED").header("Retry-After"))
                .isNotNull();

        IntStream.range(1, 5)
                .forEach(index -> Client.anonymous().get(costly.apply(index)).expect(400));
        assertThat(Client.anonymous()
                        .get(costly.apply(5))
                        .refused(429, "RATE_LIMITED")
                        .text("/error"))
                .contains("owner");
        first.get(avatar + "/render.png?size=32").expect(200);
        assertThat(owner.get("/api/usage").json().at("/render_seconds/used").asDouble())
                .isZero();
        owner.get(costly.apply(6)).expect(400);
    }

    @Test
    void aStrangerPaysForTheWholeLengthOfAClip() {
        Document model = Documents.quad();
        Documents.clip(
                model, "slow", model.nodes.getFirst(), Channel.Path.TRANSLATION, new float[] {0, 20}, 0, 0, 0, 1, 0, 0);
        String avatar = Models.ready(owner, GlbWriter.write(model), "visibility", "public");
        Answer refusal = Client.anonymous()
                .get(avatar + "/render.mp4?size=1000&fps=10&clip=slow")
                .refused(429, "RATE_LIMITED");
        assertThat(refusal.text("/error")).contains("200000000");
    }

    @Test
    void aRenderJobEndsWithASignedUrlAndFillsTheCache() {
        String avatar = Models.ready(owner, Models.square());
        Map<String, Object> parameters =
                Map.of("format", "png", "size", 32, "turntable", true, "frames", 4, "columns", 2);
        String job = "/api/jobs/"
                + owner.post(avatar + "/renders", parameters).expect(202).text("/id");
        Answer done = owner.get(job + "?wait=120");

        assertThat(Stream.of("/status", "/progress", "/result/frames").map(done::text))
                .containsExactly("succeeded", "1.0", "4");
        assertThat(Models.picture(Client.anonymous().get(done.text("/result/url")))
                        .getWidth())
                .isEqualTo(64);
        assertThat(owner.post(avatar + "/renders", parameters).expect(202).text("/status"))
                .isEqualTo("succeeded");
        // As if another version of the engine had made it.
        TestServer.get()
                .owner()
                .sql("""
            with moved as (update render set key = 'earlier' where key = :key and workspace_id = :workspace)
            update job set result = replace(result, :key, 'earlier') where workspace_id = :workspace""")
                .param("key", done.text("/result/etag"))
                .param("workspace", owner.workspaceId())
                .update();
        assertThat(owner.get(job + "/output").expect(200).header("ETag")).isEqualTo("\"earlier\"");
        owner.delete(job).refused(409, "CONFLICT");
        owner.delete(avatar).expect(200);
        Client.anonymous().get(done.text("/result/url")).refused(404, "NOT_FOUND");
    }

    @Test
    void optimizingMakesANewAvatarAndLeavesTheSource() {
        Answer source = owner.post(STARTER + "/copy", Map.of("name", "Aria")).expect(201);
        String path = "/api/avatars/" + source.text("/id");
        owner.post(path + "/optimize", Map.of("preset", "tiny")).invalid("preset");
        Answer job =
                owner.post(path + "/optimize?wait=120", Map.of("preset", "web")).expect(202);

        assertThat(job.text("/status")).as("%s", job).isEqualTo("succeeded");
        assertThat(job.json().at("/result/size_after").asLong())
                .isLessThan(job.json().at("/result/size_before").asLong());
        assertThat(job.json().at("/result/difference").isNumber()).isTrue();
        Answer made = owner.get("/api/avatars/" + job.text("/result/avatar_id"));
        assertThat(Stream.of("/name", "/status", "/visibility").map(made::text))
                .containsExactly("Aria (optimized)", "ready", "private");
        assertThat(owner.get(made.text("/model_url")).bytes())
                .hasSize(job.json().at("/result/size_after").asInt());
        assertThat(owner.get(path).text("/checksum_sha256")).isEqualTo(source.text("/checksum_sha256"));
    }
}
