package dev.maquette.domain.llm;

import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.provider.Providers;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Finds the provider and the model that an agent thinks with. */
@Service
public class BrainChoice {
    private static final String DEFAULT_CLAUDE = "claude-sonnet-4-6";
    private static final List<String> PROXIED =
            List.of("claude-opus-4-6", "claude-opus-4-7", DEFAULT_CLAUDE, "claude-haiku-4-5");

    private final Providers providers;
    private final Optional<String> chatModel;
    /** The only models that the operator pays for, if they have named any. */
    private final List<String> paidFor;

    BrainChoice(Providers providers, Settings settings) {
        this.providers = providers;
        this.chatModel = settings.optional("CHAT_MODEL");
        this.paidFor = settings.list("LLM_MODELS");
    }

    public Brain forChat(Persona agent, boolean forVisitor) {
        return forChat(agent, null, forVisitor);
    }

    /** Takes a member's choice of model as if the manifest named it, so that the operator's list binds it too. */
    public Brain forChat(Persona agent, @Nullable String chosen, boolean forVisitor) {
        Optional<String> named =
                Optional.ofNullable(chosen).or(() -> agent.manifest().textAt("/brain/model"));
        Optional<String> wanted = agent.manifest().textAt("/brain/provider");
        if (wanted.equals(Optional.of("none"))) {
            throw notConfigured(
                    "This agent has no brain: its manifest's brain.provider is none. Remove that, or name a provider.");
        }
        Provider likely = named.or(() -> chatModel).map(BrainChoice::maker).orElse(Provider.ANTHROPIC);
        Comparator<Connection> byMaker = Comparator.comparing(it -> it.provider() != likely);
        Comparator<Connection> ownFirst = Comparator.comparing(Connection::operatorPays);
        Connection connection = Stream.of(Provider.ANTHROPIC, Provider.OPENAI)
                .filter(provider -> wanted.map(provider.toString()::equals).orElse(true))
                .flatMap(provider -> providers.connection(agent.workspaceId(), provider).stream())
                .min(named.isPresent() ? byMaker.thenComparing(ownFirst) : ownFirst.thenComparing(byMaker))
                .orElseThrow(() -> missing(wanted.orElse(null)));
        String model = named.or(() -> defaultModel(connection))
                .orElseThrow(() ->
                        notConfigured("No model is named for the OpenAI-compatible provider. Set brain.model in the"
                                + " agent's manifest, model in PUT /api/providers/openai, or MAQUETTE_CHAT_MODEL."));
        if (connection.operatorPays() && !paidFor.isEmpty() && !isAmong(model, paidFor)) {
            throw notConfigured("This instance pays only for " + String.join(", ", paidFor)
                    + ". Name one as brain.model in the agent's manifest, or bring your own key.");
        }
        return new Brain(agent, connection, model, forVisitor);
    }

    /** Gives Anthropic with the model that a caller of the proxy names. Only members may name any, and only on their own key. */
    public Brain forProxy(Persona agent, String model, boolean forVisitor) {
        Connection connection =
                providers.connection(agent.workspaceId(), Provider.ANTHROPIC).orElseThrow(() -> missing("anthropic"));
        List<String> allowed = connection.operatorPays() && !paidFor.isEmpty()
                ? paidFor
                : Stream.of(
                                PROXIED.stream(),
                                defaultModel(connection).stream(),
                                agent.manifest().textAt("/brain/model").stream())
                        .flatMap(names -> names)
                        .distinct()
                        .toList();
        if ((connection.operatorPays() || forVisitor) && !isAmong(model, allowed)) {
            throw Refusal.invalid("model", "must be one of " + String.join(", ", allowed));
        }
        return new Brain(agent, connection, model, forVisitor);
    }

    private Optional<String> defaultModel(Connection connection) {
        Provider provider = connection.provider();
        // A gateway serves other makers' models, so a model fits it unless its own maker is there to serve it.
        Predicate<String> fits = model -> maker(model) == provider
                || (connection.operatorPays()
                        && providers.ofInstance(maker(model)).isEmpty());
        Optional<String> usual = Optional.ofNullable(connection.model())
                .or(() -> chatModel.filter(fits))
                .or(() -> provider == Provider.ANTHROPIC ? Optional.of(DEFAULT_CLAUDE) : Optional.empty());
        if (!connection.operatorPays()
                || usual.filter(model -> isAmong(model, paidFor)).isPresent()) {
            return usual;
        }
        return paidFor.stream()
                .filter(fits)
                .min(Comparator.comparing(model -> maker(model) != provider))
                .or(() -> usual);
    }

    private static Provider maker(String model) {
        return model.startsWith("claude") ? Provider.ANTHROPIC : Provider.OPENAI;
    }

    /** A dated snapshot counts as its model. */
    private static boolean isAmong(String model, List<String> allowed) {
        return allowed.contains(model) || allowed.contains(model.replaceFirst("-\\d{8}$", ""));
    }

    private static Refusal missing(@Nullable String provider) {
        String anthropic = "MAQUETTE_ANTHROPIC_API_KEY";
        String openai =
                "MAQUETTE_OPENAI_API_KEY or MAQUETTE_OPENAI_BASE_URL (Ollama, llama.cpp) with MAQUETTE_CHAT_MODEL";
        if (provider == null) {
            return notConfigured("No language model is set up. The operator sets " + anthropic + ", or " + openai
                    + "; or an admin gives the workspace's own key to PUT /api/providers/anthropic or /openai.");
        }
        return notConfigured("This needs the provider " + provider + ", which is not set up. The operator sets "
                + (provider.equals("openai") ? openai : anthropic)
                + "; or an admin gives the workspace's own key to PUT /api/providers/" + provider + ".");
    }

    private static Refusal notConfigured(String message) {
        return new Refusal(ErrorCode.LLM_NOT_CONFIGURED, message);
    }
}
