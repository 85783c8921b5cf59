import type { Weights } from "../viewer/rigging";
import type { Body } from "./body";
import type { Surroundings } from "./shell";
import { mime, Voice } from "./voice";
import { sentiment, utterances } from "./words";

/** Has the avatar say texts one after another, with the face and the gestures that go with them. */
export class Speaker {
  voice = new Voice(undefined);
  /** A silent avatar still moves its lips. */
  silent = false;
  readonly #body: Body;
  readonly #emit: Surroundings["emit"];
  #queue = Promise.resolve(false);
  #hush = new AbortController();

  constructor(body: Body, { emit }: Surroundings) {
    this.#body = body;
    this.#emit = emit;
  }

  /** Ends when all that has been asked for so far has been said. */
  get finished(): Promise<unknown> {
    return this.#queue;
  }

  /** Tells whether any of it sounded. */
  speak(text: string, voice?: string): Promise<boolean> {
    const { signal } = this.#hush;
    return (this.#queue = this.#queue.then(() => this.#say(text, voice, signal)));
  }

  hush(): void {
    this.#hush.abort();
    this.#hush = new AbortController();
  }

  async #say(whole: string, voice: string | undefined, signal: AbortSignal): Promise<boolean> {
    const body = this.#body;
    const pieces = utterances(whole);
    if (signal.aborted || pieces.length === 0) return false;
    const mood = sentiment(whole);
    if (mood > 0) body.feel("celebration", 0.7);
    if (mood < 0) body.feel("concern", 0.5);
    this.#emit("voice:speech-start", { text: whole });
    body.busy("speaking", true);
    let sounded = false;
    for (const text of pieces) {
      const line = { text, voice, signal, lips: (shapes: () => Weights) => body.mouth(shapes, this) };
      line.lips(() => new Map());
      if (signal.aborted) break;
      if (this.silent) await mime(line);
      else if (await this.voice.say(line)) sounded = true;
    }
    body.mouth(undefined, this);
    body.busy("speaking", false);
    this.#emit("voice:speech-end", { text: whole });
    return sounded;
  }
}
