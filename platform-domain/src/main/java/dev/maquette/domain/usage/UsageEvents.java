package dev.maquette.domain.usage;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.request.Cursor;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Records and lists what a workspace's agents and tools were used for. */
@Service
public class UsageEvents implements Sweep {
    private static final Logger LOG = LoggerFactory.getLogger(UsageEvents.class);

    private static final Duration KEPT = Duration.ofDays(400);

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Clock clock;

    UsageEvents(Transactions transactions, JdbcClient jdbc, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** A stretch of the events. */
    @Schema(description = "A stretch of usage events, newest first.")
    public record UsagePage(
            List<UsageEvent> events,

            @Schema(description = "Pass it as `cursor` for older events; null at the end.", example = "23") @Nullable
            String cursor) {}

    /**
     * Starts timing a call, which {@link Call#around} then makes and records.
     *
     * @param caller absent for work that we do by ourselves
     * @param kind such as {@code chat} or {@code mcp}
     */
    public Call start(String workspaceId, @Nullable Caller caller, String kind, @Nullable String agentId) {
        return new Call(workspaceId, caller, kind, agentId);
    }

    public UsagePage list(
            Caller caller, @Nullable String kind, @Nullable String agentId, @Nullable String cursor, int limit) {
        String workspaceId = caller.require(Scope.AGENTS_READ);
        List<UsageEvent> events = transactions.in(
                workspaceId,
                () -> jdbc.sql("""
                select * from usage_event
                where workspace_id = :workspace and id < :before and kind = coalesce(:kind, kind)
                  and (:agent::text is null or agent_id = :agent)
                order by id desc limit :limit""")
                        .param("workspace", workspaceId)
                        .param("before", Cursor.before(cursor))
                        .param("kind", kind)
                        .param("agent", agentId)
                        .param("limit", limit + 1)
                        .query(UsageEvent::read)
                        .list());
        return Cursor.page(events, limit, UsageEvent::id, UsagePage::new);
    }

    @Override
    public String dueFunction() {
        return "due_usage_events";
    }

    @Override
    public void sweep(String workspaceId, String id) {
        transactions.run(
                workspaceId,
                () -> jdbc.sql("delete from usage_event where created_at < ?")
                        .param(Timestamp.from(clock.instant().minus(KEPT)))
                        .update());
    }

    /** A call under way. */
    public final class Call {
        private final long start = System.nanoTime();
        private final String workspaceId;
        private final @Nullable Caller caller;
        private final String kind;
        private final @Nullable String agentId;
        private final List<String> actions = new ArrayList<>();
        private String name = "";
        private @Nullable String outcome;
        private long inputTokens;
        private long outputTokens;
        private long characters;

        private Call(String workspaceId, @Nullable Caller caller, String kind, @Nullable String agentId) {
            this.workspaceId = workspaceId;
            this.caller = caller;
            this.kind = kind;
            this.agentId = agentId;
        }

        /** Names the model, voice provider or tool. */
        public void name(String used) {
            name = used;
        }

        public void tokens(long input, long output) {
            inputTokens += input;
            outputTokens += output;
        }

        public long inputTokens() {
            return inputTokens;
        }

        public long outputTokens() {
            return outputTokens;
        }

        public void characters(long count) {
            characters += count;
        }

        public void action(String tool) {
            actions.add(tool);
        }

        /** Sets an outcome that the work's end does not show: {@code cached}, {@code cancelled} or an error's code. */
        public void outcome(String status) {
            outcome = status;
        }

        /** Does the call's work and writes the event, with the outcome that was set or else the way that the work ended. */
        public <T> T around(Supplier<T> work) {
            String ending = ErrorCode.INTERNAL_ERROR.name();
            try {
                T result = work.get();
                ending = "ok";
                return result;
            } catch (Refusal refusal) {
                ending = refusal.code().name();
                throw refusal;
            } catch (CancellationException left) {
                ending = "cancelled";
                throw left;
            } finally {
                write(Objects.requireNonNullElse(outcome, ending));
            }
        }

        /** The call itself is over, so a failure here is only logged. */
        private void write(String status) {
            try {
                transactions.run(
                        workspaceId,
                        () -> jdbc.sql("""
                        insert into usage_event (workspace_id, kind, actor, credential_id, agent_id, name, status,
                            input_tokens, output_tokens, characters, actions, latency_ms, created_at)
                        values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""")
                                .params(workspaceId, kind, actor())
                                .param(caller == null ? null : caller.credentialId())
                                .param(agentId)
                                .params(name, status, inputTokens, outputTokens, characters)
                                .param(actions.toArray(String[]::new))
                                .params((System.nanoTime() - start) / 1_000_000, Timestamp.from(clock.instant()))
                                .update());
            } catch (RuntimeException e) {
                LOG.warn("Could not record a {} call of {}: {}", kind, workspaceId, e.toString());
            }
        }

        private String actor() {
            if (caller == null) {
                return "system";
            }
            return caller.seat() == null ? "visitor" : caller.subject();
        }
    }
}
