package dev.maquette.domain.wallet;

import dev.maquette.domain.settings.Site;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The origins that a sign-in message may name. They follow from the public URL, and never from a request's headers. */
final class OwnOrigins {
    private final String scheme;
    private final Set<String> authorities = new HashSet<>();

    OwnOrigins(Site site) {
        URI origin = URI.create(site.origin());
        scheme = origin.getScheme();
        authorities.add(origin.getRawAuthority());
        // A wallet insists on the name that the browser shows, which on one's own machine may be any of these.
        if (Site.isLoopback(String.valueOf(origin.getHost()))) {
            String port = origin.getPort() < 0 ? "" : ":" + origin.getPort();
            List.of("localhost", "127.0.0.1", "[::1]").forEach(host -> authorities.add(host + port));
        }
    }

    boolean include(@Nullable String namedScheme, String authority) {
        String plain = authority.toLowerCase(Locale.ROOT).replaceFirst(scheme.equals("https") ? ":443$" : ":80$", "");
        return (namedScheme == null || namedScheme.equalsIgnoreCase(scheme)) && authorities.contains(plain);
    }

    boolean include(String uri) {
        String[] parts = uri.split("://", 2);
        return parts.length == 2 && include(parts[0], parts[1].split("[/?#]", 2)[0]);
    }
}
