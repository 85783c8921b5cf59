package dev.maquette.domain.conversation;

import dev.maquette.domain.llm.Message;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.subject.Audience;
import dev.maquette.domain.tenancy.Transactions;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads and extends a conversation for a chat that has authorized its caller. The newest turn wins: someone who
 * interrupts the agent never waits for the turn that they cut off, and that turn can add nothing after theirs.
 */
@Service
public class Transcripts {
    private static final int MOST_MESSAGES = 2000;
    private static final int RECENT = 200;
    private static final Duration QUIET = Duration.ofMinutes(30);

    /**
     * A conversation so far.
     *
     * @param recent its last messages, oldest first
     * @param unsummarised how many of its last messages the summary does not cover
     */
    public record Transcript(
            String id,
            Audience audience,
            int messageCount,
            List<Message> recent,
            @Nullable String summary,
            int unsummarised) {

        public static Transcript start(Audience audience) {
            return new Transcript(Ids.next("conv"), audience, 0, List.of(), null, 0);
        }
    }

    private final ConversationTable table;
    private final Transactions transactions;

    Transcripts(ConversationTable table, Transactions transactions) {
        this.table = table;
        this.transactions = transactions;
    }

    public Optional<Transcript> find(String workspaceId, String id) {
        return transactions.in(
                workspaceId,
                () -> table.lock(id)
                        .map(row -> new Transcript(
                                id,
                                row.audience(),
                                row.messageCount(),
                                table.messages(id, row.messageCount() - RECENT),
                                row.summary(),
                                row.messageCount() - row.summarised())));
    }

    /**
     * Stores what the client said, and makes this the conversation's turn.
     *
     * @param outgrown whether the prompt has no room for messages that no summary covers, so that one is due at once
     */
    public Turn begin(Transcript transcript, List<Message> said, boolean outgrown) {
        if (transcript.messageCount() + said.size() > MOST_MESSAGES) {
            throw new Refusal(
                    ErrorCode.CONFLICT,
                    "A conversation holds " + MOST_MESSAGES + " messages. Leave conversation_id out to start another.");
        }
        return transactions.in(transcript.audience().workspaceId(), () -> {
            if (transcript.messageCount() == 0) {
                table.insert(transcript.id(), transcript.audience(), said);
            } else {
                table.forgetOpening(transcript.id());
            }
            ConversationTable.Row row = table.lock(transcript.id()).orElseThrow(() -> Refusal.notFound("conversation"));
            Turn turn = new Turn(row, row.messageCount() + said.size(), outgrown ? Duration.ZERO : QUIET);
            table.append(row, turn.name, said, turn.summaryAfter);
            return turn;
        });
    }

    public static Refusal superseded() {
        return new Refusal(
                ErrorCode.CONFLICT, "The conversation was deleted, or a newer message has taken this one's place.");
    }

    /** The right to add to a conversation, until a newer turn begins. */
    public final class Turn {
        private final String name = Ids.next("turn");
        private final ConversationTable.Row before;
        private final int answerAt;
        private final Duration summaryAfter;

        private Turn(ConversationTable.Row before, int answerAt, Duration summaryAfter) {
            this.answerAt = answerAt;
            this.before = before;
            this.summaryAfter = summaryAfter;
        }

        /** Stores messages. Even if a newer turn forbids that, {@code alongside} is done, unless the conversation is gone. */
        public void add(List<Message> messages, Runnable alongside) {
            boolean added = transactions.in(before.workspaceId(), () -> {
                ConversationTable.Row row = table.lock(before.id()).orElseThrow(Transcripts::superseded);
                alongside.run();
                if (row.turn().equals(name)) {
                    table.append(row, name, messages, summaryAfter);
                }
                return row.turn().equals(name);
            });
            if (!added) {
                throw superseded();
            }
        }

        /**
         * Does something while no newer turn can begin and no erasure can pass.
         *
         * @throws CancellationException when one of them already has
         */
        public <T> T holding(Supplier<T> work) {
            return transactions.in(before.workspaceId(), () -> {
                if (held().isEmpty()) {
                    throw new CancellationException();
                }
                return work.get();
            });
        }

        /** Gives the place in the conversation at which the agent's answer begins. */
        public int answerAt() {
            return answerAt;
        }

        /** Gives the variables that an orchestration server had set when the turn began. */
        public ObjectNode variables() {
            return Json.readObject(Objects.requireNonNullElse(before.variables(), "{}"));
        }

        /** Call it alongside {@link #add}. */
        public void setVariables(ObjectNode variables) {
            table.setVariables(before.id(), variables.toString());
        }

        /** Cuts the agent's words, from a place on, to those that were heard. After a newer turn it is too late for that. */
        public void keepSpoken(int from, String spoken) {
            transactions.run(
                    before.workspaceId(),
                    () -> held().filter(row -> row.messageCount() > from).ifPresent(row -> {
                        List<Message> heard = Spoken.cut(table.messages(row.id(), from), spoken);
                        table.truncate(row.id(), from);
                        table.append(table.lock(row.id()).orElseThrow(), name, heard, summaryAfter);
                    }));
        }

        /** Takes back what the client said, so that sending it again does not store it twice. */
        public void withdraw() {
            transactions.run(
                    before.workspaceId(),
                    () -> held().ifPresent(row -> table.truncate(row.id(), before.messageCount())));
        }

        private Optional<ConversationTable.Row> held() {
            return table.lock(before.id()).filter(row -> row.turn().equals(name));
        }
    }
}
