package dev.maquette.api.widget;

import dev.maquette.api.files.FileAnswer;
import dev.maquette.api.files.GivesFile;
import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.VisitorTokens;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.widget.Showcase;
import dev.maquette.domain.widget.Sighting;
import dev.maquette.domain.widget.WidgetCard;
import dev.maquette.domain.widget.WidgetFiles;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** What a page that shows a widget asks for. */
@RestController
@RequestMapping("/api/widgets/{id}")
@Metered(Metered.Traffic.MEDIA)
@Tag(
        name = "Embeds",
        description = "What pages, link previews and oEmbed consumers read of a widget. They need no credential.")
class EmbedController {

    private final Showcase showcase;
    private final WidgetFiles files;
    private final Sightings sightings;

    EmbedController(Showcase showcase, WidgetFiles files, Sightings sightings) {
        this.showcase = showcase;
        this.files = files;
        this.sightings = sightings;
    }

    @GetMapping
    @Access(
            value = Scope.AVATARS_READ,
            anonymous = true,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED})
    @Operation(
            operationId = "getWidget",
            summary = "Read a widget",
            description =
                    "Gives one of your workspace's, or anyone's that is not private. The latter counts as a view.")
    WidgetCard get(Caller caller, @WidgetId @PathVariable String id, HttpServletRequest request) {
        return showcase.get(caller, id, sightings.ofScript(request));
    }

    @GetMapping("/view")
    @ResponseStatus(HttpStatus.FOUND)
    @Access(
            anonymous = true,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED})
    @Operation(
            operationId = "viewWidget",
            summary = "Go to a widget's frame",
            description = "Another address for `embed_url`.")
    @ApiResponse(responseCode = "302", description = "`Location` is the `embed_url`.")
    void view(Caller caller, @WidgetId @PathVariable String id, HttpServletResponse response) {
        response.setHeader(
                HttpHeaders.LOCATION,
                showcase.show(caller, id, Sighting.NONE).widget().embedUrl());
    }

    @PostMapping("/visitor-tokens")
    @ResponseStatus(HttpStatus.CREATED)
    @Metered(Metered.Traffic.TALK)
    @Access(
            anonymous = true,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED, ErrorCode.CONFLICT})
    @Operation(
            operationId = "createWidgetVisitorToken",
            summary = "Get a visitor token for a widget",
            description =
                    "It opens the chat and speech of a `talking-agent` widget's agent, even a private one, until the widget is deleted or made private. With a key that has `agents:read` and `agents:write`, your own server can name the user.")
    VisitorTokens.Issued token(
            Caller caller,
            @WidgetId @PathVariable String id,
            @RequestBody(required = false) VisitorTokens.@Nullable Request visitor,
            HttpServletRequest request) {
        return showcase.token(
                caller,
                id,
                Objects.requireNonNullElse(visitor, VisitorTokens.Request.NEW),
                request.getHeader(HttpHeaders.ORIGIN));
    }

    @GetMapping("/model.glb")
    @Access(
            value = Scope.AVATARS_READ,
            anonymous = true,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED})
    @Operation(
            operationId = "downloadWidgetModel",
            summary = "Download a widget's model",
            description = "Whoever can see the widget can have its model, even when the avatar is private.")
    @GivesFile(as = GivesFile.GLB, holding = "One self-contained GLB.")
    void model(
            Caller caller, @WidgetId @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FileAnswer.send(files.model(caller, id, sightings.ofScript(request)), request, response);
    }

    @GetMapping("/playback")
    @Access(
            value = Scope.AVATARS_READ,
            anonymous = true,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED})
    @Operation(
            operationId = "getWidgetPlayback",
            summary = "Get the playback file of a widget's model",
            description = "What the `<agent-3d>` element loads beside the model, as for an avatar.")
    @GivesFile(
            as = "application/octet-stream",
            holding = "JSON and binary data in GLB's container, for this release's element.")
    void playback(
            Caller caller, @WidgetId @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FileAnswer.send(files.playback(caller, id, sightings.ofScript(request)), request, response);
    }

    @GetMapping("/thumbnail.png")
    @Access(
            value = Scope.AVATARS_READ,
            anonymous = true,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED})
    @Operation(
            operationId = "getWidgetThumbnail",
            summary = "Get a widget's poster",
            description = "Its model as the widget first shows it, on nothing.")
    @GivesFile(as = GivesFile.PNG, holding = "A PNG of 512 by 512 pixels.")
    void thumbnail(
            Caller caller, @WidgetId @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FileAnswer.send(files.thumbnail(caller, id), request, response);
    }

    @GetMapping("/card.png")
    @Access(
            value = Scope.AVATARS_READ,
            anonymous = true,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED})
    @Operation(
            operationId = "getWidgetCard",
            summary = "Get a widget's card",
            description = "The picture for link previews, drawn when the widget is saved or its avatar changes.")
    @GivesFile(as = GivesFile.PNG, holding = "An opaque PNG of 1200 by 630 pixels, or a smaller one of that shape.")
    void card(
            Caller caller,
            @WidgetId @PathVariable String id,
            @Parameter(description = "1200, 600, 400 or 200.") @RequestParam(defaultValue = "1200") int width,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        FileAnswer.send(files.card(caller, id, width), request, response);
    }
}
