package dev.maquette.api.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.domain.request.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import tools.jackson.databind.JsonNode;

/** A WebSocket from the JDK's client. Reads wait for their message, and fail after a minute. */
public final class TestSocket implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 60;

    private final BlockingQueue<JsonNode> inbox = new LinkedBlockingQueue<>();
    private final List<JsonNode> received = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Integer> closed = new CompletableFuture<>();
    private final WebSocket socket;
    private volatile boolean reading = true;

    /** A handshake that was answered with another status than 101. */
    public static final class Refused extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Refused(WebSocketHandshakeException cause) {
            super(Integer.toString(cause.getResponse().statusCode()), cause);
        }
    }

    TestSocket(HttpClient http, URI url, Map<String, String> headers) {
        WebSocket.Builder builder = http.newWebSocketBuilder();
        headers.forEach(builder::header);
        try {
            socket = builder.buildAsync(url, new Reader()).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof WebSocketHandshakeException refused ? new Refused(refused) : e;
        }
    }

    /** Expects a handshake to be refused with a status. */
    public static void refused(int status, Client client, String path) {
        assertThatThrownBy(() -> client.socket(path))
                .isInstanceOf(Refused.class)
                .hasMessage(Integer.toString(status));
    }

    /** Sends a string as it is, bytes as a binary frame, and anything else as JSON. */
    public TestSocket send(Object message) {
        if (message instanceof byte[] bytes) {
            socket.sendBinary(ByteBuffer.wrap(bytes), true).join();
        } else {
            socket.sendText(message instanceof String text ? text : Json.write(message), true)
                    .join();
        }
        return this;
    }

    public JsonNode next() {
        try {
            JsonNode message = inbox.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
            if (message == null || message.isMissingNode()) {
                throw new AssertionError("No message came. Close code: " + closed.getNow(null) + "; the last: "
                        + (received.isEmpty() ? "none" : received.getLast()));
            }
            return message;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** Gives the next message of a type, passing over others. */
    public JsonNode next(String type) {
        return until(type).getLast();
    }

    /** Gives the messages up to and with the next of a type. */
    public List<JsonNode> until(String type) {
        List<JsonNode> messages = new ArrayList<>();
        do {
            messages.add(next());
        } while (!messages.getLast().path("type").asString("").equals(type));
        return messages;
    }

    /** Gives every message so far, read or not. */
    public List<JsonNode> received() {
        return List.copyOf(received);
    }

    /** Waits for the close, and gives its code: 1006 if the connection just ended. */
    public int closeCode() {
        return closed.copy().orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    }

    /** Stops or resumes taking bytes off the network. */
    public void reading(boolean on) {
        reading = on;
        if (on) {
            socket.request(1);
        }
    }

    @Override
    public void close() {
        socket.sendClose(WebSocket.NORMAL_CLOSURE, "")
                .exceptionally(closedAlready -> socket)
                .join();
    }

    private final class Reader implements WebSocket.Listener {
        private final StringBuilder text = new StringBuilder();

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
            text.append(part);
            if (last) {
                JsonNode message = Json.MAPPER.readTree(text.toString());
                text.setLength(0);
                received.add(message);
                inbox.add(message);
            }
            if (reading) {
                from.request(1);
            }
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
            closed.complete(code);
            inbox.add(Json.MAPPER.missingNode());
            return null;
        }

        @Override
        public void onError(WebSocket from, Throwable failure) {
            closed.complete(1006);
            inbox.add(Json.MAPPER.missingNode());
        }
    }
}
