package dev.maquette.domain.audit;

import dev.maquette.domain.request.Inputs;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which entries to read. A blank field counts as absent. */
public record AuditFilter(
        @Nullable String action,
        @Nullable String actor,
        @Nullable String targetId,
        @Nullable Instant since,
        @Nullable Instant until) {

    /** Gives each condition that applies, with its one value. */
    Map<String, Object> conditions() {
        Map<String, Object> conditions = new LinkedHashMap<>();
        if (action != null && !action.isBlank()) {
            conditions.put("starts_with(e.action || '.', ?)", action.strip() + ".");
        }
        if (actor != null && !actor.isBlank()) {
            conditions.put("e.actor = ?", actor.strip());
        }
        if (targetId != null && !targetId.isBlank()) {
            conditions.put("e.target_id = ?", targetId.strip());
        }
        if (since != null) {
            conditions.put("e.created_at >= ?", Timestamp.from(Inputs.storable("since", since)));
        }
        if (until != null) {
            conditions.put("e.created_at < ?", Timestamp.from(Inputs.storable("until", until)));
        }
        return conditions;
    }
}
