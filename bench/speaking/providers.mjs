// A transcriber, a language model and a voice with OpenAI's API, which answer at once and note when they were asked.
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** Four syllables a second, as PCM16. A steady sound would pass for background. @param {number} seconds @param {number} rate */
export function voice(seconds, rate) {
  const pcm = Buffer.alloc(2 * Math.round(seconds * rate));
  for (let at = 0; at < pcm.length; at += 2) {
    if (at % (rate / 2) < rate / 10) continue;
    const phase = (Math.PI * 125 * at) / rate;
    pcm.writeInt16LE(Math.round([1, 2, 3, 5, 6, 9].reduce((sum, harmonic) => sum + 2000 * Math.sin(harmonic * phase), 0)), at);
  }
  return pcm;
}

/** @param {Buffer} pcm @param {number} rate */
function wav(pcm, rate) {
  const head = Buffer.from("RIFF....WAVEfmt ....................data....");
  [[4, 36 + pcm.length], [16, 16], [20, 0x1_0001], [24, rate], [28, 2 * rate], [32, 0x10_0002], [40, pcm.length]].forEach(
    ([at, value]) => head.writeUInt32LE(value, at),
  );
  return Buffer.concat([head, pcm]);
}

/** No sentence or sound comes twice, so the speech cache never helps. */
export async function instantProviders() {
  const sound = wav(voice(2, 24_000), 24_000);
  /** The first request of each kind since the map was cleared. @type {Map<string, number>} */
  const asked = new Map();
  let count = 0;
  const server = createServer(async (request, response) => {
    await buffer(request);
    const kind = String(request.url).replace(/.*\//, "");
    if (!asked.has(kind)) asked.set(kind, performance.now());
    count++;
    if (kind === "transcriptions") {
      response.setHeader("content-type", "application/json").end(JSON.stringify({ text: `What is there to see in room ${count}?` }));
    } else if (kind === "speech") {
      sound.writeUInt32LE(count, sound.length - 4);
      response.setHeader("content-type", "audio/wav").end(Buffer.from(sound));
    } else {
      const deltas = `Room ${count} has the old maps. Come along to room ${count}.`.split(/(?= )/).map((content) => ({ delta: { content } }));
      const events = [...deltas, { delta: {}, finish_reason: "stop" }].map((choice) => JSON.stringify({ choices: [choice] }));
      response.setHeader("content-type", "text/event-stream").end([...events, "[DONE]"].map((data) => `data: ${data}\n\n`).join(""));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${port}/v1`, asked, close: () => server.close().closeAllConnections() };
}
