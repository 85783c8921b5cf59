package dev.maquette.storage.database;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets those who ask the same thing at one time share an answer. Nobody gets that of a read which began before they
 * asked: they wait for the next. So this is no cache, and whatever was committed before a call is seen by it.
 */
final class SharedReads<K, V> {
    private static final class Round<V> {
        private final CompletableFuture<V> answer = new CompletableFuture<>();
        private @Nullable Round<V> ahead;
        private volatile boolean begun;
    }

    private final Map<K, Round<V>> latest = new ConcurrentHashMap<>();

    /** Gives the result, or throws the failure, of {@code read} or of an equal question's. */
    V get(K question, Supplier<V> read) {
        Round<V> own = new Round<>();
        Round<V> joined = latest.compute(question, (same, last) -> {
            if (last != null && !last.begun) {
                return last;
            }
            own.ahead = last;
            return own;
        });
        if (joined == own) {
            lead(question, own, read);
        }
        try {
            return joined.answer.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void lead(K question, Round<V> round, Supplier<V> read) {
        try {
            if (round.ahead != null) {
                round.ahead.answer.handle((value, failure) -> true).join();
                round.ahead = null;
            }
            round.begun = true;
            round.answer.complete(read.get());
        } catch (RuntimeException | Error failure) {
            round.answer.completeExceptionally(failure);
        } finally {
            latest.remove(question, round);
        }
    }
}
