package dev.maquette.api.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.action.Action;
import dev.maquette.domain.action.ActionInput;
import dev.maquette.domain.action.ActionLog;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Iterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The action log. */
@RestController
@RequestMapping("/api/agent-actions")
@Tag(name = "Actions", description = "What an agent did, in an append-only log whose export can be checked.")
class ActionController {
    private static final String LINES = "application/x-ndjson";

    private final ActionLog log;

    ActionController(ActionLog log) {
        this.log = log;
    }

    @Schema(description = "The action was logged.")
    record LoggedAction(
            @Schema(description = "Always true.", example = "true")
            boolean ok,

            @Schema(description = "Its id.", example = "act_Zk3v9QxT1bLw")
            String id,

            @Schema(description = "Its place in the log, from 1.", example = "7")
            long sequence,

            @Schema(description = "The hash with which the log now ends.")
            String hash) {}

    @Schema(description = "The key that seals this instance's exports.")
    record LogKey(
            @Schema(description = "An Ed25519 public key, as base64 of its DER form.")
            String publicKey) {}

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Metered(Metered.Traffic.TALK)
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.CONFLICT, ErrorCode.CHAIN_ERROR})
    @Operation(
            operationId = "logAction",
            summary = "Log an action",
            description =
                    "Appends to the agent's log. A signature must be that of the agent's linked wallet; the error for a"
                            + " wrong one gives the text to sign. Chat logs and signs what it says and does by itself.")
    LoggedAction log(Caller caller, @RequestBody ActionInput input) {
        Action action = log.log(caller, input);
        return new LoggedAction(true, action.id(), action.sequence(), action.hash());
    }

    @GetMapping
    @Access(value = Scope.AGENTS_READ, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "listActions",
            summary = "List actions",
            description = "Gives an agent's log, newest first.")
    ActionLog.ActionPage list(
            Caller caller,
            @AgentId @RequestParam("agent_id") String agentId,
            @Parameter(description = "The `cursor` of the page before.") @RequestParam(required = false) @Nullable
                    String cursor,
            @Parameter(description = "How many to give. More than 100 counts as 100.")
                    @RequestParam(defaultValue = "20")
                    int limit) {
        return log.list(caller, agentId, cursor, new Paging(limit, 0).limit());
    }

    @GetMapping("/export")
    @Access(value = Scope.AGENTS_READ, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "exportActions",
            summary = "Export a log",
            description = "`maquette verify-log` checks the file.")
    @ApiResponse(
            responseCode = "200",
            description = "One action a line, oldest first, and then the instance's seal.",
            content = @Content(mediaType = LINES, schema = @Schema(type = "string")))
    void export(Caller caller, @AgentId @RequestParam("agent_id") String agentId, HttpServletResponse response)
            throws IOException {
        Stream<String> lines = log.export(caller, agentId);
        response.setContentType(LINES);
        response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"actions.ndjson\"");
        for (Iterator<String> line = lines.iterator(); line.hasNext(); ) {
            response.getOutputStream().write((line.next() + "\n").getBytes(UTF_8));
        }
    }

    @GetMapping("/key")
    @Access(anonymous = true)
    @Operation(
            operationId = "getActionLogKey",
            summary = "Read the key that seals logs",
            description = "Whoever is handed an export compares its seal's key with this one.")
    LogKey key() {
        return new LogKey(log.publicKey());
    }
}
