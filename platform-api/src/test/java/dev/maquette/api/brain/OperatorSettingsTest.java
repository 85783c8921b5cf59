package dev.maquette.api.brain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeProviders;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Role;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Seat;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.chat.Chat;
import dev.maquette.domain.chat.ChatInput;
import dev.maquette.domain.llm.BrainChoice;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.provider.Providers;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.speech.Speech;
import dev.maquette.domain.speech.SpeechInput;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;

/** Chat and speech on instances whose operator has set other providers than the test server's. */
class OperatorSettingsTest {
    private final Client owner = Client.register();
    private final Caller caller = new Caller(
            Caller.Kind.KEY,
            owner.get("/api/auth/me").text("/user/id"),
            null,
            new Seat(owner.workspaceId(), Role.OWNER, false, 100),
            Set.of(Scope.AGENTS_WRITE),
            "192.0.2.1");

    @Test
    void withNoProviderChatNamesTheSettingsAndStoresNothing() {
        Chat chat = instance(Chat.class, Map.of());
        String id = agent(Map.of()).id();
        ChatInput hello = new ChatInput(id, List.of(new ChatInput.Said("user", "Hello")), null, null, null, null, null);
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> chat.turn(caller, hello, null, new Cancellation(), null))
                .matches(refusal -> refusal.code() == ErrorCode.LLM_NOT_CONFIGURED)
                .withMessageContainingAll("MAQUETTE_ANTHROPIC_API_KEY", "MAQUETTE_OPENAI_BASE_URL", "/api/providers");
        assertThat(owner.get("/api/conversations?agent_id=" + id).text("/total"))
                .isEqualTo("0");
    }

    @Test
    void theOperatorPaysOnlyForTheListedModels() {
        BrainChoice choice = instance(
                BrainChoice.class,
                Map.of("MAQUETTE_ANTHROPIC_API_KEY", "key", "MAQUETTE_LLM_MODELS", "claude-haiku-4-5, claude-own"));
        Persona dear = agent(Map.of("model", "claude-opus-4-7"));
        assertThat(choice.forChat(agent(Map.of("model", "claude-haiku-4-5-20251001")), false)
                        .model())
                .isEqualTo("claude-haiku-4-5-20251001");
        assertThat(choice.forProxy(dear, "claude-own", true).model()).isEqualTo("claude-own");
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> choice.forChat(dear, false))
                .withMessageContaining("pays only for claude-haiku-4-5, claude-own");
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> choice.forProxy(dear, "claude-opus-4-7", false))
                .withMessage("model must be one of claude-haiku-4-5, claude-own.");

        owner.send("PUT", "/api/providers/anthropic", Map.of("api_key", "own")).expect(200);
        assertThat(choice.forChat(dear, false).model()).isEqualTo("claude-opus-4-7");
    }

    @Test
    void anAgentThatNamesNoModelGetsOneThatTheOperatorPaysFor() {
        Persona plain = agent(Map.of());
        BrainChoice others = instance(
                BrainChoice.class,
                Map.of("MAQUETTE_ANTHROPIC_API_KEY", "key", "MAQUETTE_LLM_MODELS", "gpt-5-mini, claude-haiku-4-5"));
        assertThat(others.forChat(plain, false).model()).isEqualTo("claude-haiku-4-5");
        BrainChoice usual = instance(
                BrainChoice.class,
                Map.of(
                        "MAQUETTE_ANTHROPIC_API_KEY",
                        "key",
                        "MAQUETTE_LLM_MODELS",
                        "claude-haiku-4-5, claude-sonnet-4-6"));
        assertThat(usual.forChat(plain, false).model()).isEqualTo("claude-sonnet-4-6");
    }

    @Test
    void aServerWithoutSpeechGivesWayToTheNextVoice() {
        FakeProviders.Script mute = FakeProviders.script(FakeReply.whole(404, "text/plain", "404 page not found"));
        Speech speech = instance(
                Speech.class,
                Map.of("MAQUETTE_OPENAI_API_KEY", "key", "MAQUETTE_OPENAI_BASE_URL", FakeProviders.url()));
        Speech.Spoken spoken = speech.speak(caller, new SpeechInput("Hi", null, null, null, mute.model(), null), null);
        assertThat(mute.requests()).hasSize(1);
        assertThat(spoken.provider()).isEqualTo("espeak");
        assertThat(spoken.file().contentType()).isEqualTo("audio/wav");
    }

    @Test
    void theInstancesOwnPagesPassAnAllowlistHoweverItsUrlIsSpelt() {
        String id = agent(Map.of()).id();
        owner.post("/api/agents/" + id + "/embed-policy", Map.of("origins", Map.of("mode", "allowlist")))
                .expect(200);
        Admission admission =
                instance(Admission.class, Map.of("MAQUETTE_PUBLIC_URL", "https://Avatars.example.com:443/3d/"));
        assertThat(admission.toAgent(caller, id, "https://avatars.example.com").id())
                .isEqualTo(id);
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> admission.toAgent(caller, id, "https://avatars.example.com:8443"))
                .matches(refusal -> refusal.code() == ErrorCode.EMBED_POLICY_DENIED);
    }

    private Persona agent(Map<String, String> brain) {
        String id = owner.post("/api/agents", Map.of("name", "Aria", "manifest", Map.of("brain", brain)))
                .expect(201)
                .text("/id");
        return TestServer.get().bean(Directory.class).own(owner.workspaceId(), id);
    }

    private static <T> T instance(Class<T> useCase, Map<String, String> settings) {
        try (var variant = TestServer.get()
                .variant(
                        settings,
                        OtherSite.class,
                        Admission.class,
                        Providers.class,
                        BrainChoice.class,
                        Chat.class,
                        Speech.class)) {
            return variant.getBean(useCase);
        }
    }

    static class OtherSite {
        @Bean
        @Primary
        Site otherSite(Settings settings) {
            return Site.from(settings);
        }
    }
}
