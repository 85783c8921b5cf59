package dev.maquette.api.brain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeProviders;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestServer;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SpeechTest {
    private final Client owner = Client.register();

    @Test
    void elevenLabsIsAskedOnceAndThenTheCacheAnswers() {
        FakeProviders.Script voice = FakeProviders.script(FakeReply.sound());
        Map<String, String> request = Map.of("voiceId", "rachel", "text", "Héllo 👋", "modelId", voice.model());
        Answer first = owner.post("/api/tts/eleven", request).expect(200);
        Answer second = owner.post("/api/tts/eleven", request).expect(200);
        assertThat(second.bytes()).isEqualTo(first.bytes()).isEqualTo(FakeProviders.MP3);
        assertThat(second.header("Content-Type")).isEqualTo("audio/mpeg");
        assertThat(List.of(first.header("X-Speech-Cache"), second.header("X-Speech-Cache")))
                .containsExactly("miss", "hit");
        assertThat(voice.requests()).hasSize(1);
        assertThat(voice.request(0).path()).isEqualTo("/v1/text-to-speech/21m00Tcm4TlvDq8ikWAM");
        assertThat(voice.request(0).headers().getFirst("xi-api-key")).isEqualTo(FakeProviders.OPERATOR_KEY);
        assertThat(voice.request(0)
                        .body()
                        .at("/voice_settings/similarity_boost")
                        .asDouble())
                .isEqualTo(0.75);
        assertThat(owner.get("/api/usage").text("/speech_characters/used")).isEqualTo("7");
        assertThat(owner.get("/api/usage/events?kind=tts").json().findValuesAsString("status"))
                .containsExactly("cached", "ok");

        assertThat(Client.register().post("/api/tts/eleven", request).header("X-Speech-Cache"))
                .as("another workspace")
                .isEqualTo("miss");
        TestServer.get()
                .owner()
                .sql("update speech set expires_at = expires_at - interval '31 days' where workspace_id = ?")
                .param(owner.workspaceId())
                .update();
        assertThat(owner.post("/api/tts/eleven", request).header("X-Speech-Cache"))
                .isEqualTo("miss");
    }

    @Test
    void aUsersHourAndThePlansMonthAreLimited() {
        owner.post("/api/tts", Map.of("text", "a".repeat(501))).invalid("text");
        owner.post("/api/tts", Map.of("text", "a".repeat(500))).expect(200);
        owner.key("agents:write")
                .post("/api/tts", Map.of("text", "b".repeat(500)))
                .expect(200);
        assertThat(owner.post("/api/tts", Map.of("text", "c".repeat(100)))
                        .refused(429, "TTS_LIMIT_EXCEEDED")
                        .header("Retry-After"))
                .isNotNull();
        owner.post("/api/tts", Map.of("text", "a".repeat(500))).expect(200);

        TestServer.get().limit(owner.workspaceId(), "monthly_speech_characters = 1010");
        Client colleague = owner.member("editor");
        colleague.post("/api/tts", Map.of("text", "d".repeat(11))).refused(429, "QUOTA_EXCEEDED");
        colleague.post("/api/tts", Map.of("text", "d".repeat(10))).expect(200);
    }

    @Test
    void aFailureCostsNothingAndIsNotKept() {
        FakeProviders.Script voice = FakeProviders.script(
                FakeReply.whole(
                        401,
                        "application/json",
                        "{\"detail\": {\"status\": \"invalid_api_key\", \"message\": \"org-secret\"}}"),
                FakeReply.whole(200, "text/html", "<p>Sign in</p>"),
                FakeReply.sound());
        Map<String, String> request = Map.of("text", "a".repeat(500), "model", voice.model());
        assertThat(owner.post("/api/tts", request).refused(502, "TTS_ERROR").body())
                .doesNotContain("org-secret");
        owner.post("/api/tts", request).refused(502, "TTS_ERROR");
        assertThat(owner.post("/api/tts", request).expect(200).bytes()).isEqualTo(FakeProviders.MP3);
        assertThat(owner.get("/api/usage").text("/speech_characters/used")).isEqualTo("500");
    }

    @Test
    void aVisitorGetsTheAgentsVoiceOnTheWorkspacesKey() {
        TestAgent agent = TestAgent.of(owner, Map.of(), FakeReply.sound());
        owner.patch(
                agent.path(),
                Map.of(
                        "manifest",
                        Map.of(
                                "voice",
                                Map.of(
                                        "tts",
                                        Map.of(
                                                "provider",
                                                "openai",
                                                "voiceId",
                                                "nova",
                                                "modelId",
                                                agent.script().model())))));
        agent.visitor().post("/api/tts", Map.of("text", "Hi")).refused(409, "TTS_NOT_CONFIGURED");
        owner.send("PUT", "/api/providers/openai", Map.of("api_key", "own", "base_url", FakeProviders.url() + "/v1/"))
                .expect(200);
        agent.visitor()
                .post("/api/tts", Map.of("text", "Hi", "provider", "elevenlabs", "voice", "dear", "model", "dear"))
                .expect(200);
        assertThat(agent.script().request(0).path()).isEqualTo("/v1/audio/speech");
        assertThat(agent.script().request(0).body().toString()).contains("\"input\":\"Hi\"", "\"voice\":\"nova\"");
        assertThat(owner.get("/api/usage").text("/speech_characters/used")).isEqualTo("0");
        agent.policy("{\"brain\": {\"mode\": \"none\"}}");
        agent.visitor().post("/api/tts", Map.of("text", "Hi")).refused(403, "EMBED_POLICY_DENIED");
    }

    @Test
    void aServerWithoutSpeechCountsAsNotSetUp() {
        FakeProviders.Script mute = FakeProviders.script(FakeReply.whole(404, "text/plain", "404 page not found"));
        owner.send("PUT", "/api/providers/openai", Map.of("api_key", "own", "base_url", FakeProviders.url()))
                .expect(200);
        owner.post("/api/tts", Map.of("text", "Hi", "provider", "openai", "model", mute.model()))
                .refused(409, "TTS_NOT_CONFIGURED");
    }

    @Test
    void theOfflineVoiceSpeaksAnyTextAsText() throws Exception {
        double brief = seconds(Map.of("provider", "espeak", "text", "Hello"));
        assertThat(brief).isBetween(0.3, 1.5);
        assertThat(seconds(Map.of("provider", "espeak", "text", "--help $(true) [[ and then a good many more words")))
                .isGreaterThan(brief + 1);
        assertThat(seconds(Map.of("provider", "espeak", "text", "Hello", "speed", 0.5)))
                .isGreaterThan(brief * 1.4);
        owner.post("/api/tts", Map.of("provider", "espeak", "text", "Hi", "voice", "nobody"))
                .invalid("voice");
        owner.post("/api/tts", Map.of("provider", "espeak", "text", "Hi", "voice", "../../etc/passwd"))
                .invalid("voice");
    }

    @Test
    void theOfflineVoicesSoundIsKeptForItsWorkspace() {
        Map<String, String> request = Map.of("provider", "espeak", "text", "Once more");
        Answer first = owner.post("/api/tts", request).expect(200);
        Answer second = owner.post("/api/tts", request).expect(200);
        Answer foreign = Client.register().post("/api/tts", request).expect(200);
        assertThat(List.of(first, second, foreign))
                .extracting(answer -> answer.header("X-Speech-Cache"))
                .containsExactly("miss", "hit", "miss");
        assertThat(second.bytes()).isEqualTo(first.bytes());
    }

    @Test
    void onTheWorkspacesKeyOnlyVisitorsAreHeldToThePlansMonth() {
        TestAgent agent = TestAgent.of(owner, Map.of());
        owner.send("PUT", "/api/providers/elevenlabs", Map.of("api_key", "own")).expect(200);
        TestServer.get().limit(owner.workspaceId(), "monthly_speech_characters = 10");
        agent.visitor().post("/api/tts", Map.of("text", "a".repeat(8))).expect(200);
        agent.visitor().post("/api/tts", Map.of("text", "b".repeat(3))).refused(429, "QUOTA_EXCEEDED");
        owner.post("/api/tts", Map.of("text", "c".repeat(50))).expect(200);
        agent.visitor().post("/api/tts", Map.of("text", "b".repeat(2))).expect(200);
        assertThat(owner.get("/api/usage").text("/speech_characters/used")).isEqualTo("0");
    }

    private double seconds(Map<String, Object> request) throws Exception {
        Answer answer = owner.post("/api/tts", request).expect(200);
        assertThat(answer.header("Content-Type")).isEqualTo("audio/wav");
        try (var sound =
                javax.sound.sampled.AudioSystem.getAudioInputStream(new ByteArrayInputStream(answer.bytes()))) {
            return sound.getFrameLength() / sound.getFormat().getFrameRate();
        }
    }
}
