package dev.maquette.domain.conversation;

import dev.maquette.domain.llm.Message;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.subject.Audience;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The SQL of conversations. Each method runs in the workspace's transaction. */
@Component
class ConversationTable {
    record Row(
            String id,
            String workspaceId,
            String agentId,
            @Nullable String subject,
            String turn,
            int messageCount,
            @Nullable String summary,
            int summarised,
            @Nullable String variables,
            Instant createdAt,
            Instant updatedAt) {

        Audience audience() {
            return new Audience(workspaceId, agentId, subject);
        }

        Conversation show(@Nullable List<Message> messages) {
            return new Conversation(
                    id,
                    agentId,
                    subject,
                    messageCount,
                    summary,
                    messages == null
                            ? null
                            : messages.stream().map(Message::withoutReasoning).toList(),
                    messages == null || variables == null ? null : Json.readObject(variables),
                    createdAt,
                    updatedAt);
        }
    }

    private static final String OF_AGENT =
            " from conversation where agent_id = :agent and message_count > 0 and (:subject::text is null or subject ="
                    + " :subject)";

    private final JdbcClient jdbc;
    private final Clock clock;

    ConversationTable(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Finds a conversation of an agent that is not deleted, and holds it until the transaction ends. */
    Optional<Row> lock(String id) {
        return jdbc.sql("""
            select c.* from conversation c join agent a on a.id = c.agent_id
            where c.id = ? and a.deleted_at is null for no key update of c\
            """).param(id).query(Row.class).optional();
    }

    List<Row> list(String agentId, @Nullable String subject, int limit, int offset) {
        return jdbc.sql("select *" + OF_AGENT + " order by updated_at desc, id limit :limit offset :offset")
                .param("agent", agentId)
                .param("subject", subject)
                .param("limit", limit)
                .param("offset", offset)
                .query(new DataClassRowMapper<>(Row.class))
                .list();
    }

    long count(String agentId, @Nullable String subject) {
        return jdbc.sql("select count(*)" + OF_AGENT)
                .param("agent", agentId)
                .param("subject", subject)
                .query(Long.class)
                .single();
    }

    List<Message> messages(String id, int from) {
        return jdbc.sql("select message from conversation_message where conversation_id = ? and position >= ? order by"
                        + " position")
                .params(id, from)
                .query((row, number) -> Json.MAPPER.readValue(row.getString(1), Message.class))
                .list();
    }

    /**
     * Starts a conversation. A client that keeps the history itself starts one with each turn, so the one that this
     * repeats needs no summary of its own.
     */
    void insert(String id, Audience audience, List<Message> opening) {
        List<String> asked = opening.stream()
                .filter(message -> message.from(Message.USER))
                .map(Message::content)
                .toList();
        Function<List<String>, String> digest = said -> Tokens.hash(audience.subject() + Json.write(said));
        if (asked.size() > 1) {
            jdbc.sql("update conversation set summary_due_at = null where agent_id = ? and opening = ? and"
                            + " summary_due_at is not null")
                    .params(audience.agentId(), digest.apply(asked.subList(0, asked.size() - 1)))
                    .update();
        }
        Timestamp now = Timestamp.from(clock.instant());
        jdbc.sql("insert into conversation values (?, ?, ?, ?, ?, '', 0, null, 0, null, ?, ?) on conflict do nothing")
                .params(id, audience.workspaceId(), audience.agentId())
                .param(audience.subject())
                .params(digest.apply(asked), now, now)
                .update();
    }

    void forgetOpening(String id) {
        jdbc.sql("update conversation set opening = null where id = ? and opening is not null")
                .param(id)
                .update();
    }

    void append(Row row, String turn, List<Message> messages, Duration summaryAfter) {
        for (int index = 0; index < messages.size(); index++) {
            jdbc.sql("insert into conversation_message values (?, ?, ?, ?)")
                    .params(row.workspaceId(), row.id(), row.messageCount() + index, Json.write(messages.get(index)))
                    .update();
        }
        Instant now = clock.instant();
        jdbc.sql("update conversation set turn = ?, message_count = ?, updated_at = ?, summary_due_at = ? where id = ?")
                .params(
                        turn,
                        row.messageCount() + messages.size(),
                        Timestamp.from(now),
                        Timestamp.from(now.plus(summaryAfter)),
                        row.id())
                .update();
    }

    void setVariables(String id, String variables) {
        jdbc.sql("update conversation set variables = ? where id = ?")
                .params(variables, id)
                .update();
    }

    void truncate(String id, int count) {
        jdbc.sql("delete from conversation_message where conversation_id = ? and position >= ?")
                .params(id, count)
                .update();
        jdbc.sql("update conversation set message_count = ?, summarised = least(summarised, ?) where id = ?")
                .params(count, count, id)
                .update();
    }

    /** Takes the summary that has been due longest, by putting it off, so that no other worker takes it too. */
    Optional<Row> takeDueSummary(Duration delay) {
        Instant now = clock.instant();
        return jdbc.sql("""
            update conversation set summary_due_at = ?
            where id = (select id from conversation where summary_due_at <= ? order by summary_due_at limit 1 for no key update skip locked)
            returning *\
            """)
                .params(Timestamp.from(now.plus(delay)), Timestamp.from(now))
                .query(Row.class)
                .optional();
    }

    /** Gives a summary up, and with it a conversation whose first turn failed. The next message asks for one again. */
    void dropSummary(Row row) {
        jdbc.sql("update conversation set summary_due_at = null where id = ? and message_count = ?")
                .params(row.id(), row.messageCount())
                .update();
        jdbc.sql("delete from conversation where id = ? and message_count = 0")
                .param(row.id())
                .update();
    }

    /** Notes a summary, and tells whether the conversation is still there. One that has grown since stays due. */
    boolean summarise(Row row, @Nullable String summary, int covered) {
        return jdbc.sql("""
            update conversation set summary = ?, summarised = ?,
                summary_due_at = case when message_count > ? then summary_due_at end
            where id = ?\
            """)
                        .param(summary)
                        .params(covered, row.messageCount(), row.id())
                        .update()
                == 1;
    }

    void delete(String id) {
        jdbc.sql("delete from conversation where id = ?").param(id).update();
    }

    long deleteAll(String agentId, String subject) {
        return jdbc.sql("delete from conversation where agent_id = ? and subject = ?")
                .params(agentId, subject)
                .update();
    }
}
