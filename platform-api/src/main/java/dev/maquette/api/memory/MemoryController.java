package dev.maquette.api.memory;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.maquette.api.http.Metered;
import dev.maquette.api.http.Ok;
import dev.maquette.api.idempotency.RecoversAnswers;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.memory.Memories;
import dev.maquette.domain.memory.Memory;
import dev.maquette.domain.memory.MemoryInput;
import dev.maquette.domain.memory.MemoryPage;
import dev.maquette.domain.memory.MemoryQuery;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Versioned;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Single memories, and searches. */
@RestController
@RequestMapping("/api/agent-memory")
@Metered(Metered.Traffic.TALK)
@Tag(name = "Memory", description = "What an agent remembers, and finding it again by words and by meaning.")
class MemoryController implements RecoversAnswers {
    private final Memories memories;

    MemoryController(Memories memories) {
        this.memories = memories;
    }

    /** A memory that was just written. */
    @Schema(description = "The memory as it now is.")
    record SavedMemory(
            @Schema(description = "Always true.", example = "true")
            boolean ok,

            @JsonUnwrapped Memory memory) implements Versioned {
        @Override
        public long revision() {
            return memory.revision();
        }
    }

    @GetMapping
    @Access(value = Scope.AGENTS_READ, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "listMemories",
            summary = "List or search memories",
            description =
                    "Lists an agent's memories, the latest written first. With `q` it gives the relevant ones, the best first, each with its `score`.")
    MemoryPage list(
            Caller caller,
            @Parameter(
                            description = "The agent. It is required, under this name or as `agent_id`.",
                            example = "agnt_Zk3v9QxT1bLw")
                    @RequestParam(required = false)
                    @Nullable
                    String agentId,
            @Parameter(description = "The same as `agentId`.")
                    @RequestParam(name = "agent_id", required = false)
                    @Nullable
                    String snakeAgentId,
            @ParameterObject MemoryQuery query) {
        return memories.list(caller, agentId == null ? snakeAgentId : agentId, query);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.PLAN_LIMIT})
    @Operation(
            operationId = "upsertMemory",
            summary = "Write a memory",
            description =
                    "Makes a memory, or replaces the one that has its `client_id` or `id`. It can be found as soon as this answers.")
    @ApiResponse(responseCode = "201", description = "The memory was made.", useReturnTypeSchema = true)
    @ApiResponse(
            responseCode = "200",
            description = "The memory was there, and is now as given.",
            useReturnTypeSchema = true)
    ResponseEntity<SavedMemory> upsert(Caller caller, @RequestBody MemoryInput input) {
        Memories.Saved saved = memories.upsert(caller, input);
        return ResponseEntity.status(saved.created() ? HttpStatus.CREATED : HttpStatus.OK)
                .body(new SavedMemory(true, saved.memory()));
    }

    /** The document has one operation for this path, with the store's. */
    @Hidden
    @GetMapping("/{id:mem_.*}")
    @Access(Scope.AGENTS_READ)
    Memory get(Caller caller, @PathVariable String id) {
        return memories.get(caller, id);
    }

    @DeleteMapping("/{id}")
    @Access(Scope.AGENTS_WRITE)
    @Operation(
            operationId = "deleteMemory",
            summary = "Delete a memory",
            description = "Erases a memory at once and for good.")
    Ok delete(
            Caller caller,
            @Parameter(description = "The memory's id.", example = "mem_Zk3v9QxT1bLw") @PathVariable String id) {
        memories.delete(caller, id);
        return Ok.OK;
    }

    @Override
    public Object recover(Caller caller, String createdId, Wait wait) {
        return new SavedMemory(true, memories.get(caller, createdId));
    }
}
