package dev.maquette.api.render;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.kit.animate.BuiltInClips;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class PlaybackTest {
    private static final String STARTER = "/api/avatars/avtr_starter";

    private final Client owner = Client.register();
    private final Client stranger = Client.anonymous();

    @Test
    void aHumanoidGetsItsRigFaceFramingsAndEveryBuiltInClip() {
        byte[] file = stranger.get(STARTER + "/playback").expect(200).bytes();
        JsonNode playback = Models.json(file);
        JsonNode model = Models.json(stranger.get(STARTER + "/model.glb").bytes());

        assertThat(playback.path("clips")
                        .valueStream()
                        .map(clip -> clip.path("name").asString()))
                .containsExactlyElementsOf(BuiltInClips.names());
        assertThat(playback.path("poses").findValuesAsString("name")).contains("shrug", "bow", "thumbs-up");
        assertThat(playback.at("/bones/head").asInt())
                .isEqualTo(model.at("/extensions/VRMC_vrm/humanoid/humanBones/head/node")
                        .asInt());
        assertThat(playback.at("/face/meanings").propertyNames()).contains("blink", "aa", "celebration");
        assertThat(playback.path("framings").propertyNames()).containsExactly("full", "upper", "portrait", "head");
        assertThat(playback.path("nudges").propertyNames()).contains("turn", "raise", "tilt", "lean", "eyesLeft");
        assertThat(playback.has("model")).isFalse();
        assertThat(file.length).isLessThan(300_000);
    }

    @Test
    void aModelWithNoSkeletonIsOnlyFramed() {
        JsonNode playback = Models.json(owner.get(Models.ready(owner, Models.square()) + "/playback")
                .expect(200)
                .bytes());

        assertThat(playback.path("humanoid").asBoolean()).isFalse();
        assertThat(playback.path("clips")).isEmpty();
        assertThat(playback.at("/framings/full/points/length").asInt()).isEqualTo(4 * 3 * Float.BYTES);
    }

    @Test
    void itsJobIsListedAsWhatItIsAndNotAsAPicture() {
        byte[] file =
                owner.get(Models.ready(owner, Models.square()) + "/playback").bytes();
        String id = owner.get("/api/jobs").text("/jobs/0/id");
        JsonNode job = owner.get("/api/jobs/" + id + "?wait=60").json();

        assertThat(job.path("kind").asString()).isEqualTo("playback");
        assertThat(job.path("result")).hasToString("{\"size_bytes\":" + file.length + "}");
    }

    @Test
    void theSavedAppearanceComesWithItButNoAccessoryThatMayNotBeHandedOut() {
        String hat = Models.ready(owner, Models.square());
        List<Map<String, String>> accessories = List.of(
                Map.of("avatar_id", Models.idOf(hat), "bone", "head"),
                Map.of("avatar_id", Models.idOf(Models.ready(owner, Models.restricted())), "bone", "head"));
        String id = owner.post(
                        STARTER + "/copy",
                        Map.of("appearance", Map.of("hair_color", "lime", "accessories", accessories)))
                .expect(201)
                .text("/id");

        byte[] file = owner.get("/api/avatars/" + id + "/playback").expect(200).bytes();
        JsonNode playback = Models.json(file);

        assertThat(playback.path("accessories")).hasSize(1);
        assertThat(playback.at("/accessories/0/node")).isEqualTo(playback.at("/bones/head"));
        assertThat(part(file, playback.at("/accessories/0/model")))
                .isEqualTo(owner.get(hat + "/model.glb").bytes());
        assertThat(Models.json(part(file, playback.path("model"))).path("materials"))
                .isNotEmpty()
                .isNotEqualTo(
                        Models.json(owner.get(STARTER + "/model.glb").bytes()).path("materials"));
    }

    @Test
    void theTokenOfAPrivateModelOpensItsPlaybackAndNoOther() {
        String avatar = Models.ready(owner, Models.square());
        String other = Models.ready(owner, Models.square());
        String modelUrl = owner.get(avatar).text("/model_url");
        String token = modelUrl.substring(modelUrl.indexOf('?'));

        stranger.get(avatar + "/playback").expect(404);
        stranger.get(avatar + "/playback" + token).expect(200);
        stranger.get(other + "/playback" + token).expect(403);
    }

    @Test
    void aPublicAgentHandsOutThatOfItsPrivateAvatar() {
        String avatar = Models.ready(owner, Models.square());
        String agent = owner.post(
                        "/api/agents", Map.of("name", "Aria", "avatar_id", Models.idOf(avatar), "visibility", "public"))
                .expect(201)
                .text("/id");

        assertThat(stranger.get("/api/agents/" + agent + "/playback")
                        .expect(200)
                        .bytes())
                .isEqualTo(owner.get(avatar + "/playback").bytes());
    }

    private static byte[] part(byte[] file, JsonNode span) {
        int offset = span.path("offset").asInt();
        return Arrays.copyOfRange(
                Models.binaryChunk(file), offset, offset + span.path("length").asInt());
    }
}
