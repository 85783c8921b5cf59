// A user's voice, and OpenAI's transcription of it.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** For a page's start: a microphone that hears silence, and whatever WAV `sayAloud` is given in base64. */
export function withMicrophone() {
  let context, microphone;
  navigator.mediaDevices.getUserMedia = async () => {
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

export const sayAloud = (page, words) =>
  page.evaluate((wav) => window.sayAloud(wav), execFileSync("espeak-ng", ["--stdout", words]).toString("base64"));

/** Starts a transcription endpoint that gives `transcripts` in turn. `seconds` has the length of each sound that it got. */
export async function fakeTranscription(transcripts) {
  const seconds = [];
  const server = createServer(async (request, response) => {
    if (request.url !== "/v1/audio/transcriptions") return response.writeHead(404).end();
    const form = await new Response(await buffer(request), { headers: request.headers }).formData();
    const wav = Buffer.from(await form.get("file").arrayBuffer());
    const text = transcripts[seconds.push((wav.length - 44) / wav.readUInt32LE(28)) - 1] ?? "";
    return response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify({ text }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    seconds,
    settings: { OPENAI_API_KEY: "sk-operator", OPENAI_BASE_URL: `http://127.0.0.1:${server.address().port}/v1` },
    close: () => server.close().closeAllConnections(),
  };
}
