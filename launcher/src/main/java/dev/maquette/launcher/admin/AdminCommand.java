package dev.maquette.launcher.admin;

import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.signup.Signup;
import dev.maquette.domain.workspace.Joining;
import dev.maquette.storage.database.DatabaseUrl;
import dev.maquette.storage.database.Readiness;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code maquette admin}. */
@Command(
        name = "admin",
        description = "Manage accounts, plans, keys and workspaces as the operator.",
        subcommands = {
            AccountCommands.class,
            WorkspaceCommands.class,
            PlanCommands.class,
            KeyCommands.class,
            SigningKeyCommands.class,
            AvatarCommands.class,
            ChainCommands.class
        })
public final class AdminCommand {
    private final Supplier<Settings> settings;
    private final Supplier<Settings> allStores;

    @Spec
    private CommandSpec spec;

    /** The first settings need only reach the database, and the second the bucket too. */
    public AdminCommand(Supplier<Settings> settings, Supplier<Settings> allStores) {
        this.settings = settings;
        this.allStores = allStores;
    }

    @Command(name = "usage", description = "Show what each workspace stores, and what it has spent in a month.")
    void usage(
            @Parameters(arity = "0..1", paramLabel = "WORKSPACE", description = Operator.WORKSPACE) @Nullable
                    String only,
            @Option(names = "--month", paramLabel = "YYYY-MM", description = "Default: this month, in UTC.") @Nullable
                    YearMonth month,
            @Option(names = "--json", description = Listing.JSON) boolean json) {
        list(
                json,
                operator -> operator.sql("""
                    select w.id, w.name, w.plan,
                      (select count(*) from asset where workspace_id = w.id and kind = 'AVATAR' and deleted_at is null) as avatars,
                      (select coalesce(sum(v.size_bytes), 0)::bigint from asset a join asset_version v on v.asset_id = a.id
                       where a.workspace_id = w.id and a.deleted_at is null) as storage_bytes,
                      ceil(coalesce(sum(amount) filter (where meter = 'RENDER_MILLIS'), 0) / 1000.0)::bigint as render_seconds,
                      coalesce(sum(amount) filter (where meter = 'LLM_TOKENS'), 0)::bigint as llm_tokens,
                      coalesce(sum(amount) filter (where meter = 'SPEECH_CHARACTERS'), 0)::bigint as speech_characters
                    from workspace w left join monthly_use u on u.workspace_id = w.id and u.month = ?
                    where w.deleted_at is null and w.id = coalesce(?, w.id)
                    group by w.id order by storage_bytes desc, w.created_at\
                    """)
                        .param(Objects.requireNonNullElse(month, YearMonth.now(ZoneOffset.UTC))
                                .atDay(1))
                        .param(only == null ? null : operator.workspace(only)));
    }

    @Command(name = "audit", description = "Show a workspace's audit record, or that of the accounts and the operator.")
    void audit(
            @Parameters(arity = "0..1", paramLabel = "WORKSPACE", description = Operator.WORKSPACE) @Nullable
                    String only,
            @Option(
                            names = "--limit",
                            paramLabel = "N",
                            defaultValue = "100",
                            description = "The newest N. Default: 100.")
                    int limit,
            @Option(names = "--json", description = Listing.JSON) boolean json) {
        if (limit < 1 || limit > 100_000) {
            throw new SetupException("--limit must be from 1 to 100000.");
        }
        list(json, operator -> operator.sql("""
            select e.created_at, e.action, coalesce(a.email, a.wallet_address, e.actor) as actor,
                   e.address, e.target_id, e.note
            from audit_event e left join account a on a.id = e.actor
            where coalesce(e.workspace_id, '') = ? order by e.id desc limit ?\
            """).params(only == null ? "" : operator.workspace(only), limit));
    }

    @Command(
            name = "forget-secret-key",
            description =
                    "Let the next start use a new MAQUETTE_SECRET_KEY. Signed URLs stop working, workspaces must set"
                            + " their provider keys, replace their webhooks' secrets and install their skills with"
                            + " endpoints again, agents get new keys and addresses, and action logs a new sealing key."
                            + " Passwords, sessions, API keys and OAuth tokens do not depend on it.")
    void forgetSecretKey() {
        change(operator -> {
            operator.sql("delete from instance").update();
            operator.sql("delete from idempotent_request").update();
            operator.sql("delete from provider_key where sealed_key is not null")
                    .update();
            operator.sql("update skill set sealed_secret = null").update();
            operator.sql("""
                update webhook set sealed_secret = null, sealed_previous_secret = null, revision = revision + 1,
                    disabled_reason = 'Its secret was lost with the instance''s secret key. Replace it.'\
                """).update();
            operator.sql("update agent_wallet set signing_address = null, sealed_key = null")
                    .update();
            SigningKeyCommands.retire(operator);
            operator.audit(null, "secret_key.forgotten", "instance", null);
            return "The next api or worker to start sets the secret key. Stop all that run with the old one.";
        });
    }

    @Command(
            name = "first-account-link",
            description = "Print the link that opens the first account. It stops working once there is one.")
    void firstAccountLink() {
        Settings current = settings.get();
        print(Joining.link(Site.from(current), Signup.firstAccountToken(SecretKeys.from(current))));
    }

    /** Makes a change, and prints what it says once it is committed. */
    void change(Function<Operator, String> work) {
        print(transaction(work));
    }

    void list(boolean json, Function<Operator, JdbcClient.StatementSpec> query) {
        print(transaction(operator -> Listing.of(query.apply(operator).query().listOfRows(), json)));
    }

    void print(String text) {
        text.lines().forEach(spec.commandLine().getOut()::println);
        spec.commandLine().getOut().flush();
    }

    Settings allStores() {
        return allStores.get();
    }

    <T> T transaction(Function<Operator, T> work) {
        Settings current = settings.get();
        try (Connection connection = DatabaseUrl.owner(current).connect()) {
            Readiness.checkSchema(connection);
            connection.setAutoCommit(false);
            T result = work.apply(
                    new Operator(new JdbcTemplate(new SingleConnectionDataSource(connection, true)), current));
            connection.commit();
            return result;
        } catch (Refusal refusal) {
            throw new SetupException(refusal.getMessage(), refusal);
        } catch (SQLException | DataAccessException e) {
            throw new SetupException(
                    "Postgres refused, and nothing was changed: "
                            + NestedExceptionUtils.getMostSpecificCause(e).getMessage(),
                    e);
        }
    }
}
