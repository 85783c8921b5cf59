package dev.maquette.domain.widget;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.asset.Bodies;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.render.Posters;
import dev.maquette.domain.render.Renders;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.protocol.RenderParameters;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Hands out a widget's model and pictures, under names that say nothing of its avatar. */
@Service
public class WidgetFiles {
    /** The card's full width, and those for consumers that want it smaller. Strangers can have no others drawn. */
    public static final List<Integer> CARD_WIDTHS = List.of(1200, 600, 400, 200);

    private final Exhibits exhibits;
    private final Admission admission;
    private final Bodies bodies;
    private final Posters posters;
    private final Renders renders;

    WidgetFiles(Exhibits exhibits, Admission admission, Bodies bodies, Posters posters, Renders renders) {
        this.exhibits = exhibits;
        this.admission = admission;
        this.bodies = bodies;
        this.posters = posters;
        this.renders = renders;
    }

    public static int cardHeight(int width) {
        return width * 630 / 1200;
    }

    public Download model(Caller caller, String id, Sighting sighting) {
        Exhibit exhibit = admitted(caller, id, sighting);
        return named(exhibit, bodies.model(body(exhibit), "widget.glb"), "widget.glb");
    }

    public Download playback(Caller caller, String id, Sighting sighting) {
        Exhibit exhibit = admitted(caller, id, sighting);
        return named(exhibit, renders.playback(caller, body(exhibit).model()), "playback.bin");
    }

    public Download thumbnail(Caller caller, String id) {
        Exhibit exhibit = exhibits.visible(caller, id);
        return named(
                exhibit,
                posters.picture(
                        caller,
                        exhibit.widget().workspaceId(),
                        body(exhibit).model(),
                        RenderParameters.parse(look(exhibit.widget()))),
                "widget.png");
    }

    public Download card(Caller caller, String id, int width) {
        if (!CARD_WIDTHS.contains(width)) {
            throw Refusal.invalid("width", "must be one of " + CARD_WIDTHS);
        }
        Exhibit exhibit = exhibits.visible(caller, id);
        return named(
                exhibit,
                posters.picture(
                        caller, exhibit.widget().workspaceId(), body(exhibit).model(), card(exhibit.widget(), width)),
                "card.png");
    }

    /** Has a worker draw the card, unless it is there. A crawler waits only a few seconds for a picture. */
    void prepareCard(Exhibit exhibit) {
        exhibit.body()
                .ifPresent(body -> posters.prepare(
                        exhibit.widget().workspaceId(), body.model(), card(exhibit.widget(), CARD_WIDTHS.getFirst())));
    }

    private Exhibit admitted(Caller caller, String id, Sighting sighting) {
        Exhibit exhibit = exhibits.visible(caller, id);
        if (!exhibit.own()) {
            admission.requireSites(exhibit.origins(), sighting.pages());
        }
        return exhibit;
    }

    private static RenderParameters card(Widget.Saved widget, int width) {
        WidgetConfig config = widget.config();
        Map<String, String> given = look(widget);
        given.put("width", Integer.toString(width));
        given.put("height", Integer.toString(cardHeight(width)));
        // Opaque, as previews lay a picture on black or on white as they please.
        given.put(
                "background",
                Optional.ofNullable(config.background())
                        .filter(colour -> colour.startsWith("#"))
                        .map(colour -> colour.substring(0, "#rrggbb".length()))
                        .orElse("dark".equals(config.theme()) ? "#2c2622" : "#f5e6d6"));
        return RenderParameters.parse(given);
    }

    /** Gives the render parameters that draw the model as the widget first shows it. */
    private static Map<String, String> look(Widget.Saved widget) {
        WidgetConfig config = widget.config();
        Map<String, String> given = new HashMap<>();
        given.put("framing", Objects.requireNonNullElse(config.framing(), widget.type().framing));
        given.put("environment", config.light());
        given.put("shadow", Objects.requireNonNullElse(config.shadow(), true).toString());
        Optional.ofNullable(config.yaw()).ifPresent(yaw -> given.put("yaw", yaw.toString()));
        Optional.ofNullable(config.pitch()).ifPresent(pitch -> given.put("pitch", pitch.toString()));
        double usualZoom = widget.type() == WidgetType.ANIMATION_GALLERY ? 0.8 : 1;
        given.put("zoom", Objects.requireNonNullElse(config.zoom(), usualZoom).toString());
        Optional.ofNullable(config.exposure()).ifPresent(stops -> given.put("exposure", stops.toString()));
        return given;
    }

    private static Bodies.Body body(Exhibit exhibit) {
        return exhibit.body()
                .orElseThrow(
                        () -> new Refusal(
                                ErrorCode.NOT_FOUND,
                                "This widget has no model to hand out: its avatar is missing, not ready, or held back by its licence."));
    }

    private static Download named(Exhibit exhibit, Download file, String filename) {
        boolean everyones = exhibit.widget().shared() && body(exhibit).mayBeHandedOut();
        return new Download(file.content(), file.contentType(), filename, file.tag(), everyones);
    }
}
