package dev.maquette.api.security;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.stereotype.Component;

/** Tells who is behind a request outside {@code /api}, where only the session cookie counts. */
@Component
public class Browsers {
    private final SessionCookie cookie;
    private final ClientAddresses addresses;
    private final CrossSiteGuard guard;

    Browsers(SessionCookie cookie, Settings settings, Site site) {
        this.cookie = cookie;
        this.addresses = new ClientAddresses(settings);
        this.guard = new CrossSiteGuard(site);
    }

    public String address(HttpServletRequest request) {
        return addresses.of(request);
    }

    /** Tells whether a request may act by its cookie, as no other site's page made it. */
    public boolean isFromHere(HttpServletRequest request) {
        return guard.isFromHere(request);
    }

    /** Gives the signed-in person or a stranger, and refuses a write that another site's page makes in their name. */
    public Caller caller(HttpServletRequest request) {
        String address = address(request);
        Caller caller = cookie.read(request, address).orElseGet(() -> Caller.anonymous(address));
        guard.check(request, caller);
        return caller;
    }
}
