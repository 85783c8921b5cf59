package dev.maquette.domain.speech;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Visit;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.agent.EmbedPolicy;
import dev.maquette.domain.agent.Manifest;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.provider.ProviderFailure;
import dev.maquette.domain.provider.Providers;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.usage.UsageEvents;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Speaks a text, or finds it spoken. */
@Service
public class Speech {
    static final int MOST_CHARACTERS = 500;

    /** A sound file, and where it came from. */
    public record Spoken(Download file, String provider, boolean cached) {}

    private record Speaker(Voice voice, @Nullable Connection connection) {}

    /** In the order in which they are tried. */
    private final List<Voice> voices;

    private final Admission admission;
    private final Providers providers;
    private final SpeechAllowance allowance;
    private final SpeechCache cache;
    private final UsageEvents events;
    private final Metrics metrics;

    Speech(
            List<Voice> voices,
            Admission admission,
            Providers providers,
            SpeechAllowance allowance,
            SpeechCache cache,
            UsageEvents events,
            Metrics metrics) {
        this.voices = voices;
        this.admission = admission;
        this.providers = providers;
        this.allowance = allowance;
        this.cache = cache;
        this.events = events;
        this.metrics = metrics;
    }

    /** Gives a file to play: an MP3 where the voice makes one. */
    public Spoken speak(Caller caller, SpeechInput input, @Nullable String origin) {
        return speak(caller, input, origin, false);
    }

    /** Gives the samples, from any voice, under the same rights, allowances and cache. */
    public Sound sound(Caller caller, SpeechInput input, @Nullable String origin) {
        try (InputStream file =
                speak(caller, input, origin, true).file().content().open()) {
            return Wav.read(file.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Spoken speak(Caller caller, SpeechInput input, @Nullable String origin, boolean wav) {
        Visit visit = caller.visit();
        String workspaceId = caller.requireUnlessVisitor(Scope.AGENTS_WRITE);
        Inputs.check(input);
        int characters = input.text().codePointCount(0, input.text().length());
        if (characters > MOST_CHARACTERS) {
            throw Refusal.invalid(
                    "text", "must have at most " + MOST_CHARACTERS + " characters. Send it a sentence at a time");
        }
        String agentId = input.agentId() == null && visit != null ? visit.agentId() : input.agentId();
        SpeechInput wanted =
                agentId == null ? input : inVoiceOf(admission.toAgent(caller, agentId, origin), input, visit != null);
        Refusal none = notSetUp(wanted.provider());
        for (Iterator<Speaker> next = speakers(workspaceId, wanted.provider()).iterator(); next.hasNext(); ) {
            try {
                return speak(caller, workspaceId, next.next(), wanted, characters, wav);
            } catch (Refusal refusal) {
                if (refusal.code() != ErrorCode.TTS_NOT_CONFIGURED) {
                    throw refusal;
                }
                none = refusal;
            }
        }
        throw none;
    }

    private Spoken speak(
            Caller caller, String workspaceId, Speaker speaker, SpeechInput wanted, int characters, boolean wav) {
        Voice.Utterance utterance = new Voice.Utterance(
                wanted.text(), wanted.voice(), wanted.model(), Objects.requireNonNullElse(wanted.speed(), 1.0), wav);
        String name = speaker.voice().name();
        Connection connection = speaker.connection();
        String key = Tokens.hash(
                name + "\n" + (connection == null ? "" : connection.baseUrl()) + "\n" + Json.write(utterance));
        UsageEvents.Call usage = events.start(workspaceId, caller, "tts", wanted.agentId());
        usage.name(name);
        return usage.around(() -> {
            Optional<Download> known =
                    connection == null ? cache.findOffline(workspaceId, key) : cache.find(workspaceId, key);
            metrics.cache(Metrics.Cache.SPEECH, known.isPresent());
            if (known.isPresent()) {
                usage.outcome("cached");
                return new Spoken(known.get(), name, true);
            }
            Voice.Audio audio =
                    allowance.spend(caller, workspaceId, connection, characters, () -> say(speaker, utterance));
            usage.characters(characters);
            return new Spoken(
                    connection == null
                            ? cache.keepOffline(workspaceId, key, audio)
                            : wav ? cache.keepSoon(workspaceId, key, audio) : cache.keep(workspaceId, key, audio),
                    name,
                    false);
        });
    }

    /** Fills a request in from the agent's manifest. A visitor has the agent's voice, and cannot choose a dearer one. */
    private static SpeechInput inVoiceOf(Persona agent, SpeechInput input, boolean visitor) {
        Manifest manifest = agent.manifest();
        String own = manifest.textAt("/voice/tts/provider").orElse("");
        if (visitor && (own.equals("none") || agent.embedPolicy().brain().mode() == EmbedPolicy.BrainMode.NONE)) {
            throw new Refusal(
                    ErrorCode.EMBED_POLICY_DENIED, "This agent does not speak to visitors. Its owner can change that.");
        }
        SpeechInput asked = visitor ? new SpeechInput(input.text(), null, null, null, null, null) : input;
        // A browser's voices mean nothing here, and nor do one provider's to another.
        boolean fits = !own.equals("browser")
                && !own.equals("none")
                && (asked.provider() == null || asked.provider().equals(own));
        BiFunction<@Nullable String, String, @Nullable String> orOwn = (given, member) -> given != null || !fits
                ? given
                : manifest.textAt("/voice/tts/" + member).orElse(null);
        return new SpeechInput(
                asked.text(),
                agent.id(),
                orOwn.apply(asked.provider(), "provider"),
                orOwn.apply(asked.voice(), "voiceId"),
                orOwn.apply(asked.model(), "modelId"),
                Optional.ofNullable(asked.speed())
                        .or(() -> manifest.numberAt("/voice/tts/rate"))
                        .orElse(null));
    }

    private Stream<Speaker> speakers(String workspaceId, @Nullable String name) {
        return voices.stream()
                .filter(voice -> (name == null || name.equals(voice.name())) && voice.isInstalled())
                .flatMap(voice -> voice.provider()
                        .map(provider -> providers.connection(workspaceId, provider).stream()
                                // A server that needs no key is likely one for language models alone.
                                .filter(connection -> name != null || connection.key() != null)
                                .map(connection -> new Speaker(voice, connection)))
                        .orElseGet(() -> Stream.of(new Speaker(voice, null))));
    }

    private static Refusal notSetUp(@Nullable String name) {
        return new Refusal(
                ErrorCode.TTS_NOT_CONFIGURED,
                (name == null ? "No voice is set up." : "The voice provider " + name + " is not set up.")
                        + " The operator sets MAQUETTE_ELEVENLABS_API_KEY or MAQUETTE_OPENAI_API_KEY, or installs"
                        + " espeak-ng; or an admin gives the workspace's own key to PUT /api/providers/{provider}.");
    }

    private static Voice.Audio say(Speaker speaker, Voice.Utterance utterance) {
        Connection connection = speaker.connection();
        try {
            return speaker.voice().speak(connection, utterance);
        } catch (ProviderFailure failure) {
            // Many servers with OpenAI's API have only its language models.
            boolean mute = failure.status() == 404 && speaker.voice().provider().equals(Optional.of(Provider.OPENAI));
            throw failure.explain(
                    mute ? ErrorCode.TTS_NOT_CONFIGURED : ErrorCode.TTS_ERROR, Objects.requireNonNull(connection));
        }
    }
}
