package dev.maquette.api.widget;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.widget.EmbedCode;
import dev.maquette.domain.widget.WidgetCard;
import dev.maquette.domain.widget.WidgetFiles;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.HtmlUtils;

/** An answer of oEmbed 1.0's {@code rich} type (section 2.3.4). */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "An oEmbed 1.0 answer of the `rich` type.")
record OEmbed(
        @Schema(description = "Always `1.0`.", example = "1.0")
        String version,

        @Schema(description = "Always `rich`.", example = "rich")
        String type,

        @Schema(description = "The widget's or the agent's name.", example = "Our mascot")
        String title,

        @Schema(description = "This product's name.", example = "Maquette")
        String providerName,

        @Schema(description = "This instance.", example = "https://avatars.example.com")
        String providerUrl,

        @Schema(description = "Seconds for which to keep this.", example = "3600")
        int cacheAge,

        @Schema(description = "One `<iframe>` of `width` by `height`.")
        String html,

        @Schema(description = "Pixels.", example = "600") int width,
        @Schema(description = "Pixels.", example = "600") int height,

        @Schema(description = "The largest card within the maxima, if any is.") @Nullable
        String thumbnailUrl,

        @Schema(description = "Pixels.", example = "1200") @Nullable
        Integer thumbnailWidth,

        @Schema(description = "Pixels.", example = "630") @Nullable
        Integer thumbnailHeight) {

    static OEmbed of(WidgetCard widget, Site site, int mostWidth, int mostHeight) {
        Optional<Integer> card = WidgetFiles.CARD_WIDTHS.stream()
                .filter(width ->
                        widget.cardUrl() != null && width <= mostWidth && WidgetFiles.cardHeight(width) <= mostHeight)
                .findFirst();
        return of(widget.embedCode().within(mostWidth, mostHeight), site, widget.cardUrl(), card);
    }

    /** A stranger's picture has no known size, without which oEmbed allows no thumbnail. */
    static OEmbed of(TokenView view, Site site, int mostWidth, int mostHeight) {
        return of(view.embedCode().within(mostWidth, mostHeight), site, null, Optional.empty());
    }

    private static OEmbed of(EmbedCode frame, Site site, @Nullable String cardUrl, Optional<Integer> card) {
        return new OEmbed(
                "1.0",
                "rich",
                frame.title(),
                OpenGraph.PROVIDER,
                site.publicUrl(),
                3600,
                frame.html(),
                frame.width(),
                frame.height(),
                card.map(width -> cardUrl + "&width=" + width).orElse(null),
                card.orElse(null),
                card.map(WidgetFiles::cardHeight).orElse(null));
    }

    /** Section 2.3.2. XML 1.0 cannot hold most control characters, even escaped. */
    String xml() {
        StringBuilder xml =
                new StringBuilder("<?xml version=\"1.0\" encoding=\"utf-8\" standalone=\"yes\"?>\n<oembed>\n");
        Json.MAPPER.valueToTree(this).forEachEntry((name, value) -> {
            String text = value.asString().replaceAll("[\\p{Cc}\\x{FFFE}\\x{FFFF}]", " ");
            xml.append("  <%s>%s</%s>\n".formatted(name, HtmlUtils.htmlEscape(text, "UTF-8"), name));
        });
        return xml.append("</oembed>\n").toString();
    }
}
