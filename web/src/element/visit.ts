import { text } from "./attributes";
import type { Profile } from "./profile";
import { Failure } from "./server";
import type { Surroundings } from "./shell";
import { stored } from "./storage";

/** Calls the instance as one visitor of one agent, with a token that is renewed when it ends. */
export class Visit {
  readonly #around: Surroundings;
  readonly #agentId: string;
  readonly #path: string;
  readonly #renews: boolean;
  #given?: string;
  #token?: string;
  #endsAt = 0;
  #renewal?: Promise<void>;

  constructor(around: Surroundings, { agentId, widgetId }: Profile) {
    this.#around = around;
    this.#agentId = agentId ?? "";
    this.#path = `/api/${widgetId ? "widgets" : "agents"}/${encodeURIComponent(widgetId ?? agentId ?? "")}/visitor-tokens`;
    // A token for an agent that the page's own server got may name its user, which a renewal here would lose.
    this.#renews = !!widgetId;
  }

  /** Gets a token unless there is a good one, and so learns whether the embed policy admits this page. */
  async admit(): Promise<void> {
    const given = text(this.#around.host, "token");
    if (given !== this.#given) [this.#given, this.#token, this.#endsAt] = [given, given, given ? Infinity : 0];
    if (Date.now() < this.#endsAt || (this.#around.server.signedIn && !given)) return;
    await (this.#renewal ??= this.#renew().finally(() => (this.#renewal = undefined)));
  }

  async call(path: string, body?: unknown, signal?: AbortSignal): Promise<Response> {
    const send = async () => {
      await this.admit();
      return this.#around.server.call(path, { body, signal, token: this.#token });
    };
    const response = await send().catch((error) => {
      const ended = error instanceof Failure && error.code === "UNAUTHORIZED" && this.#token;
      if (!ended || (this.#given && !this.#renews)) throw error;
      this.#endsAt = 0;
      return send();
    });
    this.#remember();
    return response;
  }

  /** Gives the URL of one of the agent's sockets, with a token that opens it: a new one if `renewed`, where one can be had. */
  async socketUrl(socket: "viewer" | "conversation", renewed: boolean): Promise<string> {
    const { server } = this.#around;
    if (renewed && (!this.#given || this.#renews)) this.#endsAt = 0;
    await this.admit();
    if (socket === "conversation") this.#remember();
    const body = { sockets: [socket] };
    const member = async () => (await server.call(`${server.agent(this.#agentId)}/live-tokens`, { body })).json();
    return server.socketUrl(this.#agentId, socket, this.#token ?? (await member()).token);
  }

  /** Only a visitor who has said something is worth recognising next time. */
  #remember(): void {
    if (this.#token && !this.#given) stored((storage) => storage.setItem(this.#key, this.#token!));
  }

  get #key(): string {
    return `agent-3d ${this.#around.server.url}${this.#path}`;
  }

  async #renew(): Promise<void> {
    const earlier = this.#token ?? stored((storage) => storage.getItem(this.#key)) ?? undefined;
    const { token, expires_in } = await (
      await this.#around.server.call(this.#path, { body: { token: earlier } })
    ).json();
    this.#token = token;
    this.#endsAt = Date.now() + (expires_in - 30) * 1000;
  }
}
