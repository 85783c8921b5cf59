// Times `maquette serve` from its command to its first answer, with the tuning on and off.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { cpuTime, memory } from "../rendering/processes.mjs";
import { launch } from "../rendering/service.mjs";
import { median, report, round } from "./figures.mjs";
import { productionSettings } from "./instance.mjs";

const TARGET = 0.6;
const IDLE_SECONDS = 3;

/** @param {string} cache */
async function archiveMade(cache) {
  for (let waited = 0; !readdirSync(join(cache, "classes")).some((name) => name.endsWith(".jsa")); waited++) {
    if (waited > 600) throw new Error("The class archive was not made");
    await sleep(1000);
  }
}

/** @param {import("./main.mjs").Run} run */
export async function measureStartUp({ home, folder, quick }) {
  const cache = join(folder, "cache");
  /** @param {string} data @param {boolean} tuned @param {() => Promise<unknown>} settle */
  async function start(data, tuned, settle = () => sleep(IDLE_SECONDS * 1000)) {
    const settings = { ...(await productionSettings()), CACHE_DIR: cache, FAST_START: String(tuned) };
    const begun = performance.now();
    const instance = await launch(home, join(folder, data), settings);
    try {
      const [seconds, cpu] = [(performance.now() - begun) / 1000, cpuTime(instance.pid) / 1000];
      await settle();
      return { seconds, cpu, idle: memory(instance.pid) };
    } finally {
      await instance.close();
    }
  }

  const first = await start("data", true, () => archiveMade(cache));
  const [tuned, untuned] = /** @type {(typeof first)[][]} */ ([[], []]);
  for (let count = 0; count < (quick ? 1 : 3); count++) {
    untuned.push(await start("data", false));
    tuned.push(await start("data", true));
  }
  const row = (/** @type {(typeof first)[]} */ starts) => ({
    seconds: round(median(starts.map(({ seconds }) => seconds)), 1),
    "CPU seconds": round(median(starts.map(({ cpu }) => cpu)), 1),
    "idle MB": Math.round(median(starts.map(({ idle }) => idle))),
  });
  const table = {
    tuned: row(tuned),
    untuned: row(untuned),
    "new data folder": row([await start("new", true)]),
    "very first start": row([first]),
  };
  const ratio = table.tuned.seconds / table.untuned.seconds;
  return report("Start-up, medians", table, `tuned at most ${TARGET} of untuned (${round(ratio)})`, ratio <= TARGET);
}
