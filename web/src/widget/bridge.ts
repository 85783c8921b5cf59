/** The `postMessage` contract between a widget's frame and the page around it. */
import type { Agent3DElement } from "../element";

const LONGEST_SPEECH = 5000;

/** Everyday words for VRM's presets. */
const EXPRESSIONS: Record<string, string> = { smile: "happy", joy: "happy", frown: "sad", surprise: "surprised" };

type Members = Record<string, unknown>;

const membersOf = (value: unknown): Members => (typeof value === "object" && value !== null ? (value as Members) : {});

function text(value: unknown, path: string, longest = 100) {
  if (typeof value !== "string" || !value.trim()) throw new Error(`${path} is required, and must be a string.`);
  if (value.length > longest) throw new Error(`${path} must have at most ${longest} characters.`);
  return value;
}

/** Some pages send their messages as JSON text. */
function read(data: unknown) {
  try {
    return membersOf(typeof data === "string" ? JSON.parse(data) : data);
  } catch {
    return {};
  }
}

/** Each checks all of its payload before it does anything. */
function commandsOf(stage: Agent3DElement, aloud: (speak: () => Promise<void>) => Promise<string>) {
  let held: string | undefined;

  function clipOf(given: unknown, path: string) {
    const name = text(membersOf(given).name, `${path}.name`);
    if (!stage.model) throw new Error("No model is shown in 3D, so no animation can be played.");
    const clip = stage.model.clips.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (!clip) throw new Error(`This model has no animation "${name}".`);
    return clip.name;
  }

  function expressionOf(given: unknown, path: string) {
    const { name: asked, intensity = 1 } = membersOf(given);
    const name = text(asked, `${path}.name`);
    if (typeof intensity !== "number" || !(intensity >= 0 && intensity <= 1)) {
      throw new Error(`${path}.intensity must be a number from 0 to 1.`);
    }
    return { name: stage.model?.expressions.includes(name) ? name : (EXPRESSIONS[name] ?? name), intensity };
  }

  async function express(expression?: { name: string; intensity: number }) {
    const shows = expression && expression.name !== "neutral";
    if (shows) await stage.setExpression(expression.name, expression.intensity);
    if (held && held !== expression?.name) await stage.setExpression(held, 0);
    held = shows ? expression.name : undefined;
    return {};
  }

  return new Map<unknown, (payload: Members) => Promise<object>>([
    [
      "speak",
      async ({ text: given, animation, expression, voice }) => {
        const words = text(given, "payload.text", LONGEST_SPEECH);
        const options = voice ? { voice: text(membersOf(voice).id, "payload.voice.id") } : {};
        const face = expression ? expressionOf(expression, "payload.expression") : undefined;
        const clip = animation && stage.model ? clipOf(animation, "payload.animation") : undefined;
        // The words matter most, so they are spoken even by a model that has no such face.
        if (face) await express(face).catch(() => {});
        if (clip) stage.play(clip).catch(() => {});
        try {
          return { utteranceId: await aloud(() => stage.speak(words, options)) };
        } finally {
          if (face) await express();
        }
      },
    ],
    [
      "animation",
      async (payload) => stage.play(clipOf(payload, "payload"), { loop: payload.loop === true }).then(() => ({})),
    ],
    ["expression", async (payload) => express(expressionOf(payload, "payload"))],
    ["stop", async () => stage.stop().then(() => ({}))],
  ]);
}

/**
 * Obeys the page that frames this one, and no other window.
 *
 * @param page its origin, as far as the browser tells
 * @param restricted whether the owner keeps some sites out, so that only the origin that the server admitted will do
 */
export function serveParent(stage: Agent3DElement, page: string | undefined, restricted: boolean) {
  if (parent === window) return;
  let listener = page;
  let utterances = 0;
  let commanded = 0;

  // A page with an opaque origin can be addressed in no other way.
  const post = (type: string, payload?: object) =>
    listener && parent.postMessage({ type, ...(payload && { payload }) }, /^https?:/.test(listener) ? listener : "*");

  const ready = new Promise<void>((resolve) => {
    stage.addEventListener("agent:ready", () => resolve(), { once: true });
    stage.addEventListener("agent:error", () => resolve(), { once: true });
    if (!stage.hasAttribute("body")) resolve();
  });
  void ready.then(() => post("ready"));

  // A chat's replies are speech too.
  let reply = "";
  stage.addEventListener("voice:speech-start", () => {
    if (!commanded) post("speech:start", { utteranceId: (reply = `u${++utterances}`) });
  });
  stage.addEventListener("voice:speech-end", () => {
    if (reply) post("speech:end", { utteranceId: reply });
    reply = "";
  });

  const commands = commandsOf(stage, async (speak) => {
    const utteranceId = `u${++utterances}`;
    commanded++;
    post("speech:start", { utteranceId });
    try {
      await speak();
      return utteranceId;
    } finally {
      commanded--;
      post("speech:end", { utteranceId });
    }
  });

  addEventListener("message", async (event) => {
    if (event.source !== parent || (restricted && event.origin !== page)) return;
    const { type, payload, requestId } = read(event.data);
    const command = commands.get(type);
    listener = event.origin;
    await ready;
    if (type === "CHECK_READY_STATUS") {
      post("AVATAR_READY");
      post("ready");
    } else if (command) {
      await command(membersOf(payload)).then(
        (result) => post("command:success", { requestId, result }),
        (error: Error) => post("command:error", { requestId, message: error.message }),
      );
    } else if (requestId !== undefined) {
      // Without a requestId it may be one of the many messages that a page's other scripts send to every frame.
      post("command:error", { requestId, message: `type must be one of ${[...commands.keys()].join(", ")}.` });
    }
  });
}
