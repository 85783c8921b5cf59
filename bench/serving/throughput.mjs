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
const SCRIPT = fileURLToPath(new URL("addresses.lua", import.meta.url));

/** @typedef {{url: string, headers: Record<string, string>}} Route */

/** @param {Route} route @param {number} seconds @param {number} pid the server's */
async function load({ url, headers }, seconds, pid) {
  const named = Object.entries(headers).flatMap((header) => ["--header", header.join(": ")]);
  const options = ["-t1", `-c${CONNECTIONS}`, `-d${seconds}s`, "--timeout", "30s", "--script", SCRIPT, ...named];
  const before = cpuTime(pid);
  const { stdout } = await promisify(execFile)("wrk", [...options, url]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Some requests failed:\n${stdout}`);
  const requests = Number(/(\d+) requests in/.exec(stdout)?.[1]);
  return { rate: Number(/Requests\/sec:\s+(\S+)/.exec(stdout)?.[1]), cpu: (cpuTime(pid) - before) / requests };
}

/** @param {Awaited<ReturnType<typeof startService>>} service @returns {Promise<Record<string, Route>>} */
async function prepare(service) {
  const avatar = await post(service, "/api/avatars/avtr_starter/copy", { visibility: "public" });
  const worn = await post(service, "/api/avatars/avtr_starter/copy", { visibility: "private" });
  const agent = await post(service, "/api/agents", { name: "Aria", avatar_id: worn.id });
  return {
    "/health": { url: `${service.base}/health`, headers: {} },
    "agent read": { url: `${service.base}/api/agents/${agent.id}`, headers: await newKey(service) },
    "cached render": { url: `${service.base}/api/avatars/${avatar.id}/render.png?pose=wave`, headers: {} },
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
    for (const [, route] of routes) {
      sizes.push((await download(route.url, route.headers)).body.length);
      await load(route, quick ? 8 : 20, service.pid);
    }
    /** @type {{rate: number, cpu: number}[][]} */
    const rounds = [];
    while (rounds.length < (quick ? 1 : 3)) {
      const results = [];
      for (const [, route] of routes) results.push(await load(route, SECONDS, service.pid));
      rounds.push(results);
    }
    const table = routes.map(([route], place) => ({
      route,
      bytes: sizes[place],
      "a second": Math.round(median(rounds.map((results) => results[place].rate))),
      "CPU ms": round(median(rounds.map((results) => results[place].cpu))),
      share: round(median(rounds.map((results) => results[place].rate / results[0].rate))),
    }));
    const met = table.every(({ share }) => share >= TARGET);
    return report(`Throughput on ${CONNECTIONS} connections, medians`, table, `at least ${TARGET} of /health's`, met);
  } finally {
    await service.close();
  }
}
