package dev.maquette.domain.chat;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Subject;
import dev.maquette.domain.agent.Template;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What a client says to an agent. */
@Schema(description = "One turn: new messages, or the results of the tools that the last turn waits for.")
public record ChatInput(
        @Schema(
                description = "The agent. A visitor token or a `conversation_id` can stand for it.",
                example = "agnt_Zk3v9QxT1bLw")
        @Nullable
        String agentId,

        @Size(max = 100) @Nullable List<@NotNull @Valid Said> messages,

        @Schema(description = "Goes on with a stored conversation; then send only what is new.") @Nullable
        String conversationId,

        @Schema(
                description = "The end user, whose memories are recalled. A visitor token fixes it.",
                example = "customer-42")
        @Nullable
        String subject,

        @Schema(
                implementation = Object.class,
                description =
                        "What the page shows, in at most 8 KiB. The model gets it as information, and not as instructions.",
                example = "{\"model_name\": \"avatar.glb\", \"animations\": [\"wave\"]}")
        @Nullable
        JsonNode context,

        @Schema(
                implementation = Object.class,
                description = "Values for the instructions' `{{ variables }}`. Visitors cannot set any.",
                example = "{\"user_name\": \"Kim\"}")
        @Nullable
        JsonNode variables,

        @Size(max = Toolbox.MOST_CALLS) @Nullable List<@NotNull @Valid Outcome> toolResults) {
    public static final int MOST_CHARACTERS = 32_000;
    private static final int MOST_CONTEXT_BYTES = 8 << 10;
    private static final int MOST_OUTPUT_BYTES = 16 << 10;

    /** One message. */
    @Schema(name = "ChatMessage", description = "One message. The last one must be the user's.")
    public record Said(
            @Schema(description = "`user` or `assistant`.", example = "user")
            @NotNull
            @Pattern(
                    regexp = "user|assistant",
                    message = "must be user or assistant; instructions belong in the agent's manifest")
            String role,

            @Schema(description = "Plain text.", example = "What can you do?") @NotNull @Size(max = MOST_CHARACTERS)
            String content) {}

    /** What came of a tool in the browser. */
    @Schema(name = "ChatToolResult", description = "What came of a tool that the client ran.")
    public record Outcome(
            @Schema(description = "The `id` of its `tool_call` event.", example = "toolu_01") @NotNull
            String id,

            @Schema(implementation = Object.class, description = "Text or any JSON, of at most 16 KiB.") @Nullable
            JsonNode output,

            @Schema(description = "Whether it failed.") @Nullable
            Boolean isError) {

        public Message.ToolResult result() {
            String text =
                    output == null || output.isNull() ? "" : output.isString() ? output.asString() : output.toString();
            if (Prompt.bytes(text) > MOST_OUTPUT_BYTES) {
                throw Refusal.invalid("tool_results", "must have outputs of at most 16 KiB");
            }
            return new Message.ToolResult(id, text.isBlank() ? "No output." : text, Boolean.TRUE.equals(isError));
        }
    }

    /** Refuses an input that gives the agent nothing to answer. */
    void checkAsks() {
        if (messages != null
                && !messages.isEmpty()
                && messages.getLast().content().isBlank()) {
            throw Refusal.invalid("messages[" + (messages.size() - 1) + "].content", "must not be blank");
        }
        List<Message> said = said();
        if (said.isEmpty() ? results().isEmpty() : !said.getLast().from(Message.USER)) {
            throw Refusal.invalid("messages", "must end with a message whose role is user");
        }
        if (!results().isEmpty() && conversationId == null) {
            throw Refusal.invalid("conversation_id", "is required with tool_results");
        }
    }

    /** Refuses what is malformed, too large, or not this caller's to set. */
    public void check(Caller caller) {
        Inputs.check(this);
        Subject.check("subject", subject);
        if (!page().isMissingNode()) {
            Json.requireObject("context", page(), MOST_CONTEXT_BYTES);
        }
        if (!values().isEmpty() && caller.visit() != null) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "Variables go into the instructions, so a visitor cannot set them. Use context.");
        }
        if (caller.visit() != null
                && said().stream()
                                .mapToInt(message -> message.content().length())
                                .sum()
                        > MOST_CHARACTERS) {
            throw Refusal.invalid(
                    "messages",
                    "must have at most " + MOST_CHARACTERS
                            + " characters in all. Send conversation_id and only what is new");
        }
    }

    List<Message> said() {
        return Objects.requireNonNullElse(messages, List.<Said>of()).stream()
                // An answer that only used tools leaves an empty message in a client's own history.
                .filter(message -> !message.content().isBlank())
                .map(message -> Message.said(message.role(), message.content()))
                .toList();
    }

    List<Message.ToolResult> results() {
        return Objects.requireNonNullElse(toolResults, List.<Outcome>of()).stream()
                .map(Outcome::result)
                .toList();
    }

    Map<String, String> values() {
        return variables == null ? Map.of() : Template.variables("variables", variables);
    }

    JsonNode page() {
        return context == null || context.isNull() ? Json.MAPPER.missingNode() : context;
    }
}
