package dev.maquette.api.widget;

import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.widget.Showcase;
import dev.maquette.domain.widget.Sighting;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** What other sites read to show a link to a widget. */
@RestController
@RequestMapping("/api/widgets")
@Metered(Metered.Traffic.MEDIA)
@Tag(name = "Embeds")
class PreviewController {
    private static final String ID = "(wdgt_[\\w-]{12})";

    /** What follows the host in each of a widget's URLs. */
    private static final Pattern ADDRESS = Pattern.compile("(?:/w/" + ID + "/?|/api/widgets/" + ID
            + "(?:/view)?/?)(?:[?#].*)?|/widgets/view/?\\?(?:[^#]*&)?id=" + ID + "(?:[&#].*)?");

    private static final Pattern TOKEN = Pattern.compile("/a/([0-9]{1,15})/([0-9]{1,77})(?:/embed)?/?(?:[?#].*)?");

    private final Showcase showcase;
    private final TokenViews tokens;
    private final Site site;

    PreviewController(Showcase showcase, TokenViews tokens, Site site) {
        this.tokens = tokens;
        this.showcase = showcase;
        this.site = site;
    }

    @GetMapping("/og")
    @Access(
            anonymous = true,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED})
    @Operation(
            operationId = "getWidgetOpenGraph",
            summary = "Read a widget's link preview",
            description = "The same as the `<meta>` tags of its page.")
    @ApiResponse(responseCode = "200", description = "`og:title`, `og:description`, `og:image`, `og:url` and more.")
    Map<String, String> openGraph(Caller caller, @WidgetId @RequestParam String id) {
        return OpenGraph.of(showcase.show(caller, id, Sighting.NONE).widget()).tags();
    }

    @GetMapping("/oembed")
    @Access(
            anonymous = true,
            refusals = {
                ErrorCode.WIDGET_NOT_FOUND,
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.EMBED_POLICY_DENIED,
                ErrorCode.NOT_IMPLEMENTED,
                ErrorCode.CHAIN_ERROR
            })
    @Operation(
            operationId = "getOEmbed",
            summary = "Ask oEmbed for a widget or an on-chain agent",
            description = "Follows oEmbed 1.0: 404 for a URL that is neither, 401 for a private widget, 501 for another"
                    + " format.")
    @ApiResponse(
            responseCode = "200",
            description = "The embed code.",
            content = {
                @Content(mediaType = "application/json", schema = @Schema(implementation = OEmbed.class)),
                @Content(mediaType = "text/xml", schema = @Schema(type = "string"))
            })
    void oEmbed(
            Caller caller,
            @Parameter(
                            description = "Any of a widget's URLs, or an on-chain agent's page or frame.",
                            example = "https://avatars.example.com/w/wdgt_Zk3v9QxT1bLw")
                    @RequestParam
                    String url,
            @Parameter(description = "The widest that the frame and the thumbnail may be.", example = "500")
                    @RequestParam(defaultValue = "0")
                    double maxwidth,
            @Parameter(description = "The tallest that they may be.", example = "500") @RequestParam(defaultValue = "0")
                    double maxheight,
            @Parameter(description = "`json` or `xml`.") @RequestParam(defaultValue = "json") String format,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        boolean xml = format.equalsIgnoreCase("xml");
        if (!xml && !format.equalsIgnoreCase("json")) {
            throw new Refusal(ErrorCode.NOT_IMPLEMENTED, "format must be json or xml.");
        }
        int mostWidth = most("maxwidth", maxwidth);
        int mostHeight = most("maxheight", maxheight);
        OEmbed answer = match(TOKEN, url, request)
                .map(found -> OEmbed.of(framed(caller, found.group(1), found.group(2)), site, mostWidth, mostHeight))
                .orElseGet(
                        () -> OEmbed.of(showcase.forConsumer(caller, idIn(url, request)), site, mostWidth, mostHeight));
        response.setContentType(xml ? "text/xml;charset=UTF-8" : "application/json");
        response.getOutputStream().write((xml ? answer.xml() : Json.write(answer)).getBytes(StandardCharsets.UTF_8));
    }

    /** Consumers that have no limit send 0 or nothing. */
    private static int most(String name, double given) {
        if (given != 0 && !(given >= 1)) {
            throw Refusal.invalid(name, "must be a number of pixels, at least 1");
        }
        return given == 0 ? Integer.MAX_VALUE : (int) given;
    }

    private TokenView framed(Caller caller, String chain, String id) {
        try {
            TokenView view = tokens.find(caller, chain, id);
            tokens.requireFrame(view, List.of());
            return view;
        } catch (Refusal refusal) {
            // To a consumer, a chain that is not set up is one more URL with nothing behind it.
            throw refusal.code() == ErrorCode.CHAIN_NOT_SUPPORTED
                    ? new Refusal(ErrorCode.AGENT_NOT_FOUND, refusal.getMessage())
                    : refusal;
        }
    }

    /** The scheme may be either, as people paste links from before a site had TLS. */
    private Optional<Matcher> match(Pattern address, String url, HttpServletRequest request) {
        String given = url.strip().replaceFirst("(?i)^https?://", "");
        return Stream.of(
                        site.publicUrl().replaceFirst("(?i)^https?://", ""),
                        String.valueOf(request.getHeader(HttpHeaders.HOST)))
                .filter(base -> given.regionMatches(true, 0, base, 0, base.length()))
                .map(base -> address.matcher(given.substring(base.length())))
                .filter(Matcher::matches)
                .findFirst();
    }

    private String idIn(String url, HttpServletRequest request) {
        return match(ADDRESS, url, request).stream()
                .flatMap(found -> Stream.of(found.group(1), found.group(2), found.group(3)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        ErrorCode.WIDGET_NOT_FOUND,
                        "url is no widget of this instance. One looks like " + site.url("/w/wdgt_...") + "."));
    }
}
