import type { Weights } from "../../viewer/rigging";
import type { Body } from "../body";
import type { LiveState } from "../types";
import { mime } from "../voice";
import { Playout, type Piece } from "./playout";

/** How long a sequence's first sound is waited for, before the lips read its words without it. */
const PATIENCE_MILLIS = 1000;

const closed = (): Weights => new Map();

/** The voice and the lips of a live state: its audio sequences, and its words where they come with no sound. */
export class Narrator {
  readonly #body: Body;
  #speech?: { seq: number; playout: Playout; sounding: boolean; said: boolean };
  /** The bubble's words while the state is `speaking`. */
  #words?: string;
  #miming?: AbortController;
  #patience = 0;
  #silent = false;

  constructor(body: Body) {
    this.#body = body;
  }

  silence(on: boolean): void {
    this.#silent = on;
    this.#speech?.playout.silence(on);
  }

  /** @param late tells that the state was pushed before this viewer came, so that its words have been said */
  follow({ state, text }: LiveState, late: boolean): void {
    const before = this.#words;
    this.#words = state === "speaking" ? (text ?? "") : undefined;
    if (late || (this.#words === undefined && !this.#speech?.sounding)) this.hush();
    else if (this.#words !== before) this.#mime();
  }

  begin(seq: number) {
    this.hush();
    this.#speech = { seq, playout: new Playout(this.#body, this.#silent), sounding: false, said: false };
    this.#rest();
    this.#patience = window.setTimeout(() => this.#mime(), PATIENCE_MILLIS);
    return this.#speech;
  }

  play(seq: number, piece: Piece): void {
    // A viewer that comes in the middle of a sequence has missed its start.
    const speech = this.#speech?.seq === seq ? this.#speech : this.begin(seq);
    speech.playout.add(piece);
    if (speech.sounding) return;
    speech.sounding = speech.said = true;
    this.#rest();
    void speech.playout.drained().then(() => {
      speech.sounding = false;
      if (speech === this.#speech && this.#words === undefined) this.hush();
    });
  }

  end(seq: number): void {
    if (this.#speech?.seq === seq && !this.#speech.said) this.#mime();
  }

  hush(): void {
    this.#speech?.playout.stop();
    this.#speech = undefined;
    this.#rest();
  }

  #mime(): void {
    const text = this.#words;
    this.#rest();
    if (!text || this.#speech?.sounding) return;
    if (this.#speech) this.#speech.said = true;
    const miming = (this.#miming = new AbortController());
    const line = { text, signal: miming.signal, lips: (shapes: () => Weights) => this.#body.mouth(shapes, this) };
    void mime(line, Infinity).then(() => miming.signal.aborted || this.#rest());
  }

  /** The clip of a speaker mouths vowels of its own, which must not show in the silences of a sequence. */
  #rest(): void {
    clearTimeout(this.#patience);
    this.#miming?.abort();
    this.#miming = undefined;
    this.#body.mouth(this.#speech && this.#words !== undefined ? closed : undefined, this);
  }
}
