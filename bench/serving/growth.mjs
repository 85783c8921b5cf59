// Sends the same kinds of request, in turn, to two instances of which one holds ten times the data.
import { join } from "node:path";
import { launch } from "../rendering/service.mjs";
import { median, percentile, report, round, timed } from "./figures.mjs";
import { download, productionSettings } from "./instance.mjs";
import { requests, seed } from "./seed.mjs";

const TARGET = 1.5;
const WORKSPACES = [1000, 10_000];
const IN_A_ROW = 20;

/** @typedef {{base: string, next: Record<string, () => {path: string, headers: Record<string, string>}>}} Side */

/** @param {Side[]} sides @param {number} rounds @returns {Promise<Record<string, number[][]>>} times by kind and side */
async function sample(sides, rounds) {
  const times = Object.fromEntries(Object.keys(sides[0].next).map((kind) => [kind, sides.map(() => /** @type {number[]} */ ([]))]));
  for (let count = 0; count < rounds; count++) {
    for (const kind of Object.keys(times)) {
      for (const [place, { base, next }] of sides.entries()) {
        for (const { path, headers } of Array.from({ length: IN_A_ROW }, next[kind])) {
          times[kind][place].push(await timed(() => download(base + path, headers)));
        }
      }
    }
  }
  return times;
}

/** An empty answer is quick at any size. @param {Side} side */
async function requireResults({ base, next }) {
  for (const [kind, make] of Object.entries(next)) {
    let found = 0;
    for (const { path, headers } of Array.from({ length: 40 }, make)) {
      if ((await download(base + path, headers)).body.includes("avtr_")) found++;
    }
    if (found < 8) throw new Error(`Only ${found} of 40 requests of "${kind}" found an avatar`);
  }
}

/** @param {import("./main.mjs").Run} run */
export async function measureGrowth({ home, seeds, quick }) {
  const instances = [];
  try {
    for (const workspaces of WORKSPACES) {
      const folder = join(seeds, String(workspaces));
      instances.push({ ...(await launch(home, folder, await productionSettings())), next: requests(workspaces) });
      seed(folder, workspaces);
    }
    for (const side of instances) await requireResults(side);
    await sample(instances, quick ? 10 : 25);
    const table = Object.entries(await sample(instances, quick ? 15 : 40)).map(([request, [small, large]]) => ({
      request,
      "median, a tenth": round(median(small)),
      median: round(median(large)),
      "p95, a tenth": round(percentile(small, 0.95)),
      p95: round(percentile(large, 0.95)),
      growth: round(percentile(large, 0.95) / percentile(small, 0.95)),
    }));
    const met = table.every(({ growth }) => growth <= TARGET);
    return report("Milliseconds with a million avatars", table, `p95 grows by at most ${TARGET} times`, met);
  } finally {
    for (const instance of instances) await instance.close();
  }
}
