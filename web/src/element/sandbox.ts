/** Runs a skill's code where it can reach neither the page nor the instance's origin, and can always be ended. */
import { make } from "./frame";
import workerSource from "./sandbox-worker.js?raw";
import { Failure } from "./server";
import type { Surroundings } from "./shell";

const MOST_SECONDS = 20;
const MOST_OUTPUT_BYTES = 16 * 1024;
const MOST_COMMANDS = 100;

/** What a skill may ask for, by name. The signal ends with the skill's call. */
export type Loans = Map<string, (args: unknown[], signal: AbortSignal) => unknown>;

export interface SkillCall {
  code: string;
  tool: string;
  args: unknown;
  agentId: string;
}

export async function runInSandbox(
  { frame, server }: Surroundings,
  loans: Loans,
  call: SkillCall,
  signal: AbortSignal,
): Promise<unknown> {
  const cell = make("iframe", {
    sandbox: "allow-scripts",
    hidden: "",
    title: "Skill",
    referrerpolicy: "no-referrer",
    src: `${server.url}/agent-3d/sandbox`,
  });
  const { port1: port, port2: theirs } = new MessageChannel();
  const life = new AbortController();
  let timer = 0;
  let given = 0;
  try {
    return await new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener("abort", () => reject(signal.reason));
      timer = window.setTimeout(
        () => reject(new Error(`The skill did not finish in ${MOST_SECONDS} seconds.`)),
        MOST_SECONDS * 1000,
      );
      // Whatever comes from the port may have been written by the skill.
      port.onmessage = async ({ data }) => {
        const command = loans.get(data?.command);
        try {
          if (command && ++given > MOST_COMMANDS) {
            reject(new Error(`The skill gave more than ${MOST_COMMANDS} commands.`));
          } else if (command) {
            port.postMessage({ ticket: data.ticket, ...(await outcomeOf(() => command(data.args, life.signal))) });
          } else if (typeof data?.json !== "string") reject(new Error(String(data?.error).slice(0, 1000)));
          else if (new Blob([data.json]).size > MOST_OUTPUT_BYTES) {
            reject(new Error("The skill's result is larger than 16 KiB."));
          } else resolve(JSON.parse(data.json));
        } catch (error) {
          reject(error);
        }
      };
      // A frame with no origin can be addressed only as "*".
      cell.addEventListener("load", () => cell.contentWindow?.postMessage(workerSource, "*", [theirs]), { once: true });
      port.postMessage(call);
      frame.root.append(cell);
    });
  } finally {
    life.abort();
    clearTimeout(timer);
    port.close();
    cell.remove();
  }
}

async function outcomeOf(work: () => unknown): Promise<{ value?: unknown; error?: string }> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: Failure.of(error).message };
  }
}
