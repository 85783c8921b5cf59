package dev.maquette.integrations.fetch;

import dev.maquette.domain.fetch.Dialer;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.settings.Settings;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.java_websocket.WebSocket;
import org.java_websocket.WebSocketImpl;
import org.java_websocket.client.WebSocketClient;
import org.java_websocket.drafts.Draft;
import org.java_websocket.drafts.Draft_6455;
import org.java_websocket.exceptions.InvalidDataException;
import org.java_websocket.exceptions.WebsocketNotConnectedException;
import org.java_websocket.framing.CloseFrame;
import org.java_websocket.framing.ContinuousFrame;
import org.java_websocket.framing.DataFrame;
import org.java_websocket.framing.Framedata;
import org.java_websocket.handshake.ServerHandshake;
import org.springframework.stereotype.Component;

/** Connects to the very address that the guard has checked. TLS still holds the certificate to the URL's host. */
@Component
class GuardedDialer implements Dialer {

    private static final int CONNECT_SECONDS = 10;
    private static final int PING_SECONDS = 30;
    private static final int MOST_A_MINUTE = 600;

    private final AddressGuard guard;

    GuardedDialer(Settings settings) {
        guard = new AddressGuard(settings);
    }

    @Override
    public Dialer.Line dial(String url, Map<String, String> headers, int maxBytes, Dialer.Receiver receiver) {
        URI target = WebAddress.parse(null, url.strip().replaceFirst("(?i)^ws", "http"));
        String scheme = target.getScheme().equalsIgnoreCase("https") ? "wss" : "ws";
        Outgoing socket = new Outgoing(
                URI.create(
                        scheme + target.toString().substring(target.getScheme().length())),
                headers,
                maxBytes,
                receiver);
        socket.setDnsResolver(uri -> guard.resolverFor(target).resolve(target.getHost())[0]);
        socket.setConnectionLostTimeout(PING_SECONDS);
        socket.setTcpNoDelay(true);
        socket.setDaemon(true);
        Thread.ofVirtual().name("dialled").start(socket);
        try {
            socket.opened.get(CONNECT_SECONDS, TimeUnit.SECONDS);
            return socket;
        } catch (ExecutionException e) {
            socket.drop();
            throw e.getCause() instanceof UnknownHostException
                    ? AddressGuard.unreachable(target.getHost())
                    : new FetchException("could not be connected to ("
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage() + ")");
        } catch (TimeoutException e) {
            socket.drop();
            throw new FetchException("took more than " + CONNECT_SECONDS + " s to connect to");
        } catch (InterruptedException e) {
            socket.drop();
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    private static final class Outgoing extends WebSocketClient implements Dialer.Line {

        private final CompletableFuture<Boolean> opened = new CompletableFuture<>();
        private final Dialer.Receiver receiver;
        private final int maxBytes;

        Outgoing(URI url, Map<String, String> headers, int maxBytes, Dialer.Receiver receiver) {
            super(url, new Bounded(maxBytes), headers, CONNECT_SECONDS * 1000);
            this.receiver = receiver;
            this.maxBytes = maxBytes;
        }

        @Override
        public void onOpen(ServerHandshake handshake) {
            if (opened.isDone()) {
                drop();
            } else {
                sendPing();
                CompletableFuture.delayedExecutor(CONNECT_SECONDS / 2, TimeUnit.SECONDS)
                        .execute(() -> opened.complete(true));
            }
        }

        @Override
        public void onWebsocketPong(WebSocket connection, Framedata pong) {
            opened.complete(true);
        }

        @Override
        public void onMessage(String text) {
            receiver.text(this, text);
        }

        @Override
        public void onClose(int code, String reason, boolean remote) {
            opened.completeExceptionally(new IOException(
                    reason == null || reason.isBlank()
                            ? "it hung up, or its certificate is not valid for this host"
                            : reason));
            dropSoon();
            receiver.ended(
                    switch (remote ? CloseFrame.NORMAL : code) {
                        case CloseFrame.TOOBIG -> "sent a message of more than " + maxBytes + " bytes";
                        case CloseFrame.POLICY_VALIDATION ->
                            "sent more than " + MOST_A_MINUTE + " messages in a minute";
                        default -> "closed the connection";
                    });
        }

        @Override
        public void onError(Exception failure) {
            opened.completeExceptionally(failure);
        }

        @Override
        public void send(String text) {
            try {
                super.send(text);
            } catch (WebsocketNotConnectedException closed) {
                drop();
            }
        }

        /** A server that never answers the farewell must not keep the connection. */
        @Override
        public void close() {
            super.close();
            dropSoon();
        }

        private void dropSoon() {
            CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS).execute(this::drop);
        }

        private void drop() {
            opened.cancel(false);
            Socket socket = getSocket();
            try (socket) {
                closeConnection(CloseFrame.ABNORMAL_CLOSE, "");
            } catch (IOException e) {
                onError(e);
            }
        }
    }

    /** The library caps a frame, but gathers a message's fragments, and queues a pong for each ping, without bound. */
    private static final class Bounded extends Draft_6455 {

        private long minuteStart = System.nanoTime();
        private int frames;
        private long gathered;

        Bounded(int maxBytes) {
            super(List.of(), maxBytes);
        }

        @Override
        public Draft copyInstance() {
            return new Bounded(getMaxFrameSize());
        }

        @Override
        public void processFrame(WebSocketImpl socket, Framedata frame) throws InvalidDataException {
            if (System.nanoTime() - minuteStart > TimeUnit.MINUTES.toNanos(1)) {
                minuteStart = System.nanoTime();
                frames = 0;
            }
            if (++frames > MOST_A_MINUTE) {
                throw new InvalidDataException(CloseFrame.POLICY_VALIDATION);
            }
            if (frame instanceof DataFrame) {
                gathered = frame.getPayloadData().remaining() + (frame instanceof ContinuousFrame ? gathered : 0);
            }
            if (gathered > getMaxFrameSize()) {
                throw new InvalidDataException(CloseFrame.TOOBIG);
            }
            super.processFrame(socket, frame);
        }
    }
}
