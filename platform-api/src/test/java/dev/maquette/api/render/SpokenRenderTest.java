package dev.maquette.api.render;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeProviders;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.Sounds;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestServer;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SpokenRenderTest {
    private static final String RENDERS = "/api/avatars/avtr_starter/renders";
    private static final byte[] SOUND = Wav.write(Sounds.vowel(0.2, 16_000));

    private final Client owner = Client.register();

    @Test
    void aSoundGivesAVideoThatIsKeptByItsContent() {
        Answer job = owner.upload(RENDERS + "?wait=60", "a.wav", SOUND, Map.of("size", "32", "yaw", ""));
        assertThat(List.of(job.text("/status"), job.text("/result/content_type"), job.text("/result/frames")))
                .containsExactly("succeeded", "video/mp4", "5");
        Answer video = owner.get(job.text("/result/url")).expect(200);
        assertThat(new String(video.bytes(), StandardCharsets.ISO_8859_1)).contains("vide", "soun");

        String wrapped = "data:audio/wav;base64," + Base64.getMimeEncoder().encodeToString(SOUND);
        Answer again = owner.post(RENDERS, Map.of("audio", wrapped, "size", 32, "framing", "portrait"));
        assertThat(owner.get(again.text("/result/url")).header("ETag")).isEqualTo(video.header("ETag"));
        Answer other = start("audio", Wav.write(Sound.silence(0.2, 16_000)));
        assertThat(owner.get(other.text("/result/url")).bytes()).isNotEqualTo(video.bytes());
    }

    @Test
    void everyVoiceSpeaksATextAndIsPaidOnce() {
        FakeProviders.Script eleven = FakeProviders.script(FakeReply.sound());
        assertThat(start("text", "Four", "model", eleven.model()).text("/result/frames"))
                .isEqualTo("5");
        assertThat(start("text", "Four", "model", eleven.model(), "fps", 10).text("/result/frames"))
                .isEqualTo("2");
        assertThat(eleven.requests()).hasSize(1);
        assertThat(owner.get("/api/usage").text("/speech_characters/used")).isEqualTo("4");
        assertThat(owner.post("/api/tts", Map.of("text", "Four", "model", eleven.model()))
                        .bytes())
                .isEqualTo(FakeProviders.MP3);

        TestAgent agent = TestAgent.of(owner, Map.of(), FakeReply.sound());
        Map<String, String> voice = Map.of(
                "provider",
                "openai",
                "voiceId",
                "nova",
                "modelId",
                agent.script().model());
        owner.patch(agent.path(), Map.of("manifest", Map.of("voice", Map.of("tts", voice))));
        owner.send("PUT", "/api/providers/openai", Map.of("api_key", "own", "base_url", FakeProviders.url()));
        assertThat(start("text", "Eighteen", "agent_id", agent.id()).text("/result/frames"))
                .isEqualTo("10");
        assertThat(agent.script().request(0).body().get("voice").asString()).isEqualTo("nova");

        assertThat(start("text", "Hello there. ".repeat(45), "provider", "espeak", "speed", 2, "duration", 0.2)
                        .text("/result/frames"))
                .isEqualTo("5");
    }

    @Test
    void aVoiceThatGivesOnlyMp3IsNotPlayedAsNoise() {
        FakeProviders.Script voice =
                FakeProviders.script(FakeReply.whole(200, "application/octet-stream", "ID3\4 and so on"));
        start("text", "Hi", "model", voice.model()).refused(502, "TTS_ERROR");
    }

    @Test
    void whatCannotBeSpokenIsRefusedBeforeAnythingIsSpent() {
        start("audio", SOUND, "text", "Hi").invalid("text");
        start("audio", SOUND, "voice", "nova").invalid("voice");
        start("audio", "https://example.com/a.wav").invalid("audio");
        start("audio", "").invalid("audio");
        start("audio", SOUND, "frames", 3).invalid("frames");
        start("text", "Hi", "format", "gif").invalid("format");
        start("text", "Hi", "speed", "fast").invalid("speed");
        start("text", " ").invalid("text");
        start("text", "a".repeat(1001)).invalid("text");
        assertThat(start("audio", Wav.write(Sound.silence(61, 16_000)))
                        .invalid("audio")
                        .body())
                .contains("60 seconds");
        start("audio", Wav.write(Sound.silence(30, 8000)), "size", 1024).invalid("fps");
        owner.post("/api/avatars/avtr_missing00000/renders", Map.of("text", "Hi"))
                .refused(404, "NOT_FOUND");
        owner.key("avatars:read").post(RENDERS, Map.of("text", "Hi")).expect(403);
        TestServer.get().limit(owner.workspaceId(), "monthly_render_seconds = 0");
        start("text", "Hi").refused(429, "QUOTA_EXCEEDED");
        assertThat(owner.get("/api/usage").text("/speech_characters/used")).isEqualTo("0");
    }

    @Test
    void aFileThatIsNoSoundFailsItsJobWithTheReason() {
        Answer job = start("audio", "not a sound".getBytes(StandardCharsets.UTF_8));
        assertThat(job.text("/error/code")).isEqualTo("INVALID_INPUT");
        assertThat(job.text("/error/message")).contains("audio cannot be read");
    }

    @Test
    void aSoundIsKeptForAsLongAsItsJobIsOpen() {
        String id = start("audio", SOUND).text("/id");
        String due = """
                select count(*) from due_blobs(now() + interval '10 years') due join blob using (id)
                where blob.workspace_id = '%s' and sha256 = '%s'""".formatted(owner.workspaceId(), Models.sha256(SOUND));
        var database = TestServer.get().owner();
        assertThat(database.sql(due).query(Long.class).single()).isOne();
        database.sql("update job set finished_at = null where id = ?").param(id).update();
        long whileOpen = database.sql(due).query(Long.class).single();
        database.sql("update job set finished_at = now() where id = ?")
                .param(id)
                .update();
        assertThat(whileOpen).isZero();
    }

    private Answer start(Object... members) {
        Map<Object, Object> body = new HashMap<>(Map.of("size", 32));
        for (int i = 0; i < members.length; i += 2) {
            body.put(members[i], members[i + 1]);
        }
        return owner.post(RENDERS + "?wait=60", body);
    }
}
