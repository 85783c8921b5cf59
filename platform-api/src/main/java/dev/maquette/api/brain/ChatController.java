package dev.maquette.api.brain;

import dev.maquette.api.agent.AgentId;
import dev.maquette.api.error.ErrorBody;
import dev.maquette.api.error.Failures;
import dev.maquette.api.http.Metered;
import dev.maquette.api.http.Ok;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.chat.Chat;
import dev.maquette.domain.chat.ChatEvent;
import dev.maquette.domain.chat.ChatInput;
import dev.maquette.domain.chat.ChatListener;
import dev.maquette.domain.conversation.Conversation;
import dev.maquette.domain.conversation.Conversations;
import dev.maquette.domain.conversation.Transcripts;
import dev.maquette.domain.orchestration.Orchestration;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.node.ObjectNode;

/** Chat, and its stored conversations. */
@RestController
@Tag(name = "Chat", description = "Talking to an agent, and what is stored of it.")
class ChatController {
    private static final String CONVERSATION = "The conversation's id.";

    private final Chat chat;
    private final Conversations conversations;
    private final Orchestration orchestration;

    ChatController(Chat chat, Conversations conversations, Orchestration orchestration) {
        this.orchestration = orchestration;
        this.chat = chat;
        this.conversations = conversations;
    }

    @PostMapping("/api/chat")
    @Metered(Metered.Traffic.TALK)
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {
                ErrorCode.EMBED_POLICY_DENIED,
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.NOT_FOUND,
                ErrorCode.CONFLICT,
                ErrorCode.LLM_NOT_CONFIGURED,
                ErrorCode.QUOTA_EXCEEDED,
                ErrorCode.LLM_ERROR,
                ErrorCode.ORCHESTRATION_ERROR
            })
    @Operation(
            operationId = "chat",
            summary = "Talk to an agent",
            description =
                    "Streams the answer as it is made. It takes a visitor token too. A key recalls memories only if it has "
                            + "`agents:read` as well. Leaving cancels the model's call.")
    @ApiResponse(
            responseCode = "200",
            description =
                    "Events whose `data` is JSON with a `type`: `content` (`text`), `tool_call` (`id`, `name`, `args`, `runs`), `cards` (`cards`), and last "
                            + "`done` (`conversation_id`, `stop_reason`, `usage`) or `error` (`error`, `code`).",
            content = @Content(mediaType = MediaType.TEXT_EVENT_STREAM_VALUE, schema = @Schema(type = "string")))
    void chat(Caller caller, @RequestBody ChatInput input, HttpServletRequest request, HttpServletResponse response) {
        EventStream stream = new EventStream(response);
        try {
            chat.turn(caller, input, request.getHeader(HttpHeaders.ORIGIN), stream.cancellation(), new ChatListener() {
                @Override
                public void begin(String conversationId) {
                    stream.header("X-Conversation-Id", conversationId);
                    stream.watch();
                }

                @Override
                public void on(ChatEvent event) {
                    stream.send("", Json.write(event));
                }
            });
        } catch (CancellationException left) {
            fail(stream, Transcripts.superseded());
        } catch (RuntimeException failure) {
            fail(stream, Failures.explain(failure, request));
        } finally {
            stream.close();
        }
    }

    private static void fail(EventStream stream, Refusal refusal) {
        ObjectNode event = Json.object()
                .put("type", "error")
                .put("error", refusal.getMessage())
                .put("code", refusal.code().name());
        ErrorBody.waitSeconds(refusal).ifPresent(seconds -> event.put("retry_after", seconds));
        if (!stream.endWith("", event.toString())) {
            throw refusal;
        }
    }

    @GetMapping("/api/agents/{id}/orchestration-secret")
    @Access(value = Scope.AGENTS_WRITE, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "getOrchestrationSecret",
            summary = "Read an orchestration secret",
            description = "It signs our handshake with the server that the manifest's `brain.orchestration.url` names. "
                    + "Raising `brain.orchestration.secretVersion` replaces it.")
    Orchestration.Secret secret(Caller caller, @AgentId @PathVariable String id) {
        return orchestration.secret(caller, id);
    }

    @GetMapping("/api/conversations")
    @Access(value = Scope.AGENTS_READ, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "listConversations",
            summary = "List conversations",
            description = "Lists an agent's conversations, without their messages.")
    Conversations.ConversationList list(
            Caller caller,
            @AgentId @RequestParam("agent_id") String agentId,
            @Parameter(description = "Only this end user's.") @RequestParam(required = false) @Nullable String subject,
            Paging paging) {
        return conversations.list(caller, agentId, subject, paging);
    }

    @GetMapping("/api/conversations/{id}")
    @Access(Scope.AGENTS_READ)
    @Operation(
            operationId = "getConversation",
            summary = "Read a conversation",
            description = "Gives all its messages, with the tools' calls and results.")
    Conversation get(Caller caller, @Parameter(description = CONVERSATION) @PathVariable String id) {
        return conversations.get(caller, id);
    }

    @PostMapping("/api/conversations/{id}/summary")
    @Access(
            value = {Scope.AGENTS_READ, Scope.AGENTS_WRITE},
            refusals = {ErrorCode.CONFLICT, ErrorCode.LLM_NOT_CONFIGURED, ErrorCode.QUOTA_EXCEEDED, ErrorCode.LLM_ERROR
            })
    @Operation(
            operationId = "summariseConversation",
            summary = "Summarise a conversation now",
            description = "A worker does this by itself once the conversation has been quiet for half an hour.")
    Conversation summarise(Caller caller, @Parameter(description = CONVERSATION) @PathVariable String id) {
        return conversations.summarise(caller, id);
    }

    @DeleteMapping("/api/conversations/{id}")
    @Access(Scope.AGENTS_WRITE)
    @Operation(
            operationId = "deleteConversation",
            summary = "Delete a conversation",
            description = "Its summary goes too. The facts that the agent remembered, and its logged actions, stay.")
    Ok delete(Caller caller, @Parameter(description = CONVERSATION) @PathVariable String id) {
        conversations.delete(caller, id);
        return Ok.OK;
    }
}
