package dev.maquette.api.workspace;

import dev.maquette.api.http.Ok;
import dev.maquette.api.idempotency.RecoversAnswers;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.plan.Usage;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.workspace.WorkspaceSummary;
import dev.maquette.domain.workspace.Workspaces;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Workspaces and their usage. */
@RestController
@RequestMapping("/api")
@Tag(name = "Workspaces", description = "The tenants that own avatars and keys, and their use against a plan.")
class WorkspaceController implements RecoversAnswers {
    private final Workspaces workspaces;
    private final Usage usage;

    WorkspaceController(Workspaces workspaces, Usage usage) {
        this.workspaces = workspaces;
        this.usage = usage;
    }

    @PostMapping("/workspaces")
    @ResponseStatus(HttpStatus.CREATED)
    @Access(cookieOnly = true, refusals = ErrorCode.PLAN_LIMIT)
    @Operation(
            operationId = "createWorkspace",
            summary = "Make a workspace",
            description = "Makes a workspace on the default plan, with you as its owner.")
    WorkspaceSummary create(Caller caller, @RequestBody Workspaces.WorkspaceName name) {
        return workspaces.create(caller, name);
    }

    @GetMapping("/workspaces")
    @Access(Scope.PROFILE)
    @Operation(
            operationId = "listWorkspaces",
            summary = "List your workspaces",
            description = "The first is where a cookie acts without `X-Workspace-Id`. A key sees only its own.")
    Workspaces.WorkspaceList list(Caller caller, Paging paging) {
        return workspaces.list(caller, paging);
    }

    @GetMapping("/workspaces/{id}")
    @Access(Scope.PROFILE)
    @Operation(
            operationId = "getWorkspace",
            summary = "Read a workspace",
            description = "Gives a workspace and your role in it.")
    WorkspaceSummary get(Caller caller, @WorkspaceId @PathVariable String id) {
        return workspaces.get(caller, id);
    }

    @PatchMapping("/workspaces/{id}")
    @Access(cookieOnly = true)
    @Operation(operationId = "renameWorkspace", summary = "Rename a workspace", description = "For admins and owners.")
    WorkspaceSummary rename(
            Caller caller,
            @WorkspaceId @PathVariable String id,
            @RequestBody Workspaces.WorkspaceName name,
            Precondition precondition) {
        return workspaces.rename(caller, id, name, precondition);
    }

    @DeleteMapping("/workspaces/{id}")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "deleteWorkspace",
            summary = "Delete a workspace",
            description =
                    "For owners. Its keys, tokens and public URLs stop at once, and all that it holds is erased for good.")
    Ok delete(Caller caller, @WorkspaceId @PathVariable String id, Precondition precondition) {
        workspaces.delete(caller, id, precondition);
        return Ok.OK;
    }

    @GetMapping("/usage")
    @Access
    @Operation(
            operationId = "getUsage",
            summary = "See use against the plan",
            description =
                    "Gives the workspace's stored and monthly amounts beside their caps. Any member or key may ask.")
    Usage.Report usage(Caller caller) {
        return usage.of(caller);
    }

    @Override
    public Object recover(Caller caller, String createdId, Wait wait) {
        return workspaces.get(caller, createdId);
    }
}
