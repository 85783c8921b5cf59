package dev.maquette.domain.widget;

import dev.maquette.domain.agent.AgentRedressed;
import dev.maquette.domain.asset.AvatarChanged;
import dev.maquette.domain.render.Posters;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Orders a widget's card anew, in the transaction that changes what the widget shows. */
@Component
class CardsAhead {
    private final JdbcClient jdbc;
    private final Exhibits exhibits;
    private final WidgetFiles files;
    private final Posters posters;

    CardsAhead(JdbcClient jdbc, Exhibits exhibits, WidgetFiles files, Posters posters) {
        this.jdbc = jdbc;
        this.exhibits = exhibits;
        this.files = files;
        this.posters = posters;
    }

    /** An avatar is also in the picture of those that wear it as an accessory. */
    @EventListener
    void follow(AvatarChanged event) {
        prepare(event.workspaceId(), """
                coalesce(widget.avatar_id, agent.avatar_id) in (
                    select id from asset where id = :id or strpos(appearance, :id) > 0)""", event.avatarId());
    }

    @EventListener
    void follow(AgentRedressed event) {
        prepare(event.workspaceId(), "widget.avatar_id is null and agent.id = :id", event.agentId());
    }

    private void prepare(String workspaceId, String condition, String id) {
        jdbc.sql("""
                select widget.id from widget left join agent on agent.id = widget.agent_id
                where widget.workspace_id = :workspace and widget.deleted_at is null and widget.visibility <> 'PRIVATE'
                and %s order by widget.updated_at desc limit :most""".formatted(condition))
                .param("workspace", workspaceId)
                .param("id", id)
                .param("most", posters.mostAhead())
                .query((row, number) -> row.getString(1))
                .list()
                .forEach(widgetId -> exhibits.findOwn(workspaceId, widgetId)
                        .ifPresent(widget -> files.prepareCard(exhibits.of(widget, false))));
    }
}
