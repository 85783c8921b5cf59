import { flag } from "../attributes";
import { make, sheetOf } from "../frame";
import type { Surroundings } from "../shell";
import type { LiveState } from "../types";
import css from "./signs.css?inline";

let sheet: CSSStyleSheet | undefined;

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

  /** @param age seconds for which the words have been shown to others already */
  show(state: LiveState | undefined, age = 0): void {
    // The server drops words whose time is over, so the same ones after that have been said again.
    if (this.#faded || state?.text !== this.#state?.text || state?.text_duration !== this.#state?.text_duration) {
      const left = (state?.text_duration ?? Infinity) - age;
      clearTimeout(this.#timer);
      this.#faded = left <= 0;
      if (left < Infinity) this.#timer = window.setTimeout(() => ((this.#faded = true), this.update()), left * 1000);
    }
    this.#state = state;
    this.update();
  }

  update(): void {
    const { host, frame } = this.#around;
    const state = this.#state;
    if (!state || !flag(host, "captions", true)) return this.#box.remove();
    sheet ??= sheetOf(css);
    const { root } = frame;
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    if (!this.#box.isConnected) frame.stage.append(this.#box);
    const words = (!this.#faded && state.text) || "";
    if (words !== this.#words.textContent) this.#words.textContent = words;
    this.#speech.hidden = !words;
    this.#work.hidden = state.progress === null;
    this.#work.value = state.progress ?? 0;
  }
}
