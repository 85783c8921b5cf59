package dev.maquette.api.widget;

import dev.maquette.api.site.Html;
import dev.maquette.api.web.Bundles;
import dev.maquette.domain.access.Surface;
import dev.maquette.domain.agent.AgentCard;
import dev.maquette.domain.registry.ChainAgent;
import dev.maquette.domain.settings.Site;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Writes an on-chain agent's page. All that its registration file says is a stranger's text. */
@Component
class TokenPage {
    private static final int LONG_NAME = 40;
    private static final DateTimeFormatter DAY =
            DateTimeFormatter.ofPattern("MMM d, uuuu", Locale.ENGLISH).withZone(ZoneOffset.UTC);

    /** Plain ASCII with no user name before the host, so that a link leads where it seems to. */
    private static final Pattern LINKABLE = Pattern.compile("(?i)https?://[a-z0-9.:\\[\\]_-]+(?:[/?#][!-~]*)?");

    private static final Html OUTLINE = new Html("""
        <svg viewBox="0 0 24 24" aria-hidden="true"><circle cx="12" cy="8" r="4" />\
        <path d="M4 21a8 7 0 0 1 16 0" /></svg>\
        """);

    private static final Html CODE = new Html("""
        <div class="copy"><label for="{{id}}">{{label}}</label>
        <button type="button" data-copy="{{id}}" aria-live="polite" hidden>Copy code</button>
        <textarea id="{{id}}" rows="4" readonly spellcheck="false">{{code}}</textarea></div>\
        """);

    private final Site site;
    private final Html scripts;

    TokenPage(Site site, Bundles bundles) {
        this.site = site;
        this.scripts = Frames.scripts(bundles.entry("token"), site);
    }

    Html of(TokenView view) {
        ChainAgent card = view.card();
        return Html.file("token-page.html")
                .fill(Map.ofEntries(
                        Map.entry("head", Html.join(Stream.of(view.preview().head(site), scripts))),
                        Map.entry("name", card.name()),
                        Map.entry("length", card.name().length() > LONG_NAME ? "long" : "short"),
                        Map.entry("description", card.description()),
                        Map.entry("chain", card.chainId()),
                        Map.entry("token", card.chainAgentId()),
                        Map.entry("portrait", portrait(view)),
                        Map.entry("marks", marks(view)),
                        Map.entry("fault", fault(card)),
                        Map.entry("facts", facts(card)),
                        Map.entry("services", services(card)),
                        Map.entry("codes", codes(view))));
    }

    private static Html portrait(TokenView view) {
        String picture = Objects.requireNonNullElse(view.pictureUrl(), "");
        String model = Objects.requireNonNullElse(view.modelUrl(), "");
        String speaker = view.speaker().map(AgentCard::id).orElse("");
        Map<String, String> values = Map.of(
                "picture",
                picture,
                "model",
                model,
                "speaker",
                speaker,
                "name",
                view.card().name());
        if (!model.isEmpty() || !speaker.isEmpty()) {
            return new Html("""
                <agent-3d agent-id="{{speaker}}" body="{{model}}" poster="{{picture}}" name="{{name}}" \
                shadow eager></agent-3d>\
                """).fill(values);
        }
        Html image = new Html("<img src=\"{{picture}}\" alt=\"\" />").fill(values);
        return picture.isEmpty() ? OUTLINE : Html.join(Stream.of(OUTLINE, image));
    }

    private static Html marks(TokenView view) {
        ChainAgent card = view.card();
        return Html.join(Stream.of(
                        card.chainName() + " · #" + card.chainAgentId(),
                        card.testnet() ? "Test network" : "",
                        view.hosted().isPresent() ? "Hosted here" : "",
                        card.active() ? "" : "Not active")
                .filter(text -> !text.isEmpty())
                .map(text -> new Html("<span>{{text}}</span>").fill(Map.of("text", text))));
    }

    private static Html fault(ChainAgent card) {
        String text = switch (card.fileStatus()) {
            case OK -> "";
            case PENDING -> "Its registration file has not been read yet. Come back in a moment.";
            case MISSING -> "Its owner has given it no registration file, so only the chain's facts are known.";
            case UNREADABLE ->
                "Its registration file cannot be read. " + Objects.requireNonNullElse(card.fileError(), "");
        };
        return text.isEmpty() ? Html.EMPTY : new Html("<p class=\"fault\">{{text}}</p>").fill(Map.of("text", text));
    }

    private static Html facts(ChainAgent card) {
        List<Html> rows = new ArrayList<>();
        rows.add(row(
                "Owner",
                new Html("<a href=\"/discover?q={{owner}}\"><code>{{owner}}</code></a>")
                        .fill(Map.of("owner", card.ownerAddress()))));
        if (card.registeredAt() != null) {
            rows.add(row("Registered", DAY.format(card.registeredAt())));
        }
        if (card.agentUri() != null) {
            rows.add(row("File", link(card.agentUri())));
        }
        if (card.explorerUrl() != null) {
            rows.add(row("Explorer", link(card.explorerUrl())));
        }
        return Html.join(rows.stream());
    }

    private static Html services(ChainAgent card) {
        if (card.services().isEmpty()) {
            return Html.EMPTY;
        }
        Html rows = Html.join(card.services().stream().map(service -> row(service.name(), link(service.endpoint()))));
        return new Html("""
            <div><h2>Services</h2><dl>{{rows}}</dl>
            <small>These, the name and the description are its owner's words. Nobody has checked them.</small></div>\
            """).fill(Map.of("rows", rows));
    }

    private static Html row(String term, Object value) {
        return new Html("<div><dt><bdi>{{term}}</bdi></dt><dd>{{value}}</dd></div>")
                .fill(Map.of("term", term, "value", value));
    }

    private static Html link(String address) {
        String markup = LINKABLE.matcher(address).matches()
                ? "<a href=\"{{address}}\" title=\"{{address}}\" rel=\"nofollow ugc noreferrer\">{{address}}</a>"
                : "<bdi title=\"{{address}}\">{{address}}</bdi>";
        return new Html(markup).fill(Map.of("address", address));
    }

    private Html codes(TokenView view) {
        List<Html> codes = new ArrayList<>();
        if (view.allows(Surface.IFRAME)) {
            codes.add(CODE.fill(Map.of(
                    "id",
                    "frame",
                    "label",
                    "Embed it as a frame",
                    "code",
                    view.embedCode().html())));
        }
        if (view.allows(Surface.SCRIPT) && (view.modelUrl() != null || view.pictureUrl() != null)) {
            String code = "<script type=\"module\" src=\"" + site.url("/agent-3d/latest/agent-3d.js") + "\"></script>\n"
                    + "<agent-3d agent-id=\"" + view.card().chainAgentId() + "\" chain-id=\""
                    + view.card().chainId()
                    + "\"></agent-3d>";
            codes.add(CODE.fill(Map.of("id", "element", "label", "Embed it as an element", "code", code)));
        }
        return Html.join(codes.stream());
    }
}
