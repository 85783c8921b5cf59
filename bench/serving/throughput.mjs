// Loads one server with wrk, a route at a time.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { cpuTime } from "../rendering/processes.mjs";
import { startService } from "../rendering/service.mjs";
import { median, report, round } from "./figures.mjs";
import { download, newKey, post, productionSettings, ROOMY_PLAN, sql } from "./instance.mjs";

const TARGET = 0.25;
const CONNECTIONS = 32;
const SECONDS = 3;
// The server optimizes code only after 80,000 calls.
const WARM_UP = 100_000;
const SCRIPT = fileURLToPath(new URL("visitors.lua", import.meta.url));

/** @typedef {Awaited<ReturnType<typeof startService>>} Service */
/** @typedef {{path: string, authorization?: string}} Call */

/** @param {Service} service @param {Call[]} calls @param {number} seconds */
async function load({ base, pid }, calls, seconds) {
  const options = ["-t1", `-c${CONNECTIONS}`, `-d${seconds}s`, "--timeout", "30s", "--script", SCRIPT, base, "--"];
  const before = cpuTime(pid);
  const { stdout } = await promisify(execFile)("wrk", [...options, ...calls.flatMap(({ path, authorization = "" }) => [path, authorization])]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Some requests failed:\n${stdout}`);
  const requests = Number(/(\d+) requests in/.exec(stdout)?.[1]);
  return { requests, rate: Number(/Requests\/sec:\s+(\S+)/.exec(stdout)?.[1]), cpu: (cpuTime(pid) - before) / requests };
}

/** Reads a new private agent, which wears a private avatar, with a new key. @param {Service} service */
async function agentRead(service) {
  const worn = await post(service, "/api/avatars/avtr_starter/copy", { visibility: "private" });
  const agent = await post(service, "/api/agents", { name: "Aria", avatar_id: worn.id });
  return { path: `/api/agents/${agent.id}`, ...(await newKey(service)) };
}

/** @param {Service} service @returns {Promise<Record<string, Call[]>>} */
async function prepare(service) {
  const avatar = await post(service, "/api/avatars/avtr_starter/copy", { visibility: "public" });
  const reads = [];
  while (reads.length < 2 * CONNECTIONS) reads.push(await agentRead(service));
  return {
    "/health": [{ path: "/health" }],
    "agent read": reads.slice(0, 1),
    "cached render": [{ path: `/api/avatars/${avatar.id}/render.png?pose=wave` }],
    // With these, hardly any two requests at one time can share a query.
    [`${reads.length} agents and keys, no target`]: reads,
  };
}

/** @param {import("./main.mjs").Run} run */
export async function measureThroughput({ home, folder, quick }) {
  const service = await startService(home, folder, await productionSettings());
  try {
    sql(folder, ROOMY_PLAN);
    const routes = Object.entries(await prepare(service));
    /** @type {number[]} */
    const sizes = [];
    for (const [, calls] of routes) {
      const { path, ...headers } = calls[0];
      sizes.push((await download(service.base + path, headers)).body.length);
      const wanted = WARM_UP / (quick || calls.length > 1 ? 10 : 1);
      for (let sent = 0; sent < wanted; ) sent += (await load(service, calls, 2 * SECONDS)).requests;
    }
    /** @type {{rate: number, cpu: number}[][]} */
    const rounds = [];
    while (rounds.length < (quick ? 1 : 3)) {
      const results = [];
      for (const [, calls] of routes) results.push(await load(service, calls, SECONDS));
      rounds.push(results);
    }
    const table = routes.map(([route], place) => ({
      route,
      bytes: sizes[place],
      "a second": Math.round(median(rounds.map((results) => results[place].rate))),
      "CPU ms": round(median(rounds.map((results) => results[place].cpu))),
      share: round(median(rounds.map((results) => results[place].rate / results[0].rate))),
    }));
    const met = table.every(({ share }, place) => share >= TARGET || routes[place][1].length > 1);
    return report(`Throughput on ${CONNECTIONS} connections, medians`, table, `at least ${TARGET} of /health's`, met);
  } finally {
    await service.close();
  }
}
