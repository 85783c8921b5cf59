package dev.maquette.api.widget;

import dev.maquette.api.error.ErrorBody;
import dev.maquette.api.site.Html;
import dev.maquette.api.web.Bundles;
import dev.maquette.domain.agent.EmbedPolicy;
import dev.maquette.domain.agent.SiteLists;
import dev.maquette.domain.agent.VisitorTokens;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.widget.Showcase;
import dev.maquette.domain.widget.WidgetCard;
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
    private final Site site;
    private final Html scripts;
    private final Html overlayScripts;
    private final String policy;

    Frames(Site site, Bundles bundles) {
        this.site = site;
        this.scripts = scripts(bundles.entry("widget"), site);
        this.overlayScripts = scripts(bundles.entry("overlay"), site);
        // The origin is spelled out, as in a sandbox some browsers take 'self' to be the opaque one.
        // The decoder of KTX2 textures makes functions from text.
        this.policy = """
                default-src OWN; script-src OWN 'unsafe-eval'; style-src OWN 'unsafe-inline'; \
                img-src OWN blob: data:; media-src OWN blob:; worker-src OWN blob:; \
                connect-src OWN SOCKETS blob: data: https:; \
                base-uri 'none'; form-action 'none'""".replace("OWN", "'self' " + site.origin())
                .replace("SOCKETS", site.origin().replaceFirst("^http", "ws"));
    }

    private static Html scripts(Bundles.Bundle bundle, Site site) {
        Html preload = new Html("<link rel=\"modulepreload\" href=\"{{url}}\" />");
        return Html.join(Stream.concat(
                bundle.imports().stream().map(path -> preload.fill(Map.of("url", site.url(path)))),
                Stream.of(new Html("<script type=\"module\" src=\"{{url}}\"></script>")
                        .fill(Map.of("url", site.url(bundle.script()))))));
    }

    /**
     * What the frame's script starts from.
     *
     * @param restricted whether the server must be told of the pages around the frame
     */
    private record Start(
            @Nullable WidgetCard widget, @Nullable String token, boolean restricted) {}

    Html of(Showcase.Shown frame, Html head) {
        WidgetCard widget = frame.widget();
        VisitorTokens.Issued token = frame.token();
        Html poster = Optional.ofNullable(widget.avatar())
                .map(WidgetCard.Avatar::thumbnailUrl)
                .map(url -> new Html("<img src=\"{{url}}\" alt=\"{{name}}\" />")
                        .fill(Map.of("url", url, "name", widget.name())))
                .orElse(Html.EMPTY);
        boolean restricted = frame.origins().stream().anyMatch(SiteLists::restricts);
        return document(
                widget.name(),
                head,
                scripts,
                new Start(widget, token == null ? null : token.token(), restricted),
                poster);
    }

    /** Gives a frame with nothing in it but the script, which looks around and asks again with what it saw. */
    Html lookout() {
        return document("Loading", Html.EMPTY, scripts, new Start(null, null, true), Html.EMPTY);
    }

    /** No other site may frame an overlay, whose socket would pass the embed policy as our own page's. */
    void sendOverlay(String title, Object start, HttpServletResponse response) throws IOException {
        Html head = new Html("<meta name=\"robots\" content=\"noindex\" />");
        send(document(title, head, overlayScripts, start, Html.EMPTY), List.of("frame-ancestors 'self'"), response);
    }

    /** Any site may frame a refusal, which is how its author gets to read it. */
    void sendRefusal(Refusal refusal, HttpServletResponse response) throws IOException {
        boolean missing = refusal.code() == ErrorCode.WIDGET_NOT_FOUND;
        String title = switch (refusal.code()) {
            case WIDGET_NOT_FOUND -> "This widget is not available";
            case EMBED_POLICY_DENIED -> "This widget is blocked here";
            default -> "This widget cannot be shown just now";
        };
        String reason = missing
                ? "It may be private, or have been deleted."
                : refusal.getMessage().replace("the origin null", "a page that hides its origin");
        sendRefusal(refusal, title, reason, response);
    }

    void sendRefusal(Refusal refusal, String title, String reason, HttpServletResponse response) throws IOException {
        ErrorBody.retryAfter(refusal, response);
        response.setStatus(refusal.code().status());
        Html page = Html.file("widget-refusal.html")
                .fill(Map.of("base", site.publicUrl(), "title", title, "reason", reason, "code", refusal.code()));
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
