package dev.maquette.domain.live;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Visit;
import dev.maquette.domain.secret.Tokens;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a socket was opened with, in a form that holds no secret and can be checked again. Sockets whose passes are
 * equal stand and fall together.
 *
 * @param accountId null for a stranger and a visitor
 * @param accessTokenHash of an OAuth access token, which can end before its grant
 */
public record Pass(
        Caller.Kind kind,
        @Nullable String accountId,
        @Nullable String credentialId,
        @Nullable String workspaceId,
        Set<Scope> scopes,
        @Nullable Visit visit,
        @Nullable String accessTokenHash) {

    /** Gives the pass of a caller, who may have shown a bearer token. */
    public static Pass of(Caller caller, @Nullable String bearer) {
        if (caller.seat() == null) {
            Caller.Kind kind = caller.visit() == null ? Caller.Kind.ANONYMOUS : Caller.Kind.VISITOR;
            return new Pass(kind, null, null, null, Set.of(), caller.visit(), null);
        }
        return new Pass(
                caller.kind(),
                caller.subject(),
                caller.credentialId(),
                caller.seat().workspaceId(),
                caller.scopes(),
                null,
                caller.kind() == Caller.Kind.TOKEN && bearer != null ? Tokens.hash(bearer) : null);
    }
}
