package dev.maquette.domain.transcription;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.llm.Brain;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.llm.Tally;
import dev.maquette.domain.llm.TokenBudget;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.provider.ProviderFailure;
import dev.maquette.domain.provider.Providers;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.usage.UsageEvents;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Transcribes an utterance for a caller who has been admitted, within their hour's seconds and the agent's tokens. */
@Service
public class Transcription {

    private static final String USUAL_MODEL = "whisper-1";
    private static final int TOKENS_A_SECOND = 10;

    /** What speech models work at. More would only take longer to send. */
    private static final int RATE = 16_000;

    /** How many visitors' worth all of an agent's visitors get together. */
    private static final int CROWD_FACTOR = 50;

    private final Transcriber transcriber;
    private final Providers providers;
    private final TokenBudget tokens;
    private final RateLimits limits;
    private final UsageEvents events;
    private final Optional<Connection> dedicated;
    private final Optional<String> operatorsModel;
    private final long perHour;

    Transcription(
            Transcriber transcriber,
            Providers providers,
            TokenBudget tokens,
            RateLimits limits,
            UsageEvents events,
            Settings settings) {
        this.transcriber = transcriber;
        this.providers = providers;
        this.tokens = tokens;
        this.limits = limits;
        this.events = events;
        this.dedicated = Optional.of(Connection.ofOperator(settings, Provider.OPENAI, "TRANSCRIPTION"))
                .filter(Connection::isSetUp);
        this.operatorsModel = settings.optional("TRANSCRIPTION_MODEL");
        this.perHour = settings.integer("TRANSCRIPTION_SECONDS_PER_HOUR", 1800, 60, 100_000_000);
    }

    /** Finds who would transcribe for an agent, or refuses. */
    public Brain choose(Persona agent, boolean forVisitor) {
        if (agent.manifest().textAt("/voice/stt/provider").equals(Optional.of("none"))) {
            throw new Refusal(
                    ErrorCode.TRANSCRIPTION_NOT_CONFIGURED,
                    "This agent does not listen: its manifest's voice.stt.provider is none. Send text.");
        }
        Optional<String> named = agent.manifest().textAt("/voice/stt/modelId");
        Optional<Connection> openAi = providers.connection(agent.workspaceId(), Provider.OPENAI);
        Optional<Connection> own = openAi.filter(connection -> !connection.operatorPays());
        // A server that needs no key is likely one for language models alone, unless a model is named for it.
        return own.filter(connection -> named.isPresent() || (connection.key() != null && dedicated.isEmpty()))
                .map(connection -> new Brain(agent, connection, named.orElse(USUAL_MODEL), forVisitor))
                .or(() -> dedicated
                        .or(() -> providers
                                .ofInstance(Provider.OPENAI)
                                .filter(connection -> connection.key() != null || operatorsModel.isPresent()))
                        .map(connection ->
                                new Brain(agent, connection, operatorsModel.orElse(USUAL_MODEL), forVisitor)))
                .orElseThrow(
                        () -> new Refusal(
                                ErrorCode.TRANSCRIPTION_NOT_CONFIGURED,
                                "Nothing is set up to transcribe speech, so send text. The operator sets MAQUETTE_OPENAI_API_KEY or"
                                        + " MAQUETTE_TRANSCRIPTION_BASE_URL; or an admin gives the workspace's own key to PUT /api/providers/openai."));
    }

    /** Gives the words, which are empty if there were none. The sound is not kept. */
    public String transcribe(
            Caller caller, Persona agent, Sound sound, @Nullable String language, Cancellation cancellation) {
        Brain ear = choose(agent, caller.visit() != null);
        long seconds = (long) Math.ceil(sound.seconds());
        if (ear.forVisitor()) {
            // By address, as a new visitor token costs nothing.
            Duration hour = Duration.ofHours(1);
            limits.spend(
                    new Budget("seconds of transcription", perHour, hour),
                    agent.id() + " " + caller.address(),
                    seconds);
            limits.spend(
                    new Budget("seconds of transcription for this agent's visitors", CROWD_FACTOR * perHour, hour),
                    agent.id(),
                    seconds);
        }
        String code = Optional.ofNullable(language)
                .or(() -> agent.manifest().textAt("/voice/stt/language"))
                .map(tag -> tag.replaceFirst("[-_].*", "").toLowerCase(Locale.ROOT))
                .filter(primary -> primary.matches("[a-z]{2,3}"))
                .orElse(null);
        byte[] wav = Wav.write(sound.resampled(Math.min(RATE, sound.rate())));
        long cost = TOKENS_A_SECOND * seconds;
        Tally tally = new Tally(cost, 0);
        UsageEvents.Call usage = events.start(agent.workspaceId(), caller, "transcription", agent.id());
        return usage.around(() -> tokens.spend(ear, cost, 1, tally, usage, () -> {
            String words = ask(ear, code, wav, cancellation);
            tally.accepted();
            return words;
        }));
    }

    private String ask(Brain ear, @Nullable String language, byte[] wav, Cancellation cancellation) {
        try {
            String words =
                    cancellation.guard(() -> transcriber.transcribe(ear.connection(), ear.model(), language, wav));
            return new String(words.replace('\0', ' ').getBytes(UTF_8), UTF_8).strip();
        } catch (ProviderFailure failure) {
            // Many servers with OpenAI's API have only its language models.
            throw failure.explain(
                    failure.status() == 404 ? ErrorCode.TRANSCRIPTION_NOT_CONFIGURED : ErrorCode.TRANSCRIPTION_ERROR,
                    ear.connection());
        }
    }
}
