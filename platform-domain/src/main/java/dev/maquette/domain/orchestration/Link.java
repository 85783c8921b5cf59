package dev.maquette.domain.orchestration;

import dev.maquette.domain.fetch.Dialer;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.node.ObjectNode;

/** One conversation's way to an orchestration server. It connects when it is needed, and again when it was cut. */
public final class Link implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Link.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
    private static final int CUTS_KEPT = 20;

    private record Connected(Dialer.Line line, Exchange exchange) {}

    private final Function<Dialer.Receiver, Dialer.Line> dial;
    private final Mouthpiece mouthpiece;
    private final Duration patience;
    private final boolean forVisitor;
    private final ReentrantLock dialling = new ReentrantLock();
    private final Cancellation closed = new Cancellation();
    private final Map<Integer, List<Utterance>> cuts = new ConcurrentHashMap<>();
    private volatile @Nullable Connected connected;

    Link(Function<Dialer.Receiver, Dialer.Line> dial, Mouthpiece mouthpiece, Duration patience, boolean forVisitor) {
        this.dial = dial;
        this.mouthpiece = mouthpiece;
        this.patience = patience;
        this.forVisitor = forVisitor;
    }

    /** Stays connected until it is closed, so that the server can speak first. */
    public void keepOpen() {
        Thread.ofVirtual().name("orchestration").start(() -> {
            Duration pause = FIRST_PAUSE;
            while (!closed.isCancelled()) {
                long start = System.nanoTime();
                try {
                    closed.sleep(holdOnce(pause));
                } catch (CancellationException ended) {
                    return;
                }
                boolean lasted =
                        System.nanoTime() - start > pause.plus(LONGEST_PAUSE).toNanos();
                pause = lasted ? FIRST_PAUSE : Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
            }
        });
    }

    /** Holds a connection until it ends, and gives the wait before the next, which differs so that not all return at once. */
    private Duration holdOnce(Duration pause) {
        try {
            closed.guard(() -> connect().exchange().end().get());
        } catch (FetchException away) {
            // The next request tries too, and tells its user what is wrong.
            LOG.debug("An orchestration server {}", away.getMessage());
        }
        return Duration.ofMillis(ThreadLocalRandom.current().nextLong(pause.toMillis() / 2, pause.toMillis()));
    }

    /** Asks once: a request that may have arrived is not sent again, as it may not bear repeating. */
    public Directions ask(ObjectNode body, Cancellation cancellation) {
        body.withObjectProperty("variables").put("Is_Visitor", forVisitor);
        try {
            return cancellation.guard(() -> {
                Connected now = connect();
                try {
                    return now.exchange()
                            .ask(now.line(), body, patience)
                            .get(patience.toMillis(), TimeUnit.MILLISECONDS);
                } catch (TimeoutException late) {
                    // On this connection, its late answer would pass for the next one.
                    now.exchange().ended("gave no answer within " + patience.toSeconds() + " s");
                    now.line().close();
                    throw new FetchException(now.exchange().end().join());
                } catch (ExecutionException broken) {
                    throw new FetchException(String.valueOf(Objects.requireNonNullElse(broken.getCause(), broken)
                            .getMessage()));
                }
            });
        } catch (FetchException failure) {
            // The cause may name the server.
            throw new Refusal(
                    ErrorCode.ORCHESTRATION_ERROR,
                    "This agent's orchestration server "
                            + (forVisitor ? "did not answer. Try again" : failure.getMessage()) + ".");
        }
    }

    /** Notes what an interrupted answer would have said, which the stored conversation no longer has. */
    public void noteCut(int answerAt, List<Utterance> utterances) {
        cuts.keySet().removeIf(place -> place < answerAt - CUTS_KEPT);
        cuts.put(answerAt, utterances);
    }

    /** Gives the interrupted answers before a new one's place, and forgets the others, whose places are free again. */
    public Map<Integer, List<Utterance>> cutsBefore(int answerAt) {
        cuts.keySet().removeIf(place -> place >= answerAt);
        return cuts;
    }

    @Override
    public void close() {
        closed.cancel();
        Optional.ofNullable(connected).ifPresent(last -> last.line().close());
    }

    private Connected connect() throws InterruptedException {
        dialling.lockInterruptibly();
        try {
            closed.check();
            Connected now = connected;
            if (now == null || now.exchange().end().isDone()) {
                Exchange exchange = new Exchange(mouthpiece);
                now = new Connected(dial.apply(exchange), exchange);
                connected = now;
                if (closed.isCancelled()) {
                    now.line().close();
                }
            }
            return now;
        } finally {
            dialling.unlock();
        }
    }
}
