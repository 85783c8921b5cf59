import type { Body } from "../body";
import type { Chat } from "../chat";
import type { Surroundings } from "../shell";
import type { Speaker } from "../speaker";
import { Playout, type Piece } from "./playout";

/** Where a reply is seen and heard. */
export interface Hall {
  body: Body;
  speaker: Speaker;
  chat: Chat;
  emit: Surroundings["emit"];
}

/** One answer in a call. Its words are shown as they are written, and in the end only those that were spoken. */
export class Reply {
  readonly number: number;
  /** Gives the words, once nothing more will be heard. */
  readonly over: Promise<string>;
  isOver = false;
  readonly #hall: Hall;
  readonly #playout: Playout;
  readonly #bubble: ReturnType<Chat["reply"]>;
  readonly #hushed = new AbortController();
  #text = "";
  #thinking = false;
  #sounding = false;
  /** Sentences that came with sound, and those after them that the browser has said. */
  #sounded = 0;
  #sentences?: number;
  #speaking: Promise<unknown> = Promise.resolve();
  #unsaid = 0;
  #saidAloud = false;
  #settle!: (text: string) => void;

  constructor(number: number, hall: Hall, silent: boolean) {
    this.number = number;
    this.#hall = hall;
    this.#playout = new Playout(hall.body, silent);
    this.#bubble = hall.chat.reply();
    this.over = new Promise((resolve) => (this.#settle = resolve));
    this.#think(true);
  }

  get signal(): AbortSignal {
    return this.#hushed.signal;
  }

  /** How much has been heard: seconds of the server's sound, or sentences in the browser's own voice. Words alone count as read. */
  get position(): { played?: number; sentences?: number } {
    if (this.#sentences !== undefined && !this.#sounding && !this.#saidAloud && !this.echoes) return {};
    return this.#sentences === undefined || (this.#sounding && this.#sentences === 0)
      ? { played: this.#playout.played }
      : { sentences: this.#sounded + this.#sentences };
  }

  /** Whether the browser's own voice has the word, which echo cancellation does not take out of the microphone. */
  get echoes(): boolean {
    return this.#unsaid > 0 && !this.signal.aborted && this.#hall.speaker.voice.isSounding;
  }

  silence(on: boolean): void {
    this.#playout.silence(on);
  }

  write(more: string): void {
    if (this.signal.aborted || !(this.#text += more).trim()) return;
    this.#think(false);
    this.#bubble.write(this.#text.trim());
    this.#hall.emit("brain:stream", { content: this.#text.trim() });
  }

  play(piece: Piece): void {
    if (this.signal.aborted) return;
    if (!this.#sounding) this.#hall.emit("voice:speech-start", { text: this.#text.trim() });
    this.#sounding = true;
    this.#playout.add(piece);
  }

  /** Says a sentence that comes with no sound, after `index` others. */
  say(sentence: string, index: number): void {
    if (this.signal.aborted) return;
    if (this.#sentences === undefined) this.#sounded = index;
    this.#sentences ??= 0;
    this.#unsaid++;
    // The server's voice may have failed in the middle of the reply, and its last sound is heard out.
    this.#speaking = this.#speaking.then(async () => {
      if (this.#sounding) await this.#playout.drained();
      if (!this.signal.aborted && (await this.#hall.speaker.speak(sentence))) this.#saidAloud = true;
      if (!this.signal.aborted) this.#sentences!++;
      this.#unsaid--;
    });
  }

  async finish(): Promise<void> {
    await Promise.all([this.#playout.drained(), this.#speaking]);
    // One that was hushed waits to be told how much of it counts as spoken.
    if (!this.signal.aborted) this.#end(this.#text);
  }

  hush(): void {
    if (this.isOver || this.signal.aborted) return;
    this.#hushed.abort();
    this.#playout.stop();
    this.#hall.speaker.hush();
    setTimeout(() => this.#end(this.#text), 2000);
  }

  cut(spoken = this.#text): void {
    this.hush();
    this.#end(spoken);
  }

  #end(words: string): void {
    if (this.isOver) return;
    const { emit } = this.#hall;
    const content = words.trim();
    this.isOver = true;
    this.#think(false);
    this.#bubble.write(content);
    this.#bubble.end();
    if (this.#sounding) emit("voice:speech-end", { text: content });
    emit("brain:message", { role: "assistant", content });
    this.#settle(content);
  }

  #think(thinking: boolean): void {
    if (thinking === this.#thinking) return;
    this.#hall.body.busy("thinking", (this.#thinking = thinking));
    this.#hall.emit("brain:thinking", { thinking });
  }
}
