package dev.maquette.api.socket;

import dev.maquette.api.error.ErrorBody;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import jakarta.websocket.CloseReason;
import jakarta.websocket.SendResult;
import jakarta.websocket.Session;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.function.IntConsumer;
import org.apache.tomcat.websocket.Constants;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The other end of a socket. No method waits for it: messages queue, and a peer that falls too far behind is dropped. */
public final class Peer {
    public static final int NORMAL = 1000;
    public static final int GOING_AWAY = 1001;
    static final int TOO_SLOW = 4408;

    private static final Logger LOG = LoggerFactory.getLogger(Peer.class);
    private static final int MOST_MESSAGES = 2000;
    private static final int MOST_CHARACTERS = 16 << 20;
    private static final Duration LONGEST_WRITE = Duration.ofSeconds(10);
    private static final long CLOSING_MILLIS = 5000;

    private final Session session;
    private final IntConsumer onClose;
    private final Queue<String> outbox = new ArrayDeque<>();
    private long queued;
    private boolean writing;
    private @Nullable CloseReason ending;
    private long endingNanos;

    /** {@code onClose} is given the code with which we close the socket. */
    Peer(Session session, IntConsumer onClose) {
        this.session = session;
        this.onClose = onClose;
        session.getAsyncRemote().setSendTimeout(LONGEST_WRITE.toMillis());
        session.getUserProperties().put(Constants.ABNORMAL_SESSION_CLOSE_SEND_TIMEOUT_PROPERTY, CLOSING_MILLIS);
        session.getUserProperties().put(Constants.SESSION_CLOSE_TIMEOUT_PROPERTY, CLOSING_MILLIS);
    }

    /** Sends a value as JSON, in snake_case. */
    public void send(Object message) {
        sendText(Json.write(message));
    }

    public void sendText(String message) {
        boolean overflows;
        synchronized (this) {
            if (ending != null) {
                return;
            }
            overflows = outbox.size() >= MOST_MESSAGES || queued > MOST_CHARACTERS;
            if (writing && !overflows) {
                outbox.add(message);
                queued += message.length();
                return;
            }
            writing = true;
        }
        if (overflows) {
            drop();
        } else {
            QuickCompletions.during(() -> write(message));
        }
    }

    /** Sends an error message, and leaves the socket open. */
    public void refuse(Refusal refusal) {
        send(error(refusal));
    }

    /** Sends an error message, and closes with the code that goes with it. */
    public void end(Refusal refusal) {
        refuse(refusal);
        int code = switch (refusal.code()) {
            case PAYLOAD_TOO_LARGE -> 1009;
            case INTERNAL_ERROR -> 1011;
            case UNAVAILABLE -> 1013;
            default -> 4000 + refusal.code().status();
        };
        close(code, refusal.code().name());
    }

    /** Closes once what is queued has been sent. */
    public void close(int code, String reason) {
        CloseReason why = new CloseReason(CloseReason.CloseCodes.getCloseCode(code), reason);
        boolean idle;
        synchronized (this) {
            if (ending != null) {
                return;
            }
            ending = why;
            endingNanos = System.nanoTime();
            idle = !writing;
        }
        onClose.accept(code);
        if (idle) {
            finish(why);
        }
    }

    public synchronized boolean isOpen() {
        return ending == null && session.isOpen();
    }

    /** Gives the message that tells of a refusal. */
    public static ObjectNode error(Refusal refusal) {
        ObjectNode error = Json.object()
                .put("type", "error")
                .put("code", refusal.code().name())
                .put("error", refusal.getMessage());
        error.set("details", Json.MAPPER.valueToTree(refusal.details()));
        ErrorBody.waitSeconds(refusal).ifPresent(seconds -> error.put("retry_after", seconds));
        return error;
    }

    /** Gives an answer, with the {@code id} of the message that it answers if that has a fit one. */
    public static ObjectNode answering(JsonNode message, ObjectNode answer) {
        JsonNode id = message.path("id");
        return id.isNumber() || (id.isString() && id.asString().length() <= 100) ? answer.set("id", id) : answer;
    }

    /** Tells whether it should have closed a while ago. */
    synchronized boolean isOverdue() {
        return ending != null
                && Duration.ofNanos(System.nanoTime() - endingNanos).toMillis() > CLOSING_MILLIS;
    }

    /** Closes without sending what is queued. */
    void drop() {
        close(TOO_SLOW, "Too slow or silent");
        CloseReason why;
        synchronized (this) {
            outbox.clear();
            why = Objects.requireNonNull(ending);
        }
        finish(why);
    }

    /** Waits for a write that is under way, so it needs a thread of its own. */
    void ping() {
        try {
            session.getAsyncRemote().sendPing(ByteBuffer.allocate(0));
        } catch (IOException | IllegalStateException e) {
            LOG.debug("A ping could not be sent", e);
        }
    }

    private void write(String message) {
        try {
            session.getAsyncRemote().sendText(message, this::written);
        } catch (IllegalStateException closed) {
            LOG.debug("A message came too late for its socket", closed);
        }
    }

    private void written(SendResult result) {
        if (!result.isOK()) {
            if (result.getException() instanceof SocketTimeoutException) {
                drop();
            } else {
                // Tomcat closes the connection by itself, but does not always end the session.
                finish(new CloseReason(CloseReason.CloseCodes.CLOSED_ABNORMALLY, "A write failed"));
            }
            return;
        }
        String next;
        CloseReason why;
        synchronized (this) {
            next = outbox.poll();
            queued -= next == null ? 0 : next.length();
            writing = next != null;
            why = ending;
        }
        if (next != null) {
            write(next);
        } else if (why != null) {
            finish(why);
        }
    }

    private void finish(CloseReason why) {
        Thread.startVirtualThread(() -> {
            try {
                session.close(why);
            } catch (IOException | IllegalStateException e) {
                LOG.debug("A socket broke as it was closed", e);
            }
        });
    }
}
