package dev.maquette.domain.fetch;

import java.util.Map;

/** Opens WebSockets to the open internet only, as {@link Fetcher} fetches from it. */
public interface Dialer {

    /**
     * Connects, and follows no redirect. It waits for a ping to come back, so that what a server says on connecting has
     * been received before anything is asked of it. A server that sends more than {@code maxBytes} at once, or sends too often, is
     * hung up on.
     *
     * @throws FetchException when the URL is refused, or the server refuses or is too slow
     */
    Line dial(String url, Map<String, String> headers, int maxBytes, Receiver receiver);

    /** An open socket. Neither method waits or throws. */
    interface Line {
        void send(String text);

        void close();
    }

    /** Takes what a socket brings, which may begin before {@link #dial} has returned. */
    interface Receiver {
        void text(Line line, String text);

        /** Learns why it has ended, in words that go on from "The server". */
        void ended(String problem);
    }
}
