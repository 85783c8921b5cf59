import { text } from "./attributes";

/** A failure that can be shown to a visitor, with the API's code or one of the element's own. */
export class Failure extends Error {
  override readonly name = "AgentFailure";
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }

  /** The loader and the rest of the element are bundled apart, and each has a copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === "AgentFailure";
  }

  static of(error: unknown, code = "UNEXPECTED"): Failure {
    return error instanceof Failure ? error : new Failure(code, error instanceof Error ? error.message : String(error));
  }
}

/** Fetches, and turns every way of not getting an answer into a failure that names the cause. */
export async function request(url: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(url, init).catch((error) => {
    if (init.signal?.aborted) throw error;
    throw new Failure(
      "NETWORK_ERROR",
      `${new URL(url).host || url} could not be reached, or does not allow this site to load from it (CORS).`,
    );
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => null);
  const { origin, pathname } = new URL(url);
  throw typeof body?.code === "string" && typeof body.error === "string"
    ? new Failure(body.code, body.error)
    : new Failure(
        response.status === 404 ? "NOT_FOUND" : "HTTP_ERROR",
        `${origin}${pathname} answered with status ${response.status}.`,
      );
}

/** The instance, as one element calls it. */
export class Server {
  readonly url: string;
  readonly #host: Element;

  constructor(url: string, host: Element) {
    this.url = url;
    this.#host = host;
  }

  get signedIn(): boolean {
    return this.#host.hasAttribute("workspace-id");
  }

  /** The cookie goes along only when the page asks for it: on any other page its user is a visitor. */
  credentials(token?: string): RequestInit & { headers: Record<string, string> } {
    const workspace = text(this.#host, "workspace-id");
    if (token) return { credentials: "omit", headers: { Authorization: `Bearer ${token}` } };
    return {
      credentials: this.signedIn ? "same-origin" : "omit",
      headers: workspace ? { "X-Workspace-Id": workspace } : {},
    };
  }

  agent(id: string): string {
    return `/api/agents/${encodeURIComponent(id)}`;
  }

  socketUrl(agentId: string, socket: string, token?: string): string {
    return `${this.url}${this.agent(agentId)}/ws/${socket}${token ? `?token=${encodeURIComponent(token)}` : ""}`;
  }

  call(
    path: string,
    { body, token, signal }: { body?: unknown; token?: string; signal?: AbortSignal } = {},
  ): Promise<Response> {
    const { credentials, headers } = this.credentials(token);
    const post =
      body === undefined
        ? {}
        : { method: "POST", body: JSON.stringify(body), headers: { ...headers, "Content-Type": "application/json" } };
    return request(this.url + path, { credentials, headers, signal, ...post });
  }
}
