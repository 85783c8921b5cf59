/** What the element does for a skill. None of it goes past the visitor's own rights, and no token is handed over. */
import { text } from "./attributes";
import { Notebook } from "./notebook";
import type { Session } from "./runtime";
import type { Loans } from "./sandbox";
import type { Surroundings } from "./shell";
import type { Visit } from "./visit";

const COMMANDS = ["play", "wave", "lookAt", "setExpression", "expressEmotion", "speak"] as const;
const MODEL = "claude-haiku-4-5";
const MOST_COMPLETIONS = 3;
const MOST_TOKENS = 1024;
const MOST_CLIP_BYTES = 10 * 2 ** 20;

interface Options {
  model?: string;
  system?: string;
  maxTokens?: number;
}

/** A name in a clip's file would be fetched by the page, with the page's cookies. */
function onlyEmbedded(uri: string): string {
  if (/^(data|blob):/.test(uri)) return uri;
  throw new Error("A skill's clip must be one file that names no other.");
}

/** Only JSON's values pass to a command, so that a file has to go by way of `learn` and its limits. */
const plain = (value: unknown): unknown => (value === undefined ? value : JSON.parse(JSON.stringify(value)));

export function loansTo(
  { agentId, skill }: { agentId: string; skill: string },
  { host, server }: Surroundings,
  session: Session,
  visit: Visit,
): Loans {
  // Another site's token may name one of several users of this browser.
  const token = location.origin === new URL(server.url).origin ? undefined : text(host, "token");
  const notebook = new Notebook(`agent-3d ${server.url} ${agentId} ${skill} ${token ?? ""}`.trim(), !token);
  let completions = 0;

  async function complete([prompt, options]: unknown[], signal: AbortSignal) {
    if (++completions > MOST_COMPLETIONS) throw new Error(`A call may ask the model ${MOST_COMPLETIONS} times.`);
    if (typeof prompt !== "string" || !prompt.trim()) throw new Error("A prompt must be a string that is not empty.");
    const { model = MODEL, system, maxTokens = MOST_TOKENS } = (options ?? {}) as Options;
    const messages = [{ role: "user", content: prompt }];
    const body = { model, system, messages, max_tokens: Math.min(maxTokens, MOST_TOKENS) };
    const { content } = await (await visit.call(`/api/llm/anthropic?agent=${agentId}`, body, signal)).json();
    return { text: content.map((block: { text?: string }) => block.text ?? "").join("") };
  }

  async function learn([name, bytes]: unknown[]) {
    if (!(bytes instanceof ArrayBuffer) || bytes.byteLength > MOST_CLIP_BYTES) {
      throw new Error("A skill's clip may have 10 MiB.");
    }
    // The prefix keeps it from taking a built-in clip's place.
    const known = `${skill}/${String(name).slice(0, 100)}`;
    await session.body.learn(known, { bytes, sibling: onlyEmbedded });
    return known;
  }

  function listen() {
    if (session.lendsMicrophone) return session.listen();
    throw new Error("A skill may listen only after the visitor has used the microphone here.");
  }

  const loans: Loans = new Map(Object.entries({ complete, learn, listen }));
  for (const name of COMMANDS) {
    loans.set(name, (args) => Reflect.apply(session[name], session, args.map(plain)));
  }
  for (const name of ["read", "write", "recall"] as const) loans.set(name, ([key, value]) => notebook[name](key, value));
  return loans;
}
