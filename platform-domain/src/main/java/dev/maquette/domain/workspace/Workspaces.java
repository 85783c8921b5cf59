package dev.maquette.domain.workspace;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Role;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.audit.AuditFilter;
import dev.maquette.domain.audit.AuditTrail;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Makes, lists, renames and deletes workspaces. */
@Service
public class Workspaces {
    /** What a member chooses about a workspace. */
    @Schema(description = "The name of a workspace.")
    public record WorkspaceName(
            @Schema(description = "What its members call it.", example = "Design team") @NotBlank @Size(max = 100)
            String name) {}

    /** One page of the caller's workspaces. */
    @Schema(description = "A page of your workspaces, in the order in which you joined them.")
    public record WorkspaceList(List<WorkspaceSummary> workspaces, long total, int limit, int offset) {}

    private final WorkspaceRepository workspaces;
    private final MembershipRepository memberships;
    private final Entrance entrance;
    private final Plans plans;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Audit audit;
    private final Clock clock;

    Workspaces(
            WorkspaceRepository workspaces,
            MembershipRepository memberships,
            Entrance entrance,
            Plans plans,
            Transactions transactions,
            JdbcClient jdbc,
            Audit audit,
            Clock clock) {
        this.workspaces = workspaces;
        this.memberships = memberships;
        this.entrance = entrance;
        this.plans = plans;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.audit = audit;
        this.clock = clock;
    }

    public WorkspaceSummary create(Caller caller, WorkspaceName input) {
        String accountId = caller.requireSession();
        Inputs.check(input);
        String id = Ids.next("ws");
        return transactions.as(new Tenant(id, accountId), () -> {
            requireRoom(accountId);
            return found(caller, id, accountId, input.name());
        });
    }

    /** Makes a workspace and its first owner, within the transaction of both. */
    public WorkspaceSummary found(Caller caller, String id, String accountId, String name) {
        String plan = plans.forNewWorkspaces().name();
        Workspace workspace = workspaces.saveAndFlush(new Workspace(id, name, plan, accountId, clock.instant()));
        memberships.saveAndFlush(new Membership(id, accountId, Role.OWNER, clock.instant()));
        audit.record(caller, "workspace.created", id);
        return workspace.seenAs(Role.OWNER);
    }

    /** The cap is that of the best plan among the workspaces which the account has made. */
    private void requireRoom(String accountId) {
        jdbc.sql("select id from account where id = ? for no key update")
                .param(accountId)
                .query()
                .singleRow();
        // Otherwise a suspension would last only until its target had made a new workspace.
        if (jdbc.sql("select exists (select from founded_workspace where suspended)")
                .query(Boolean.class)
                .single()) {
            throw new Refusal(
                    ErrorCode.WORKSPACE_SUSPENDED,
                    "A workspace of yours is suspended, so you cannot make another. Ask the operator of this instance.");
        }
        List<Long> caps = jdbc.sql("select max_workspaces from founded_workspace")
                .query((row, number) -> row.getLong(1))
                .list();
        if (!caps.isEmpty() && caps.size() >= Collections.max(caps)) {
            throw new Refusal(
                    ErrorCode.PLAN_LIMIT,
                    "Your plan allows " + Collections.max(caps)
                            + " workspaces. Delete one, or ask the operator for a larger plan.");
        }
    }

    /** Lists an account's workspaces. A key sees only its own. */
    public WorkspaceList list(Caller caller, Paging paging) {
        String only = caller.kind() == Caller.Kind.SESSION ? null : caller.require(Scope.PROFILE);
        String from = " from account_workspace where id = coalesce(?, id)";
        return transactions.as(
                Tenant.account(caller.subject()),
                () -> new WorkspaceList(
                        jdbc.sql("select *" + from + " order by position limit ? offset ?")
                                .param(only)
                                .param(paging.limit())
                                .param(paging.offset())
                                .query(new DataClassRowMapper<>(WorkspaceSummary.class))
                                .list(),
                        jdbc.sql("select count(*)" + from)
                                .param(only)
                                .query(Long.class)
                                .single(),
                        paging.limit(),
                        paging.offset()));
    }

    public WorkspaceSummary get(Caller caller, String id) {
        if (caller.kind() != Caller.Kind.SESSION
                && !caller.require(Scope.PROFILE).equals(id)) {
            throw Refusal.notFound("workspace");
        }
        return entrance.read(
                caller.subject(), id, standing -> standing.workspace().seenAs(standing.role()));
    }

    public WorkspaceSummary rename(Caller caller, String id, WorkspaceName input, Precondition precondition) {
        return entrance.write(caller.requireSession(), id, standing -> {
            standing.require(Role.ADMIN);
            Inputs.check(input);
            standing.workspace().rename(input.name(), precondition);
            audit.record(caller, "workspace.renamed", id, standing.workspace().name());
            return standing.workspace().seenAs(standing.role());
        });
    }

    /** Closes a workspace to everyone at once, and leaves what it holds to {@link Erasure}. */
    public void delete(Caller caller, String id, Precondition precondition) {
        entrance.change(caller.requireSession(), id, standing -> {
            standing.require(Role.OWNER);
            standing.workspace().check(precondition);
            jdbc.sql("call close_workspace(?, ?::timestamptz)")
                    .params(id, Timestamp.from(clock.instant()))
                    .update();
            audit.recordForAccount(caller, "workspace.deleted", id);
        });
    }

    public AuditTrail.AuditPage auditTrail(
            Caller caller, String id, AuditFilter filter, @Nullable String cursor, int limit) {
        return entrance.read(caller.requireSession(), id, standing -> {
            standing.require(Role.ADMIN);
            return AuditTrail.read(jdbc, id, filter, cursor, new Paging(limit, 0).limit());
        });
    }
}
