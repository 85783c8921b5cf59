import { text } from "./attributes";
import type { Body } from "./body";
import { Conversation, type ToolCall, type ToolResult } from "./conversation";
import { loansTo } from "./loans";
import type { Profile } from "./profile";
import type { Session } from "./runtime";
import { runInSandbox } from "./sandbox";
import { Failure } from "./server";
import type { Surroundings } from "./shell";
import { actOut } from "./tools";
import { Visit } from "./visit";

/** The chat route takes 8 KiB of context. */
const MOST_CONTEXT_BYTES = 7500;

/** One agent: it is told what the page shows, and its tools are carried out here. */
export class Brain {
  readonly visit: Visit;
  readonly conversation: Conversation;
  /** Ends when the gestures asked for so far have been made. */
  acting: Promise<unknown> = Promise.resolve();
  readonly #around: Surroundings;
  readonly #session: Session;
  readonly #body: Body;
  readonly #agentId?: string;

  constructor(around: Surroundings, profile: Profile, session: Session) {
    this.#around = around;
    this.#session = session;
    this.#body = session.body;
    this.#agentId = profile.agentId;
    this.visit = new Visit(around, profile);
    this.conversation = new Conversation(this.visit, profile.agentId);
  }

  answer(message: string, signal: AbortSignal, words: (text: string) => void): Promise<void> {
    return this.conversation.send(message, {
      context: this.context(),
      signal,
      words,
      cards: (cards) => this.#session.offer(cards),
      tool: (call) => this.use(call, signal),
    });
  }

  context(): unknown {
    const { host } = this.#around;
    const info = this.#body.info;
    const context = {
      name: text(host, "name")?.slice(0, 120),
      instructions: text(host, "instructions")?.slice(0, MOST_CONTEXT_BYTES),
      animations: info?.clips.slice(0, 40).map((clip) => clip.name.slice(0, 60)),
      expressions: info?.expressions.slice(0, 40).map((name) => name.slice(0, 40)),
    };
    while (new Blob([JSON.stringify(context)]).size > MOST_CONTEXT_BYTES) {
      if (context.instructions) context.instructions = context.instructions.slice(0, -200);
      else context.animations = context.expressions = undefined;
    }
    return context;
  }

  use(call: ToolCall, signal: AbortSignal): Promise<ToolResult> | undefined {
    this.#around.emit("skill:tool-called", { tool: call.name, args: call.args });
    if (call.runs === "browser") return this.#run(call, signal);
    if (call.runs !== "client") return;
    const act = () =>
      signal.aborted
        ? undefined
        : actOut(call, this.#around, this.#session, this.#body.still).catch((error) => void this.#failed(call, error));
    // One gesture waits for another; a look or a smile waits for nothing.
    if (call.name === "wave" || call.name === "play_clip") this.acting = this.acting.then(act);
    else void act();
  }

  async #run(call: ToolCall, signal: AbortSignal): Promise<ToolResult> {
    const { id, name: tool, args, skill = "" } = call;
    try {
      const agentId = this.#agentId;
      if (!agentId) throw new Error("The element has no agent-id to fetch the skill from.");
      const code = await (
        await this.visit.call(
          `/api/agents/${agentId}/skills/${encodeURIComponent(skill)}/handlers.js`,
          undefined,
          signal,
        )
      ).text();
      const loans = loansTo({ agentId, skill }, this.#around, this.#session, this.visit);
      const result = await runInSandbox(this.#around, loans, { code, tool, args, agentId }, signal);
      this.#around.emit("skill:done", { tool, result });
      return { id, output: result, is_error: (result as { ok?: unknown } | null)?.ok === false };
    } catch (error) {
      return { id, output: signal.aborted ? "Stopped." : this.#failed(call, error), is_error: true };
    }
  }

  #failed({ name: tool }: ToolCall, error: unknown): string {
    const { message } = Failure.of(error);
    this.#around.emit("skill:error", { tool, error: message });
    this.#body.feel("concern", 0.6);
    this.#body.feel("empathy", 0.5);
    return message;
  }
}
