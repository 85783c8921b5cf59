package dev.maquette.domain.idempotency;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Vault;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Remembers the answer to each {@code Idempotency-Key} for a day. Keys of different callers never meet. */
@Service
public class IdempotentRequests {
    private static final Logger LOG = LoggerFactory.getLogger(IdempotentRequests.class);
    private static final Duration KEPT = Duration.ofHours(24);

    /** How long a key stays held after its server has died. It is shorter than a repeat's wait, which so outlasts it. */
    private static final String LEASE = "now() + interval '8 seconds'";

    private static final Duration RENEWAL = Duration.ofSeconds(2);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final int POLLS = 100;

    private static final ThreadLocal<First> RUNNING = new ThreadLocal<>();

    /** What a key turned out to be. */
    public sealed interface Claim {}

    /** The key is new, or its request was lost before it changed anything. It is now held for this attempt. */
    public record First(String name, String attempt, CountDownLatch over) implements Claim {}

    /** The request made something and was lost before it answered. The key is now held for the one who answers. */
    public record Unanswered(First holder, String createdId) implements Claim {}

    /** The same request was answered before. */
    public record Repeat(byte[] answer) implements Claim {}

    private record Row(String fingerprint, byte @Nullable [] response) {}

    private final JdbcClient jdbc;
    private final SecretKeys keys;
    private final Clock clock;

    IdempotentRequests(JdbcClient jdbc, SecretKeys keys, Clock clock) {
        this.jdbc = jdbc;
        this.keys = keys;
        this.clock = clock;
    }

    /** Takes a key for a request, or gives its earlier answer, waiting ten seconds for one that is under way. */
    public Claim claim(Caller caller, String key, String requestDigest) {
        if (!key.matches("[\\x20-\\x7e]{1,255}")) {
            throw Refusal.invalid("Idempotency-Key", "must have 1 to 255 printable ASCII characters, as a UUID has");
        }
        String name = caller.holder() + "\n" + caller.workspaceId().orElse("") + "\n" + key;
        // Keyed, because the request may hold a password that a plain hash would expose to guessing.
        String fingerprint = keys.sign("idempotency request", name + "\n" + requestDigest);
        for (int poll = 0; poll < POLLS; poll++) {
            First first = new First(name, Ids.next("try"), new CountDownLatch(1));
            Optional<Claim> taken = take(first, fingerprint);
            if (taken.isPresent()) {
                RUNNING.set(first);
                Thread.ofVirtual().name("idempotency-lease").start(() -> renew(first));
                return taken.get();
            }
            Optional<byte[]> answer = earlierAnswer(name, fingerprint);
            if (answer.isPresent()) {
                return new Repeat(answer.get());
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        String state = jdbc.sql("select created_id from idempotent_request where id = ? and created_id is not null")
                .param(id(name))
                .query(String.class)
                .optional()
                .map(created -> "made " + created + ", and is still running.")
                .orElse("is still running.");
        throw Refusal.retryLater(
                ErrorCode.CONFLICT,
                "The first request with this Idempotency-Key " + state + " Send it again in a moment.",
                Duration.ofSeconds(5));
    }

    private Optional<Claim> take(First first, String fingerprint) {
        return jdbc.sql("""
                insert into idempotent_request as held (id, fingerprint, attempt, expires_at, held_until)
                values (:id, :fingerprint, :attempt, :keptUntil, %s)
                on conflict (id) do update set fingerprint = excluded.fingerprint, attempt = excluded.attempt,
                  created_id = case when held.expires_at > :now then held.created_id end,
                  response = null, expires_at = excluded.expires_at, held_until = excluded.held_until
                where held.expires_at <= :now or (held.response is null and held.held_until <= now()
                  and (held.created_id is null or held.fingerprint = excluded.fingerprint))
                returning created_id""".formatted(LEASE))
                .param("id", id(first.name()))
                .param("fingerprint", fingerprint)
                .param("attempt", first.attempt())
                .param("keptUntil", keptUntil())
                .param("now", Timestamp.from(clock.instant()))
                .<Claim>query(
                        (row, number) -> row.getString(1) == null ? first : new Unanswered(first, row.getString(1)))
                .optional();
    }

    private void renew(First first) {
        try {
            while (!first.over().await(RENEWAL.toMillis(), TimeUnit.MILLISECONDS)) {
                tolerantly(() -> update(first, "held_until = " + LEASE));
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    /** Applies an assignment if the attempt still holds the key. */
    private boolean update(First first, String assignment, Object... values) {
        return jdbc.sql("update idempotent_request set " + assignment + " where id = ? and attempt = ?")
                        .params(values)
                        .params(id(first.name()), first.attempt())
                        .update()
                == 1;
    }

    /** What cannot be written lets the lease run out, after which a repeat carries on. */
    private static void tolerantly(Runnable write) {
        try {
            write.run();
        } catch (DataAccessException e) {
            LOG.warn(
                    "An Idempotency-Key could not be updated: {}",
                    e.getMostSpecificCause().getMessage());
        }
    }

    private Optional<byte[]> earlierAnswer(String name, String fingerprint) {
        Optional<Row> row = jdbc.sql("select fingerprint, response from idempotent_request where id = ?")
                .param(id(name))
                .query((found, number) -> new Row(found.getString(1), found.getBytes(2)))
                .optional();
        if (row.isPresent() && !row.get().fingerprint().equals(fingerprint)) {
            throw new Refusal(
                    ErrorCode.IDEMPOTENCY_KEY_REUSED,
                    "This Idempotency-Key was used for a different request. Use a new key for each new request.");
        }
        return row.flatMap(found -> Optional.ofNullable(found.response())).map(vault(name)::open);
    }

    /**
     * Ties the key of this thread's request, if it has one, to a change in that change's transaction. From then on no
     * repeat runs again, whatever becomes of the answer. A request that has lost its key to a repeat is refused, and its
     * change undone.
     */
    public void noteChange(String targetId) {
        First first = RUNNING.get();
        if (first != null && !update(first, "created_id = ?", targetId)) {
            throw Refusal.retryLater(
                    ErrorCode.CONFLICT,
                    "A repeat with this Idempotency-Key has taken over. Send it again for that one's answer.",
                    Duration.ofSeconds(2));
        }
    }

    /**
     * Keeps an answer for repeats, encrypted under the caller's key as it may hold a secret. A request that failed
     * and changed nothing frees its key instead, so that a mended one can use it.
     */
    public void finish(First first, boolean succeeded, byte[] answer) {
        end(first, () -> {
            if (succeeded || !free(first)) {
                update(first, "response = ?", (Object) vault(first.name()).seal(answer));
            }
        });
    }

    /** Lets go of a key whose request the server failed. That is no answer to keep, so a repeat carries on. */
    public void abandon(First first) {
        end(first, () -> {
            if (!free(first)) {
                update(first, "attempt = '', held_until = now()");
            }
        });
    }

    private static void end(First first, Runnable write) {
        RUNNING.remove();
        first.over().countDown();
        tolerantly(write);
    }

    private boolean free(First first) {
        return jdbc.sql("delete from idempotent_request where id = ? and attempt = ? and created_id is null")
                        .params(id(first.name()), first.attempt())
                        .update()
                == 1;
    }

    private Timestamp keptUntil() {
        return Timestamp.from(clock.instant().plus(KEPT));
    }

    private String id(String name) {
        return keys.sign("idempotency id", name);
    }

    private Vault vault(String name) {
        return keys.vault("idempotency answer\n" + name);
    }
}
