package dev.maquette.api.widget;

import dev.maquette.api.security.Browsers;
import dev.maquette.api.site.Html;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.asset.Visibility;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.widget.EmbedCode;
import dev.maquette.domain.widget.Showcase;
import dev.maquette.domain.widget.Sighting;
import dev.maquette.domain.widget.WidgetCard;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** A widget's own page and its frame. A cookie opens nothing here: it only keeps a member's views out of the count. */
@Hidden
@RestController
class WidgetPages {
    private final Showcase showcase;
    private final Sightings sightings;
    private final Frames frames;
    private final Browsers browsers;
    private final Site site;

    WidgetPages(Showcase showcase, Sightings sightings, Frames frames, Browsers browsers, Site site) {
        this.showcase = showcase;
        this.sightings = sightings;
        this.frames = frames;
        this.browsers = browsers;
        this.site = site;
    }

    @GetMapping({"/w/{id}", "/w/{id}/"})
    void page(
            @PathVariable String id,
            @RequestParam(required = false) @Nullable String ancestors,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        // People put the link that they know into an <iframe>.
        if (Sightings.isFramed(request)) {
            frame(id, ancestors, request, response);
            return;
        }
        try {
            Showcase.Shown shown = showcase.show(viewer(request), id, sightings.ofPage(request));
            WidgetCard widget = shown.widget();
            for (Map.Entry<String, String> link :
                    OpenGraph.of(widget).discovery(site).entrySet()) {
                response.addHeader(
                        HttpHeaders.LINK,
                        "<" + link.getValue() + ">; rel=\"alternate\"; type=\"" + link.getKey() + "\"");
            }
            frames.send(page(widget), shown.origins(), List.of(), response);
        } catch (Refusal refusal) {
            frames.sendRefusal(refusal, response);
        }
    }

    @GetMapping("/widgets/view")
    void frame(
            @RequestParam(defaultValue = "") String id,
            @RequestParam(required = false) @Nullable String ancestors,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        try {
            Caller viewer = viewer(request);
            // Were frame-ancestors to refuse, the browser would show an error of its own that says nothing.
            if (ancestors == null && Sightings.isFramedElsewhere(request) && showcase.isRestricted(id)) {
                frames.send(frames.lookout(), List.of(), List.of(), response);
                return;
            }
            Sighting sighting = sightings.ofFrame(request, ancestors);
            Showcase.Shown frame = showcase.show(viewer, id, sighting);
            frames.send(frames.of(frame, head(frame.widget())), frame.origins(), sighting.pages(), response);
        } catch (Refusal refusal) {
            frames.sendRefusal(refusal, response);
        }
    }

    private Caller viewer(HttpServletRequest request) {
        Caller stranger = frames.stranger(request);
        try {
            return browsers.caller(request);
        } catch (Refusal staleCookie) {
            return stranger;
        }
    }

    private Html page(WidgetCard widget) {
        EmbedCode code = widget.embedCode();
        return Html.file("widget-page.html")
                .fill(Map.of(
                        "head", head(widget),
                        "base", site.publicUrl(),
                        "name", widget.name(),
                        "summary", widget.summary(),
                        "type", widget.type(),
                        "url", widget.url(),
                        "frame", widget.embedUrl(),
                        "width", code.width(),
                        "height", code.height(),
                        "code", widget.embedHtml()));
    }

    private Html head(WidgetCard widget) {
        Html tags = OpenGraph.of(widget).head(site);
        return widget.visibility() == Visibility.UNLISTED ? Html.join(Stream.of(tags, Frames.NO_INDEX)) : tags;
    }
}
