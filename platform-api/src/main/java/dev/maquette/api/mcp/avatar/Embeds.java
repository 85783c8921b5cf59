package dev.maquette.api.mcp.avatar;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.asset.AssetCard;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.Library;
import dev.maquette.domain.asset.Visibility;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.render.StrangerBudget;
import dev.maquette.domain.settings.Site;
import dev.maquette.protocol.RenderParameters;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;
import org.springframework.web.util.HtmlUtils;

/** The URL and the HTML by which a page shows a render. */
@Component
record Embeds(Library library, StrangerBudget strangers, Site site) {
    /** Gives the render's own URL, if strangers may see everything in the picture and can have it drawn. */
    Optional<String> lastingUrl(Caller caller, AssetCard avatar, RenderParameters asked) {
        boolean shared = avatar.visibility() != Visibility.PRIVATE
                && asked.animation().filter(AssetKind.ANIMATION::isId).stream()
                        .allMatch(id -> isShared(caller, AssetKind.ANIMATION, id))
                && asked.appearance().accessories().stream()
                        .allMatch(worn -> isShared(caller, AssetKind.AVATAR, worn.avatarId()));
        if (!shared || !strangers.affords(caller, avatar.id(), asked)) {
            return Optional.empty();
        }
        String query = asked.toMap().entrySet().stream()
                .filter(parameter -> !parameter.getKey().equals("format"))
                .map(parameter ->
                        parameter.getKey() + "=" + URLEncoder.encode(parameter.getValue(), StandardCharsets.UTF_8))
                .collect(Collectors.joining("&"));
        String path =
                "/api/avatars/" + avatar.id() + "/render." + asked.format().extension();
        return Optional.of(site.url(path) + (query.isEmpty() ? "" : "?" + query));
    }

    static String html(String url, String name, Pictures.Made made) {
        String tag = made.contentType().startsWith("video/")
                ? "<video src=\"%s\" aria-label=\"%s\" width=\"%s\" height=\"%s\" autoplay loop muted playsinline></video>"
                : "<img src=\"%s\" alt=\"%s\" width=\"%s\" height=\"%s\">";
        return tag.formatted(
                HtmlUtils.htmlEscape(url, "UTF-8"), HtmlUtils.htmlEscape(name, "UTF-8"), made.width(), made.height());
    }

    private boolean isShared(Caller caller, AssetKind kind, String id) {
        return library.get(caller, kind, id, Wait.NONE).visibility() != Visibility.PRIVATE;
    }
}
