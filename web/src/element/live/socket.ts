import { Failure, request } from "../server";

/** The codes with which the server says that this token will never do. */
const FINAL = ["UNAUTHORIZED", "FORBIDDEN", "EMBED_POLICY_DENIED", "AGENT_NOT_FOUND", "NOT_FOUND"];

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
  let last: { type: string; code?: string; error?: string } | undefined;
  socket.onmessage = ({ data }) => signal.aborted || peer.message((last = JSON.parse(data)));
  // Closing one that is still opening would put an error in the page's console.
  const close = () => socket.readyState === WebSocket.OPEN && socket.close(1000);
  signal.addEventListener("abort", close);
  return new Promise((resolve, reject) => {
    socket.onclose = () => {
      signal.removeEventListener("abort", close);
      // A browser hides why a handshake failed, but the same URL tells a plain request.
      request(url, { credentials: "omit", signal }).then(
        () => reject(broken),
        (error) => reject(Failure.of(error).code === "INVALID_INPUT" ? broken : error),
      );
    };
    socket.onopen = () => {
      socket.onclose = () => {
        signal.removeEventListener("abort", close);
        if (!signal.aborted) peer.closed(last?.type === "error" ? new Failure(last.code!, last.error!) : broken);
      };
      if (!signal.aborted) return resolve(socket);
      close();
      reject(signal.reason);
    };
  });
}
