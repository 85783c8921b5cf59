/** Says one piece of text, by the best means that works here, and moves the lips with it. */
import type { Weights } from "../viewer/rigging";
import { runningAudio } from "./audio";
import type { Manifest } from "./profile";
import { Failure } from "./server";
import type { Visit } from "./visit";
import { mouthAt, secondsToSay } from "./words";

export interface Line {
  text: string;
  voice?: string;
  signal: AbortSignal;
  lips(shapes: () => Weights): void;
}

type Settings = NonNullable<Manifest["voice"]>["tts"];

const PROVIDERS = ["elevenlabs", "openai", "espeak", "server"];
const LONGEST_MIME_SECONDS = 5;

/** Ends when `start` says so, when the signal does, or after a time. */
function until(
  signal: AbortSignal,
  seconds: number,
  start: (end: (spoke: boolean) => void) => void = () => {},
): Promise<boolean> {
  return new Promise((resolve) => {
    const end = (spoke = true) => {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
      resolve(spoke);
    };
    const stop = () => end();
    const timer = setTimeout(stop, signal.aborted ? 0 : seconds * 1000);
    signal.addEventListener("abort", stop);
    start(end);
  });
}

/** Lips that read through a text at an even pace. The result tells them where the voice really is. */
function follow({ text, lips }: Line, rate: number): (character: number) => void {
  const pace = (rate * text.length) / secondsToSay(text) / 1000;
  let [from, since] = [0, performance.now()];
  lips(() => mouthAt(text, (from + (performance.now() - since) * pace) % text.length, 0.8));
  return (character) => ([from, since] = [character, performance.now()]);
}

export function mime(line: Line, mostSeconds = LONGEST_MIME_SECONDS): Promise<boolean> {
  follow(line, 1);
  return until(line.signal, Math.min(secondsToSay(line.text), mostSeconds));
}

async function byBrowser(line: Line, settings: Settings): Promise<boolean> {
  if (!("speechSynthesis" in window)) return false;
  if (speechSynthesis.getVoices().length === 0) {
    await until(line.signal, 0.25, (end) =>
      speechSynthesis.addEventListener("voiceschanged", () => end(true), { once: true }),
    );
  }
  const voices = speechSynthesis.getVoices();
  if (voices.length === 0 || line.signal.aborted) return false;
  const utterance = new SpeechSynthesisUtterance(line.text);
  const wanted = line.voice ?? settings?.voiceId;
  utterance.voice = voices.find((voice) => voice.name === wanted || voice.voiceURI === wanted) ?? null;
  utterance.lang = utterance.voice?.lang ?? settings?.lang ?? document.documentElement.lang;
  utterance.rate = settings?.rate ?? 1;
  utterance.pitch = settings?.pitch ?? 1;
  // Some browsers now and then never tell of the end.
  const spoke = await until(line.signal, 5 + (2 * secondsToSay(line.text)) / utterance.rate, (end) => {
    utterance.onstart = () => {
      const reached = follow(line, utterance.rate);
      utterance.onboundary = (event) => reached(event.charIndex);
    };
    utterance.onend = () => end(true);
    utterance.onerror = () => end(false);
    speechSynthesis.speak(utterance);
  });
  if (line.signal.aborted) speechSynthesis.cancel();
  return spoke;
}

async function byServer({ text, voice, signal, lips }: Line, visit: Visit, agentId?: string): Promise<boolean> {
  // No sound may start before the user has touched the page, and speech that nobody hears still costs.
  if (navigator.userActivation?.hasBeenActive === false) return false;
  const context = await runningAudio(1);
  if (!context) return false;
  const response = await visit.call("/api/tts", { text, voice, agent_id: agentId }, signal);
  const buffer = await context.decodeAudioData(await response.arrayBuffer());
  const source = new AudioBufferSourceNode(context, { buffer });
  const samples = buffer.getChannelData(0);
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0.01);
  const started = context.currentTime;
  // The sound says how far the mouth opens, and the text what shape it has.
  lips(() => {
    const seconds = context.currentTime - started;
    const moment = samples.subarray(seconds * buffer.sampleRate, (seconds + 0.04) * buffer.sampleRate);
    const loudness = Math.sqrt(moment.reduce((sum, sample) => sum + sample * sample, 0) / (moment.length || 1));
    const openness = Math.min(1, (4 * loudness) / peak);
    const shapes = mouthAt(text, (text.length * seconds) / buffer.duration, 0.7 * openness);
    return shapes.set("aa", (shapes.get("aa") ?? 0) + 0.3 * openness);
  });
  source.connect(context.destination);
  source.start();
  await until(signal, buffer.duration + 1, (end) => (source.onended = () => end(true)));
  source.stop();
  return true;
}

export class Voice {
  /** Whether it would have the server speak in a call. */
  readonly takesServers: boolean;
  readonly isMute: boolean;
  isSounding = false;
  readonly #ways: ((line: Line) => Promise<boolean>)[];

  /** @param route how to reach the speech route, when there is an agent to speak as */
  constructor(settings: Settings, route?: { visit: Visit; agentId?: string }) {
    const browser = (line: Line) => byBrowser(line, settings);
    const server = async (line: Line) => {
      if (!route) return false;
      return byServer(line, route.visit, route.agentId).catch((error) => {
        if (Failure.of(error).code === "TTS_NOT_CONFIGURED") route = undefined;
        return false;
      });
    };
    const provider = settings?.provider;
    this.isMute = provider === "none";
    this.takesServers = !provider || PROVIDERS.includes(provider);
    this.#ways = !provider ? [browser, server] : this.takesServers ? [server, browser] : [browser];
  }

  /** Tells whether there was sound, and not only lips. */
  async say(line: Line): Promise<boolean> {
    for (const way of this.isMute ? [] : this.#ways) {
      if (line.signal.aborted) return false;
      this.isSounding = true;
      const spoke = await way(line).catch(() => false);
      this.isSounding = false;
      if (spoke) return true;
    }
    await mime(line);
    return false;
  }
}
