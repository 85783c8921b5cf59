import { Failure } from "./server";
import type { Card } from "./types";
import type { Visit } from "./visit";

export interface ToolCall {
  id: string;
  name: string;
  args: Record<string, unknown>;
  runs: "client" | "browser" | "server";
  skill?: string;
}

export interface ToolResult {
  id: string;
  output: unknown;
  is_error: boolean;
}

type ChatEvent =
  | { type: "content"; text: string }
  | ({ type: "tool_call" } & ToolCall)
  | { type: "cards"; cards: Card[] }
  | { type: "done"; conversation_id: string }
  | { type: "error"; error: string; code: string };

/** What takes part in a turn. */
export interface Turn {
  context: unknown;
  signal: AbortSignal;
  words(text: string): void;
  cards(cards: Card[]): void;
  /** Gives a result for a call that the model waits for, and nothing for any other. */
  tool(call: ToolCall): Promise<ToolResult> | undefined;
}

async function* eventsOf(response: Response): AsyncGenerator<ChatEvent> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; !(chunk = await reader.read()).done;) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop()!;
    for (const line of lines) if (line.startsWith("data:")) yield JSON.parse(line.slice(5));
  }
}

/** A stored conversation with an agent. */
export class Conversation {
  id?: string;
  readonly #visit: Visit;
  readonly #agentId?: string;

  constructor(visit: Visit, agentId?: string) {
    this.#visit = visit;
    this.#agentId = agentId;
  }

  forget(): void {
    this.id = undefined;
  }

  /** Says something, and goes on answering the skills' calls until the agent has finished. */
  async send(content: string, turn: Turn): Promise<void> {
    const begin = () => this.#exchange({ messages: [{ role: "user", content }] }, turn);
    let results = await begin().catch((error) => {
      // Its owner has deleted the conversation, or the page has given the token of another user.
      if (!this.id || !(error instanceof Failure && error.code.endsWith("NOT_FOUND"))) throw error;
      this.forget();
      return begin();
    });
    while (results.length > 0) {
      turn.words(" ");
      results = await this.#exchange({ tool_results: results }, turn);
    }
  }

  async #exchange(news: object, { context, signal, words, cards, tool }: Turn): Promise<ToolResult[]> {
    const response = await this.#visit.call(
      "/api/chat",
      { agent_id: this.#agentId, conversation_id: this.id, context, ...news },
      signal,
    );
    const results: Promise<ToolResult>[] = [];
    for await (const event of eventsOf(response)) {
      signal.throwIfAborted();
      if (event.type === "content") words(event.text);
      if (event.type === "cards") cards(event.cards);
      if (event.type === "error") throw new Failure(event.code, event.error);
      const result = event.type === "tool_call" && tool(event);
      if (result) results.push(result);
      if (event.type === "done") {
        this.id = event.conversation_id;
        return Promise.all(results);
      }
    }
    throw new Failure("NETWORK_ERROR", "The connection broke before the answer was complete.");
  }
}
