package dev.maquette.domain.oauth;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Makes, changes and deletes a workspace's confidential clients. It takes an admin, signed in. */
@Service
public class WorkspaceClients {
    private static final int MOST = 100;

    /** What a client is made from. */
    @Schema(description = "An OAuth client to make.")
    public record NewClient(
            @Schema(description = "What the client is for.", example = "Build server") @NotBlank @Size(max = 100)
            String name,

            @Schema(description = "The most that its tokens may do.", example = "[\"avatars:read\"]")
            @NotNull
            @Size(min = 1, max = 20)
            List<@NotNull Scope> scopes,

            @Schema(
                    description = "Where codes may be sent; none, unless members are to sign in to it.",
                    example = "[\"https://tool.example.com/callback\"]")
            @Size(max = RedirectUris.MOST)
            @Nullable
            List<@NotNull String> redirectUris) {}

    /** What changes in a client. */
    @Schema(description = "The fields of an OAuth client to change.")
    public record ClientChange(
            @Schema(description = "What the client is for.", example = "Build server") @Nullable
            String name,

            @Schema(description = "Taking a scope away ends all the client's tokens.", example = "[\"avatars:read\"]")
            @Nullable
            List<Scope> scopes,

            @Schema(description = "Where codes may be sent.", example = "[\"https://tool.example.com/callback\"]")
            @Nullable
            List<String> redirectUris) {}

    /** One page of clients. */
    @Schema(description = "A page of the workspace's OAuth clients, newest first.")
    public record ClientList(List<WorkspaceClient> clients, long total, int limit, int offset) {}

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Audit audit;
    private final Clock clock;

    WorkspaceClients(Transactions transactions, JdbcClient jdbc, Audit audit, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.audit = audit;
        this.clock = clock;
    }

    public WorkspaceClient create(Caller caller, NewClient input) {
        String workspaceId = admit(caller);
        String[] redirectUris = check(input);
        String id = Ids.next("clnt");
        String secret = Tokens.next("cs_");
        return transactions.in(workspaceId, () -> {
            // Members are removed under this lock too, so the count is exact and the caller is still a member or not.
            jdbc.sql("select 1 from workspace for no key update").query().listOfRows();
            if (count() >= MOST) {
                throw new Refusal(ErrorCode.PLAN_LIMIT, "A workspace holds " + MOST + " clients. Delete one first.");
            }
            jdbc.sql(
                            "insert into workspace_client select ?, workspace_id, account_id, ?, ?, ?, ?, 0, ? from membership where account_id = ?")
                    .params(id, OAuthClient.displayable(input.name()), redirectUris, Scope.join(input.scopes()))
                    .params(Tokens.hash(secret), Timestamp.from(clock.instant()), caller.subject())
                    .update();
            audit.record(caller, "client.created", id, Scope.join(input.scopes()));
            return find(id, secret);
        });
    }

    public ClientList list(Caller caller, Paging paging) {
        return transactions.in(
                admit(caller),
                () -> new ClientList(
                        jdbc.sql("select * from workspace_client order by created_at desc, id limit ? offset ?")
                                .params(paging.limit(), paging.offset())
                                .query((row, number) -> describe(row, null))
                                .list(),
                        count(),
                        paging.limit(),
                        paging.offset()));
    }

    public WorkspaceClient get(Caller caller, String id) {
        return transactions.in(admit(caller), () -> find(id, null));
    }

    public WorkspaceClient change(Caller caller, String id, ClientChange change, Precondition precondition) {
        return transactions.in(admit(caller), () -> {
            WorkspaceClient before = lock(id, precondition);
            NewClient after = new NewClient(
                    Objects.requireNonNullElse(change.name(), before.name()),
                    Objects.requireNonNullElse(change.scopes(), before.scopes()),
                    Objects.requireNonNullElse(change.redirectUris(), before.redirectUris()));
            String[] redirectUris = check(after);
            jdbc.sql(
                            "update workspace_client set name = ?, scopes = ?, redirect_uris = ?, revision = revision + 1 where id = ?")
                    .params(OAuthClient.displayable(after.name()), Scope.join(after.scopes()), redirectUris, id)
                    .update();
            if (!after.scopes().containsAll(before.scopes())) {
                jdbc.sql("delete from oauth_grant where own_client_id = ?")
                        .param(id)
                        .update();
            }
            audit.record(caller, "client.changed", id, Scope.join(after.scopes()));
            return find(id, null);
        });
    }

    /** Replaces the secret. The client acts from now on as the caller, so that nobody learns another member's secret. */
    public WorkspaceClient replaceSecret(Caller caller, String id) {
        String secret = Tokens.next("cs_");
        return transactions.in(admit(caller), () -> {
            lock(id, Precondition.NONE);
            jdbc.sql(
                            "update workspace_client set secret_hash = ?, account_id = ?, revision = revision + 1 where id = ?")
                    .params(Tokens.hash(secret), caller.subject(), id)
                    .update();
            jdbc.sql("delete from oauth_grant where client_id = ? and code_challenge is null")
                    .param(id)
                    .update();
            audit.record(caller, "client.secret_replaced", id);
            return find(id, secret);
        });
    }

    public void delete(Caller caller, String id, Precondition precondition) {
        transactions.run(admit(caller), () -> {
            lock(id, precondition);
            jdbc.sql("delete from workspace_client where id = ?").param(id).update();
            audit.record(caller, "client.deleted", id);
        });
    }

    private static String admit(Caller caller) {
        caller.requireSession();
        return caller.requireSeat().requireAdmin("OAuth clients");
    }

    /** Refuses a malformed client, and gives its redirect URIs. */
    private static String[] check(NewClient input) {
        Inputs.check(input);
        if (OAuthClient.displayable(input.name()).isEmpty()) {
            throw Refusal.invalid("name", "must not be blank");
        }
        if (!Scopes.openSomething(input.scopes())) {
            throw Refusal.invalid("scopes", "must hold more than offline_access");
        }
        List<String> uris = Objects.requireNonNullElse(input.redirectUris(), List.of());
        for (int index = 0; index < uris.size(); index++) {
            Optional<String> problem = RedirectUris.problemOf(uris.get(index));
            if (problem.isPresent()) {
                throw Refusal.invalid("redirect_uris[" + index + "]", problem.get());
            }
        }
        return uris.stream().distinct().toArray(String[]::new);
    }

    private long count() {
        return jdbc.sql("select count(*) from workspace_client")
                .query(Long.class)
                .single();
    }

    private WorkspaceClient lock(String id, Precondition precondition) {
        jdbc.sql("select 1 from workspace_client where id = ? for update")
                .param(id)
                .query()
                .listOfRows();
        WorkspaceClient client = find(id, null);
        precondition.check(client.revision());
        return client;
    }

    private WorkspaceClient find(String id, @Nullable String secret) {
        return jdbc.sql("select * from workspace_client where id = ?")
                .param(id)
                .query((row, number) -> describe(row, secret))
                .optional()
                .orElseThrow(() -> Refusal.notFound("client"));
    }

    private static WorkspaceClient describe(ResultSet row, @Nullable String secret) throws SQLException {
        return new WorkspaceClient(
                row.getString("id"),
                row.getString("id"),
                secret,
                row.getString("name"),
                Scope.split(row.getString("scopes")),
                OAuthClient.redirectUrisOf(row),
                row.getString("workspace_id"),
                row.getString("account_id"),
                row.getLong("revision"),
                row.getTimestamp("created_at").toInstant());
    }
}
