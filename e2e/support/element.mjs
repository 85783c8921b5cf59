// Pages with <agent-3d> on them, and the means to judge what the element draws.
import { existsSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { root } from "./processes.mjs";

export const corpus = process.env.MAQUETTE_CORPUS ?? join(root, "../shared/corpus");
export const needsCorpus = { skip: !existsSync(corpus) && !process.env.MAQUETTE_REQUIRE_CORPUS };

const EVENTS = [
  "agent:ready",
  "agent:error",
  "agent:gesture",
  "agent:emote",
  "agent:pick",
  "agent:validate",
  "live:state",
  "live:closed",
  "brain:message",
  "brain:thinking",
];
EVENTS.push(
  "skill:tool-called",
  "skill:done",
  "skill:error",
  "voice:speech-start",
  "voice:speech-end",
  "voice:transcript",
);

/** For a page's start. Drawing in software is most of a test's time, so one that needs no picture does without. */
export function withoutWebGL() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind) {
    return kind === "2d" ? getContext.call(this, kind) : null;
  };
}

/**
 * For a page's start: Web Speech, which in Chromium is the system's voices and an outside service. It hears "good day",
 * notes what it is to say in `utterances`, and ends each at once unless `holdsSpeech` is set.
 */
export function withWebSpeech() {
  window.SpeechRecognition = class {
    start() {
      setTimeout(() => {
        if (window.microphoneError) this.onerror({ error: window.microphoneError });
        else {
          window.dictatedIn = this.lang;
          this.onresult({ results: [[{ transcript: "good" }]] });
          this.onresult({ results: [[{ transcript: "good" }], [{ transcript: " day" }]] });
        }
        this.onend();
      });
    }
    stop() {}
  };
  window.SpeechSynthesisUtterance = class {
    constructor(text) {
      this.text = text;
    }
  };
  window.utterances = [];
  Object.assign(speechSynthesis, {
    getVoices: () => [{ name: "Moira", voiceURI: "urn:moira", lang: "en-IE" }],
    cancel: () => (window.utterances.at(-1).cancelled = true),
    speak(utterance) {
      const { text, voice, lang, rate } = utterance;
      window.utterances.push({ text, voice: voice?.name, lang, rate });
      window.endSpeech = () => utterance.onend();
      setTimeout(() => {
        utterance.onstart();
        utterance.onboundary({ charIndex: 0 });
        if (!window.holdsSpeech) utterance.onend();
      });
    },
  });
}

/** Opens a page that notes the element's events in `heard`, and its own errors and requests. It closes with the test. */
export async function visit(t, context, url, { prepare = [], viewport, reducedMotion = "reduce" } = {}) {
  const page = await context.newPage();
  t.after(() => page.close());
  await page.emulateMedia({ reducedMotion });
  if (viewport) await page.setViewportSize(viewport);
  page.setDefaultTimeout(60_000);
  const [errors, requests] = [[], []];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("request", (request) => requests.push(request.url()));
  await page.addInitScript((names) => {
    window.heard = [];
    for (const name of names) addEventListener(name, ({ detail }) => window.heard.push({ event: name, ...detail }));
  }, EVENTS);
  for (const script of prepare) await page.addInitScript(script);
  await page.goto(url);
  return { page, errors, requests, element: page.locator("agent-3d") };
}

/** Waits for the first event of a name, and gives its detail. An `agent:error` that was not waited for is thrown. */
export async function heard(page, name) {
  const find = (wanted) =>
    window.heard.find(({ event }) => event === wanted) ?? window.heard.find(({ event }) => event === "agent:error");
  const found = await (await page.waitForFunction(find, name, { polling: 50 })).jsonValue();
  if (found.event !== name) throw new Error(`${found.code}: ${found.message}`);
  return found;
}

export const allHeard = (page, name) =>
  page.evaluate((wanted) => window.heard.filter(({ event }) => event === wanted), name);

export async function snapshot(element) {
  const url = await element.evaluate(async (agent) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const reader = new FileReader();
    reader.readAsDataURL(await agent.snapshot());
    return new Promise((resolve) => (reader.onload = () => resolve(reader.result)));
  });
  return Buffer.from(url.split(",")[1], "base64");
}

/** The share of two pictures' figures that both cover, and their mean difference there, from 0 to 255. */
export async function compare(first, second) {
  const [a, b] = await Promise.all([first, second].map((png) => sharp(png).ensureAlpha().raw().toBuffer()));
  let [both, either, sum] = [0, 0, 0];
  for (let at = 0; at < a.length; at += 4) {
    const covers = [a, b].filter((pixels) => pixels[at + 3] > 127).length;
    either += Math.min(covers, 1);
    if (covers < 2) continue;
    both++;
    for (const channel of [0, 1, 2]) sum += Math.abs(a[at + channel] - b[at + channel]);
  }
  return { overlap: both / either, difference: sum / 3 / both };
}
