// A user's voice, and OpenAI's transcription of it.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** For a page's start: a microphone that hears silence, and whatever WAV `sayAloud` is given in base64. */
export function withMicrophone() {
  let context, microphone;
  const real = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (wanted) => {
    if (wanted.video) return (window.camera = await real(wanted));
    if (window.microphoneBlocked) throw new DOMException("Permission denied", "NotAllowedError");
    context = new AudioContext();
    microphone = new MediaStreamAudioDestinationNode(context);
    const hum = new ConstantSourceNode(context, { offset: 0 });
    hum.connect(microphone);
    hum.start();
    return (window.microphone = microphone.stream);
  };
  window.sayAloud = async (wav) => {
    const bytes = Uint8Array.from(atob(wav), (letter) => letter.charCodeAt(0));
    const voice = new AudioBufferSourceNode(context, { buffer: await context.decodeAudioData(bytes.buffer) });
    voice.connect(microphone);
    voice.start();
  };
}

/** For a page's start: the browser's speech recognition, which is `recognition` while it listens, and hears what it is told. */
export function withDictation() {
  window.SpeechRecognition = class {
    start() {
      window.recognition = this;
    }
    hear(transcript) {
      this.onresult({ results: [[{ transcript }]] });
      this.stop();
    }
    stop() {
      if (window.recognition === this) window.recognition = undefined;
      this.onend();
    }
  };
}

/** Gives PCM16 at 12 kHz: the harmonics of a 120 Hz voice, shaped by a vowel's three formants. With none it is silence. */
export function vowel(seconds, formants = []) {
  const period = Int16Array.from({ length: 100 }, (_, at) => {
    let sum = 0;
    for (let pitch = 120; pitch < 4000; pitch += 120) {
      const gains = formants.map((centre, index) => [1, 0.6, 0.1][index] / (1 + ((pitch - centre) / 70) ** 2));
      sum += gains.reduce((all, gain) => all + gain, 0) * Math.sin((2 * Math.PI * pitch * at) / 12_000);
    }
    return 5000 * sum;
  });
  return Buffer.alloc(Math.round(seconds * 24_000), Buffer.from(period.buffer));
}

export const sayAloud = (page, words) =>
  page.evaluate((wav) => window.sayAloud(wav), execFileSync("espeak-ng", ["--stdout", words]).toString("base64"));

/** Starts a transcription endpoint that gives what is put in its `transcripts`, in turn. `seconds` has the length of each sound that it got. */
export async function fakeTranscription() {
  const [seconds, transcripts] = [[], []];
  const server = createServer(async (request, response) => {
    if (request.url !== "/v1/audio/transcriptions") return response.writeHead(404).end();
    const form = await new Response(await buffer(request), { headers: request.headers }).formData();
    const wav = Buffer.from(await form.get("file").arrayBuffer());
    seconds.push((wav.length - 44) / wav.readUInt32LE(28));
    const text = transcripts.shift() ?? "";
    return response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify({ text }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    seconds,
    transcripts,
    settings: { OPENAI_API_KEY: "sk-operator", OPENAI_BASE_URL: `http://127.0.0.1:${server.address().port}/v1` },
    close: () => server.close().closeAllConnections(),
  };
}
