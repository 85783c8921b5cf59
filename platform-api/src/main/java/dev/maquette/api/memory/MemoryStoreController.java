package dev.maquette.api.memory;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.maquette.api.agent.AgentId;
import dev.maquette.api.http.BoundedBody;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.memory.Memory;
import dev.maquette.domain.memory.MemoryExport;
import dev.maquette.domain.memory.MemoryFile;
import dev.maquette.domain.memory.MemoryFiles;
import dev.maquette.domain.memory.MemoryInput;
import dev.maquette.domain.memory.MemoryStores;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** An agent's memories as a whole: as JSON, and as Markdown files. */
@RestController
@RequestMapping("/api/agent-memory")
@Tag(name = "Memory")
class MemoryStoreController {

    private static final String SUBJECT = "Only the memories about this end user.";

    private final MemoryStores stores;
    private final MemoryFiles files;

    MemoryStoreController(MemoryStores stores, MemoryFiles files) {
        this.stores = stores;
        this.files = files;
    }

    /** Several memories to write. */
    @Schema(description = "Up to 10,000 memories, in a body of up to 1 MiB. A bare list is taken too.")
    record MemoryBatch(List<@Nullable MemoryInput> memories) {
        @JsonCreator(mode = JsonCreator.Mode.PROPERTIES)
        static MemoryBatch named(
                @JsonProperty("memories") @JsonAlias("entries") @Nullable List<@Nullable MemoryInput> memories) {
            if (memories == null) {
                throw Refusal.invalid("memories", "is required");
            }
            return new MemoryBatch(memories);
        }

        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        static MemoryBatch bare(List<@Nullable MemoryInput> memories) {
            return new MemoryBatch(memories);
        }
    }

    @GetMapping("/{id:(?!mem_).+}")
    @Access(value = Scope.AGENTS_READ, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "getMemory",
            summary = "Get a memory, or an agent's whole store",
            description = "Gives one memory for a memory's id, and all of an agent's for an agent's id.")
    @ApiResponse(
            responseCode = "200",
            description = "The memory, or the store.",
            content = @Content(schema = @Schema(oneOf = {Memory.class, MemoryStores.Store.class})))
    MemoryStores.Store fetch(
            Caller caller,
            @Parameter(description = "A memory's id, or an agent's.", example = "agnt_Zk3v9QxT1bLw") @PathVariable
                    String id,
            @Parameter(description = SUBJECT) @RequestParam(required = false) @Nullable String subject) {
        return stores.fetch(caller, id, subject);
    }

    @PostMapping("/{id}")
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.PLAN_LIMIT})
    @Operation(
            operationId = "appendMemories",
            summary = "Append memories",
            description =
                    "Writes all of the memories or none. One with a known `client_id` or `id` replaces the earlier one.")
    MemoryStores.Changes append(Caller caller, @AgentId @PathVariable String id, @RequestBody MemoryBatch batch) {
        return stores.append(caller, id, batch.memories());
    }

    @PutMapping("/{id}")
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.PLAN_LIMIT})
    @Operation(
            operationId = "replaceMemories",
            summary = "Replace an agent's store",
            description =
                    "Leaves the agent with just these memories, whatever their subject. Those that it had keep their ids. An empty list erases all.")
    MemoryStores.Changes replace(
            Caller caller,
            @AgentId @PathVariable String id,
            @RequestBody MemoryBatch batch,
            Precondition precondition) {
        return stores.replace(caller, id, batch.memories(), precondition);
    }

    @GetMapping("/{id}/export")
    @Access(value = Scope.AGENTS_READ, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "exportMemories",
            summary = "Export memories as Markdown",
            description = "Gives a ZIP with a file for each memory and a `MEMORY.md` index, or all in one file.")
    @ApiResponse(
            responseCode = "200",
            description = "The file.",
            content = {@Content(mediaType = "application/zip"), @Content(mediaType = MediaType.TEXT_MARKDOWN_VALUE)})
    void export(
            Caller caller,
            @AgentId @PathVariable String id,
            @Parameter(description = SUBJECT) @RequestParam(required = false) @Nullable String subject,
            @Parameter(description = "`zip` by default.", schema = @Schema(allowableValues = {"zip", "md"}))
                    @RequestParam(required = false)
                    @Nullable
                    String format,
            HttpServletResponse response)
            throws IOException {
        MemoryExport export = files.export(caller, id, subject, format);
        response.setContentType(export.contentType());
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment()
                        .filename("memory-" + id + "." + export.extension())
                        .build()
                        .toString());
        export.writeTo(response.getOutputStream());
    }

    @PostMapping(path = "/{id}/import", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.PLAN_LIMIT, ErrorCode.UNAVAILABLE})
    @Operation(
            operationId = "importMemories",
            summary = "Import memories from Markdown",
            description =
                    "Takes Markdown files with front matter, or ZIPs of them, each as a part `file`. One of up to 1 MiB may instead be "
                            + "the body, as `text/markdown` or `application/zip`. It imports all or nothing, and importing again changes nothing.")
    MemoryFiles.Imported load(
            Caller caller,
            @AgentId @PathVariable String id,
            @Parameter(description = "Markdown files, or ZIPs of them.") @RequestParam List<MultipartFile> file,
            @ParameterObject MemoryFiles.Options options,
            Precondition precondition)
            throws IOException {
        List<MemoryFile> sent = file.stream()
                .map(part -> new MemoryFile(String.valueOf(part.getOriginalFilename()), part::getInputStream))
                .toList();
        return files.load(caller, id, sent, options, precondition);
    }

    @Hidden
    @PostMapping(
            path = "/{id}/import",
            consumes = {"text/*", "application/zip", "application/x-zip-compressed", "application/octet-stream"})
    @Access(Scope.AGENTS_WRITE)
    MemoryFiles.Imported loadBody(
            Caller caller,
            @PathVariable String id,
            MemoryFiles.Options options,
            Precondition precondition,
            HttpServletRequest request)
            throws IOException {
        return files.load(
                caller,
                id,
                List.of(new MemoryFile("body", () -> new ByteArrayInputStream(BoundedBody.of(request)))),
                options,
                precondition);
    }
}
