package dev.maquette.domain.link;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Tenants;
import java.time.Clock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.stereotype.Service;

/** Signs a path for a workspace. The token opens that one path, for about an hour. */
@Service
public class SignedLinks {

    private static final String PURPOSE = "signed-link";
    private static final long VALID_SECONDS = 3600;

    /** Expiries are rounded up to this, so that a URL stays the same long enough for a browser's cache to help. */
    private static final long STEP_SECONDS = 900;

    private static final Pattern TOKEN = Pattern.compile("([\\w-]+)\\.(\\d{1,12})\\.([\\w-]+)");

    private final SecretKeys keys;
    private final Site site;
    private final Clock clock;

    private final Tenants tenants;

    SignedLinks(SecretKeys keys, Site site, Clock clock, Tenants tenants) {
        this.tenants = tenants;
        this.keys = keys;
        this.site = site;
        this.clock = clock;
    }

    public String url(String workspaceId, String path) {
        long expiry = Math.ceilDiv(clock.instant().getEpochSecond() + VALID_SECONDS, STEP_SECONDS) * STEP_SECONDS;
        String claim = workspaceId + "." + expiry;
        return site.url(path) + "?token=" + claim + "." + keys.sign(PURPOSE, claim + path);
    }

    /** Gives the workspace that signed the path, or refuses a token that is forged, misplaced or expired. */
    public String workspaceOf(String path, String token) {
        Matcher parts = TOKEN.matcher(token);
        if (!parts.matches() || !keys.verify(PURPOSE, parts.group(1) + "." + parts.group(2) + path, parts.group(3))) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN, "This link's token is not valid. Use the URL exactly as it was given.");
        }
        if (Long.parseLong(parts.group(2)) < clock.instant().getEpochSecond()) {
            throw new Refusal(ErrorCode.FORBIDDEN, "This link has expired. Read the resource again for a new one.");
        }
        if (!tenants.isServed(parts.group(1))) {
            throw new Refusal(ErrorCode.NOT_FOUND, "This link's file is no longer served.");
        }
        return parts.group(1);
    }
}
