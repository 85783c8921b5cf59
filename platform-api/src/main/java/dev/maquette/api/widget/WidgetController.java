package dev.maquette.api.widget;

import dev.maquette.api.http.Ok;
import dev.maquette.api.idempotency.RecoversAnswers;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.widget.Showcase;
import dev.maquette.domain.widget.Sighting;
import dev.maquette.domain.widget.Views;
import dev.maquette.domain.widget.WidgetCard;
import dev.maquette.domain.widget.WidgetInput;
import dev.maquette.domain.widget.WidgetType;
import dev.maquette.domain.widget.Widgets;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** A workspace's widgets. */
@RestController
@RequestMapping("/api/widgets")
@Tag(name = "Widgets", description = "A widget shows an avatar or an agent on any page, in one of five forms.")
class WidgetController implements RecoversAnswers {
    private final Widgets widgets;
    private final Showcase showcase;

    WidgetController(Widgets widgets, Showcase showcase) {
        this.widgets = widgets;
        this.showcase = showcase;
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            value = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.PLAN_LIMIT, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "createWidget",
            summary = "Make a widget",
            description =
                    "It needs `type`, and `avatar_id` or `agent_id`. It is public unless you say otherwise, and then hands out its model even when the avatar is private.")
    WidgetCard create(Caller caller, @RequestBody WidgetInput input) {
        return widgets.create(caller, input);
    }

    @GetMapping
    @Access(Scope.AVATARS_READ)
    @Operation(operationId = "listWidgets", summary = "List widgets", description = "Lists the workspace's widgets.")
    Widgets.WidgetList list(
            Caller caller,
            @Parameter(description = "Only those of this type.", example = "turntable")
                    @RequestParam(required = false)
                    @Nullable
                    String type,
            @Parameter(description = "Only this agent's.") @RequestParam(name = "agent_id", required = false) @Nullable
                    String agentId,
            @Parameter(description = "Only those that name this avatar.")
                    @RequestParam(name = "avatar_id", required = false)
                    @Nullable
                    String avatarId,
            Paging paging) {
        return widgets.list(
                caller, new Widgets.Filter(type == null ? null : WidgetType.parse(type), agentId, avatarId), paging);
    }

    @PatchMapping("/{id}")
    @Access(
            value = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "updateWidget",
            summary = "Change a widget",
            description =
                    "Sets the given members. `config` is merged setting by setting, and `null` resets one. A new `type` drops the old one's own settings.")
    WidgetCard update(
            Caller caller,
            @WidgetId @PathVariable String id,
            @RequestBody WidgetInput input,
            Precondition precondition) {
        return widgets.update(caller, id, input, precondition);
    }

    @DeleteMapping("/{id}")
    @Access(value = Scope.AVATARS_DELETE, refusals = ErrorCode.WIDGET_NOT_FOUND)
    @Operation(
            operationId = "deleteWidget",
            summary = "Delete a widget",
            description = "Its URLs and its visitors' tokens stop working at once.")
    Ok delete(Caller caller, @WidgetId @PathVariable String id, Precondition precondition) {
        widgets.delete(caller, id, precondition);
        return Ok.OK;
    }

    @PostMapping("/{id}/duplicate")
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            value = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.WIDGET_NOT_FOUND, ErrorCode.PLAN_LIMIT, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "duplicateWidget",
            summary = "Duplicate a widget",
            description = "The copy has an id of its own and no views. A body changes it as PATCH would.")
    WidgetCard duplicate(
            Caller caller,
            @WidgetId @PathVariable String id,
            @RequestBody(required = false) @Nullable WidgetInput input) {
        return widgets.duplicate(caller, id, Objects.requireNonNullElse(input, WidgetInput.NOTHING));
    }

    @GetMapping("/{id}/stats")
    @Access(value = Scope.AVATARS_READ, refusals = ErrorCode.WIDGET_NOT_FOUND)
    @Operation(
            operationId = "getWidgetStats",
            summary = "Read a widget's statistics",
            description = "Views by day and by referring site. The workspace's own and crawlers' are not counted.")
    Views.Statistics statistics(
            Caller caller,
            @WidgetId @PathVariable String id,
            @Parameter(description = "How many days, up to 365, ending today.") @RequestParam(defaultValue = "30")
                    int days) {
        return widgets.statistics(caller, id, days);
    }

    @Override
    public Object recover(Caller caller, String createdId, Wait wait) {
        return showcase.get(caller, createdId, Sighting.NONE);
    }
}
