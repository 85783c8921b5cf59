package dev.maquette.launcher.admin;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.mail.EmailAddresses;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcOperations;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The owner's transaction, which no policy binds, and the look-ups that commands share. */
record Operator(JdbcOperations jdbc, Settings settings) {
    static final String WORKSPACE = "A workspace's id, or an account's email or wallet for its first workspace.";
    static final String ACCOUNT = "An account's email, id or wallet.";

    JdbcClient.StatementSpec sql(String statement) {
        return JdbcClient.create(jdbc).sql(statement);
    }

    /** Finds an account by its email, its id or the address of one of its wallets. */
    String account(String name) {
        List<String> found = sql("""
            select id from account where email = ? or id = ?
            union select account_id from account_wallet where address = ?\
            """)
                .params(EmailAddresses.normal(name), name, Addresses.parse(name).orElse(name))
                .query((row, number) -> row.getString(1))
                .list();
        if (found.size() > 1) {
            throw new SetupException(name + " is a wallet of several accounts. Name one of " + found + ".");
        }
        return found.stream().findFirst().orElseThrow(() -> missing("account", name));
    }

    String workspace(String name) {
        JdbcClient.StatementSpec query = name.matches("usr_.*|.*@.*|\\p{Alnum}{32,44}")
                ? sql("select workspace_id from membership where account_id = ? order by position limit 1")
                        .param(account(name))
                : sql("select id from workspace where id = ? and deleted_at is null")
                        .param(name);
        return query.query(String.class).optional().orElseThrow(() -> missing("workspace", name));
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
            values (?, 'operator', ?, ?, ?, now())\
            """).param(workspaceId).param(action).param(targetId).param(note).update();
    }

    static SetupException missing(String kind, String name) {
        return new SetupException(
                "No such " + kind + ": " + name + ". `maquette admin " + kind + "s list` shows them.");
    }
}
