import type { Body } from "../body";
import { Failure } from "../server";
import type { Surroundings } from "../shell";
import type { LiveState } from "../types";
import { mime } from "../voice";
import { Playout, type Piece } from "./playout";
import { Signs } from "./signs";
import { connect, isFinal } from "./socket";

const LONGEST_PAUSE_SECONDS = 30;

type Message =
  | ({ type: "state"; snapshot?: boolean; ts: number } & LiveState)
  | { type: "audio-seq" | "audio-done"; seq: number }
  | ({ type: "audio"; seq: number } & Piece)
  | { type: "history" | "error" };

/** Gives the viewer socket's URL; with `renewed`, not under a token that has just been refused. */
export type Address = (renewed: boolean) => Promise<string>;

/** Has the body do what an agent's live state says, for as long as the server will tell. */
export class Follower {
  state: LiveState | null = null;
  readonly #around: Surroundings;
  readonly #body: Body;
  readonly #signs: Signs;
  readonly #life = new AbortController();
  #speech?: { seq: number; playout: Playout; heard: boolean; done: boolean };
  #miming = new AbortController();
  #silent = false;

  constructor(around: Surroundings, body: Body, address: Address) {
    this.#around = around;
    this.#body = body;
    this.#signs = new Signs(around);
    void this.#follow(address);
  }

  update(silent: boolean): void {
    this.#silent = silent;
    this.#speech?.playout.silence(silent);
    this.#signs.update();
  }

  dispose(): void {
    this.#life.abort();
    this.#release();
  }

  async #follow(address: Address): Promise<void> {
    const { signal } = this.#life;
    for (let failures = 0, refused = false; ; failures++) {
      const failure = await new Promise<Failure>((closed, failed) => {
        const message = (received: Message) => {
          if (received.type === "state" && received.snapshot) [failures, refused] = [0, false];
          this.#receive(received);
        };
        address(refused)
          .then((url) => connect(url, signal, { message, closed }))
          .catch(failed);
      }).catch(Failure.of);
      if (signal.aborted) return;
      // A visitor's token that has merely ended is renewed, once.
      const retrying = !isFinal(failure) || (failure.code === "UNAUTHORIZED" && !refused);
      refused = isFinal(failure);
      this.#around.emit("live:closed", { code: failure.code, message: failure.message, retrying });
      if (!retrying) return this.#release();
      // By chance, so that the viewers of a replica that has gone do not all come back at once.
      const seconds = Math.min(2 ** failures, LONGEST_PAUSE_SECONDS) * (0.25 + Math.random() * 0.75);
      await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    }
  }

  #receive(message: Message): void {
    if (message.type === "state") this.#become(message);
    else if (message.type === "audio-seq") this.#begin(message.seq);
    else if (message.type === "audio") {
      // A viewer that comes in the middle of a sequence has missed its start.
      const speech = this.#speech?.seq === message.seq ? this.#speech : this.#begin(message.seq);
      speech.heard = true;
      speech.playout.add(message);
    } else if (message.type === "audio-done" && this.#speech?.seq === message.seq) {
      const speech = this.#speech;
      void speech.playout.finish().then(() => (speech.done = true));
      if (!speech.heard) this.#mime();
    }
  }

  #become(state: Extract<Message, { type: "state" }>): void {
    const { snapshot, ts } = state;
    const before = this.state;
    this.state = state;
    if (snapshot) this.#hush();
    if (state.state !== "speaking") this.#miming.abort();
    else if (!snapshot && state.text !== before?.text && (this.#speech?.done ?? true)) this.#mime();
    this.#signs.show(state, snapshot ? Math.max(0, (Date.now() - ts) / 1000) : 0);
    this.#body.follow(state);
    if (state.gesture?.at !== before?.gesture?.at) {
      // What was done once before this viewer came is over.
      this.#body.gesture(snapshot && (!state.gesture?.loop || state.gesture.duration) ? null : state.gesture);
    }
    this.#around.emit("live:state", state);
  }

  #begin(seq: number) {
    this.#hush();
    return (this.#speech = { seq, playout: new Playout(this.#body, this.#silent), heard: false, done: false });
  }

  /** Words that come with no sound still move the lips. */
  #mime(): void {
    const text = this.state?.text;
    this.#miming.abort();
    if (!text) return;
    const miming = (this.#miming = new AbortController());
    miming.signal.onabort = () => this.#body.mouth();
    void mime({ text, signal: miming.signal, lips: (shapes) => this.#body.mouth(shapes) }).then(() => miming.abort());
  }

  #hush(): void {
    this.#miming.abort();
    this.#speech?.playout.stop();
    this.#speech = undefined;
  }

  #release(): void {
    this.#hush();
    if (this.state?.gesture) this.#body.gesture(null);
    this.state = null;
    this.#signs.show(undefined);
    this.#body.follow(undefined);
  }
}
