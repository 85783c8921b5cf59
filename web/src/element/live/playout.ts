import type { Weights } from "../../viewer/rigging";
import { audioContext, runningAudio } from "../audio";
import type { Body } from "../body";

/** Some of an audio sequence, as both sockets send it. */
export interface Piece {
  /** A mono PCM16 WAV, in base64. */
  data: string;
  duration: number;
  visemes: { time: number; viseme: string; weight: number }[];
}

interface Slot {
  start: number;
  buffer: AudioBuffer;
  visemes: Piece["visemes"];
  source?: AudioBufferSourceNode;
}

/** What is waited at the start and after a gap, so that a late piece does not make the sound stutter. */
const LEAD_SECONDS = 0.08;
/** A program may send far faster than it plays, and each minute takes up to 11 MB. */
const MOST_WAITING_SECONDS = 600;

const endOf = ({ start, buffer }: Slot) => start + buffer.duration;

function bufferOf({ data }: Piece): AudioBuffer | undefined {
  const wav = new DataView(Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0)).buffer);
  const length = (wav.byteLength - 44) >> 1;
  if (length < 1) return undefined;
  const buffer = new AudioBuffer({ length, sampleRate: wav.getUint32(24, true) });
  const samples = buffer.getChannelData(0);
  for (let at = 0; at < length; at++) samples[at] = wav.getInt16(44 + 2 * at, true) / 32768;
  return buffer;
}

/**
 * Plays the pieces of one sequence back to back, and reads the mouth's shape off the clock that plays them. While the
 * page may make no sound, the page's own clock moves the lips.
 */
export class Playout {
  readonly #body: Body;
  readonly #ready = runningAudio();
  readonly #context = audioContext();
  readonly #gain = new GainNode(this.#context);
  readonly #slots: Slot[] = [];
  readonly #waiting: (() => void)[] = [];
  #audible = false;
  #passed = 0;
  #stopped = false;
  #timer = 0;

  constructor(body: Body, silent: boolean) {
    this.#body = body;
    this.silence(silent);
  }

  /** Seconds of the sequence that have been heard. */
  get played(): number {
    const now = this.#heard;
    return this.#slots.reduce(
      (sum, { start, buffer }) => sum + Math.min(Math.max(now - start, 0), buffer.duration),
      this.#passed,
    );
  }

  silence(on: boolean): void {
    this.#gain.gain.value = on ? 0 : 1;
  }

  add(piece: Piece): void {
    void this.#ready.then(() => this.#stopped || this.#schedule(piece));
  }

  /** Ends when all that was added has been heard, or is stopped. */
  async drained(): Promise<void> {
    await this.#ready;
    if (this.#slots.length > 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }

  stop(): void {
    this.#stopped = true;
    this.#slots.forEach(({ source }) => source?.stop());
    if (this.#slots.length > 0) this.#rest();
  }

  get #now(): number {
    return this.#audible ? this.#context.currentTime : performance.now() / 1000;
  }

  /** The time of the sound that is leaving the loudspeaker, which over Bluetooth is a fifth of a second ago. */
  get #heard(): number {
    return this.#now - ((this.#audible && this.#context.outputLatency) || 0);
  }

  #schedule(piece: Piece): void {
    this.#chooseClock();
    const [last, now] = [this.#slots.at(-1), this.#now];
    const start = last && endOf(last) > now ? endOf(last) : now + LEAD_SECONDS;
    const buffer = start < now + MOST_WAITING_SECONDS && bufferOf(piece);
    if (!buffer) return;
    if (!last) {
      this.#gain.connect(this.#context.destination);
      this.#body.busy("speaking", true, this);
      this.#body.mouth(() => this.#shape(), this);
      this.#timer = window.setInterval(() => this.#tend(), 100);
    }
    this.#slots.push(this.#sounded({ start, buffer, visemes: piece.visemes }));
  }

  #sounded(slot: Slot): Slot {
    const now = this.#now;
    slot.source?.stop();
    slot.source = undefined;
    if (!this.#audible || endOf(slot) <= now) return slot;
    slot.source = new AudioBufferSourceNode(this.#context, { buffer: slot.buffer });
    slot.source.connect(this.#gain);
    slot.source.start(Math.max(slot.start, now), Math.max(0, now - slot.start));
    return slot;
  }

  /** A click lets the sound begin in the middle of a sequence, and a phone call takes it away. */
  #chooseClock(): void {
    if (this.#audible === (this.#context.state === "running")) return;
    const before = this.#now;
    this.#audible = !this.#audible;
    const shift = this.#now - before;
    for (const slot of this.#slots) {
      slot.start += shift;
      this.#sounded(slot);
    }
  }

  #shape(): Weights {
    const now = this.#heard;
    let at = this.#slots.findIndex((slot) => now < endOf(slot));
    if (at < 0 || now < this.#slots[at]!.start) return new Map();
    // A piece that is shorter than a frame may have none, and the one before it holds.
    for (; at >= 0; at--) {
      const { start, visemes } = this.#slots[at]!;
      const frame = visemes.findLast(({ time }) => start + time <= now);
      if (frame) return new Map(frame.viseme === "sil" ? [] : [[frame.viseme, frame.weight]]);
    }
    return new Map();
  }

  #tend(): void {
    this.#chooseClock();
    const over = (slot: Slot) => endOf(slot) + 0.1 < this.#heard;
    while (this.#slots[0] && over(this.#slots[0])) this.#passed += this.#slots.shift()!.buffer.duration;
    if (this.#slots.length === 0) this.#rest();
  }

  #rest(): void {
    this.#passed = this.played;
    this.#slots.length = 0;
    this.#gain.disconnect();
    clearInterval(this.#timer);
    this.#body.mouth(undefined, this);
    this.#body.busy("speaking", false, this);
    this.#waiting.splice(0).forEach((resolve) => resolve());
  }
}
