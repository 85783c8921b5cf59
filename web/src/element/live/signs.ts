import { flag } from "../attributes";
import { make } from "../frame";
import type { Surroundings } from "../shell";
import type { LiveState } from "../types";
import css from "./signs.css?inline";

export const isSameText = (one?: LiveState | null, other?: LiveState) =>
  (["text", "text_at", "text_duration"] as const).every((field) => one?.[field] === other?.[field]);

/** What a live state shows beside the body: its words and its progress. */
export class Signs {
  readonly #around: Surroundings;
  readonly #words = make("span", {});
  readonly #speech = make("p", { class: "speech", part: "speech", dir: "auto" }, this.#words);
  readonly #work = make("progress", { class: "work", part: "work", "aria-label": "Progress" });
  readonly #box = make("div", { class: "signs", role: "status" }, this.#speech, this.#work);
  #state?: LiveState;
  #faded = false;
  #timer = 0;

  constructor(around: Surroundings) {
    this.#around = around;
  }

  show(state: LiveState | undefined): void {
    const before = this.#state;
    this.#state = state;
    if (!isSameText(state, before)) this.#time(0);
    this.update();
  }

  /** Takes off the seconds for which others have seen the words already. */
  backdate(age: number): void {
    // The server still has the words, so an age past their end comes of this machine's clock.
    if (age < (this.#state?.text_duration ?? 0)) this.#time(age);
  }

  update(): void {
    const { host, frame } = this.#around;
    const state = this.#state;
    if (!state || !flag(host, "captions", true)) return this.#box.remove();
    frame.adopt(css);
    if (!this.#box.isConnected) frame.stage.append(this.#box);
    const words = (!this.#faded && state.text) || "";
    if (words !== this.#words.textContent) this.#words.textContent = words;
    this.#speech.hidden = !words;
    this.#work.hidden = state.progress === null;
    this.#work.value = state.progress ?? 0;
  }

  #time(age: number): void {
    const seconds = this.#state?.text_duration;
    clearTimeout(this.#timer);
    this.#faded = false;
    if (seconds) this.#timer = window.setTimeout(() => ((this.#faded = true), this.update()), (seconds - age) * 1000);
  }
}
