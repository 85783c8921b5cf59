package dev.maquette.domain.workspace;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Role;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.request.Versioned;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Lists a workspace's people, changes their roles and removes them. A workspace always keeps an owner. */
@Service
public class Members {
    /** A person in a workspace. */
    @Schema(description = "A person in a workspace.")
    public record Member(
            @Schema(description = "Their account's id.", example = "usr_Zk3v9QxT1bLw")
            String id,

            @Schema(description = "Their address; null if they have only wallets.", example = "editor@example.com")
            @Nullable
            String email,

            @Schema(
                    description = "Their wallet, shown only if they have no email.",
                    example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
            @Nullable
            String walletAddress,

            @Schema(description = "Their chosen name.", example = "Editor")
            String displayName,

            @Schema(description = "What they may do here.", example = "editor")
            Role role,

            @Schema(description = "Rises with every change of role; the ETag.", example = "0")
            long revision,

            @Schema(description = "When they joined.", example = "2026-01-15T10:00:00Z")
            Instant createdAt)
            implements Versioned {
        /** The name changes while the revision stays. */
        @Override
        public boolean expires() {
            return true;
        }
    }

    /** One page of members. */
    @Schema(description = "A page of members, in the order in which they joined.")
    public record MemberList(List<Member> members, long total, int limit, int offset) {}

    /** A member's new role. */
    @Schema(description = "A member's new role.")
    public record RoleChange(
            @Schema(description = "Only an owner makes owners.", example = "editor") @NotNull
            Role role) {}

    private final MembershipRepository memberships;
    private final InvitationRepository invitations;
    private final Entrance entrance;
    private final JdbcClient jdbc;
    private final Audit audit;

    Members(
            MembershipRepository memberships,
            InvitationRepository invitations,
            Entrance entrance,
            JdbcClient jdbc,
            Audit audit) {
        this.memberships = memberships;
        this.invitations = invitations;
        this.entrance = entrance;
        this.jdbc = jdbc;
        this.audit = audit;
    }

    public MemberList list(Caller caller, String workspaceId, Paging paging) {
        return entrance.read(
                caller.requireSession(),
                workspaceId,
                standing -> new MemberList(
                        jdbc.sql("select * from workspace_member order by position limit ? offset ?")
                                .params(paging.limit(), paging.offset())
                                .query(new DataClassRowMapper<>(Member.class))
                                .list(),
                        memberships.countByWorkspaceId(workspaceId),
                        paging.limit(),
                        paging.offset()));
    }

    public Member get(Caller caller, String workspaceId, String accountId) {
        return entrance.read(caller.requireSession(), workspaceId, standing -> describe(accountId));
    }

    public Member assign(
            Caller caller, String workspaceId, String accountId, RoleChange change, Precondition precondition) {
        return entrance.write(caller.requireSession(), workspaceId, standing -> {
            standing.require(Role.ADMIN);
            Inputs.check(change);
            Membership member = find(workspaceId, accountId);
            standing.requireAuthorityOver(member.role());
            standing.requireAuthorityOver(change.role());
            precondition.check(member.revision());
            if (change.role() != Role.OWNER) {
                keepAnOwner(workspaceId, member);
            }
            member.assign(change.role());
            // Otherwise an admin could prepare a way back before being demoted.
            invitations.deleteAll(invitations.findByWorkspaceIdAndInvitedBy(workspaceId, accountId).stream()
                    .filter(sent -> !change.role().atLeast(Standing.neededToManage(sent.role())))
                    .toList());
            memberships.flush();
            audit.record(caller, "member.role_changed", accountId, change.role().toString());
            return describe(accountId);
        });
    }

    /** Removes a member with their keys and invitations. Anyone may remove themselves. */
    public void remove(Caller caller, String workspaceId, String accountId, Precondition precondition) {
        entrance.change(caller.requireSession(), workspaceId, standing -> {
            Membership member = find(workspaceId, accountId);
            if (!accountId.equals(caller.subject())) {
                standing.requireAuthorityOver(member.role());
            }
            precondition.check(member.revision());
            keepAnOwner(workspaceId, member);
            // From here on, this entry is all that tells the workspace whose id that was.
            Member leaving = describe(accountId);
            audit.record(
                    caller,
                    "member.removed",
                    accountId,
                    leaving.email() == null ? leaving.walletAddress() : leaving.email());
            memberships.delete(member);
        });
    }

    private void keepAnOwner(String workspaceId, Membership leaving) {
        if (leaving.role() == Role.OWNER && memberships.countByWorkspaceIdAndRole(workspaceId, Role.OWNER) == 1) {
            throw new Refusal(
                    ErrorCode.CONFLICT, "This is the workspace's last owner. Make another member an owner first.");
        }
    }

    private Membership find(String workspaceId, String accountId) {
        return memberships
                .findById(new Membership.Key(workspaceId, accountId))
                .orElseThrow(() -> Refusal.notFound("member"));
    }

    private Member describe(String accountId) {
        return jdbc.sql("select * from workspace_member where id = ?")
                .param(accountId)
                .query(Member.class)
                .optional()
                .orElseThrow(() -> Refusal.notFound("member"));
    }
}
