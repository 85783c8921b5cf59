package dev.maquette.domain.webhook;

import dev.maquette.domain.request.Json;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** The deliveries' rows. A trigger queues each new one. Methods but the sweep run in the workspace's transaction. */
@Component
class DeliveryTable implements Sweep {
    private static final String INSERT = """
            insert into webhook_delivery
                (id, workspace_id, webhook_id, event_id, type, occurred_at, data, next_attempt_at, created_at)
            """;
    private static final String COPY = INSERT + """
            select new_id('dlvr'), workspace_id, webhook_id, event_id, type, occurred_at, data, :now, :now
            from webhook_delivery d where\s""";

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Clock clock;

    DeliveryTable(Transactions transactions, JdbcClient jdbc, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    Delivery add(String webhookId, String type, JsonNode data) {
        return jdbc.sql(INSERT + "values (?, current_workspace(), ?, ?, ?, ?, ?, ?, ?) returning *")
                .params(Ids.next("dlvr"), webhookId, Ids.next("msg"), type, now(), data.toString(), now(), now())
                .query(DeliveryTable::describe)
                .single();
    }

    Delivery repeat(String id) {
        return jdbc.sql(COPY + "id = :id returning *")
                .param("now", now())
                .param("id", id)
                .query(DeliveryTable::describe)
                .single();
    }

    /** Repeats, the oldest first, the events whose every delivery has failed. */
    int repeatFailed(String webhookId, Instant since, int most) {
        return jdbc.sql(COPY + """
                webhook_id = :webhook and status = 'FAILED' and occurred_at >= :since and type <> :test
                and not exists (select from webhook_delivery other
                                where other.webhook_id = d.webhook_id and other.event_id = d.event_id
                                  and (other.status <> 'FAILED' or other.number > d.number))
                order by number limit :most""")
                .params(Map.of(
                        "now",
                        now(),
                        "webhook",
                        webhookId,
                        "since",
                        Timestamp.from(since),
                        "test",
                        Deliveries.TEST,
                        "most",
                        most))
                .update();
    }

    Optional<Delivery> find(String id) {
        return jdbc.sql("select * from webhook_delivery where id = ?")
                .param(id)
                .query(DeliveryTable::describe)
                .optional();
    }

    List<Delivery> newest(String webhookId, Delivery.@Nullable Status status, long before, int most) {
        return jdbc.sql("""
                select * from webhook_delivery where webhook_id = ? and number < ? and status = coalesce(?, status)
                order by number desc limit ?""")
                .params(webhookId, before)
                .param(status == null ? null : status.name())
                .param(most)
                .query(DeliveryTable::describe)
                .list();
    }

    /** Adds an attempt to the log, unless another worker has added its own since the delivery was read. */
    boolean log(Delivery read, Delivery.Outcome outcome, Delivery.Status status, @Nullable Instant next) {
        return jdbc.sql("""
                update webhook_delivery set attempts = ?, status = ?, next_attempt_at = ?
                where id = ? and status = 'PENDING' and json_array_length(attempts::json) = ?""")
                        .params(
                                Json.write(Stream.concat(read.attempts().stream(), Stream.of(outcome))
                                        .toList()),
                                status.name())
                        .param(next == null ? null : Timestamp.from(next))
                        .params(read.id(), read.attempts().size())
                        .update()
                == 1;
    }

    boolean anyLaterSucceeded(Delivery delivery) {
        return !newest(delivery.webhookId(), Delivery.Status.SUCCEEDED, Long.MAX_VALUE, 1).stream()
                .allMatch(newest -> newest.number() < delivery.number());
    }

    @Override
    public String dueFunction() {
        return "due_deliveries";
    }

    @Override
    public void sweep(String workspaceId, String id) {
        transactions.run(
                workspaceId,
                () -> jdbc.sql("delete from webhook_delivery where id = ?")
                        .param(id)
                        .update());
    }

    private Timestamp now() {
        return Timestamp.from(clock.instant());
    }

    private static Delivery describe(ResultSet row, int number) throws SQLException {
        Timestamp next = row.getTimestamp("next_attempt_at");
        return new Delivery(
                row.getString("id"),
                row.getLong("number"),
                row.getString("webhook_id"),
                row.getString("event_id"),
                row.getString("type"),
                Delivery.Status.valueOf(row.getString("status")),
                Signatures.payload(
                        row.getString("type"),
                        row.getTimestamp("occurred_at").toInstant(),
                        Json.readObject(row.getString("data"))),
                List.of(Json.MAPPER.readValue(row.getString("attempts"), Delivery.Outcome[].class)),
                next == null ? null : next.toInstant(),
                row.getTimestamp("created_at").toInstant());
    }
}
