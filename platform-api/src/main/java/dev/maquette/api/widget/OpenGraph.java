package dev.maquette.api.widget;

import dev.maquette.api.site.Html;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.widget.WidgetCard;
import dev.maquette.domain.widget.WidgetFiles;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a link preview shows of a page, as the properties of Open Graph and of Twitter's cards.
 *
 * @param drawn whether the picture is a card that we drew, whose type and size are known
 */
record OpenGraph(
        String title, String summary, String url, @Nullable String picture, boolean drawn) {
    static final String PROVIDER = "Maquette";

    OpenGraph {
        summary = summary.strip().replaceAll("\\s+", " ").replaceFirst("(.{299}).{2,}", "$1…");
    }

    static OpenGraph of(WidgetCard widget) {
        return new OpenGraph(widget.name(), widget.summary(), widget.url(), widget.cardUrl(), widget.cardUrl() != null);
    }

    Map<String, String> tags() {
        Map<String, String> tags = new LinkedHashMap<>();
        tags.put("og:type", "website");
        tags.put("og:site_name", PROVIDER);
        tags.put("og:title", title);
        tags.put("og:description", summary);
        tags.put("og:url", url);
        tags.put("twitter:card", drawn ? "summary_large_image" : "summary");
        tags.put("twitter:title", title);
        tags.put("twitter:description", summary);
        if (picture != null) {
            tags.put("og:image", picture);
            tags.put("og:image:alt", title);
            tags.put("twitter:image", picture);
            tags.put("twitter:image:alt", title);
        }
        if (drawn) {
            int width = WidgetFiles.CARD_WIDTHS.getFirst();
            tags.put("og:image:type", "image/png");
            tags.put("og:image:width", Integer.toString(width));
            tags.put("og:image:height", Integer.toString(WidgetFiles.cardHeight(width)));
        }
        return tags;
    }

    /** What crawlers read. A frame has it too, as its URL is shared as often as its page's. */
    Html head(Site site) {
        Html named = new Html("<meta name=\"{{name}}\" content=\"{{value}}\" />");
        Html property = new Html("<meta property=\"{{name}}\" content=\"{{value}}\" />");
        Html link = new Html("<link rel=\"alternate\" type=\"{{type}}\" href=\"{{url}}\" title=\"{{title}}\" />");
        List<Html> lines = new ArrayList<>();
        lines.add(new Html("<link rel=\"canonical\" href=\"{{url}}\" />").fill(Map.of("url", url)));
        lines.add(named.fill(Map.of("name", "description", "value", summary)));
        tags().forEach((name, value) ->
                lines.add((name.startsWith("og:") ? property : named).fill(Map.of("name", name, "value", value))));
        discovery(site)
                .forEach((type, href) -> lines.add(link.fill(Map.of("type", type, "url", href, "title", title))));
        return Html.join(lines.stream());
    }

    /** oEmbed's section 4, by media type. */
    Map<String, String> discovery(Site site) {
        String endpoint = site.url("/api/widgets/oembed?url=" + URLEncoder.encode(url, StandardCharsets.UTF_8));
        return new TreeMap<>(Map.of(
                "application/json+oembed", endpoint + "&format=json", "text/xml+oembed", endpoint + "&format=xml"));
    }
}
