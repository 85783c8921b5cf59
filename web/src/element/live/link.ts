import { flag, text } from "../attributes";
import type { Body } from "../body";
import type { Profile } from "../profile";
import type { Surroundings } from "../shell";
import type { LiveState } from "../types";
import { Visit } from "../visit";
import { Follower } from "./follower";

/** Decides from the attributes whose live state the element follows, and under which token. */
export class Link {
  readonly #around: Surroundings;
  readonly #body: Body;
  #profile: Profile = {};
  #visit?: Visit;
  #opened = false;
  #follower?: Follower;
  #following = "";
  #tokens = "";

  constructor(around: Surroundings, body: Body) {
    this.#around = around;
    this.#body = body;
  }

  get state(): LiveState | null {
    return this.#follower?.state ?? null;
  }

  open(profile: Profile, visit?: Visit): void {
    [this.#profile, this.#visit, this.#opened] = [profile, visit, true];
  }

  update(silent: boolean): void {
    const { host, server } = this.#around;
    const { agentId, widgetId, chats } = this.#profile;
    const named = text(host, "live")?.match(/^agnt_.+/)?.[0];
    const wanted = this.#opened && flag(host, "live", true) && !flag(host, "sandbox");
    // Only a talking agent's widget has visitors, whose token opens the socket.
    const id = wanted ? (named ?? (widgetId && !chats ? undefined : agentId)) : undefined;
    const [liveToken, token] = [text(host, "live-token"), text(host, "token")];
    const following = id ? [id, widgetId, !liveToken, !token].join() : "";
    // An open socket is kept when its token is renewed, or the speech would break off. The next takes the new one.
    const triesAnew = !this.#follower?.isConnected && this.#tokens !== [liveToken, token].join();
    this.#tokens = [liveToken, token].join();
    if (following !== this.#following || triesAnew) {
      this.#follower?.dispose();
      this.#following = following;
      const needsVisit = !liveToken && (server.signedIn || (!named && (widgetId || token)));
      const visit = needsVisit && ((!named && this.#visit) || new Visit(this.#around, { agentId: id }));
      this.#follower = id
        ? new Follower(this.#around, this.#body, async (renewed) =>
            visit ? visit.socketUrl("viewer", renewed) : server.socketUrl(id, "viewer", text(host, "live-token")),
          )
        : undefined;
    }
    this.#follower?.update(silent);
  }

  close(): void {
    this.#opened = false;
    this.update(true);
  }
}
