import { flag, text } from "./attributes";
import type { Option } from "./cards";
import css from "./chat.css?inline";
import { icon, make } from "./frame";
import { runsOf } from "./markdown";
import type { Surroundings } from "./shell";

const ICONS = {
  send: "M12 19V5m-6 6 6-6 6 6",
  stop: "M8 8h8v8H8z",
  microphone: "M12 3a3 3 0 0 0-3 3v6a3 3 0 0 0 6 0V6a3 3 0 0 0-3-3Zm7 8v1a7 7 0 0 1-14 0v-1m7 8v3",
  call: "M4 10v4m4-7v10m4-13v16m4-12v8m4-6v4",
  webcam: "M5 6h8a2 2 0 0 1 2 2v8a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V8a2 2 0 0 1 2-2Zm10 4.5 6-3v9l-6-3",
  sound: "M11 5 6 9H3v6h3l5 4V5Zm4.5 4a4.5 4.5 0 0 1 0 6m3-9a9 9 0 0 1 0 12",
  muted: "M11 5 6 9H3v6h3l5 4V5Zm5 4.5 5 5m0-5-5 5",
};
const MOST_CHARACTERS = 4000;
const MOST_BUBBLES = 200;

/** What the user can ask for. */
export interface Intents {
  send(message: string): void;
  stop(): void;
  listen(on: boolean): void;
  call(on: boolean): void;
  film(on: boolean): void;
  mute(on: boolean): void;
}

export interface ChatState {
  shown: boolean;
  answering: boolean;
  listening: boolean;
  muted: boolean;
  microphone: boolean;
  /** Whether a spoken conversation is under way; absent where there can be none. */
  calling?: boolean;
  /** Whether the user's camera is on; absent where it is not offered. */
  filming?: boolean;
}

const formatted = (message: string) => runsOf(message).map(({ tag, text }) => (tag ? make(tag, {}, text) : text));

/** The built-in chat: bubbles over the foot of the stage, and a field below it. */
export class Chat {
  readonly #around: Surroundings;
  readonly #greeting = make("p", { class: "bubble assistant", part: "bubble", dir: "auto" });
  readonly #log = make(
    "div",
    { class: "log", part: "log", role: "log", "aria-label": "Conversation", tabindex: "0" },
    this.#greeting,
  );
  readonly #field = make("textarea", {
    rows: "1",
    dir: "auto",
    enterkeyhint: "send",
    maxlength: `${MOST_CHARACTERS}`,
    "aria-label": "Message",
  });
  readonly #sound = make("button", { type: "button", "aria-label": "Mute" });
  readonly #microphone = make(
    "button",
    { type: "button", class: "microphone", "aria-label": "Speak your message" },
    icon(ICONS.microphone),
  );
  readonly #call = make("button", { type: "button", class: "microphone", "aria-label": "Voice call" }, icon(ICONS.call));
  readonly #webcam = make("button", { type: "button", class: "film", "aria-label": "Camera" }, icon(ICONS.webcam));
  readonly #options = make("div", { class: "options", role: "group", "aria-label": "Options" });
  readonly #send = make("button", { type: "button", class: "send" });
  // Not a form: a sandboxed frame may not submit one, even to a script.
  readonly #composer = make(
    "div",
    { class: "composer", part: "composer" },
    this.#field,
    this.#sound,
    this.#microphone,
    this.#webcam,
    this.#call,
    this.#send,
  );
  #state: ChatState = { shown: false, answering: false, listening: false, muted: false, microphone: false };

  constructor(around: Surroundings, intents: Intents) {
    this.#around = around;
    around.frame.adopt(css);
    const submit = () => {
      const message = this.#field.value.trim();
      if (!message) return;
      this.draft("");
      intents.send(message);
    };
    this.#field.oninput = () => this.draft(this.#field.value);
    this.#field.onkeydown = (event) => {
      // Enter also confirms a word in an input method; Safari tells so only by the key code.
      if (event.key !== "Enter" || event.shiftKey || event.isComposing || event.keyCode === 229) return;
      event.preventDefault();
      submit();
    };
    // To the page these keys seem to be pressed on no field, and would set off its shortcuts.
    for (const type of ["keydown", "keypress", "keyup"] as const) {
      this.#field.addEventListener(
        type,
        (event) => event.key !== "Escape" && event.key !== "Tab" && event.stopPropagation(),
      );
    }
    this.#send.onclick = () => {
      if (this.#stops) intents.stop();
      else submit();
      this.#field.focus();
    };
    this.#options.onclick = ({ target }) => target instanceof HTMLButtonElement && intents.send(target.value);
    this.#call.onclick = () => intents.call(!this.#state.calling);
    this.#webcam.onclick = () => intents.film(!this.#state.filming);
    this.#sound.onclick = () => intents.mute(!this.#state.muted);
    this.#microphone.onclick = () => intents.listen(!this.#state.listening);
  }

  update(state = this.#state): void {
    const { host, frame } = this.#around;
    this.#state = state;
    if (!state.shown) return this.remove();
    if (!this.#log.isConnected) {
      frame.stage.append(this.#log);
      frame.stage.after(this.#composer);
    }
    const greeting = text(host, "greeting") ?? "";
    if (greeting !== this.#greeting.textContent) this.#greeting.textContent = greeting;
    this.#greeting.hidden = !greeting;
    this.#log.hidden = !greeting && this.#log.childElementCount === 1;
    this.#field.placeholder =
      state.listening || state.calling ? "Listening…" : (text(host, "placeholder") ?? `Message ${frame.name}`);
    this.#call.hidden = state.calling === undefined;
    this.#call.setAttribute("aria-pressed", String(!!state.calling));
    this.#webcam.hidden = state.filming === undefined;
    this.#webcam.setAttribute("aria-pressed", String(!!state.filming));
    this.#sound.hidden = !flag(host, "voice", true);
    this.#sound.setAttribute("aria-pressed", String(state.muted));
    this.#sound.replaceChildren(icon(state.muted ? ICONS.muted : ICONS.sound));
    this.#microphone.hidden = !state.microphone || !!state.calling;
    this.#microphone.setAttribute("aria-pressed", String(state.listening));
    this.#send.setAttribute("aria-label", this.#stops ? "Stop" : "Send");
    this.#send.replaceChildren(icon(this.#stops ? ICONS.stop : ICONS.send));
    this.#send.disabled = !this.#stops && !this.#field.value.trim();
  }

  draft(message: string): void {
    const field = this.#field;
    if (field.value !== message) field.value = message;
    field.style.height = "";
    if (message) field.style.height = `${field.scrollHeight}px`;
    this.update();
  }

  /** Puts a message that got no answer back in the field, unless another is being written. */
  restore(message: string): void {
    if (!this.#field.value) this.draft(message);
  }

  add(kind: "user" | "problem", message: string): void {
    this.#append(make("p", { class: `bubble ${kind}`, part: "bubble", dir: "auto" }, message));
  }

  /** Shows answers to choose from, in place of any before. */
  offer(options: Option[]): void {
    this.#options.replaceChildren(
      ...options.map(({ label, value }) => make("button", { type: "button", dir: "auto", value }, label)),
    );
    if (options.length > 0) this.#append(this.#options);
    else this.#options.remove();
  }

  /** Starts a reply, which shows dots until it has words. A screen reader is told of it once, when it ends. */
  reply(): { write(message: string): void; end(): void } {
    const bubble = make(
      "p",
      { class: "bubble assistant waiting", part: "bubble", dir: "auto", "aria-hidden": "true" },
      ...[0, 1, 2].map(() => make("i", {})),
    );
    this.#append(bubble);
    return {
      write: (message) => {
        const log = this.#log;
        const following = log.scrollHeight - log.scrollTop - log.clientHeight < 32;
        bubble.classList.remove("waiting");
        bubble.replaceChildren(...formatted(message));
        if (following) log.scrollTop = log.scrollHeight;
      },
      end: () => {
        if (!bubble.textContent) return bubble.remove();
        bubble.removeAttribute("aria-hidden");
        bubble.classList.add("settled");
        bubble.replaceWith(bubble.cloneNode(true));
      },
    };
  }

  clear(): void {
    this.#log.replaceChildren(this.#greeting);
    this.update();
  }

  remove(): void {
    this.#log.remove();
    this.#composer.remove();
  }

  get #stops(): boolean {
    return this.#state.answering && !this.#field.value.trim();
  }

  #append(bubble: HTMLElement): void {
    this.#log.append(bubble);
    if (this.#log.childElementCount > MOST_BUBBLES) this.#greeting.nextElementSibling?.remove();
    this.update();
    this.#log.scrollTop = this.#log.scrollHeight;
  }
}
