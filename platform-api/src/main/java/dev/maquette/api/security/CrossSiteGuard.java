package dev.maquette.api.security;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Set;
import org.springframework.http.HttpHeaders;

/**
 * Refuses writes that another site's page makes with the visitor's cookie, and its attempts to sign them in. Browsers
 * say where a request comes from and scripts cannot forge that, so no CSRF token is needed.
 */
final class CrossSiteGuard {
    private static final Set<String> READS = Set.of("GET", "HEAD", "OPTIONS");

    private final Site site;
    private final String publicOrigin;

    CrossSiteGuard(Site site) {
        this.site = site;
        this.publicOrigin = site.origin();
    }

    void check(HttpServletRequest request, Caller caller) {
        boolean exposed = caller.kind() == Caller.Kind.SESSION
                || (caller.isAnonymous() && request.getServletPath().startsWith("/api/auth/"));
        if (exposed && !READS.contains(request.getMethod()) && !isFromHere(request)) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "Only pages of " + publicOrigin + " (MAQUETTE_PUBLIC_URL) may sign in or write with a cookie."
                            + " From another site, use an API key.");
        }
    }

    boolean isFromHere(HttpServletRequest request) {
        String relation = request.getHeader("Sec-Fetch-Site");
        if (relation != null && !relation.equals("same-origin") && !relation.equals("none")) {
            return false;
        }
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        if (origin == null || origin.equalsIgnoreCase(publicOrigin)) {
            return true;
        }
        // The instance's other names are its own site too, as 127.0.0.1 is beside localhost. On a private instance a
        // foreign name can only be one that was rebound to this machine.
        return origin.equalsIgnoreCase((site.secure() ? "https://" : "http://") + request.getHeader(HttpHeaders.HOST))
                && (!site.loopbackOnly() || Site.isLoopback(request.getServerName()));
    }
}
