package dev.maquette.domain.talk;

import dev.maquette.domain.chat.ChatInput;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.request.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** The calls of a reply that the client is running, and their results as they come in. */
final class BrowserCalls {

    private final Duration patience;
    private final Map<String, CompletableFuture<ChatInput.Outcome>> open = new ConcurrentHashMap<>();

    BrowserCalls(Duration patience) {
        this.patience = patience;
    }

    void expect(String id) {
        ChatInput.Outcome late = new ChatInput.Outcome(
                id,
                Json.MAPPER
                        .getNodeFactory()
                        .stringNode("The browser gave no result within " + patience.toSeconds() + " s."),
                true);
        open.put(
                id,
                new CompletableFuture<ChatInput.Outcome>()
                        .completeOnTimeout(late, patience.toSeconds(), TimeUnit.SECONDS));
    }

    /** Tells whether a call was waiting for the result. */
    boolean answer(ChatInput.Outcome result) {
        CompletableFuture<ChatInput.Outcome> call = open.get(result.id());
        return call != null && call.complete(result);
    }

    /** Waits for every result. */
    List<ChatInput.Outcome> results(Cancellation cancellation) {
        List<ChatInput.Outcome> results = open.values().stream()
                .map(call -> cancellation.guard(call::get))
                .toList();
        open.clear();
        return results;
    }
}
