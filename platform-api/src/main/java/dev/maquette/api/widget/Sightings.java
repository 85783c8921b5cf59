package dev.maquette.api.widget;

import dev.maquette.domain.settings.Site;
import dev.maquette.domain.widget.Sighting;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;

/** Reads from a request's headers where a widget is being looked at. */
@Component
class Sightings {
    private static final int MOST_PAGES = 20;

    private static final Pattern CRAWLER = Pattern.compile(
            "bot[/ ;)-]|bot$|crawler|spider|facebookexternalhit|whatsapp/|embedly|iframely|mastodon/|wordpress/|preview",
            Pattern.CASE_INSENSITIVE);

    private final String ownOrigin;

    Sightings(Site site) {
        this.ownOrigin = site.origin();
    }

    /** A script's request. One with an opaque origin is from a sandboxed frame, which was checked and counted. */
    Sighting ofScript(HttpServletRequest request) {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        Optional<String> named = Sighting.originOf(origin);
        Optional<String> from = named.or(() -> referrer(request));
        return new Sighting(
                named.stream().toList(),
                from.orElse(null),
                isPerson(request) && !Sighting.HIDDEN.equals(origin) && !isOwn(from));
    }

    /** A visit to the widget's own page, which any site may link to. */
    Sighting ofPage(HttpServletRequest request) {
        return new Sighting(List.of(), referrer(request).orElse(null), isPerson(request) && !isOwn(referrer(request)));
    }

    /**
     * A frame's load.
     *
     * @param ancestors what the frame's script found around it, if it has looked
     */
    Sighting ofFrame(HttpServletRequest request, @Nullable String ancestors) {
        if ("document".equals(request.getHeader("Sec-Fetch-Dest"))) {
            return ofPage(request);
        }
        Stream<String> told = Stream.of(
                        Objects.requireNonNullElse(ancestors, "").split(",", -1))
                .filter(text -> !text.isEmpty())
                .limit(MOST_PAGES)
                .map(text -> Sighting.originOf(text).orElse(Sighting.HIDDEN));
        // Once the script has looked, the referrer is the frame itself.
        Optional<String> referrer = referrer(request).filter(origin -> ancestors == null || !origin.equals(ownOrigin));
        List<String> pages = Stream.concat(referrer.stream(), told).distinct().toList();
        Optional<String> nearest = pages.stream().findFirst();
        return new Sighting(pages, nearest.orElse(null), isPerson(request) && !isOwn(nearest));
    }

    /** Tells whether a browser is loading this into a frame of another site's page. */
    static boolean isFramedElsewhere(HttpServletRequest request) {
        return isFramed(request) && !"same-origin".equals(request.getHeader("Sec-Fetch-Site"));
    }

    static boolean isFramed(HttpServletRequest request) {
        return "navigate".equals(request.getHeader("Sec-Fetch-Mode"))
                && !"document".equals(request.getHeader("Sec-Fetch-Dest"));
    }

    private boolean isOwn(Optional<String> origin) {
        return origin.filter(ownOrigin::equals).isPresent();
    }

    private static Optional<String> referrer(HttpServletRequest request) {
        return Sighting.originOf(request.getHeader(HttpHeaders.REFERER));
    }

    private static boolean isPerson(HttpServletRequest request) {
        return request.getMethod().equals("GET")
                && request.getHeader("Sec-Purpose") == null
                && !CRAWLER.matcher(String.valueOf(request.getHeader(HttpHeaders.USER_AGENT)))
                        .find();
    }
}
