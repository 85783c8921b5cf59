package dev.maquette.api.brain;

import static dev.maquette.api.brain.Talking.words;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeProviders;
import dev.maquette.api.testing.Sounds;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.agent.VisitorTokens;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.provider.Providers;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.transcription.Transcription;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Who transcribes, and for how long, under the operator's settings. */
class TranscriptionSettingsTest {
    private final Client owner = Client.register();
    private final FakeProviders.Script ear = FakeProviders.script(words("Good morning."));
    private final Persona agent = TestServer.get()
            .bean(Directory.class)
            .own(
                    owner.workspaceId(),
                    owner.post("/api/agents", Map.of("name", "Aria", "visibility", "public"))
                            .text("/id"));

    @Test
    void aServerForTranscriptionComesBeforeBothOpenAiAccounts() {
        owner.send("PUT", "/api/providers/openai", Map.of("base_url", FakeProviders.url(), "api_key", "own"))
                .expect(200);
        Transcription transcription = instance(Map.of(
                "MAQUETTE_TRANSCRIPTION_BASE_URL",
                FakeProviders.url() + "/whisper/v1",
                "MAQUETTE_TRANSCRIPTION_API_KEY",
                "for-ears",
                "MAQUETTE_TRANSCRIPTION_MODEL",
                ear.model(),
                "MAQUETTE_OPENAI_BASE_URL",
                FakeProviders.url(),
                "MAQUETTE_OPENAI_API_KEY",
                "for-brains"));
        assertThat(hear(transcription, "192.0.2.1", 1)).isEqualTo("Good morning.");
        assertThat(ear.request(0).path()).isEqualTo("/whisper/v1/audio/transcriptions");
        assertThat(ear.request(0).headers().getFirst("Authorization")).isEqualTo("Bearer for-ears");
    }

    @Test
    void theOperatorsOpenAiServerListensOnlyWithAKeyOrAModel() {
        Transcription keyed =
                instance(Map.of("MAQUETTE_OPENAI_BASE_URL", FakeProviders.url(), "MAQUETTE_OPENAI_API_KEY", "key"));
        assertThat(keyed.choose(agent, false).model()).isEqualTo("whisper-1");
        Transcription local = instance(Map.of("MAQUETTE_OPENAI_BASE_URL", FakeProviders.url()));
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> local.choose(agent, false))
                .matches(refusal -> refusal.code() == ErrorCode.TRANSCRIPTION_NOT_CONFIGURED)
                .withMessageContaining("MAQUETTE_TRANSCRIPTION_BASE_URL");
    }

    @Test
    void aNewVisitorTokenBringsNoNewSeconds() {
        Transcription transcription = instance(Map.of(
                "MAQUETTE_OPENAI_BASE_URL", FakeProviders.url(),
                "MAQUETTE_TRANSCRIPTION_MODEL", ear.model(),
                "MAQUETTE_TRANSCRIPTION_SECONDS_PER_HOUR", "60"));
        hear(transcription, "192.0.2.1", 40);
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> hear(transcription, "192.0.2.1", 40))
                .matches(refusal -> refusal.code() == ErrorCode.RATE_LIMITED)
                .withMessageContaining("seconds of transcription");
        assertThat(ear.requests()).hasSize(1);
        assertThat(hear(transcription, "192.0.2.2", 40)).isEqualTo("Good morning.");
    }

    private String hear(Transcription transcription, String address, double seconds) {
        String token = Client.anonymous()
                .post("/api/agents/" + agent.id() + "/visitor-tokens", null)
                .expect(201)
                .text("/token");
        Caller visitor = TestServer.get().bean(VisitorTokens.class).recognise(token, address);
        return transcription.transcribe(visitor, agent, Sounds.vowel(seconds, 8000), null, new Cancellation());
    }

    private static Transcription instance(Map<String, String> settings) {
        try (var variant = TestServer.get().variant(settings, Providers.class, Transcription.class)) {
            return variant.getBean(Transcription.class);
        }
    }
}
