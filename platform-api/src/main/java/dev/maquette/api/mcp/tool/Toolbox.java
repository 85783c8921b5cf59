package dev.maquette.api.mcp.tool;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.maquette.api.error.ErrorBody;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.job.Dispatcher;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.usage.UsageEvents;
import dev.maquette.protocol.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.stereotype.Component;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Every tool, as either generation of the protocol lists and calls it. Maps are in the protocol's own shape. */
@Component
public class Toolbox {
    private static final TypeReference<Map<String, Object>> MAP = new TypeReference<>() {};

    private final Map<String, Entry<?>> entries = new TreeMap<>();
    private final JsonMapper json;
    private final Dispatcher dispatcher;
    private final UsageEvents usage;

    Toolbox(List<Tool<?, ?>> tools, JsonMapper json, Dispatcher dispatcher, UsageEvents usage) {
        this.json = json.rebuild()
                .changeDefaultPropertyInclusion(usual -> usual.withValueInclusion(JsonInclude.Include.NON_NULL))
                .build();
        this.dispatcher = dispatcher;
        this.usage = usage;
        for (Tool<?, ?> tool : tools) {
            Entry<?> entry = entry(tool);
            if (entries.put(entry.offered().name(), entry) != null) {
                throw new IllegalStateException(
                        "Two tools are named " + entry.offered().name());
            }
        }
    }

    private record Entry<I extends Record>(Tool<I, ?> tool, Offered offered, Arguments<I> arguments, Class<?> output) {}

    @SuppressWarnings("unchecked") // The class is read from the tool's own type argument.
    private <I extends Record> Entry<I> entry(Tool<I, ?> tool) {
        Offered offered = Objects.requireNonNull(tool.getClass().getAnnotation(Offered.class));
        ResolvableType type = ResolvableType.forClass(tool.getClass()).as(Tool.class);
        Class<I> input = (Class<I>) type.getGeneric(0).toClass();
        return new Entry<>(
                tool,
                offered,
                new Arguments<>(input, tool.parameters(), offered.waits(), json),
                type.getGeneric(1).toClass());
    }

    /** Describes the tools in the order of their names. All callers get all of them, so that one can ask for a scope. */
    public List<Map<String, Object>> definitions() {
        return entries.values().stream().map(this::definition).toList();
    }

    /** Says why a name cannot be called, if it cannot. */
    public Optional<String> unknown(String name) {
        return entries.containsKey(name)
                ? Optional.empty()
                : Optional.of("There is no tool " + Spelling.quote(name) + "." + Spelling.hint(name, entries.keySet()));
    }

    /** Gives the scopes that a call needs. */
    public List<Scope> scopes(Caller caller, String name, JsonNode arguments) {
        Entry<?> entry = entries.get(name);
        return entry == null
                        || entry.tool()
                                .passesWithoutScopes(caller, entry.arguments().meant(arguments))
                ? List.of()
                : List.of(entry.offered().scopes());
    }

    /** Calls a tool that exists. Whatever goes wrong is a tool error, which the model can read. */
    public Map<String, Object> call(
            Exchange exchange, String name, @Nullable Map<String, Object> arguments, Progress progress) {
        Entry<?> entry = Objects.requireNonNull(entries.get(name));
        JsonNode given = json.valueToTree(arguments == null ? Map.of() : arguments);
        UsageEvents.Call event = event(exchange.caller(), name, given);
        return event.around(() -> {
            try {
                Map<String, Object> result = run(entry, exchange, given, progress);
                if (progress.isCancelled()) {
                    event.outcome("cancelled");
                }
                return result;
            } catch (RuntimeException e) {
                Refusal refusal = exchange.explain(e);
                event.outcome(refusal.code().name());
                return error(entry.tool(), refusal);
            }
        });
    }

    /** Records a call that was answered with a challenge for a scope. */
    public void recordChallenged(Caller caller, String name, JsonNode arguments) {
        if (entries.containsKey(name)) {
            UsageEvents.Call event = event(caller, name, arguments);
            event.outcome(ErrorCode.FORBIDDEN.name());
            event.around(() -> true);
        }
    }

    private UsageEvents.Call event(Caller caller, String name, JsonNode arguments) {
        String agentId = Stream.of("agent_id", "id")
                .map(argument -> arguments.path(argument).asString(""))
                .filter(id -> id.matches("agnt_[\\w-]{12}"))
                .findFirst()
                .orElse(null);
        UsageEvents.Call event = usage.start(caller.requireSeat().workspaceId(), caller, "mcp", agentId);
        event.name(name);
        return event;
    }

    /** Writes a value as results are written: in snake_case and without nulls. */
    public String text(Object value) {
        return json.writeValueAsString(value);
    }

    private <I extends Record> Map<String, Object> run(
            Entry<I> entry, Exchange exchange, JsonNode arguments, Progress progress) {
        Arguments.Read<I> read = entry.arguments().read(arguments, exchange);
        Call call = new Call(exchange, read.parameters(), read.patience(), progress, dispatcher);
        String result = text(entry.tool().call(call, read.input()));
        // Older clients know no structured results, so the same JSON is the first content too.
        List<Map<String, Object>> content = new ArrayList<>(List.of(Map.of("type", "text", "text", result)));
        content.addAll(call.extras());
        return Map.of("content", content, "structuredContent", json.readValue(result, MAP), "isError", false);
    }

    /** Has no structured part: clients would hold it to the output schema. */
    private static Map<String, Object> error(Tool<?, ?> tool, Refusal refusal) {
        String retry = ErrorBody.waitSeconds(refusal)
                .filter(seconds -> seconds < 3600)
                .map(seconds -> "Try again in " + seconds + " s.")
                .orElse("");
        String text = Stream.of(refusal.code() + ":", refusal.getMessage(), tool.advice(refusal), retry)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
        return Map.of("content", List.of(Map.of("type", "text", "text", text)), "isError", true);
    }

    private Map<String, Object> definition(Entry<?> entry) {
        Offered offered = entry.offered();
        Offered.Effect effect = offered.effect();
        ObjectNode tool = json.createObjectNode()
                .put("name", offered.name())
                .put("title", offered.title())
                .put("description", offered.description().strip().replace('\n', ' '));
        tool.set("inputSchema", entry.arguments().schema()).set("outputSchema", Schemas.of(entry.output()));
        tool.putObject("annotations")
                .put("title", offered.title())
                .put("readOnlyHint", effect == Offered.Effect.READS)
                .put("destructiveHint", effect == Offered.Effect.OVERWRITES || effect == Offered.Effect.DELETES)
                .put("idempotentHint", effect == Offered.Effect.READS || effect == Offered.Effect.DELETES)
                .put("openWorldHint", offered.openWorld());
        return json.readValue(tool.toString(), MAP);
    }
}
