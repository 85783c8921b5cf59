import { isWink, type Body } from "../body";
import { Failure } from "../server";
import type { Surroundings } from "../shell";
import type { LiveState } from "../types";
import { Narrator } from "./narrator";
import type { Piece } from "./playout";
import { isSameText, Signs } from "./signs";
import { connect, isFinal } from "./socket";

const LONGEST_PAUSE_SECONDS = 30;

type Pushed = LiveState & { ts: number };

type Message =
  | ({ type: "state"; snapshot?: boolean } & Pushed)
  | { type: "history"; entries: Pushed[] }
  | { type: "audio-seq" | "audio-done"; seq: number }
  | ({ type: "audio"; seq: number } & Piece)
  | { type: "error" };

/** Gives the viewer socket's URL; with `renewed`, not under a token that has just been refused. */
export type Address = (renewed: boolean) => Promise<string>;

const ageOf = ({ ts }: Pushed) => Math.max(0, (Date.now() - ts) / 1000);

/** Has the body do what an agent's live state says, for as long as the server will tell. */
export class Follower {
  state: LiveState | null = null;
  isConnected = false;
  readonly #around: Surroundings;
  readonly #body: Body;
  readonly #signs: Signs;
  readonly #narrator: Narrator;
  readonly #life = new AbortController();
  /** The last gesture of the body, as JSON. */
  #gesture = "null";

  constructor(around: Surroundings, body: Body, address: Address) {
    this.#around = around;
    this.#body = body;
    this.#signs = new Signs(around);
    this.#narrator = new Narrator(body);
    void this.#follow(address);
  }

  update(silent: boolean): void {
    this.#narrator.silence(silent);
    this.#signs.update();
  }

  dispose(): void {
    this.#life.abort();
    this.#release();
  }

  async #follow(address: Address): Promise<void> {
    const { signal } = this.#life;
    for (let failures = 0, renew = false; !signal.aborted; failures++) {
      const failure = await new Promise<Failure>((closed, failed) => {
        const message = (received: Message) => {
          if (received.type === "state" && received.snapshot) [failures, renew, this.isConnected] = [0, false, true];
          this.#receive(received);
        };
        address(renew)
          .then((url) => connect(url, signal, { message, closed }))
          .catch(failed);
      }).catch(Failure.of);
      if (signal.aborted) return;
      // A visitor's token that has merely ended is renewed, once.
      const retrying = !isFinal(failure) || (failure.code === "UNAUTHORIZED" && !renew);
      renew = isFinal(failure);
      this.isConnected = false;
      this.#around.emit("live:closed", { code: failure.code, message: failure.message, retrying });
      if (!retrying) return this.#release();
      // By chance, so that the viewers of a replica that has gone do not all come back at once.
      const seconds = Math.min(2 ** failures, LONGEST_PAUSE_SECONDS) * (0.25 + Math.random() * 0.75);
      await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    }
  }

  #receive(message: Message): void {
    if (message.type === "state") this.#become(message, !!message.snapshot);
    else if (message.type === "history") this.#catchUp(message.entries);
    else if (message.type === "audio-seq") this.#narrator.begin(message.seq);
    else if (message.type === "audio") this.#narrator.play(message.seq, message);
    else if (message.type === "audio-done") this.#narrator.end(message.seq);
  }

  #become(state: LiveState, late: boolean): void {
    const before = this.state;
    this.state = state;
    this.#narrator.follow(state, late);
    this.#signs.show(state);
    this.#body.follow(state);
    if (!late && state.gesture?.at !== before?.gesture?.at) {
      if (!isWink(state.gesture)) this.#gesture = JSON.stringify(state.gesture);
      this.#body.gesture(state.gesture);
    }
    this.#around.emit("live:state", state);
  }

  /** Only the history tells since when the words have been shown, and which gesture goes on under a wink. */
  #catchUp(entries: Pushed[]): void {
    const worded = entries[entries.findLastIndex((old) => !isSameText(this.state, old)) + 1];
    if (worded) this.#signs.backdate(ageOf(worded));

    const gesture = entries.findLast((old) => !isWink(old.gesture))?.gesture ?? null;
    if (JSON.stringify(gesture) === this.#gesture) return;
    this.#gesture = JSON.stringify(gesture);
    // What was done once before this viewer came is over.
    const since = (gesture?.loop || gesture?.duration) && entries.find((old) => old.gesture?.at === gesture.at);
    this.#body.gesture(since ? gesture : null, since ? ageOf(since) : 0);
  }

  #release(): void {
    this.state = null;
    this.#narrator.hush();
    this.#signs.show(undefined);
    this.#body.gesture(null);
    this.#body.follow(undefined);
  }
}
