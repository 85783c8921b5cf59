// Starts the product's commands as an operator would, and watches their processes.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "maquette-e2e-"));
  chmodSync(folder, 0o755);
  return folder;
}

// Below the ports that the system gives to outgoing connections, and apart from those of a test file that runs beside.
let nextPort = 12_000 + (process.pid % 200) * 100;

export async function freePort() {
  for (;;) {
    const port = nextPort++;
    const server = createServer().listen(port, "127.0.0.1");
    const taken = await once(server, "listening").then(() => false, (error) => error);
    if (!taken) return once(server.close(), "close").then(() => port);
    if (taken.code !== "EADDRINUSE") throw taken;
  }
}

export async function until(what, condition, seconds = 240) {
  const deadline = Date.now() + seconds * 1000;
  while (!(await condition())) {
    assert.ok(Date.now() < deadline, `Gave up waiting until ${what}`);
    await sleep(100);
  }
}

/** The living processes, as pid to parent pid. */
function processTable() {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).trim().split("\n");
  const fields = rows.map((row) => row.trim().split(/\s+/));
  return new Map(fields.filter(([, , state]) => !state.startsWith("Z")).map(([pid, parent]) => [+pid, +parent]));
}

export function living(pids) {
  const table = processTable();
  return pids.filter((pid) => table.has(pid));
}

/** A command in a process group of its own, like a job in a terminal, with only the given settings. */
export class Command {
  output = "";

  constructor(line, settings = {}, cwd = root) {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("MAQUETTE_"));
    const named = Object.entries(settings).map(([name, value]) => [`MAQUETTE_${name}`, String(value)]);
    const env = Object.fromEntries([...inherited, ...named]);
    this.child = spawn(line[0], line.slice(1), { cwd, env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => (this.output += text));
    }
    this.exited = once(this.child, "exit");
    this.closed = once(this.child, "close");
  }

  get running() {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  async prints(text) {
    await until(`it prints "${text}"`, () => this.output.includes(text) || !this.running);
    assert.ok(this.output.includes(text), this.output);
    return this;
  }

  async ends(expected = 0) {
    const [status] = await this.closed;
    assert.equal(status, expected, this.output);
    return this.output;
  }

  descendants() {
    const table = [...processTable()];
    const below = (parent) => table.filter(([, of]) => of === parent).flatMap(([pid]) => [pid, ...below(pid)]);
    return below(this.child.pid);
  }

  async pressCtrlC() {
    if (this.running) process.kill(-this.child.pid, "SIGINT");
    await this.exited;
  }

  async kill9() {
    this.child.kill("SIGKILL");
    await this.exited;
  }
}
