package dev.maquette.domain.widget;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Surface;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.agent.EmbedPolicy;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.agent.SiteLists;
import dev.maquette.domain.agent.VisitorTokens;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Puts widgets before the public, on the sites that their owners allow, and counts the views. */
@Service
public class Showcase {
    /**
     * What a widget's page or frame is made of.
     *
     * @param origins the lists that each page around it must pass
     * @param token a talking agent's first visitor token, which knows the page that the frame is on
     */
    public record Shown(WidgetCard widget, List<EmbedPolicy.Origins> origins, VisitorTokens.@Nullable Issued token) {}

    private final Exhibits exhibits;
    private final Views views;
    private final WidgetFiles files;
    private final Admission admission;
    private final VisitorTokens tokens;

    Showcase(Exhibits exhibits, Views views, WidgetFiles files, Admission admission, VisitorTokens tokens) {
        this.exhibits = exhibits;
        this.views = views;
        this.files = files;
        this.admission = admission;
        this.tokens = tokens;
    }

    /** Gives a widget of the caller's workspace, or what strangers may know of one that is not private. */
    public WidgetCard get(Caller caller, String id, Sighting sighting) {
        return see(caller, exhibits.visible(caller, id), sighting);
    }

    /** Gives a widget as everyone gets it. Who the viewer is only keeps its workspace's views out of the count. */
    public Shown show(Caller viewer, String id, Sighting sighting) {
        return show(viewer, exhibits.shared(exhibits.find(id)), sighting);
    }

    /** As {@link #show} for oEmbed, whose consumers are to be told that a resource is private, and then link to it. */
    public WidgetCard forConsumer(Caller consumer, String id) {
        Optional<Widget.Saved> found = exhibits.find(id);
        if (found.filter(widget -> !widget.shared()).isPresent()) {
            throw new Refusal(ErrorCode.UNAUTHORIZED, "This widget is private, so it cannot be embedded.");
        }
        return show(consumer, exhibits.shared(found), Sighting.NONE).widget();
    }

    /** Tells whether some sites may not show a widget, so that it matters which pages are around its frame. */
    public boolean isRestricted(String id) {
        return exhibits.shared(exhibits.find(id)).origins().stream().anyMatch(SiteLists::restricts);
    }

    /** Gives anyone whom the policies admit a token for a talking agent. A cookie counts for nothing here. */
    public VisitorTokens.Issued token(
            Caller caller, String id, VisitorTokens.Request request, @Nullable String origin) {
        Exhibit exhibit = exhibits.shared(exhibits.find(id));
        Persona agent = speaker(exhibit)
                .orElseThrow(() -> new Refusal(
                        ErrorCode.CONFLICT,
                        "Only a widget of the type talking-agent that has an agent can be talked to."));
        boolean invited = caller.kind() != Caller.Kind.SESSION
                && VisitorTokens.mayInvite(caller)
                && Exhibits.isMember(caller, exhibit.widget());
        return tokens.issueForWidget(agent, id, invited, request, origin);
    }

    private static Optional<Persona> speaker(Exhibit exhibit) {
        return exhibit.agent().filter(agent -> exhibit.widget().talks());
    }

    private Shown show(Caller viewer, Exhibit exhibit, Sighting sighting) {
        exhibit.agent().ifPresent(agent -> Admission.requireSurface(agent, Surface.IFRAME));
        WidgetCard card = see(viewer, exhibit, sighting);
        if (!sighting.counts()) {
            // A crawler asks for the card next, which the cache may have let go of.
            files.prepareCard(exhibit);
        }
        return new Shown(
                card,
                exhibit.origins(),
                speaker(exhibit)
                        .map(agent -> tokens.issueInFrame(agent, card.id(), sighting.pages()))
                        .orElse(null));
    }

    private WidgetCard see(Caller viewer, Exhibit exhibit, Sighting sighting) {
        Widget.Saved widget = exhibit.widget();
        if (!exhibit.own()) {
            admission.requireSites(exhibit.origins(), sighting.pages());
        }
        if (sighting.counts() && !Exhibits.isMember(viewer, widget)) {
            views.count(widget, sighting.referrerHost());
        }
        return exhibits.card(exhibit, views.total(widget));
    }
}
