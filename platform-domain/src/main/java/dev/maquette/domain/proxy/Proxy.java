package dev.maquette.domain.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.llm.Brain;
import dev.maquette.domain.llm.BrainChoice;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.llm.ServerEvents;
import dev.maquette.domain.llm.Tally;
import dev.maquette.domain.llm.TokenBudget;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.ProviderFailure;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.usage.UsageEvents;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Passes a request on to Anthropic as it is, under the agent's embed policy and within its budget. */
@Service
public class Proxy {
    /** The version of Anthropic's API that a caller who names none gets. */
    public static final String FIRST_VERSION = "2023-06-01";

    private static final long MOST_BYTES = 64 << 20;
    private static final Duration TIME_LIMIT = Duration.ofMinutes(10);

    /** A request's body, and its {@code anthropic-version}. */
    public record Asked(JsonNode body, @Nullable String version) {}

    private final Admission admission;
    private final BrainChoice choice;
    private final TokenBudget budget;
    private final Fetcher fetcher;
    private final UsageEvents events;

    Proxy(Admission admission, BrainChoice choice, TokenBudget budget, Fetcher fetcher, UsageEvents events) {
        this.admission = admission;
        this.choice = choice;
        this.budget = budget;
        this.fetcher = fetcher;
        this.events = events;
    }

    /**
     * Gives the provider's message, or nothing once it has passed a stream's events to {@code listener}. The stream's
     * last event waits until the call is counted, so that a client never sees its budget still held.
     *
     * @throws ProxyFailure when the provider fails
     */
    public Optional<JsonNode> forward(
            Caller caller,
            String agentId,
            @Nullable String origin,
            Asked asked,
            Cancellation cancellation,
            Consumer<ServerEvents.Event> listener) {
        Persona agent = admission.toAgent(caller, agentId, origin);
        admission.requireBrain(caller, agent);
        ProxyRequest request =
                ProxyRequest.checked(asked.body(), Objects.requireNonNullElse(asked.version(), FIRST_VERSION));
        Brain brain = choice.forProxy(agent, request.model(), caller.visit() != null);
        ServerEvents.Event last = counted(caller, brain, request, cancellation, listener);
        if (!request.streams()) {
            return Optional.of(Json.MAPPER.readTree(last.data()));
        }
        listener.accept(last);
        return Optional.empty();
    }

    private ServerEvents.Event counted(
            Caller caller,
            Brain brain,
            ProxyRequest request,
            Cancellation cancellation,
            Consumer<ServerEvents.Event> listener) {
        Tally tally = new Tally(Math.min(Prompt.tokens(request.json()), request.mostTokens()), request.mostTokens());
        UsageEvents.Call usage = events.start(
                brain.agent().workspaceId(), caller, "llm_proxy", brain.agent().id());
        return usage.around(() -> {
            try {
                return budget.spend(
                        brain,
                        request.mostTokens(),
                        request.mostTokens(),
                        tally,
                        usage,
                        () -> cancellation.guard(() -> call(brain.connection(), request, tally, listener)));
            } catch (ProviderFailure failure) {
                usage.outcome(ErrorCode.LLM_ERROR.name());
                throw new ProxyFailure(failure, brain.connection());
            }
        });
    }

    private ServerEvents.Event call(
            Connection connection, ProxyRequest request, Tally tally, Consumer<ServerEvents.Event> listener) {
        Fetcher.Request post =
                connection.post("/v1/messages", Map.of("anthropic-version", request.version()), request.json());
        try {
            return fetcher.send(post, MOST_BYTES, TIME_LIMIT, reply -> {
                if (reply.status() != 200) {
                    throw ProviderFailure.of(reply);
                }
                tally.accepted();
                if (request.streams()) {
                    return relay(new ServerEvents(reply.body()), tally, listener);
                }
                String message = new String(reply.body().readAllBytes(), UTF_8);
                tally.readAnthropic(Json.MAPPER.readTree(message));
                return new ServerEvents.Event("", message);
            });
        } catch (FetchException | JacksonException e) {
            throw ProviderFailure.broken(e.getMessage());
        }
    }

    private static ServerEvents.Event relay(ServerEvents stream, Tally tally, Consumer<ServerEvents.Event> listener)
            throws IOException {
        for (ServerEvents.Event event = stream.next(); event != null; event = stream.next()) {
            JsonNode json = Json.MAPPER.readTree(event.data());
            String type = json.path("type").asString("");
            if (type.equals("error") || event.name().equals("error")) {
                throw ProviderFailure.inStream(json.at("/error/type").asString(""), event.data());
            }
            if (type.equals("message_stop")) {
                return event;
            }
            tally.readAnthropic(json);
            listener.accept(event);
        }
        throw ProviderFailure.broken("the stream ended before the message did");
    }
}
