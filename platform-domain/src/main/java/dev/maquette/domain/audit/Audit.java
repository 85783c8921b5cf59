package dev.maquette.domain.audit;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.idempotency.IdempotentRequests;
import java.sql.Timestamp;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Writes the audit record in the use case's own transaction, so a change and its entry stand or fall together. */
@Service
public class Audit {
    private final JdbcClient jdbc;
    private final IdempotentRequests requests;
    private final Clock clock;

    Audit(JdbcClient jdbc, IdempotentRequests requests, Clock clock) {
        this.requests = requests;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Records an action, such as {@code key.created}, for the tenant of the current transaction. */
    public void record(Caller caller, String action, String targetId) {
        record(caller, action, targetId, null);
    }

    /** Records an action with a short note, such as the new role. */
    public void record(Caller caller, String action, String targetId, @Nullable String note) {
        insert(true, caller, action, targetId, note);
    }

    /** Records an action in the actor's own history, which outlives the workspace. */
    public void recordForAccount(Caller caller, String action, String targetId) {
        insert(false, caller, action, targetId, null);
    }

    /** Records what the platform did by itself. */
    public void recordAutomatic(String action, String targetId, String note) {
        jdbc.sql("""
                insert into audit_event (workspace_id, actor, action, target_id, note, created_at)
                values (current_workspace(), 'system', ?, ?, ?, ?)""")
                .params(action, targetId, note, Timestamp.from(clock.instant()))
                .update();
    }

    private void insert(boolean inWorkspace, Caller caller, String action, String targetId, @Nullable String note) {
        jdbc.sql("""
                insert into audit_event (workspace_id, actor, credential_id, address, action, target_id, note, created_at)
                values (case when ? then current_workspace() end, coalesce(current_account(), ?), ?, ?, ?, ?, ?, ?)""")
                .param(inWorkspace)
                .param(caller.subject())
                .param(caller.credentialId())
                .param(caller.address())
                .param(action)
                .param(targetId)
                .param(note)
                .param(Timestamp.from(clock.instant()))
                .update();
        requests.noteChange(targetId);
    }
}
