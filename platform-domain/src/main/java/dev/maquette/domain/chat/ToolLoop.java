package dev.maquette.domain.chat;

import dev.maquette.domain.action.ActionInput;
import dev.maquette.domain.action.ActionLog;
import dev.maquette.domain.conversation.Transcripts;
import dev.maquette.domain.llm.LanguageModel;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.subject.Audience;
import dev.maquette.domain.usage.UsageEvents;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One turn: asks the model, does what it may, tells it the results, and asks again. */
final class ToolLoop {
    private static final int MOST_ROUNDS = 8;
    private static final int LONGEST_LOGGED = 8000;

    /** Asks the model once. */
    interface Asking {
        LanguageModel.Completion ask(boolean mayUseTools, Consumer<String> words);
    }

    private final Scene scene;
    private final Toolbox toolbox;
    private final History history;
    private final Transcripts.Turn turn;
    private final ActionLog log;
    private final UsageEvents.Call usage;
    private final ChatListener listener;
    /** Whether what has been said so far would run into the next word. */
    private boolean midSentence;

    private boolean stored;

    ToolLoop(
            Scene scene,
            Toolbox toolbox,
            History history,
            Transcripts.Turn turn,
            ActionLog log,
            UsageEvents.Call usage,
            ChatListener listener) {
        this.scene = scene;
        this.toolbox = toolbox;
        this.history = history;
        this.turn = turn;
        this.log = log;
        this.usage = usage;
        this.listener = listener;
    }

    /** Runs rounds until the model or a limit ends them, and gives the reason. */
    String run(Asking model, List<ActionInput> browsersActions) {
        List<ActionInput> due = new ArrayList<>(browsersActions);
        while (true) {
            boolean last = history.rounds() >= MOST_ROUNDS - 1;
            LanguageModel.Completion answer = ask(model, !last, due);
            Message message = answer.message();
            // A call in an answer that was cut short may lack half its arguments.
            boolean acts = !last
                    && answer.ending() == LanguageModel.Ending.END_TURN
                    && !message.toolCalls().isEmpty();
            List<Message.ToolCall> calls = acts
                    ? message.toolCalls().stream().limit(Toolbox.MOST_CALLS).toList()
                    : List.of();
            keep(Message.answer(message.content(), calls, message.reasoning()), due);
            if (!acts) {
                return last && !message.toolCalls().isEmpty()
                        ? "max_rounds"
                        : answer.ending().toString();
            }
            List<Message.ToolResult> results = new ArrayList<>();
            try {
                for (Message.ToolCall call : calls) {
                    scene.cancellation().check();
                    use(call, due).ifPresent(results::add);
                }
            } finally {
                // What has been done is recorded, even if the client leaves before the rest.
                keep(Message.results(results), due);
            }
            if (results.size() < calls.size()) {
                return "tool_results";
            }
        }
    }

    /** Describes a finished use of a tool for the log. */
    static ActionInput action(Audience audience, AgentTool tool, Message.ToolCall call, Message.ToolResult result) {
        ObjectNode payload = Json.object();
        if (tool.skill() == null) {
            payload.setAll((ObjectNode) call.argsObject());
        } else {
            payload.set("args", call.args()).put("result", Prompt.clip(result.output(), LONGEST_LOGGED));
        }
        return ActionInput.of(
                audience,
                result.isError() ? "skill-error" : tool.action(),
                payload.put("tool", call.name()),
                tool.skill());
    }

    /** Describes an answer's words for the log. */
    static ActionInput speech(Audience audience, Message message) {
        return ActionInput.of(
                audience, "speak", Json.object().put("text", Prompt.clip(message.content(), LONGEST_LOGGED)), null);
    }

    private LanguageModel.Completion ask(Asking model, boolean mayUseTools, List<ActionInput> due) {
        StringBuilder said = new StringBuilder();
        try {
            return model.ask(mayUseTools, words -> {
                boolean apart = said.isEmpty() && midSentence && !Character.isWhitespace(words.charAt(0));
                said.append(words);
                midSentence = !Character.isWhitespace(words.charAt(words.length() - 1));
                listener.on(new ChatEvent.Words(apart ? " " + words : words));
            });
        } catch (RuntimeException failure) {
            if (!said.isEmpty()) {
                keep(Message.answer(said.toString(), List.of(), null), due);
            } else if (!stored && !(failure instanceof CancellationException)) {
                turn.withdraw();
            }
            throw failure;
        }
    }

    private Optional<Message.ToolResult> use(Message.ToolCall asked, List<ActionInput> due) {
        try {
            AgentTool tool = toolbox.admit(asked);
            Message.ToolCall call = Toolbox.cleaned(tool, asked);
            turn.holding(() -> true);
            // The instructions may have put the owner's secrets into what goes to their endpoint.
            boolean hidden = scene.isVisit() && tool.skill() != null && tool.place() == AgentTool.Place.SERVER;
            announce(tool, call, hidden ? Json.object() : call.args());
            // What the agent remembers must not slip in behind an erasure.
            Optional<Message.ToolResult> result = tool.action().equals(Toolboxes.REMEMBER)
                    ? turn.holding(() -> tool.run().apply(call))
                    : tool.run().apply(call);
            result.ifPresent(done -> due.add(action(scene.audience(), tool, call, done)));
            return result;
        } catch (Refusal refusal) {
            ObjectNode payload = Json.object().put("tool", asked.name()).put("reason", refusal.getMessage());
            due.add(ActionInput.of(scene.audience(), "tool-refused", payload, null));
            return Optional.of(new Message.ToolResult(asked.id(), refusal.getMessage(), true));
        }
    }

    private void announce(AgentTool tool, Message.ToolCall call, JsonNode args) {
        usage.action(call.name());
        listener.on(new ChatEvent.ToolUse(
                call.id(), call.name(), args, tool.place().name().toLowerCase(Locale.ROOT), tool.skill()));
    }

    /** Stores a message together with the actions that are due, and what it says as one more. */
    private void keep(Message message, List<ActionInput> due) {
        if (!message.content().isBlank()) {
            due.add(speech(scene.audience(), message));
        }
        // Providers refuse an empty message, and a model may well have nothing to add after its tools.
        boolean empty = message.content().isBlank()
                && message.toolCalls().isEmpty()
                && message.toolResults().isEmpty();
        turn.add(
                empty ? List.of() : List.of(message),
                () -> due.forEach(action -> log.append(scene.audience().workspaceId(), action)));
        if (!empty) {
            history.add(message);
        }
        due.clear();
        stored = true;
    }
}
