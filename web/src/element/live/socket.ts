import { Failure, request } from "../server";

/** The codes with which the server says that this token will never do. */
const FINAL = ["UNAUTHORIZED", "FORBIDDEN", "EMBED_POLICY_DENIED", "AGENT_NOT_FOUND", "NOT_FOUND"];

/** A network that has gone tells a browser nothing, so a socket is pinged after two such silences, and given up after three. */
const PING_MILLIS = 20_000;

export const isFinal = (failure: Failure) => FINAL.includes(failure.code);

export interface Peer<Message> {
  message(message: Message): void;
  /** Not called when the signal ended it. A failure is the server's last word, or else a broken connection. */
  closed(failure: Failure): void;
}

/** Opens one of an agent's sockets, given as an HTTP URL, until `signal` ends it. */
export function connect<Message extends { type: string }>(
  url: string,
  signal: AbortSignal,
  peer: Peer<Message>,
): Promise<WebSocket> {
  signal.throwIfAborted();
  const broken = new Failure("NETWORK_ERROR", `The connection to ${new URL(url).host} broke.`);
  const socket = new WebSocket(url.replace(/^http/, "ws"));
  let last: { code?: string; error?: string } | undefined;
  let silences = 0;
  socket.onmessage = ({ data }) => {
    silences = 0;
    if (!signal.aborted) peer.message((last = JSON.parse(data)));
  };
  // Closing one that is still opening would put an error in the page's console.
  const close = () => socket.readyState === WebSocket.OPEN && socket.close(1000);
  signal.addEventListener("abort", close);
  return new Promise((resolve, reject) => {
    socket.onclose = () => {
      signal.removeEventListener("abort", close);
      // A browser hides why a handshake failed, but the same URL tells a plain request.
      request(url, { credentials: "omit", signal }).then(
        () => reject(broken),
        // A 404 that does not name the agent is a proxy's, while it has no replica.
        (error) => reject(["INVALID_INPUT", "NOT_FOUND"].includes(Failure.of(error).code) ? broken : error),
      );
    };
    socket.onopen = () => {
      const ended = (reason?: string) => {
        clearInterval(pulse);
        signal.removeEventListener("abort", close);
        socket.onclose = socket.onmessage = null;
        socket.close();
        if (!signal.aborted) peer.closed(reason && reason === last?.code ? new Failure(reason, last.error!) : broken);
      };
      const pulse = setInterval(() => {
        if (++silences === 2) socket.send('{"type":"ping"}');
        if (silences > 2) ended();
      }, PING_MILLIS);
      socket.onclose = ({ reason }) => ended(reason);
      if (!signal.aborted) return resolve(socket);
      close();
      reject(signal.reason);
    };
  });
}
