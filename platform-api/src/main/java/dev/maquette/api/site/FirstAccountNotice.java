package dev.maquette.api.site;

import dev.maquette.domain.settings.Site;
import dev.maquette.domain.signup.Signup;
import dev.maquette.domain.workspace.Joining;
import dev.maquette.storage.monitoring.Logging;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Tells the operator of a closed, empty instance how to get in. */
@Component
class FirstAccountNotice {
    private static final Logger LOG = LoggerFactory.getLogger(FirstAccountNotice.class);

    private final Signup signup;
    private final Site site;

    FirstAccountNotice(Signup signup, Site site) {
        this.signup = signup;
        this.site = site;
    }

    @EventListener(ApplicationReadyEvent.class)
    void print() {
        signup.firstAccountToken()
                .ifPresent(token -> LOG.warn(
                        Logging.FOR_THE_TERMINAL,
                        """
                Sign-up is by invitation, and there is no account yet. Open the first one at
                  {}
                or with
                  curl -c cookies.txt {} -H 'Content-Type: application/json' \\
                    -d '{"email": "owner@example.com", "password": "CHOOSE ONE", "token": "{}"}'
                `maquette admin first-account-link` prints the link too.""",
                        Joining.link(site, token),
                        site.url("/api/auth/register"),
                        token));
    }
}
