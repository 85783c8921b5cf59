package dev.maquette.domain.audit;

import dev.maquette.domain.request.Cursor;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Reads a workspace's audit record, newest first. */
public final class AuditTrail {
    /** One change. */
    @Schema(description = "One change, and who made it.")
    public record AuditEvent(
            @Schema(description = "Rises with time.", example = "42")
            long id,

            @Schema(description = "What happened.", example = "key.created")
            String action,

            @Schema(description = "An account's id, `operator` or `system`.", example = "usr_Zk3v9QxT1bLw")
            String actor,

            @Schema(
                    description =
                            "The actor's email, or without one their wallet; of a former member, as it was when they"
                                    + " left.",
                    example = "owner@example.com")
            @Nullable
            String actorEmail,

            @Schema(description = "The network address that asked; for IPv6 its /64.", example = "203.0.113.7")
            @Nullable
            String address,

            @Schema(description = "The session or key that was used.", example = "sess_Zk3v9QxT1bLw") @Nullable
            String credentialId,

            @Schema(description = "The id of what was changed.", example = "key_Zk3v9QxT1bLw")
            String targetId,

            @Schema(description = "A detail, such as a new role.", example = "editor") @Nullable
            String note,

            @Schema(description = "When it happened.", example = "2026-01-15T10:00:00Z")
            Instant createdAt) {}

    /** A stretch of the record. */
    @Schema(description = "A stretch of the audit record, newest first.")
    public record AuditPage(
            List<AuditEvent> events,

            @Schema(description = "Pass it as `cursor` for older events; null at the end.", example = "23") @Nullable
            String cursor) {}

    private AuditTrail() {}

    /** Reads within the workspace's transaction. */
    public static AuditPage read(
            JdbcClient jdbc, String workspaceId, AuditFilter filter, @Nullable String cursor, int limit) {
        Map<String, Object> conditions = filter.conditions();
        conditions.put("e.workspace_id = ?", workspaceId);
        conditions.put("e.id < ?", Cursor.before(cursor));
        List<AuditEvent> events = jdbc.sql("""
            select e.*, coalesce(m.email, m.wallet_address, (
                select note from audit_event parting
                where parting.workspace_id = e.workspace_id and parting.target_id = e.actor
                  and parting.action = 'member.removed'
                order by parting.id desc limit 1)) as actor_email
            from audit_event e left join workspace_member m on m.id = e.actor
            where %s order by e.id desc limit ?\
            """.formatted(String.join(" and ", conditions.keySet())))
                .params(List.copyOf(conditions.values()))
                .param(limit + 1)
                .query(new DataClassRowMapper<>(AuditEvent.class))
                .list();
        return Cursor.page(events, limit, AuditEvent::id, AuditPage::new);
    }
}
