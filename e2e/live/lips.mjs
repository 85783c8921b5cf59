// A viewer's lips, against an audio clock that the test sets.
import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../support/processes.mjs";
import { vowel, withMicrophone } from "../support/voice.mjs";
import { keep, newAgent, push } from "./cluster.mjs";
import { tapSockets, watch } from "./probes.mjs";

const [A, I, O] = [[730, 1090, 2440], [270, 2290, 3010], [500, 840, 2410]];
const LATENCY = 0.2;

/** For a page's start: audio whose `time` the test sets, which is `forbidden` until a click, and notes what it is to play. */
function withAudioClock() {
  const audio = (window.audio = { time: 100, forbidden: false, played: [] });
  const reads = (owner, name, get) => Object.defineProperty(owner.prototype, name, { get });
  reads(BaseAudioContext, "currentTime", () => audio.time);
  reads(BaseAudioContext, "state", () => (audio.forbidden ? "suspended" : "running"));
  reads(AudioContext, "outputLatency", () => 0.2);
  AudioContext.prototype.resume = () => {
    audio.forbidden &&= window.event?.type !== "click";
    return new Promise((resolve) => audio.forbidden || resolve());
  };
  AudioBufferSourceNode.prototype.stop = () => {};
  AudioBufferSourceNode.prototype.start = function (at, from) {
    const samples = Array.from(this.buffer.getChannelData(0), (sample) => sample * 32768);
    audio.played.push({ at, from, seconds: this.buffer.duration, samples });
  };
}

/** The vowel that a figure's mouth shows most, or `sil`. */
function visemeOf({ morphs }) {
  const [most] = ["aa", "ih", "ou", "ee", "oh"].sort((one, other) => morphs[other] - morphs[one]);
  return morphs[most] > 0.05 ? most : "sil";
}

/** Sets the audio clock to where so many seconds of the first piece are heard, and gives the viseme that shows. */
async function visemeAt({ page, pass }, seconds) {
  await page.evaluate((late) => (window.audio.time = window.audio.played[0].at + late), LATENCY + seconds);
  return visemeOf(await pass(0.2));
}

async function listener(t) {
  const id = await newAgent();
  const viewer = await watch(t, id, { prepare: [withAudioClock], attributes: 'mode="view" framing="head"' });
  return {
    ...viewer,
    id,
    send: (seq, pcm) => push(id, "audio", { seq, data: pcm.toString("base64"), format: "pcm16", sample_rate: 12_000 }),
    played: () => viewer.page.evaluate(() => window.audio.played),
    /** The visemes that show in the next seconds. */
    async shown(seconds) {
      const seen = new Set();
      for (let frame = 0; frame < 10 * seconds; frame++) seen.add(visemeOf(await viewer.pass(0.1)));
      return [...seen];
    },
  };
}

test("the lips show the vowel that the audio clock has reached, however the sound was cut", async (t) => {
  const { id, page, tell, pass, send, played, shown, errors } = await listener(t);
  const pcm = Buffer.concat([vowel(0.6, A), vowel(0.5), vowel(0.6, I), vowel(0.6, O)]);
  const { seq } = await push(id, "speak", {});
  const sizes = [1, 4801, 333, 7, 9999, 2, 12_345];
  for (let at = 0, turn = 0; at < pcm.length; turn++) await send(seq, pcm.subarray(at, (at += sizes[turn % sizes.length])));
  await tell();
  const pieces = await played();
  assert.deepEqual(Buffer.from(Int16Array.from(pieces.flatMap(({ samples }) => samples)).buffer), pcm);
  pieces.slice(1).forEach(({ at }, before) => assert.ok(Math.abs(at - pieces[before].at - pieces[before].seconds) < 1e-9));

  const hear = (seconds) => visemeAt({ page, pass }, seconds);
  const expected = [[-0.05, "sil"], [0.08, "aa"], [0.55, "aa"], [0.7, "sil"], [1.05, "sil"], [1.18, "ih"], [1.65, "ih"], [1.78, "oh"], [2.25, "oh"], [2.35, "sil"]];
  for (const [seconds, viseme] of expected) {
    assert.equal(await hear(seconds), viseme, `at ${seconds} s`);
    await keep(page, `live-lips-${seconds}`);
  }

  // The agent is still speaking, and the clip for that has vowels of its own.
  await hear(5);
  assert.deepEqual(await shown(1.5), ["sil"]);
  await send(seq, vowel(0.6, A));
  await tell();
  assert.equal(await hear((await played()).at(-1).at - pieces[0].at + 0.3), "aa");
  assert.deepEqual(errors, []);
});

test("the lips move in silence until a click, and the sound then joins where they are", async (t) => {
  const { id, page, tell, pass, send, played } = await listener(t);
  await page.evaluate(() => (window.audio.forbidden = true));
  await send((await push(id, "speak", {})).seq, Buffer.concat([vowel(1, A), vowel(2, O)]));
  await tell();
  assert.equal(visemeOf(await pass(1)), "aa");
  assert.equal(visemeOf(await pass(1)), "oh");
  assert.deepEqual(await played(), []);
  await page.mouse.click(335, 355);
  assert.equal(visemeOf(await pass(0.2)), "oh");
  const [{ at, from }] = await played();
  assert.equal(at, 100);
  assert.ok(Math.abs(from - 1.5) < 0.11, `The sound began ${from} s in`);
});

test("in a call the lips follow the reply's sound, and close when it is cut", async (t) => {
  const id = await newAgent({ manifest: { voice: { tts: { provider: "espeak" } } } });
  const prepare = [withAudioClock, withMicrophone, tapSockets];
  const { page, element, pass, errors } = await watch(t, id, { prepare, attributes: 'framing="head"' });
  await element.evaluate(async (agent) => {
    await agent.startCall();
    void agent.ask("Ah, far. Who, you?");
  });
  await until("the reply is there", () => page.evaluate(() => window.received.includes("done")), 60);
  const pieces = await page.evaluate(() => window.audio.played);
  const samples = pieces.flatMap((piece) => piece.samples);
  const tenth = Math.round(pieces[0].samples.length / pieces[0].seconds / 10);
  const [loud, quiet] = [[], []];
  for (let at = 0; at + tenth <= samples.length; at += tenth) {
    const level = Math.hypot(...samples.slice(at, at + tenth)) / Math.sqrt(tenth);
    if (level > 3000 || level < 10) (level < 10 ? quiet : loud).push(at + tenth / 2);
  }
  assert.ok(loud.length > 2 && quiet.length > 2, `${loud.length} loud and ${quiet.length} quiet tenths`);
  const seen = new Map();
  for (const at of [...loud, ...quiet].sort((one, other) => one - other)) {
    if (at <= loud.at(-1)) seen.set(at, await visemeAt({ page, pass }, at / tenth / 10));
  }
  assert.deepEqual([...seen.keys()].filter((at) => seen.get(at) !== "sil"), loud);
  assert.ok(new Set(seen.values()).size > 2, "The mouth has more than one open shape");

  await element.evaluate((agent) => agent.stop());
  assert.equal(visemeOf(await pass(0.3)), "sil");
  assert.deepEqual(errors, []);
});

test("with no voice set up the lips read the text, and give way to audio that still comes", async (t) => {
  const { id, page, tell, pass, send, shown } = await listener(t);
  // One vowel all along, as no clip would show it.
  const { seq, warning } = await push(id, "speak", { text: "o".repeat(90), provider: "elevenlabs" });
  assert.match(warning, /not said aloud/);
  await tell({ state: "speaking", text: "o".repeat(90) });
  await pass(1.3);
  assert.deepEqual(await shown(1), ["oh"]);
  await send(seq, vowel(1, I));
  await tell();
  await page.evaluate(() => (window.audio.time += 0.7));
  assert.equal(visemeOf(await pass(0.2)), "ih");
});
