package dev.maquette.api.widget;

import dev.maquette.api.error.ErrorBody;
import dev.maquette.api.http.Metered;
import dev.maquette.api.http.TrafficLimits;
import dev.maquette.api.security.Browsers;
import dev.maquette.api.site.Html;
import dev.maquette.api.web.Bundles;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.EmbedPolicy;
import dev.maquette.domain.agent.SiteLists;
import dev.maquette.domain.agent.VisitorTokens;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.widget.Showcase;
import dev.maquette.domain.widget.WidgetCard;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;

/** Writes the documents that go into other sites' frames, with the headers that say which sites. */
@Component
class Frames {
    static final Html NO_INDEX = new Html("<meta name=\"robots\" content=\"noindex\" />");

    private final Site site;
    private final Browsers browsers;
    private final RateLimits limits;
    private final Html scripts;
    private final Html overlayScripts;
    private final String policy;

    Frames(Site site, Bundles bundles, Browsers browsers, RateLimits limits) {
        this.site = site;
        this.browsers = browsers;
        this.limits = limits;
        this.scripts = scripts(bundles.entry("widget"), site);
        this.overlayScripts = scripts(bundles.entry("overlay"), site);
        // The origin is spelled out, as in a sandbox some browsers take 'self' to be the opaque one.
        // The decoder of KTX2 textures makes functions from text.
        this.policy = """
            default-src OWN; script-src OWN 'unsafe-eval'; style-src OWN 'unsafe-inline'; \
            img-src OWN blob: data:; media-src OWN blob:; worker-src OWN blob:; \
            connect-src OWN SOCKETS blob: data: https:; \
            base-uri 'none'; form-action 'none'\
            """.replace("OWN", "'self' " + site.origin())
                .replace("SOCKETS", site.origin().replaceFirst("^http", "ws"));
    }

    static Html scripts(Bundles.Bundle bundle, Site site) {
        return Html.join(Stream.of(
                tags("<link rel=\"stylesheet\" href=\"{{url}}\" />", bundle.styles(), site),
                tags("<link rel=\"modulepreload\" href=\"{{url}}\" />", bundle.imports(), site),
                tags("<script type=\"module\" src=\"{{url}}\"></script>", List.of(bundle.script()), site)));
    }

    private static Html tags(String template, List<String> paths, Site site) {
        return Html.join(paths.stream().map(path -> new Html(template).fill(Map.of("url", site.url(path)))));
    }

    /** Gives whoever asks for a page as a stranger, and counts the request against their address. */
    Caller stranger(HttpServletRequest request) {
        Caller stranger = Caller.anonymous(browsers.address(request));
        limits.spend(TrafficLimits.budget(Metered.Traffic.MEDIA, stranger), stranger.holder(), 1);
        return stranger;
    }

    /**
     * What the frame's script starts from.
     *
     * @param restricted whether the server must be told of the pages around the frame
     */
    private record Start(@Nullable Object widget, @Nullable String token, boolean restricted) {}

    Html of(Showcase.Shown frame, Html head) {
        WidgetCard widget = frame.widget();
        VisitorTokens.Issued token = frame.token();
        Html poster = poster(Optional.ofNullable(widget.avatar()).map(WidgetCard.Avatar::thumbnailUrl), widget.name());
        boolean restricted = frame.origins().stream().anyMatch(SiteLists::restricts);
        return document(
                widget.name(),
                head,
                scripts,
                new Start(widget, token == null ? null : token.token(), restricted),
                poster);
    }

    /** An on-chain agent in the shape of a widget that was never saved, which the same script draws. */
    private record Likeness(
            String type,
            String name,
            Map<String, String> config,
            @Nullable Body avatar,
            @Nullable String agentId,
            @Nullable Map<String, String> agent) {}

    private record Body(@Nullable String modelUrl, @Nullable String thumbnailUrl) {}

    Html of(TokenView view, boolean restricted) {
        String name = view.card().name();
        boolean seen = view.modelUrl() != null || view.pictureUrl() != null;
        Body body = seen ? new Body(view.modelUrl(), view.pictureUrl()) : null;
        Likeness widget = view.speaker()
                .map(agent -> new Likeness("talking-agent", name, Map.of(), body, agent.id(), Map.of("name", name)))
                .orElseGet(() -> new Likeness("turntable", name, Map.of(), body, null, null));
        return document(
                name,
                view.preview().head(site),
                scripts,
                new Start(widget, null, restricted),
                poster(Optional.ofNullable(view.pictureUrl()), name));
    }

    private static Html poster(Optional<String> picture, String name) {
        return picture.map(url ->
                        new Html("<img src=\"{{url}}\" alt=\"{{name}}\" />").fill(Map.of("url", url, "name", name)))
                .orElse(Html.EMPTY);
    }

    /** Gives a frame with nothing in it but the script, which looks around and asks again with what it saw. */
    Html lookout() {
        return document("Loading", Html.EMPTY, scripts, new Start(null, null, true), Html.EMPTY);
    }

    /** No other site may frame an overlay, whose socket would pass the embed policy as our own page's. */
    void sendOverlay(String title, Object start, HttpServletResponse response) throws IOException {
        sendPage(document(title, NO_INDEX, overlayScripts, start, Html.EMPTY), response);
    }

    /** Sends a page that holds the element, and that no other site may frame. */
    void sendPage(Html page, HttpServletResponse response) throws IOException {
        send(page, List.of("frame-ancestors 'self'"), response);
    }

    /** Any site may frame a refusal, which is how its author gets to read it. */
    void sendRefusal(Refusal refusal, HttpServletResponse response) throws IOException {
        boolean missing = refusal.code() == ErrorCode.WIDGET_NOT_FOUND;
        String title = switch (refusal.code()) {
            case WIDGET_NOT_FOUND -> "This widget is not available";
            case EMBED_POLICY_DENIED -> "This widget is blocked here";
            default -> "This widget cannot be shown just now";
        };
        String reason = missing ? "It may be private, or have been deleted." : refusal.getMessage();
        sendRefusal(refusal, title, reason, response);
    }

    void sendRefusal(Refusal refusal, String title, String reason, HttpServletResponse response) throws IOException {
        ErrorBody.retryAfter(refusal, response);
        response.setStatus(refusal.code().status());
        String plain = reason.replace("the origin null", "a page that hides its origin");
        Html page = Html.file("widget-refusal.html")
                .fill(Map.of("base", site.publicUrl(), "title", title, "reason", plain, "code", refusal.code()));
        send(page, List.of(), response);
    }

    /** Each list makes a policy of its own, and a browser holds the frame to all of them. */
    void send(Html page, List<EmbedPolicy.Origins> lists, List<String> pages, HttpServletResponse response)
            throws IOException {
        List<String> ancestors = lists.stream()
                .flatMap(list -> SiteLists.frameAncestors(list, pages).stream())
                .toList();
        send(page, ancestors, response);
    }

    private void send(Html page, List<String> ancestors, HttpServletResponse response) throws IOException {
        response.setHeader(
                "Content-Security-Policy", ancestors.isEmpty() ? policy : policy + "; " + String.join(", ", ancestors));
        response.setContentType("text/html;charset=UTF-8");
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Referrer-Policy", "strict-origin");
        response.setHeader("Cross-Origin-Resource-Policy", "cross-origin");
        response.getOutputStream().write(page.markup().getBytes(StandardCharsets.UTF_8));
    }

    private Html document(String title, Html head, Html scripts, Object start, Html poster) {
        return Html.file("widget-frame.html")
                .fill(Map.of(
                        "base",
                        site.publicUrl(),
                        "title",
                        title,
                        "head",
                        head,
                        "scripts",
                        scripts,
                        "start",
                        Json.write(start),
                        "poster",
                        poster));
    }
}
