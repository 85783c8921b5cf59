/** What makes a body seem alive between clips: feelings that fade, blinks, a gaze and a mouth. */
import { MathUtils } from "three";
import { add } from "./face";
import type { Weights } from "./rigging";

/** Seconds in which each feeling fades to half. Any other expression that is felt takes the default. */
const HALF_LIVES = new Map([
  ["celebration", 6],
  ["curiosity", 8],
  ["concern", 12],
  ["empathy", 13],
  ["patience", 20],
]);
const DEFAULT_HALF_LIFE = 6;
const FAINT = 0.02;
const BLINK_SECONDS = 0.24;
const WINK_SECONDS = 0.7;

/** Values that follow their targets with a lag. */
class Eased {
  readonly values: Weights = new Map();

  follow(targets: Weights, rate: number, seconds: number): void {
    for (const name of new Set([...targets.keys(), ...this.values.keys()])) {
      const value = MathUtils.damp(this.values.get(name) ?? 0, targets.get(name) ?? 0, rate, seconds);
      if (value < 0.002 && !targets.has(name)) this.values.delete(name);
      else this.values.set(name, value);
    }
  }
}

export class Demeanour {
  /** Expressions that stay until they are taken away. */
  readonly held: Weights = new Map();
  /** Gives the shape of the mouth, while something speaks. */
  mouth?: () => Weights;
  readonly #feelings: Weights = new Map();
  readonly #shown = new Eased();
  readonly #lips = new Eased();
  #sinceBlink = -1;
  #wink?: { eye: string; lasts: number; seconds: number };

  wink(eye: string, lasts = WINK_SECONDS): void {
    this.#wink = { eye, lasts: Math.max(lasts, BLINK_SECONDS), seconds: 0 };
  }

  feel(name: string, weight: number): void {
    this.#feelings.set(name, MathUtils.clamp((this.#feelings.get(name) ?? 0) + weight, 0, 1));
  }

  /** Whether the face will change though nothing else happens. */
  get busy(): boolean {
    const settled = ([name, value]: [string, number]) => Math.abs(value - (this.held.get(name) ?? 0)) < 0.005;
    const passing = !!this.mouth || !!this.#wink || this.#feelings.size + this.#lips.values.size > 0;
    return passing || ![...this.#shown.values].every(settled);
  }

  /** Degrees by which the feelings tilt the head and lean the body forwards. */
  get bearing(): { tilt: number; lean: number; raise: number } {
    const felt = (name: string) => this.#shown.values.get(name) ?? 0;
    return {
      tilt: 10 * felt("curiosity") - 6 * felt("empathy"),
      lean: 3 * felt("curiosity") + 3 * felt("empathy") - 4 * felt("patience"),
      raise: 4 * felt("celebration") - 5 * felt("concern"),
    };
  }

  /** Lets time pass, and gives the face. */
  step(seconds: number, blinks: boolean): Weights {
    const targets = new Map(this.held);
    let total = 0;
    for (const [name, weight] of this.#feelings) {
      const faded = weight * 0.5 ** (seconds / (HALF_LIVES.get(name) ?? DEFAULT_HALF_LIFE));
      if (faded < FAINT) this.#feelings.delete(name);
      else this.#feelings.set(name, faded);
      total += faded;
    }
    // Feelings share one face, and make room for a mouth that speaks.
    for (const [name, weight] of this.#feelings) {
      add(targets, name, (weight / Math.max(1, total)) * (this.mouth ? 0.5 : 1));
    }
    this.#shown.follow(targets, 7, seconds);
    this.#lips.follow(this.mouth?.() ?? new Map(), 28, seconds);

    const face = new Map(this.#shown.values);
    this.#lips.values.forEach((weight, name) => add(face, name, weight));
    if (this.#wink) {
      const { eye, lasts } = this.#wink;
      const since = (this.#wink.seconds += Math.min(seconds, 0.1));
      add(face, eye, Math.min(1, since / 0.1, (lasts - since) / 0.13));
      if (since > lasts) this.#wink = undefined;
      this.#sinceBlink = -2;
    }
    this.#sinceBlink += seconds;
    if (this.#sinceBlink > BLINK_SECONDS) this.#sinceBlink = -MathUtils.randFloat(2, 5.5);
    if (blinks && this.#sinceBlink > 0) {
      add(face, "blink", Math.min(1, this.#sinceBlink / 0.06, (BLINK_SECONDS - this.#sinceBlink) / 0.13));
    }
    return face;
  }
}
