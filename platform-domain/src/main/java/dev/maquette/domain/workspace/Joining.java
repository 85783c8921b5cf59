package dev.maquette.domain.workspace;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Seat;
import dev.maquette.domain.account.Accounts;
import dev.maquette.domain.account.User;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The guest's side of an invitation. */
@Service
public class Joining {
    /** The secret of an invitation. */
    @Schema(description = "The invitation to accept.")
    public record Acceptance(
            @Schema(
                    description = "The `token` of the invitation's link.",
                    example = "join_4fTq8LmZ0aXc7VbN2kRw9YsH5dJg1PeU")
            @NotBlank
            @Size(max = 200)
            String token) {}

    private final InvitationRepository invitations;
    private final WorkspaceRepository workspaces;
    private final MembershipRepository memberships;
    private final Accounts accounts;
    private final Transactions transactions;
    private final Audit audit;
    private final Clock clock;

    Joining(
            InvitationRepository invitations,
            WorkspaceRepository workspaces,
            MembershipRepository memberships,
            Accounts accounts,
            Transactions transactions,
            Audit audit,
            Clock clock) {
        this.invitations = invitations;
        this.workspaces = workspaces;
        this.memberships = memberships;
        this.accounts = accounts;
        this.transactions = transactions;
        this.audit = audit;
        this.clock = clock;
    }

    /** Gives the page on which a token is redeemed. */
    public static String link(Site site, String token) {
        return site.url("/join?token=" + token);
    }

    public WorkspaceSummary accept(Caller caller, Acceptance acceptance) {
        caller.requireSession();
        Inputs.check(acceptance);
        return admit(caller, accounts.of(caller), acceptance.token().strip());
    }

    /** Refuses a token with which this address, or a wallet that has none, could not join. */
    public void check(String token, @Nullable String email) {
        String workspaceId = workspaceOf(token);
        transactions.run(workspaceId, () -> {
            open(workspaceId);
            offer(token, email);
        });
    }

    /** Spends an invitation on a person whose identity is proven. */
    public WorkspaceSummary admit(Caller caller, User user, String token) {
        String workspaceId = workspaceOf(token);
        return transactions.as(new Tenant(workspaceId, user.id()), () -> {
            Workspace workspace = open(workspaceId);
            Invitation invitation = offer(token, user.email());
            if (memberships.existsById(new Membership.Key(workspaceId, user.id()))) {
                throw new Refusal(ErrorCode.CONFLICT, "You are a member of this workspace already.");
            }
            invitations.delete(invitation);
            memberships.save(new Membership(workspaceId, user.id(), invitation.role(), clock.instant()));
            audit.record(caller, "member.joined", user.id(), invitation.role().toString());
            return workspace.seenAs(invitation.role());
        });
    }

    private String workspaceOf(String token) {
        return transactions
                .withoutTenant(() -> invitations.workspaceOf(Tokens.hash(token)))
                .orElseThrow(Joining::lapsed);
    }

    private Workspace open(String workspaceId) {
        Workspace workspace =
                workspaces.findLockedByIdAndDeletedAtIsNull(workspaceId).orElseThrow(Joining::lapsed);
        if (workspace.isSuspended()) {
            throw Seat.suspension();
        }
        return workspace;
    }

    private Invitation offer(String token, @Nullable String email) {
        Invitation invitation = invitations
                .findByTokenHashAndExpiresAtAfter(Tokens.hash(token), clock.instant())
                .orElseThrow(Joining::lapsed);
        // Whoever has the token could register an address that is free, so a wallet gains nothing by standing in.
        if (email == null
                ? accounts.hasEmail(invitation.email())
                : !invitation.email().equals(email)) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "This invitation is for another email. Use the address to which it was sent, or ask for a new"
                            + " one.");
        }
        return invitation;
    }

    private static Refusal lapsed() {
        return new Refusal(
                ErrorCode.NOT_FOUND, "This invitation is unknown, used, withdrawn or expired. Ask for a new one.");
    }
}
