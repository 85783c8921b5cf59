package dev.maquette.domain.talk;

import dev.maquette.domain.agent.Manifest;
import dev.maquette.domain.chat.ChatInput;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.sound.Sound;
import jakarta.validation.Valid;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** How a client wants its conversation. What a later one leaves out stays as it was. */
public record Setup(
        @Nullable String conversationId,
        @Size(max = 99) @Nullable List<ChatInput.@NotNull @Valid Said> history,
        @Nullable String subject,
        @Nullable JsonNode variables,
        @Nullable JsonNode context,
        @Valid @Nullable Profile profile,
        @Valid @Nullable Input input,
        @Nullable Output output,
        @Size(max = 8) @Nullable Map<String, @NotNull @Valid Utility> utilities,
        @Nullable Boolean mirror) {

    /** Choices of model, voice and language in the place of the manifest's. */
    public record Profile(
            @Pattern(
                    regexp = "[A-Za-z]{2,3}([-_][A-Za-z0-9]{1,8}){0,3}",
                    message = "must be a language tag, such as en or pt-BR")
            @Nullable
            String language,

            @Pattern(regexp = Manifest.NAME_FORM, message = "must be a model's name") @Nullable
            String model,

            @Pattern(regexp = "elevenlabs|openai|espeak", message = "must be elevenlabs, openai or espeak") @Nullable
            String voiceProvider,

            @Pattern(regexp = Manifest.VOICE_FORM, message = Manifest.VOICE_PROBLEM) @Nullable
            String voice,

            @Pattern(regexp = Manifest.NAME_FORM, message = "must be a model's name") @Nullable
            String voiceModel,

            @DecimalMin("0.25") @DecimalMax("4") @Nullable Double speed) {

        static Profile ofLanguage(@Nullable String language) {
            return new Profile(language, null, null, null, null, null);
        }
    }

    /** How the user is heard. */
    public record Input(
            @Min(Sound.LOWEST_RATE) @Max(Sound.HIGHEST_RATE) @Nullable
            Integer sampleRate,

            @Pattern(regexp = "server|manual", message = "must be server or manual") @Nullable
            String detection,

            @Min(200) @Max(5000) @Nullable Integer silenceMs,
            @Nullable Boolean bargeIn,
            @Nullable Boolean respond) {}

    /**
     * How the agent answers.
     *
     * @param ownVoice whether the client says the text aloud itself
     */
    public record Output(@Nullable Boolean audio, @Nullable Boolean ownVoice) {
        private Output over(@Nullable Output earlier) {
            return earlier == null ? this : new Output(or(audio, earlier.audio), or(ownVoice, earlier.ownVoice));
        }
    }

    static Setup usual(boolean audio) {
        return new Setup(null, null, null, null, null, null, null, new Output(audio, null), null, null);
    }

    /** Refuses what is malformed, or not this party's to choose. */
    void check(Party party) {
        Inputs.check(this);
        if (conversationId != null && history != null && !history.isEmpty()) {
            throw Refusal.invalid("history", "starts a new conversation, so leave conversation_id out");
        }
        allUtilities().forEach((name, utility) -> utility.check(name));
        if (party.isVisitor() && !choices().equals(Profile.ofLanguage(choices().language()))) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "A visitor has the agent's own model and voice, and may choose only profile.language.");
        }
        if (party.isVisitor() && mirrors()) {
            throw new Refusal(ErrorCode.FORBIDDEN, "A visitor's conversation is never shown to the agent's viewers.");
        }
    }

    /** Tells whether the next turn belongs to another conversation than the last. */
    boolean movesOn(Setup earlier) {
        return conversationId != null || history != null || (subject != null && !subject.equals(earlier.subject));
    }

    Setup over(Setup earlier) {
        Input before = earlier.hearing();
        Input now = hearing();
        return new Setup(
                null,
                null,
                or(subject, earlier.subject),
                or(variables == null || variables.isNull() ? null : variables, earlier.variables),
                or(context == null || context.isNull() ? null : context, earlier.context),
                or(profile, earlier.profile),
                new Input(
                        or(now.sampleRate, before.sampleRate),
                        or(now.detection, before.detection),
                        or(now.silenceMs, before.silenceMs),
                        or(now.bargeIn, before.bargeIn),
                        or(now.respond, before.respond)),
                output == null ? earlier.output : output.over(earlier.output),
                or(utilities, earlier.utilities),
                or(mirror, earlier.mirror));
    }

    ChatInput asking(
            String agentId,
            @Nullable String inConversation,
            @Nullable List<ChatInput.Said> said,
            @Nullable List<ChatInput.Outcome> results) {
        return new ChatInput(agentId, said, inConversation, subject, context, variables, results);
    }

    Profile choices() {
        return Objects.requireNonNullElse(profile, Profile.ofLanguage(null));
    }

    Map<String, Utility> allUtilities() {
        return Objects.requireNonNullElse(utilities, Map.of());
    }

    Ears.Terms ears() {
        Input given = hearing();
        return new Ears.Terms(
                Objects.requireNonNullElse(given.sampleRate, 16_000),
                !"manual".equals(given.detection),
                Duration.ofMillis(Objects.requireNonNullElse(given.silenceMs, 600)));
    }

    boolean allowsBargeIn() {
        return !Boolean.FALSE.equals(hearing().bargeIn);
    }

    boolean responds() {
        return !Boolean.FALSE.equals(hearing().respond);
    }

    boolean speaks() {
        return output != null && Boolean.TRUE.equals(output.audio);
    }

    boolean isHeard() {
        return speaks() || (output != null && Boolean.TRUE.equals(output.ownVoice));
    }

    boolean mirrors() {
        return Boolean.TRUE.equals(mirror);
    }

    private Input hearing() {
        return Objects.requireNonNullElse(input, new Input(null, null, null, null, null));
    }

    private static <T> @Nullable T or(@Nullable T given, @Nullable T earlier) {
        return given == null ? earlier : given;
    }
}
