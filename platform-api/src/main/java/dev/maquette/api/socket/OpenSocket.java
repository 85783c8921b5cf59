package dev.maquette.api.socket;

import dev.maquette.api.error.Failures;
import dev.maquette.domain.live.Pass;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.PongMessage;
import jakarta.websocket.Session;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.node.ObjectNode;

/** One socket, from the handshake to the close: gathers frames into messages, holds them to the limits and hands them on. */
final class OpenSocket extends Endpoint {
    private static final Logger LOG = LoggerFactory.getLogger(OpenSocket.class);
    /** A visitor token names nobody who could revoke it, so what it opened must end by itself. */
    private static final Duration LONGEST_VISIT = Duration.ofHours(2);
    /** Sockets are tended together, and a thousand pings and pongs at once would hold up their messages. */
    private static final Duration PING_SPREAD = Duration.ofSeconds(6);

    private static final ObjectReader STRICT = Json.MAPPER.reader().with(StreamReadFeature.STRICT_DUPLICATE_DETECTION);

    /** All that decides whether a socket may stay open. */
    record Terms(
            Channel channel,
            Pass pass,
            String agentId,
            @Nullable String origin) {}

    private final Terms terms;
    private final Guest guest;
    private final Sockets sockets;
    private final Pace pace = new Pace();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Pulse pulse = new Pulse(System.nanoTime());
    private final Instant openedAt;
    private StringBuilder text = new StringBuilder();
    private ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);
    private volatile long admittedNanos = System.nanoTime();
    private volatile @Nullable Peer peer;
    private volatile Channel.@Nullable Listener listener;

    OpenSocket(Channel channel, Pass pass, Guest guest, Sockets sockets) {
        this.terms = new Terms(channel, pass, guest.agentId(), guest.origin());
        this.guest = guest;
        this.sockets = sockets;
        this.openedAt = sockets.now();
    }

    Terms terms() {
        return terms;
    }

    Guest guest() {
        return guest;
    }

    Peer peer() {
        return Objects.requireNonNull(peer);
    }

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        peer = new Peer(session, code -> sockets.countClosing(this, code));
        // In parts, as Tomcat would otherwise give each socket a buffer for the largest message.
        session.addMessageHandler(String.class, (MessageHandler.Partial<String>) this::onText);
        session.addMessageHandler(byte[].class, (MessageHandler.Partial<byte[]>) this::onBytes);
        session.addMessageHandler(
                PongMessage.class, (MessageHandler.Whole<PongMessage>) pong -> pulse.hear(System.nanoTime()));
        try {
            sockets.add(this);
            listener = terms.channel().open(guest, peer());
        } catch (RuntimeException e) {
            peer().end(explain(e));
        }
        if (closed.get()) {
            release();
        }
    }

    @Override
    public void onClose(Session session, CloseReason reason) {
        closed.set(true);
        release();
    }

    @Override
    public void onError(Session session, Throwable failure) {
        LOG.debug("A socket broke", failure);
    }

    /** Notes that its terms still hold, pings it when that is due, and closes it if it has lasted or been silent too long. */
    void tend() {
        long now = System.nanoTime();
        admittedNanos = now;
        if (pulse.hasStopped(now)) {
            peer().drop();
        } else if (guest.caller().visit() != null && sockets.now().isAfter(openedAt.plus(LONGEST_VISIT))) {
            peer().end(new Refusal(ErrorCode.UNAUTHORIZED, "A visitor's socket lasts two hours. Get a new token."));
        } else if (pulse.takePing(now)) {
            Thread.startVirtualThread(this::pingSoon);
        }
    }

    private void pingSoon() {
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(PING_SPREAD.toNanos()));
        peer().ping();
    }

    /** Gives the time since its terms were last known to hold. */
    Duration unchecked() {
        return Duration.ofNanos(System.nanoTime() - admittedNanos);
    }

    Refusal explain(RuntimeException failure) {
        return Failures.explain(failure, "The " + terms.channel().name() + " socket of " + guest.agentId());
    }

    private void release() {
        sockets.remove(this);
        Channel.Listener told;
        synchronized (this) {
            told = listener;
            listener = null;
        }
        if (told != null) {
            told.closed();
        }
    }

    private void onText(String part, boolean last) {
        if (fits(text.length() + part.length())) {
            text.append(part);
            if (last) {
                String whole = text.toString();
                text = new StringBuilder();
                hear(whole.length(), to -> {
                    ObjectNode message = parse(whole);
                    if (sockets.areLimited()
                            && !message.path("type").asString("").equals("audio")) {
                        pace.countWhole(whole.length());
                    }
                    dispatch(message, to);
                });
            }
        }
    }

    private void onBytes(byte[] part, boolean last) {
        if (fits(bytes.size() + part.length)) {
            bytes.writeBytes(part);
            if (last) {
                byte[] whole = bytes.toByteArray();
                bytes = new ByteArrayOutputStream(0);
                hear(whole.length, to -> to.binary(whole));
            }
        }
    }

    private boolean fits(int size) {
        pulse.hear(System.nanoTime());
        int largest = terms.channel().largestMessage();
        if (size > largest) {
            peer().end(new Refusal(
                    ErrorCode.PAYLOAD_TOO_LARGE,
                    "A message on this socket may have at most " + (largest >> 10) + " KiB. Send it in parts."));
        }
        return peer().isOpen();
    }

    private void hear(int size, Consumer<Channel.Listener> delivery) {
        Channel.Listener to = listener;
        try {
            if (sockets.areLimited()) {
                pace.count(size);
            }
            if (to != null) {
                delivery.accept(to);
            }
        } catch (RuntimeException e) {
            if (pace.isFlooded()) {
                peer().end(explain(e));
            } else {
                peer().refuse(explain(e));
            }
        }
    }

    private void dispatch(ObjectNode message, Channel.Listener to) {
        try {
            checkText("message", message);
            if (message.path("type").asString("").equals("ping")) {
                peer().send(Peer.answering(message, Json.object().put("type", "pong")));
            } else {
                to.message(message);
            }
        } catch (RuntimeException e) {
            peer().send(Peer.answering(message, Peer.error(explain(e))));
        }
    }

    private static ObjectNode parse(String text) {
        try {
            if (STRICT.readTree(text) instanceof ObjectNode message && Json.isShallow(message, Json.DEEPEST)) {
                return message;
            }
        } catch (JacksonException e) {
            throw Refusal.invalid("message", "must be valid JSON, with no member twice");
        }
        throw Refusal.invalid("message", "must be a JSON object, nested at most " + Json.DEEPEST + " deep");
    }

    private static void checkText(String path, JsonNode value) {
        if (value.isString()) {
            Inputs.checkText(path, value.asString());
        } else if (value.isArray()) {
            value.forEach(item -> checkText(path, item));
        } else {
            value.forEachEntry((name, member) -> {
                Inputs.checkText(path, name);
                checkText(name, member);
            });
        }
    }
}
