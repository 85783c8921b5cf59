package dev.maquette.domain.webhook;

import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Vault;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The endpoints' rows and their sealed secrets. Each method runs in the workspace's transaction. */
@Component
class EndpointTable {
    private final JdbcClient jdbc;
    private final SecretKeys keys;
    private final Clock clock;

    EndpointTable(JdbcClient jdbc, SecretKeys keys, Clock clock) {
        this.jdbc = jdbc;
        this.keys = keys;
        this.clock = clock;
    }

    /** Adds an enabled endpoint for every event. */
    void insert(String id, String url, String secret) {
        jdbc.sql("""
                insert into webhook (id, workspace_id, url, description, events, sealed_secret, revision, created_at, updated_at)
                values (?, current_workspace(), ?, '', ?, ?, -1, ?, ?)""")
                .params(id, url, labels(List.of(EventType.values())), vault(id).sealText(secret), now(), now())
                .update();
    }

    void update(Webhook before, WebhookInput change, @Nullable String disabledReason) {
        jdbc.sql("""
                update webhook set url = ?, description = ?, events = ?, updated_at = ?, disabled_reason = ?,
                    revision = revision + 1 where id = ?""")
                .params(
                        Objects.requireNonNullElse(change.url(), before.url()),
                        Objects.requireNonNullElse(change.description(), before.description()),
                        labels(Objects.requireNonNullElse(change.events(), before.events())),
                        now())
                .param(disabledReason)
                .param(before.id())
                .update();
    }

    /** Puts a new secret in place, and lets the present one sign beside it for a while. */
    void rotate(String id, String secret, Duration overlap) {
        jdbc.sql("""
                update webhook set sealed_previous_secret = case when ? then sealed_secret end,
                    previous_secret_expires_at = ?, sealed_secret = ?, updated_at = ?, revision = revision + 1
                where id = ?""")
                .params(
                        overlap.isPositive(),
                        Timestamp.from(clock.instant().plus(overlap)),
                        vault(id).sealText(secret),
                        now(),
                        id)
                .update();
    }

    /** Tells whether this call was the one that disabled it. */
    boolean disable(String id, String reason) {
        return jdbc.sql("""
                update webhook set disabled_reason = ?, updated_at = ?, revision = revision + 1
                where id = ? and disabled_reason is null""").params(reason, now(), id).update() == 1;
    }

    void delete(String id) {
        jdbc.sql("delete from webhook where id = ?").param(id).update();
    }

    /** Gives the secrets that sign now, the newest first. */
    List<String> secrets(String id) {
        return jdbc.sql("""
                select sealed from webhook,
                    unnest(array[sealed_secret, case when previous_secret_expires_at > ? then sealed_previous_secret end]) sealed
                where id = ? and sealed is not null""")
                .params(now(), id)
                .query((row, number) -> vault(id).openText(row.getBytes(1)))
                .list();
    }

    /** Reads an endpoint, and shows a secret that has just been made for it. */
    Webhook get(String id, @Nullable String secret) {
        return find(id, secret, "").orElseThrow(() -> Refusal.notFound("webhook"));
    }

    Optional<Webhook> find(String id) {
        return find(id, null, "");
    }

    /** Keeps others from changing or deleting it, but not from raising its events. */
    Optional<Webhook> tryLock(String id) {
        return find(id, null, " for no key update");
    }

    Webhook lock(String id) {
        return tryLock(id).orElseThrow(() -> Refusal.notFound("webhook"));
    }

    List<Webhook> newest(Paging paging) {
        return jdbc.sql("select * from webhook order by created_at desc, id limit ? offset ?")
                .params(paging.limit(), paging.offset())
                .query((row, number) -> describe(row, null))
                .list();
    }

    long count() {
        return jdbc.sql("select count(*) from webhook").query(Long.class).single();
    }

    private Optional<Webhook> find(String id, @Nullable String secret, String locking) {
        return jdbc.sql("select * from webhook where id = ?" + locking)
                .param(id)
                .query((row, number) -> describe(row, secret))
                .optional();
    }

    private Vault vault(String id) {
        return keys.vault("webhook\n" + id);
    }

    private Timestamp now() {
        return Timestamp.from(clock.instant());
    }

    private static String[] labels(List<EventType> events) {
        return events.stream().distinct().sorted().map(EventType::toString).toArray(String[]::new);
    }

    private static Webhook describe(ResultSet row, @Nullable String secret) throws SQLException {
        Timestamp overlapEnd = row.getTimestamp("previous_secret_expires_at");
        return new Webhook(
                row.getString("id"),
                row.getString("url"),
                row.getString("description"),
                EventType.parse((String[]) row.getArray("events").getArray()),
                row.getString("disabled_reason") == null,
                row.getString("disabled_reason"),
                secret,
                overlapEnd == null ? null : overlapEnd.toInstant(),
                row.getLong("revision"),
                row.getTimestamp("created_at").toInstant(),
                row.getTimestamp("updated_at").toInstant());
    }
}
