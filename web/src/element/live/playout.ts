import type { Weights } from "../../viewer/rigging";
import { runningAudio } from "../audio";
import type { Body } from "../body";

/** Some of an audio sequence, as both sockets send it. */
export interface Piece {
  /** A mono PCM16 WAV, in base64. */
  data: string;
  duration: number;
  visemes: { time: number; viseme: string; weight: number }[];
}

/** What is waited at the start and after a gap, so that a late piece does not make the sound stutter. */
const LEAD_SECONDS = 0.08;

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
 * Plays the pieces of one sequence back to back, and reads the mouth's shape off the clock that plays them. Where the
 * page may make no sound, the page's own clock moves the lips.
 */
export class Playout {
  readonly #body: Body;
  readonly #ready: Promise<void>;
  readonly #slots: { start: number; piece: Piece; source?: AudioBufferSourceNode }[] = [];
  #gain?: GainNode;
  #silent: boolean;
  #end = 0;
  #passed = 0;
  #stopped = false;
  #timer = 0;
  #drained?: () => void;

  constructor(body: Body, silent: boolean) {
    this.#body = body;
    this.#silent = silent;
    this.#ready = runningAudio().then((context) => {
      if (!context || this.#stopped) return;
      this.#gain = new GainNode(context, { gain: this.#silent ? 0 : 1 });
      this.#gain.connect(context.destination);
    });
  }

  /** Seconds of the sequence that have been heard. */
  get played(): number {
    const now = this.#heard;
    return this.#slots.reduce(
      (sum, { start, piece }) => sum + Math.min(Math.max(now - start, 0), piece.duration),
      this.#passed,
    );
  }

  silence(on: boolean): void {
    this.#silent = on;
    if (this.#gain) this.#gain.gain.value = on ? 0 : 1;
  }

  add(piece: Piece): void {
    void this.#ready.then(() => this.#stopped || this.#schedule(piece));
  }

  /** Ends when all that was added has been heard, or is stopped. */
  async finish(): Promise<void> {
    await this.#ready;
    if (this.#slots.length > 0) await new Promise<void>((resolve) => (this.#drained = resolve));
    this.stop();
  }

  stop(): void {
    if (this.#stopped) return;
    this.#stopped = true;
    this.#slots.forEach(({ source }) => source?.stop());
    this.#gain?.disconnect();
    if (this.#slots.length > 0) this.#rest();
  }

  get #now(): number {
    return this.#gain?.context.currentTime ?? performance.now() / 1000;
  }

  /** The time of the sound that is leaving the loudspeaker, which over Bluetooth is a fifth of a second ago. */
  get #heard(): number {
    return this.#now - ((this.#gain?.context as AudioContext | undefined)?.outputLatency ?? 0);
  }

  #schedule(piece: Piece): void {
    const start = this.#end > this.#now ? this.#end : this.#now + LEAD_SECONDS;
    const buffer = this.#gain && bufferOf(piece);
    const source = buffer && new AudioBufferSourceNode(this.#gain!.context, { buffer });
    source?.connect(this.#gain!);
    source?.start(start);
    this.#end = start + (buffer?.duration ?? piece.duration);
    if (this.#slots.push({ start, piece, source }) > 1) return;
    this.#body.busy("speaking", true);
    this.#body.mouth(() => this.#shape());
    this.#timer = window.setInterval(() => this.#forget(), 100);
  }

  #shape(): Weights {
    const now = this.#heard;
    // A piece that is shorter than a frame may have none, and the one before it holds.
    for (const { start, piece } of this.#slots.toReversed()) {
      const frame = now < this.#end && piece.visemes.findLast(({ time }) => start + time <= now);
      if (frame) return new Map(frame.viseme === "sil" ? [] : [[frame.viseme, frame.weight]]);
    }
    return new Map();
  }

  #forget(): void {
    const over = ({ start, piece }: { start: number; piece: Piece }) => start + piece.duration + 0.1 < this.#heard;
    while (this.#slots[0] && over(this.#slots[0])) this.#passed += this.#slots.shift()!.piece.duration;
    if (this.#slots.length === 0) this.#rest();
  }

  #rest(): void {
    this.#passed = this.played;
    this.#slots.length = 0;
    clearInterval(this.#timer);
    this.#body.mouth();
    this.#body.busy("speaking", false);
    this.#drained?.();
  }
}
