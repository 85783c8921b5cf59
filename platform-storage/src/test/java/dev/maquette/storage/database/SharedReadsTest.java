package dev.maquette.storage.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class SharedReadsTest {
    private final SharedReads<String, Integer> reads = new SharedReads<>();
    private final AtomicInteger made = new AtomicInteger();
    private final CompletableFuture<Void> gate = new CompletableFuture<>();

    @Test
    void thoseWhoComeDuringAReadShareTheNextOne() throws Exception {
        FutureTask<Integer> first = waiting(() -> {
            int seen = made.incrementAndGet();
            gate.join();
            return seen;
        });
        List<FutureTask<Integer>> later =
                Stream.generate(() -> waiting(made::incrementAndGet)).limit(5).toList();
        assertThat(reads.get("another question", () -> -1)).isEqualTo(-1);
        gate.complete(null);

        assertThat(first.get()).isEqualTo(1);
        for (FutureTask<Integer> each : later) {
            assertThat(each.get()).isEqualTo(2);
        }
        assertThat(reads.get("question", made::incrementAndGet)).isEqualTo(3);
    }

    @Test
    void aFailureReachesThoseWhoSharedTheReadAndNobodyAfter() throws Exception {
        RuntimeException failure = new IllegalStateException();
        Supplier<Integer> failing = () -> {
            gate.join();
            throw failure;
        };
        List<FutureTask<Integer>> all = List.of(waiting(failing), waiting(failing), waiting(() -> 0));
        gate.complete(null);

        all.forEach(each -> assertThatThrownBy(each::get).cause().isSameAs(failure));
        assertThat(reads.get("question", () -> 7)).isEqualTo(7);
    }

    /** Asks on a new thread, and returns once that waits. */
    private FutureTask<Integer> waiting(Supplier<Integer> read) {
        FutureTask<Integer> task = new FutureTask<>(() -> reads.get("question", read));
        Thread thread = Thread.ofPlatform().daemon().start(task);
        while (thread.getState() != Thread.State.WAITING && !task.isDone()) {
            Thread.yield();
        }
        return task;
    }
}
