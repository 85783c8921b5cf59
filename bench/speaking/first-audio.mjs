// The time from the end of a user's speech to the first audio of the answer, with providers that take none.
import { on, once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WebSocket } from "ws";
import { startService } from "../rendering/service.mjs";
import { median, percentile, round } from "../serving/figures.mjs";
import { post, productionSettings } from "../serving/instance.mjs";
import { instantProviders, voice } from "./providers.mjs";

const RATE = 16_000;
const FRAME_MS = 20;
const CONVERSATIONS = 30;
const TURNS_A_SOCKET = 10;
const silence = (/** @type {number} */ millis) => Buffer.alloc((2 * RATE * millis) / 1000);
const UTTERANCE = Buffer.concat([silence(500), voice(2, RATE)]);

/** @typedef {Awaited<ReturnType<typeof instantProviders>>} Providers */

/** @param {string} url @param {string} key */
async function connect(url, key) {
  const socket = new WebSocket(url, { headers: { authorization: `Bearer ${key}` } });
  const inbox = on(socket, "message");
  await once(socket, "open");
  /** Gives the next message of one of the types. @param {string[]} types */
  async function next(...types) {
    for (;;) {
      const message = JSON.parse(String((await inbox.next()).value[0]));
      if (message.type === "error") throw new Error(message.error);
      if (types.includes(message.type)) return message;
    }
  }
  return { socket, next };
}

/** One turn, in milliseconds. @param {Awaited<ReturnType<typeof connect>>} client @param {Providers} providers */
async function turn({ socket, next }, { asked }) {
  asked.clear();
  let wait = 500;
  let ended;
  socket.send(Buffer.concat([UTTERANCE, silence(wait)]));
  socket.send('{"type": "ping"}');
  await next("pong");
  // The pong comes after whatever the frame caused, which tells the frame that ended the utterance.
  do {
    wait += FRAME_MS;
    ended = performance.now();
    socket.send(silence(FRAME_MS));
    socket.send('{"type": "ping"}');
  } while ((await next("pong", "speech_stopped")).type === "pong");
  await next("audio");
  const heard = performance.now();
  const { duration } = await next("done");
  socket.send(JSON.stringify({ type: "played", played: duration }));
  const [transcriber, model, speaker] = ["transcriptions", "completions", "speech"].map((kind) => Number(asked.get(kind)));
  return {
    "The detector's wait, in the audio's own time": wait,
    "Added: from then to the first audio": heard - ended,
    "  to the transcriber's request": transcriber - ended,
    "  on to the model's": model - transcriber,
    "  on to the voice's": speaker - model,
    "  on to the client": heard - speaker,
  };
}

/** Prints the figures. @param {string} home the build */
export async function firstAudio(home) {
  const providers = await instantProviders();
  const folder = await mkdtemp(join(tmpdir(), "maquette-bench-"));
  const service = await startService(home, folder, {
    ...(await productionSettings()),
    OPENAI_BASE_URL: providers.url,
    OPENAI_API_KEY: "instant",
    CHAT_MODEL: "instant",
    TTS_CHARACTERS_PER_HOUR: "100000000",
  });
  try {
    const { id } = await post(service, "/api/agents", { name: "Guide", avatar_id: "avtr_starter" });
    const turns = [];
    for (let conversation = 0; conversation < CONVERSATIONS; conversation++) {
      const { key } = await post(service, "/api/api-keys", { name: "bench", scopes: ["agents:read", "agents:write"] });
      const client = await connect(`${service.base.replace("http", "ws")}/api/agents/${id}/ws/conversation`, key);
      for (let index = 0; index < TURNS_A_SOCKET; index++) turns.push(await turn(client, providers));
      client.socket.close();
    }
    // The first two thirds let Java compile.
    const warm = turns.slice(Math.round((2 * turns.length) / 3));
    const table = Object.entries(turns[0]).map(([name, first], column) => {
      const times = warm.map((each) => Object.values(each)[column]);
      return [name, { median: round(median(times), 1), p95: round(percentile(times, 0.95), 1), "first turn": round(first, 0) }];
    });
    console.log(`\nFrom the end of speech to the first audio, in ms, over ${warm.length} turns`);
    console.table(Object.fromEntries(table));
  } finally {
    await service.close();
    providers.close();
    await rm(folder, { recursive: true, force: true });
  }
}
