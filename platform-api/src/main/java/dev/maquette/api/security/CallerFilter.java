package dev.maquette.api.security;

import dev.maquette.api.error.ErrorBody;
import dev.maquette.api.error.Failures;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.monitoring.Activity;
import dev.maquette.domain.oauth.Audience;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.filter.OncePerRequestFilter;

/** Finds out who is calling. */
final class CallerFilter extends OncePerRequestFilter {
    private static final Budget BAD_CREDENTIALS = Budget.perMinute("requests with a bad credential", 20);

    /** Larger: a hosted client sends all its users' lapsed tokens from one address, and refreshes only on a 401. */
    private static final Budget BAD_ACCESS_TOKENS = Budget.perMinute("requests with a bad access token", 600);

    private final List<CredentialReader> readers;
    private final ClientAddresses addresses;
    private final CrossSiteGuard guard;
    private final RateLimits limits;
    private final Challenges challenges;

    CallerFilter(
            List<CredentialReader> readers,
            ClientAddresses addresses,
            CrossSiteGuard guard,
            RateLimits limits,
            Challenges challenges) {
        this.readers = readers;
        this.addresses = addresses;
        this.guard = guard;
        this.limits = limits;
        this.challenges = challenges;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        boolean mcp = Challenges.resourceOf(request) == Audience.MCP;
        Caller caller;
        try {
            caller = identify(request, mcp);
            Activity.current().ifPresent(activity -> caller.workspaceId().ifPresent(activity::serve));
            guard.check(request, caller);
        } catch (RuntimeException e) {
            Refusal refusal = Failures.explain(e, request);
            if (refusal.code() == ErrorCode.UNAUTHORIZED
                    && (mcp || TokenReader.accessToken(request).isPresent())) {
                challenges.unauthorized(request, response, refusal);
            } else {
                ErrorBody.write(refusal, response);
            }
            return;
        }
        if (mcp && caller.isAnonymous()) {
            challenges.unauthorized(
                    request,
                    response,
                    new Refusal(
                            ErrorCode.UNAUTHORIZED,
                            "Send an OAuth access token or an API key as \"Authorization: Bearer ...\". Cookies do not count here."));
        } else if (mcp && caller.kind() == Caller.Kind.TOKEN && !caller.scopes().contains(Scope.MCP)) {
            challenges.insufficientScope(request, response, caller, List.of(Scope.MCP));
        } else {
            SecurityContextHolder.setContext(new SecurityContextImpl(new CallerAuthentication(caller)));
            chain.doFilter(request, response);
        }
    }

    private Caller identify(HttpServletRequest request, boolean mcp) {
        String address = addresses.of(request);
        try {
            for (CredentialReader reader : readers) {
                Optional<Caller> caller =
                        mcp && reader instanceof SessionCookie ? Optional.empty() : reader.read(request, address);
                if (caller.isPresent()) {
                    return inChosenWorkspace(caller.get(), request);
                }
            }
            // Other schemes are left alone: a proxy in front may use Basic for itself.
            if (CredentialReader.bearer(request).isPresent()) {
                throw new Refusal(
                        ErrorCode.UNAUTHORIZED, "This bearer token is not known here. API keys start with sk_live_.");
            }
            return Caller.anonymous(address);
        } catch (Refusal refusal) {
            if (refusal.code() != ErrorCode.UNAVAILABLE) {
                limits.spend(
                        TokenReader.accessToken(request).isPresent() ? BAD_ACCESS_TOKENS : BAD_CREDENTIALS, address, 1);
            }
            throw refusal;
        }
    }

    private static Caller inChosenWorkspace(Caller caller, HttpServletRequest request) {
        Optional<String> chosen = CredentialReader.chosenWorkspace(request);
        if (chosen.isPresent() && !chosen.equals(caller.workspaceId())) {
            throw new Refusal(
                    ErrorCode.NOT_FOUND,
                    "X-Workspace-Id names no workspace of this credential. GET /api/workspaces without it lists them.");
        }
        return caller;
    }
}
