package dev.maquette.api.workspace;

import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.audit.AuditFilter;
import dev.maquette.domain.audit.AuditTrail;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.workspace.Exports;
import dev.maquette.domain.workspace.Workspaces;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** What a workspace's admins may read of it as a whole: who changed what, and all that it holds. */
@RestController
@RequestMapping("/api/workspaces/{id}")
@Tag(name = "Workspaces")
class RecordController {
    private final Workspaces workspaces;
    private final Exports exports;

    RecordController(Workspaces workspaces, Exports exports) {
        this.workspaces = workspaces;
        this.exports = exports;
    }

    @GetMapping("/audit")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "listAuditEvents",
            summary = "Read the audit record",
            description = "Says who changed what in the workspace, newest first. For admins and owners.")
    AuditTrail.AuditPage audit(
            Caller caller,
            @WorkspaceId @PathVariable String id,
            @Parameter(description = "An action, such as `key.revoked`, or all of a kind, such as `key`.")
                    @RequestParam(required = false)
                    @Nullable
                    String action,
            @Parameter(description = "An account's id, `operator` or `system`.")
                    @RequestParam(required = false)
                    @Nullable
                    String actor,
            @Parameter(description = "The id of what was changed.")
                    @RequestParam(name = "target_id", required = false)
                    @Nullable
                    String targetId,
            @Parameter(description = "From this time on.") @RequestParam(required = false) @Nullable Instant since,
            @Parameter(description = "Before this time.") @RequestParam(required = false) @Nullable Instant until,
            @Parameter(description = "The `cursor` of the page before.") @RequestParam(required = false) @Nullable
                    String cursor,
            @Parameter(description = "How many to give, at most 100.") @RequestParam(defaultValue = "20") int limit) {
        return workspaces.auditTrail(caller, id, new AuditFilter(action, actor, targetId, since, until), cursor, limit);
    }

    @GetMapping("/export")
    @Access(cookieOnly = true, refusals = ErrorCode.UNAVAILABLE)
    @Operation(
            operationId = "exportWorkspace",
            summary = "Export a workspace",
            description =
                    "Streams a ZIP of all its records and files, without secrets. For admins and owners, ten times an hour.")
    @ApiResponse(responseCode = "200", description = "The archive.", content = @Content(mediaType = "application/zip"))
    void export(
            Caller caller,
            @WorkspaceId @PathVariable String id,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        if (request.getMethod().equals("HEAD")) {
            exports.admit(caller, id);
            describe(id, response);
            return;
        }
        exports.export(caller, id, () -> {
            describe(id, response);
            return response.getOutputStream();
        });
    }

    private static void describe(String id, HttpServletResponse response) {
        response.setContentType("application/zip");
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment().filename(id + ".zip").build().toString());
    }
}
