package dev.maquette.domain.llm;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** Lets a door end the work that it asked for, when its client has left. */
public final class Cancellation {
    private volatile boolean cancelled;
    private final Set<Thread> waiting = ConcurrentHashMap.newKeySet();

    public void cancel() {
        cancelled = true;
        waiting.forEach(Thread::interrupt);
    }

    /** Gives one that cancels itself after a while. */
    public static Cancellation after(Duration limit) {
        Cancellation cancellation = new Cancellation();
        CompletableFuture.delayedExecutor(limit.toMillis(), TimeUnit.MILLISECONDS)
                .execute(cancellation::cancel);
        return cancellation;
    }

    public boolean isCancelled() {
        return cancelled;
    }

    /** Waits, and throws {@link CancellationException} as soon as it is cancelled. */
    public void sleep(Duration time) {
        guard(() -> {
            Thread.sleep(time);
            return true;
        });
    }

    /** Throws {@link CancellationException} if it has been cancelled. */
    public void check() {
        if (cancelled) {
            throw new CancellationException();
        }
    }

    /**
     * Runs a call to the outside on a thread of its own. Interrupting a virtual thread closes the socket on which it
     * waits, which is what cancels the call, and which must never happen to a database connection.
     *
     * @throws CancellationException when it was cancelled before it ended
     */
    public <T> T guard(Callable<T> call) {
        FutureTask<T> task = new FutureTask<>(() -> {
            waiting.add(Thread.currentThread());
            try {
                check();
                return call.call();
            } finally {
                waiting.remove(Thread.currentThread());
            }
        });
        Thread.ofVirtual().name("outside-call").start(task);
        try {
            return task.get();
        } catch (InterruptedException e) {
            cancel();
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException e) {
            check();
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e.getCause());
        }
    }
}
