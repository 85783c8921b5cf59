package dev.maquette.launcher.admin;

import dev.maquette.domain.account.Accounts;
import dev.maquette.domain.account.PasswordChanges;
import dev.maquette.domain.account.PasswordHashes;
import dev.maquette.domain.mail.EmailAddresses;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.domain.signup.Signup;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code maquette admin accounts}. */
@Command(name = "accounts", description = "List and make accounts, and reset passwords.")
@SuppressWarnings("NullAway.Init")
final class AccountCommands {
    @ParentCommand
    private AdminCommand admin;

    @Command(name = "list", description = "List accounts.")
    void list(@Option(names = "--json", description = Listing.JSON) boolean json) {
        admin.list(json, operator -> operator.sql("""
            select id, email, wallet_address, display_name,
                   (select count(*) from membership where account_id = a.id) as workspaces, created_at
            from account a order by created_at\
            """));
    }

    @Command(name = "create", description = "Make an account with a personal workspace, whatever MAQUETTE_SIGNUP says.")
    void create(
            @Parameters(paramLabel = "EMAIL", description = "The address to sign in with.") String address,
            @Option(names = "--name", paramLabel = "NAME", description = "The name that other members see.") @Nullable
                    String name,
            @Option(names = "--plan", paramLabel = "PLAN", description = "Default: MAQUETTE_DEFAULT_PLAN.") @Nullable
                    String plan,
            @Mixin PasswordChoice choice) {
        String password = choice.read();
        admin.change(operator -> {
            Inputs.check(new Signup.Registration(address, password, name, null));
            String email = EmailAddresses.normal(address);
            String id = Ids.next("usr");
            String workspace = Ids.next("ws");
            int made = operator.sql("""
                insert into account (id, email, display_name, password_hash, created_at) values (?, ?, ?, ?, now())
                on conflict (email) do nothing\
                """)
                    .params(
                            id,
                            email,
                            Accounts.nameOf(email, name),
                            new PasswordHashes(operator.settings()).hash(password))
                    .update();
            if (made == 0) {
                throw new SetupException(
                        email + " has an account. `maquette admin accounts reset-password` lets them in.");
            }
            operator.sql("insert into workspace (id, name, plan, created_by, created_at) values (?, 'Personal', ?,"
                            + " ?, now())")
                    .params(workspace, operator.plan(plan), id)
                    .update();
            operator.sql("insert into membership (workspace_id, account_id, role, created_at) values (?, ?,"
                            + " 'OWNER', now())")
                    .params(workspace, id)
                    .update();
            operator.audit(workspace, "workspace.created", workspace, null);
            return "Made " + email + " (" + id + ") with the workspace " + workspace + "." + choice.notice(password);
        });
    }

    @Command(
            name = "reset-password",
            description = "Set an account's password, end its sessions, apps and reset links, and unlink its wallets.")
    void resetPassword(
            @Parameters(paramLabel = "ACCOUNT", description = Operator.ACCOUNT) String account,
            @Option(
                            names = "--email",
                            paramLabel = "EMAIL",
                            description =
                                    "The address to sign in with from now on. An account that has only wallets needs"
                                            + " one.")
                    @Nullable
                    String email,
            @Mixin PasswordChoice choice) {
        String password = choice.read();
        admin.change(operator -> {
            String id = operator.account(account);
            operator.sql("update account set email = coalesce(?, email), password_hash = ?, wallet_address = null,"
                            + " revision = revision + 1 where id = ?")
                    .param(newEmail(operator, id, email, password))
                    .params(new PasswordHashes(operator.settings()).hash(password), id)
                    .update();
            int wallets = operator.sql("delete from account_wallet where account_id = ?")
                    .param(id)
                    .update();
            operator.sql("delete from account_session where account_id = ?")
                    .param(id)
                    .update();
            operator.sql("delete from password_reset where account_id = ?")
                    .param(id)
                    .update();
            operator.sql("delete from oauth_grant where account_id = ? and code_challenge is not null")
                    .param(id)
                    .update();
            operator.audit(null, "account.password_reset", id, null);
            return "Reset the password of " + account + " and ended its sessions and connected apps."
                    + (wallets == 0 ? "" : " Its wallets are unlinked.")
                    + choice.notice(password);
        });
    }

    /** Gives the email that the account is to have, or null where it keeps its own. */
    private static @Nullable String newEmail(Operator operator, String id, @Nullable String given, String password) {
        boolean hasOne = operator.sql("select email is not null from account where id = ?")
                .param(id)
                .query(Boolean.class)
                .single();
        if (!hasOne && given == null) {
            throw new SetupException("The account has only wallets. Give it an address to sign in with, by --email.");
        }
        if (given == null) {
            return null;
        }
        Inputs.check(new PasswordChanges.FirstEmail(given, password));
        String email = EmailAddresses.normal(given);
        if (operator.sql("select exists (select from account where email = ? and id <> ?)")
                .params(email, id)
                .query(Boolean.class)
                .single()) {
            throw new SetupException(email + " has an account of its own.");
        }
        return email;
    }
}
