package dev.maquette.domain.widget;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.asset.Bodies;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Makes, lists, changes and deletes a workspace's widgets. */
@Service
public class Widgets implements Sweep {
    private static final int MOST = 10_000;

    /** One page of widgets. */
    @Schema(description = "A page of the workspace's widgets, newest first.")
    public record WidgetList(List<WidgetCard> widgets, long total, int limit, int offset) {}

    /** Which widgets to list. A null matches all. */
    public record Filter(
            @Nullable WidgetType type,
            @Nullable String agentId,
            @Nullable String avatarId) {}

    private final WidgetRepository widgets;
    private final Exhibits exhibits;
    private final Views views;
    private final WidgetFiles files;
    private final Directory directory;
    private final Bodies bodies;
    private final Plans plans;
    private final Transactions transactions;
    private final Audit audit;
    private final Clock clock;

    Widgets(
            WidgetRepository widgets,
            Exhibits exhibits,
            Views views,
            WidgetFiles files,
            Directory directory,
            Bodies bodies,
            Plans plans,
            Transactions transactions,
            Audit audit,
            Clock clock) {
        this.widgets = widgets;
        this.exhibits = exhibits;
        this.views = views;
        this.files = files;
        this.directory = directory;
        this.bodies = bodies;
        this.plans = plans;
        this.transactions = transactions;
        this.audit = audit;
        this.clock = clock;
    }

    public WidgetCard create(Caller caller, WidgetInput input) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        input.check();
        WidgetType type = Optional.ofNullable(input.type()).orElseThrow(() -> Refusal.invalid("type", "is required"));
        // Never the avatar's name, which is not the public's to know.
        String name = agentOf(workspaceId, input, null)
                .map(Persona::name)
                .orElseGet(() -> type.phrase.substring(0, 1).toUpperCase(Locale.ROOT) + type.phrase.substring(1));
        return add(caller, new Widget(workspaceId, type, name, clock.instant()), input);
    }

    /** Makes a widget like another, with the input's changes and no views. */
    public WidgetCard duplicate(Caller caller, String id, WidgetInput input) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        input.check();
        Widget copy = transactions.in(workspaceId, () -> read(id).duplicate(clock.instant()));
        agentOf(workspaceId, input, copy.saved().agentId());
        return add(caller, copy, input);
    }

    public WidgetList list(Caller caller, Filter filter, Paging paging) {
        String workspaceId = caller.require(Scope.AVATARS_READ);
        return transactions.in(
                workspaceId,
                () -> new WidgetList(
                        widgets
                                .matching(
                                        workspaceId,
                                        filter.type(),
                                        filter.agentId(),
                                        filter.avatarId(),
                                        paging.limit(),
                                        paging.offset())
                                .stream()
                                .map(Widget::saved)
                                .map(widget -> exhibits.card(exhibits.of(widget, true), views.total(widget)))
                                .toList(),
                        widgets.countMatching(workspaceId, filter.type(), filter.agentId(), filter.avatarId()),
                        paging.limit(),
                        paging.offset()));
    }

    public WidgetCard update(Caller caller, String id, WidgetInput input, Precondition precondition) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        input.check();
        Widget before = transactions.in(workspaceId, () -> read(id));
        precondition.check(before.saved().revision());
        agentOf(workspaceId, input, before.saved().agentId());
        Optional<String> adopted = adopted(caller, before.duplicate(clock.instant()), input);
        return save(caller, input, adopted, "widget.updated", () -> {
            Widget widget = lock(id, precondition);
            widget.describe(input);
            return widget;
        });
    }

    public void delete(Caller caller, String id, Precondition precondition) {
        transactions.run(caller.require(Scope.AVATARS_DELETE), () -> {
            lock(id, precondition).delete(clock.instant());
            audit.record(caller, "widget.deleted", id);
        });
    }

    public Views.Statistics statistics(Caller caller, String id, int days) {
        return views.statistics(exhibits.own(caller.require(Scope.AVATARS_READ), id), days);
    }

    @Override
    public String dueFunction() {
        return "due_widgets";
    }

    /** Purges a deleted widget, with its statistics. */
    @Override
    public void sweep(String workspaceId, String id) {
        transactions.run(workspaceId, () -> widgets.deleteAllByIdInBatch(List.of(id)));
    }

    private WidgetCard add(Caller caller, Widget widget, WidgetInput input) {
        String workspaceId = caller.requireSeat().workspaceId();
        return save(caller, input, adopted(caller, widget, input), "widget.created", () -> {
            plans.lock(workspaceId);
            if (widgets.countMatching(workspaceId, null, null, null) >= MOST) {
                throw new Refusal(ErrorCode.PLAN_LIMIT, "A workspace holds " + MOST + " widgets. Delete one first.");
            }
            return widget;
        });
    }

    /** Applies the input to a draft, so that a faulty one is refused before another workspace's avatar is copied. */
    private Optional<String> adopted(Caller caller, Widget draft, WidgetInput input) {
        String shown = draft.saved().avatarId();
        draft.describe(input);
        return input.avatar()
                .filter(id -> !id.equals(shown))
                .map(id -> bodies.adopt(caller, "avatar_id", id, Scope.AVATARS_WRITE));
    }

    private WidgetCard save(
            Caller caller, WidgetInput input, Optional<String> adopted, String action, Supplier<Widget> described) {
        Widget.Saved saved = transactions.in(caller.requireSeat().workspaceId(), () -> {
            Widget widget = described.get();
            adopted.ifPresent(widget::show);
            widget.touch(clock.instant());
            Widget.Saved now = widgets.save(widget).saved();
            if (now.shared()) {
                Exhibits.avatarOf(now, exhibits.agentOf(now))
                        .ifPresent(id -> bodies.requireLicense(id, Boolean.TRUE.equals(input.acknowledgeLicense())));
            }
            audit.record(caller, action, now.id());
            return now;
        });
        Exhibit exhibit = exhibits.of(saved, true);
        if (saved.shared()) {
            files.prepareCard(exhibit);
        }
        return exhibits.card(exhibit, views.total(saved), caller.can(Scope.AVATARS_READ));
    }

    /** Finds the agent that the input names, unless the widget has it already. */
    private Optional<Persona> agentOf(String workspaceId, WidgetInput input, @Nullable String shown) {
        return input.agent()
                .filter(id -> !id.equals(shown))
                .map(id -> directory
                        .findOwn(workspaceId, id)
                        .orElseThrow(() -> Refusal.invalid("agent_id", "must name an agent of this workspace")));
    }

    private Widget read(String id) {
        return widgets.findByIdAndDeletedAtIsNull(id).orElseThrow(Exhibits::missing);
    }

    private Widget lock(String id, Precondition precondition) {
        Widget widget = widgets.lock(id).orElseThrow(Exhibits::missing);
        precondition.check(widget.saved().revision());
        return widget;
    }
}
