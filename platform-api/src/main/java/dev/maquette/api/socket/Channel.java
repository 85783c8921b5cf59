package dev.maquette.api.socket;

import dev.maquette.domain.live.LiveSocket;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import tools.jackson.databind.node.ObjectNode;

/** One kind of socket. Every bean of this type is served at {@code /api/agents/{id}/ws/} and its name. */
public interface Channel {
    LiveSocket name();

    /** Gives the most characters or bytes that a message to us may have. */
    int largestMessage();

    /** Refuses a guest who may not be here. It is asked at the handshake and every few seconds, so it spends nothing. */
    void admit(Guest guest);

    /** Refuses the handshake of a guest who was admitted, as when a store is away. */
    default void prepare(Guest guest) {}

    /** Begins with a new socket. A {@link Refusal} closes it. */
    Listener open(Guest guest, Peer peer);

    /** Hears one socket's messages, one at a time. What it throws goes to the peer as an error message. */
    interface Listener {
        void message(ObjectNode message);

        default void binary(byte[] message) {
            throw new Refusal(ErrorCode.UNSUPPORTED_MEDIA_TYPE, "This socket takes only JSON in text frames.");
        }

        /** Is called once, on any thread, whichever side closed the socket. */
        default void closed() {}
    }
}
