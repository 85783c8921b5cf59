package dev.maquette.domain.access;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who asks a use case for something.
 *
 * @param subject an account's id; for a visitor the name that we gave them, and for a stranger their network address
 * @param credentialId the session, key or OAuth grant that was shown
 * @param seat absent for a stranger or a visitor, and for an account that has left all its workspaces
 * @param scopes what the credential was granted; the role may allow less
 * @param address the network address, an IPv6 one cut to its /64, by which strangers are budgeted
 * @param visit present for a visitor only
 */
public record Caller(
        Kind kind,
        String subject,
        @Nullable String credentialId,
        @Nullable Seat seat,
        Set<Scope> scopes,
        String address,
        @Nullable Visit visit) {

    /** How the caller proved who they are. */
    public enum Kind {
        ANONYMOUS,
        SESSION,
        KEY,
        /** An OAuth access token. */
        TOKEN,
        /** Someone on a page that embeds an agent. */
        VISITOR
    }

    public Caller {
        scopes = Set.copyOf(scopes);
    }

    public Caller(
            Kind kind,
            String subject,
            @Nullable String credentialId,
            @Nullable Seat seat,
            Set<Scope> scopes,
            String address) {
        this(kind, subject, credentialId, seat, scopes, address, null);
    }

    public static Caller visitor(String subject, Visit visit, String address) {
        return new Caller(Kind.VISITOR, subject, null, null, Set.of(), address, visit);
    }

    public static Caller anonymous(String address) {
        return new Caller(Kind.ANONYMOUS, address, null, null, Set.of(), address);
    }

    public boolean isAnonymous() {
        return kind == Kind.ANONYMOUS;
    }

    /**
     * Names whose budgets and idempotency keys these are. Signing in again must not buy a new budget, but one runaway
     * key or app must not starve the others.
     */
    public String holder() {
        return kind != Kind.SESSION && credentialId != null ? credentialId : subject;
    }

    public Optional<String> workspaceId() {
        return Optional.ofNullable(seat).map(Seat::workspaceId);
    }

    /** Tells whether {@link #require} would pass. */
    public boolean can(Scope scope) {
        return seat != null
                && !seat.suspended()
                && scopes.contains(scope)
                && seat.role().allows(scope);
    }

    /** Refuses a caller who may not use the scope, and gives the id of their workspace. */
    public String require(Scope scope) {
        Seat held = requireSeat();
        if (!held.role().allows(scope)) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "The " + held.role() + " role does not allow " + scope + ". Ask an admin for a higher role.");
        }
        if (!scopes.contains(scope)) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN, "This credential lacks the " + scope + " scope. Make one that has it.");
        }
        return held.workspaceId();
    }

    /** As {@link #require}, but lets a visitor through to the workspace of their agent. */
    public String requireUnlessVisitor(Scope scope) {
        return visit == null ? require(scope) : visit.workspaceId();
    }

    /** Refuses a caller who is not in a working workspace. */
    public Seat requireSeat() {
        requireCredential();
        if (visit != null) {
            throw new Refusal(ErrorCode.FORBIDDEN, "A visitor token is good only for its agent's chat and speech.");
        }
        if (seat == null) {
            throw new Refusal(ErrorCode.FORBIDDEN, "You are in no workspace. Make one with POST /api/workspaces.");
        }
        if (seat.suspended()) {
            throw Seat.suspension();
        }
        return seat;
    }

    /** Refuses all but a signed-in person, and gives their account's id. */
    public String requireSession() {
        requireCredential();
        if (kind != Kind.SESSION) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "This needs a session cookie, not a key or token. Sign in at POST /api/auth/login.");
        }
        return subject;
    }

    /** Refuses a stranger. */
    public void requireCredential() {
        if (isAnonymous()) {
            throw new Refusal(
                    ErrorCode.UNAUTHORIZED,
                    "Sign in at POST /api/auth/login, or send an API key as \"Authorization: Bearer sk_live_...\".");
        }
    }
}
