package dev.maquette.domain.widget;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Surface;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.agent.AgentIdentity;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.agent.WidgetDoors;
import dev.maquette.domain.asset.Bodies;
import dev.maquette.domain.asset.Model;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Transactions;
import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Decides who sees which widget, and how much of what it shows. */
@Component
class Exhibits {
    private final WidgetRepository widgets;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Directory directory;
    private final Bodies bodies;
    private final Site site;

    Exhibits(
            WidgetRepository widgets,
            Transactions transactions,
            JdbcClient jdbc,
            Directory directory,
            Bodies bodies,
            Site site) {
        this.widgets = widgets;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.directory = directory;
        this.bodies = bodies;
        this.site = site;
    }

    static Refusal missing() {
        return new Refusal(
                ErrorCode.WIDGET_NOT_FOUND,
                "No such widget, or it is private. Check the id, and the workspace you act in.");
    }

    /** Finds a widget of any working workspace, private or not. */
    Optional<Widget.Saved> find(String id) {
        return jdbc.sql("select * from workspace_of_widget(?)")
                .param(id)
                .query(String.class)
                .optional()
                .flatMap(workspaceId -> findOwn(workspaceId, id));
    }

    Widget.Saved own(String workspaceId, String id) {
        return findOwn(workspaceId, id).orElseThrow(Exhibits::missing);
    }

    /** Gives a widget of the caller's workspace, or else what everyone gets. */
    Exhibit visible(Caller caller, String id) {
        Optional<Widget.Saved> found = find(id);
        if (caller.can(Scope.AVATARS_READ)
                && found.filter(widget -> isMember(caller, widget)).isPresent()) {
            return of(found.orElseThrow(), true);
        }
        if (found.filter(Widget.Saved::shared).isEmpty() && caller.seat() != null) {
            caller.require(Scope.AVATARS_READ);
        }
        return shared(found);
    }

    /** Gives a widget as everyone gets it, whoever is asking. */
    Exhibit shared(Optional<Widget.Saved> found) {
        Exhibit exhibit = of(found.filter(Widget.Saved::shared).orElseThrow(Exhibits::missing), false);
        exhibit.agent().ifPresent(agent -> Admission.requireSurface(agent, Surface.WIDGET));
        return exhibit;
    }

    static boolean isMember(Caller caller, Widget.Saved widget) {
        return caller.workspaceId().filter(widget.workspaceId()::equals).isPresent();
    }

    Exhibit of(Widget.Saved widget, boolean own) {
        return transactions.in(widget.workspaceId(), () -> {
            Optional<Persona> agent = agentOf(widget);
            Optional<Bodies.Body> body = avatarOf(widget, agent)
                    .flatMap(id -> bodies.find(widget.workspaceId(), id))
                    .filter(found -> own || found.mayBeHandedOut());
            return new Exhibit(widget, agent, body, own);
        });
    }

    Optional<Persona> agentOf(Widget.Saved widget) {
        return Optional.ofNullable(widget.agentId()).flatMap(id -> directory.findOwn(widget.workspaceId(), id));
    }

    static Optional<String> avatarOf(Widget.Saved widget, Optional<Persona> agent) {
        return Optional.ofNullable(widget.avatarId()).or(() -> agent.map(Persona::avatarId));
    }

    WidgetCard card(Exhibit exhibit, long views) {
        return card(exhibit, views, true);
    }

    /** Gives a card, with a private avatar's signed URLs only for one who {@code mayRead} it. */
    WidgetCard card(Exhibit exhibit, long views, boolean mayRead) {
        Widget.Saved widget = exhibit.widget();
        boolean own = exhibit.own();
        boolean publicAvatar =
                exhibit.body().filter(body -> body.model().shared()).isPresent();
        boolean knownAgent = exhibit.agent()
                .filter(agent -> agent.shared() || widget.talks())
                .isPresent();
        String files = site.url("/api/widgets/" + widget.id());
        String embedUrl = site.url("/widgets/view?id=" + widget.id());
        return new WidgetCard(
                widget.id(),
                widget.type(),
                widget.name(),
                widget.description(),
                widget.visibility(),
                widget.shared(),
                own || publicAvatar ? widget.avatarId() : null,
                own || knownAgent ? widget.agentId() : null,
                widget.config(),
                own ? widget.origins() : null,
                exhibit.body()
                        .map(body -> !mayRead || (widget.shared() && body.mayBeHandedOut())
                                ? new WidgetCard.Avatar(files + "/model.glb", files + "/thumbnail.png")
                                : new WidgetCard.Avatar(body.modelUrl(), body.thumbnailUrl()))
                        .orElse(null),
                exhibit.agent().map(agent -> told(agent, widget)).orElse(null),
                site.url("/w/" + widget.id()),
                embedUrl,
                EmbedCode.of(embedUrl, widget.name(), widget.type(), widget.config())
                        .html(),
                exhibit.body()
                        .map(body -> files + "/card.png?v=" + edition(widget, body.model()))
                        .orElse(null),
                views,
                widget.createdAt(),
                widget.updatedAt(),
                widget.revision());
    }

    /** Those who show previews keep a picture by its URL for days, so the URL changes with the picture. */
    private static String edition(Widget.Saved widget, Model model) {
        String look = widget.id() + model.blob().sha256() + model.appearance().toJson();
        return widget.revision() + "-" + Integer.toUnsignedString(look.hashCode(), Character.MAX_RADIX);
    }

    private WidgetCard.Agent told(Persona agent, Widget.Saved widget) {
        boolean talks = widget.talks();
        AgentIdentity identity = widget.type() == WidgetType.PASSPORT ? directory.identity(agent) : AgentIdentity.NONE;
        return new WidgetCard.Agent(
                agent.name(),
                agent.description(),
                agent.createdAt(),
                talks ? WidgetDoors.publicVoice(agent).orElse(null) : null,
                talks ? agent.animations() : List.of(),
                identity.chainId(),
                identity.chainAgentId(),
                identity.creatorAddress());
    }

    Optional<Widget.Saved> findOwn(String workspaceId, String id) {
        return transactions.in(
                workspaceId, () -> widgets.findByIdAndDeletedAtIsNull(id).map(Widget::saved));
    }
}
