package dev.maquette.launcher.admin;

import dev.maquette.domain.mail.EmailAddresses;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcOperations;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The owner's transaction, which no policy binds, and the look-ups that commands share. */
record Operator(JdbcOperations jdbc, Settings settings) {
    static final String WORKSPACE = "A workspace's id, or an account's email for its first workspace.";

    JdbcClient.StatementSpec sql(String statement) {
        return JdbcClient.create(jdbc).sql(statement);
    }

    String account(String email) {
        return sql("select id from account where email = ?")
                .param(EmailAddresses.normal(email))
                .query(String.class)
                .optional()
                .orElseThrow(() -> missing("account", email));
    }

    String workspace(String idOrEmail) {
        JdbcClient.StatementSpec query = idOrEmail.contains("@")
                ? sql("select workspace_id from membership where account_id = ? order by position limit 1")
                        .param(account(idOrEmail))
                : sql("select id from workspace where id = ? and deleted_at is null")
                        .param(idOrEmail);
        return query.query(String.class).optional().orElseThrow(() -> missing("workspace", idOrEmail));
    }

    /** Gives a plan's name, or without one the default plan's. */
    String plan(@Nullable String name) {
        String wanted = name == null ? Plans.defaultName(settings) : name;
        return sql("select name from plan where name = ?")
                .param(wanted)
                .query(String.class)
                .optional()
                .orElseThrow(() -> missing("plan", wanted));
    }

    void audit(@Nullable String workspaceId, String action, String targetId, @Nullable String note) {
        sql("""
                insert into audit_event (workspace_id, actor, action, target_id, note, created_at)
                values (?, 'operator', ?, ?, ?, now())""").param(workspaceId).param(action).param(targetId).param(note).update();
    }

    static SetupException missing(String kind, String name) {
        return new SetupException(
                "No such " + kind + ": " + name + ". `maquette admin " + kind + "s list` shows them.");
    }
}
