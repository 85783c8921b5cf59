package dev.maquette.launcher.admin;

import dev.maquette.domain.access.Role;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.key.KeySecret;
import dev.maquette.domain.key.NewKey;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.settings.SetupException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code maquette admin keys}. */
@Command(name = "keys", description = "List, make and revoke API keys.")
@SuppressWarnings("NullAway.Init")
final class KeyCommands {
    @ParentCommand
    private AdminCommand admin;

    @Command(name = "list", description = "List keys that are not revoked.")
    void list(
            @Parameters(arity = "0..1", paramLabel = "WORKSPACE", description = Operator.WORKSPACE) @Nullable
                    String only,
            @Option(names = "--json", description = Listing.JSON) boolean json) {
        admin.list(json, operator -> operator.sql("""
            select k.id, k.name, k.prefix, coalesce(a.email, a.wallet_address) as email, k.workspace_id,
                   k.scopes, k.expires_at, k.last_used_at
            from api_key k join account a on a.id = k.account_id
            where k.revoked_at is null and k.workspace_id = coalesce(?, k.workspace_id) order by k.created_at\
            """).param(only == null ? null : operator.workspace(only)));
    }

    @Command(name = "create", description = "Make a key for an account, and print only its secret.")
    void create(
            @Parameters(paramLabel = "ACCOUNT", description = "The email, id or wallet of its holder.") String email,
            @Option(
                            names = "--name",
                            paramLabel = "NAME",
                            defaultValue = "Made by the operator",
                            description = "What it is for.")
                    String name,
            @Option(
                            names = "--scopes",
                            paramLabel = "SCOPE",
                            split = ",",
                            required = true,
                            description = "Such as avatars:read,avatars:write.")
                    List<String> scopes,
            @Option(names = "--workspace", paramLabel = "ID", description = "Default: the account's first.") @Nullable
                    String workspace,
            @Option(
                            names = "--expires-at",
                            paramLabel = "TIME",
                            description = "Such as 2030-01-01T00:00:00Z. Default: never.")
                    @Nullable
                    Instant expiresAt) {
        NewKey key = new NewKey(name, scopes.stream().map(KeyCommands::scope).toList(), expiresAt);
        admin.change(operator -> {
            String account = operator.account(email);
            String workspaceId = operator.workspace(workspace == null ? email : workspace);
            Role role = operator.sql("select role from membership where workspace_id = ? and account_id = ?")
                    .params(workspaceId, account)
                    .query(String.class)
                    .optional()
                    .map(Role::valueOf)
                    .orElseThrow(() -> new SetupException(email + " is not a member of " + workspaceId + "."));
            key.check(role, Clock.systemUTC().instant());
            String id = Ids.next("key");
            KeySecret secret = KeySecret.next();
            operator.sql("""
                insert into api_key (id, workspace_id, account_id, name, prefix, token_hash, scopes, expires_at, created_at)
                values (?, ?, ?, ?, ?, ?, ?, ?, now())\
                """)
                    .params(id, workspaceId, account, name, secret.prefix(), secret.hash(), Scope.join(key.scopes()))
                    .param(expiresAt == null ? null : Timestamp.from(expiresAt))
                    .update();
            operator.audit(workspaceId, "key.created", id, Scope.join(key.scopes()));
            return secret.text();
        });
    }

    @Command(name = "revoke", description = "Stop a key at once and for good.")
    void revoke(
            @Parameters(paramLabel = "KEY", description = "The key's id, or a secret that has leaked.") String key) {
        admin.change(operator -> {
            Map.Entry<String, String> revoked = operator.sql("""
                update api_key set revoked_at = coalesce(revoked_at, now()) where id = ? or token_hash = ?
                returning id, workspace_id\
                """)
                    .params(key, new KeySecret(key).hash())
                    .query((row, number) -> Map.entry(row.getString(1), row.getString(2)))
                    .optional()
                    .orElseThrow(() -> Operator.missing("key", key.startsWith(KeySecret.START) ? "that secret" : key));
            operator.audit(revoked.getValue(), "key.revoked", revoked.getKey(), null);
            return "Revoked " + revoked.getKey() + ".";
        });
    }

    private static Scope scope(String label) {
        return Scope.parse(label.strip())
                .orElseThrow(() -> new SetupException(
                        "\"" + label + "\" is not a scope. Choose from: " + Scope.join(List.of(Scope.values())) + "."));
    }
}
