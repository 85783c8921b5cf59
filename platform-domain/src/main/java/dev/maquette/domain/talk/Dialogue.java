package dev.maquette.domain.talk;

import dev.maquette.domain.chat.ChatInput;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.sound.Sound;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Works through a conversation's steps in the order in which they were asked for, on a thread of its own. So a reply has
 * stored its words before they are cut, and they are cut before the next prompt is written.
 */
final class Dialogue {

    private static final int MOST_WAITING = 32;

    private final Talks talks;
    private final Party party;
    private final AtomicInteger waiting = new AtomicInteger();
    private final ExecutorService steps = Executors.newSingleThreadExecutor(
            Thread.ofVirtual().name("dialogue").factory());
    private final Cancellation closed = new Cancellation();

    /** What the user has said to replies that were called off, as when they only paused for breath. */
    private final List<String> unanswered = new ArrayList<>();

    private @Nullable String conversationId;
    private List<ChatInput.Said> history = List.of();
    private int replies;

    Dialogue(Talks talks, Party party) {
        this.talks = talks;
        this.party = party;
    }

    void requireRoom() {
        if (waiting.get() >= MOST_WAITING) {
            throw Refusal.retryLater(
                    ErrorCode.RATE_LIMITED,
                    "Too much is waiting for an answer, so this was dropped.",
                    Duration.ofSeconds(1));
        }
    }

    void moveTo(@Nullable String id, List<ChatInput.Said> earlier) {
        then(() -> {
            conversationId = id;
            history = earlier;
            unanswered.clear();
        });
    }

    void answer(Reply reply, String text) {
        then(() -> respond(reply, text));
    }

    /** Transcribes an utterance, and answers it if there is a reply for that. */
    void hear(Sound sound, @Nullable String language, @Nullable Reply reply) {
        then(() -> {
            String text = "";
            try {
                closed.check();
                text = talks.transcribe(party, sound, language, closed);
                party.tell(new TalkEvent.Transcript(text));
            } finally {
                if (reply != null) {
                    respond(reply, text);
                }
            }
        });
    }

    void keep(Reply reply, Narration.Cut cut) {
        then(() -> reply.keep(cut));
    }

    /** Lets the steps that wait run out, as the last of them may cut the last reply. */
    void close() {
        closed.cancel();
        steps.shutdown();
    }

    private void respond(Reply reply, String text) {
        if (!text.isBlank()) {
            unanswered.add(text);
        }
        if (unanswered.size() > MOST_WAITING) {
            unanswered.removeFirst();
        }
        if ((unanswered.isEmpty() && !reply.isUnprompted()) || !reply.start(replies + 1)) {
            reply.interrupt("server", null, null);
            return;
        }
        replies++;
        List<ChatInput.Said> said = new ArrayList<>(history);
        if (!reply.isUnprompted()) {
            said.add(new ChatInput.Said(
                    Message.USER, Prompt.clip(String.join("\n", unanswered), ChatInput.MOST_CHARACTERS)));
        }
        boolean stored = reply.run(conversationId, said);
        if (stored) {
            conversationId = reply.conversationId();
            history = List.of();
        }
        if (!reply.isUnprompted() && (stored || !reply.wasInterrupted())) {
            unanswered.clear();
        }
    }

    private void then(Runnable step) {
        if (closed.isCancelled()) {
            return;
        }
        waiting.incrementAndGet();
        steps.execute(() -> {
            try {
                step.run();
            } catch (RuntimeException failure) {
                if (!(failure instanceof CancellationException)) {
                    party.listener().failed(failure, null, null);
                }
            } finally {
                waiting.decrementAndGet();
            }
        });
    }
}
