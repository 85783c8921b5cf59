import { runningAudio } from "../audio";
import { BLOCKED, MISSING } from "../microphone";
import { Failure } from "../server";

const CHUNK_SECONDS = 0.05;
const LEAST_RATE = 16_000;
const LOST = "The microphone was unplugged, or may no longer be used.";

const taught = new WeakMap<AudioContext, Promise<void>>();

export interface Ears {
  rate: number;
  /** Takes the microphone's sound from now on. */
  start(heard: (pcm16: Int16Array<ArrayBuffer>) => void): void;
  close(): void;
}

/** Opens the microphone until `signal` ends that. The browser takes the avatar's own voice out of what it hears. */
export async function openMicrophone(signal: AbortSignal, lost: (failure: Failure) => void): Promise<Ears> {
  const audio = { channelCount: 1, echoCancellation: true, noiseSuppression: true };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error: Error) => {
    throw new Failure("MICROPHONE_UNAVAILABLE", /NotAllowed|Security/.test(error.name) ? BLOCKED : MISSING);
  });
  const release = () => stream.getTracks().forEach((track) => track.stop());
  if (signal.aborted) release();
  signal.throwIfAborted();
  signal.addEventListener("abort", release);
  stream.getTracks()[0]?.addEventListener("ended", () => lost(new Failure("MICROPHONE_UNAVAILABLE", LOST)));
  const context = await runningAudio(5);
  if (!context) throw new Failure("MICROPHONE_UNAVAILABLE", "The browser allows sound only after a click or a tap.");
  if (!taught.has(context)) {
    taught.set(context, context.audioWorklet.addModule(new URL("./capture-worklet.js", import.meta.url)));
  }
  await taught.get(context)!.catch((error) => {
    taught.delete(context);
    throw error;
  });
  const step = Math.max(1, Math.floor(context.sampleRate / LEAST_RATE));
  const rate = Math.round(context.sampleRate / step);
  return {
    rate,
    close: release,
    start(heard) {
      const source = new MediaStreamAudioSourceNode(context, { mediaStream: stream });
      const node = new AudioWorkletNode(context, "agent-3d-capture", {
        numberOfOutputs: 0,
        processorOptions: { step, length: Math.round(rate * CHUNK_SECONDS) },
      });
      node.port.onmessage = ({ data }) => signal.aborted || heard(data);
      source.connect(node);
      signal.addEventListener("abort", () => {
        source.disconnect();
        node.port.postMessage("end");
      });
    },
  };
}
