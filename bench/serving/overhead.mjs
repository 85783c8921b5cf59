// Compares the time that a client waits for a new still with the engine's time for that same still.
import { join } from "node:path";
import { makeLookAlikes } from "../rendering/avatars.mjs";
import { cpuTime } from "../rendering/processes.mjs";
import { startService } from "../rendering/service.mjs";
import { report, round, timed } from "./figures.mjs";
import { download, newKey, productionSettings, ROOMY_PLAN, sql } from "./instance.mjs";

const TARGET = 0.5;
const LOOK_ALIKES = { VRoid: "vroid-1.vrm", "Ready Player Me": "rpm-1.glb" };
const CLIENTS = 8;

/** Milliseconds so far, from the worker's sending a task to its reading the reply. @param {string} metricsPort */
async function engineTime(metricsPort) {
  const metrics = String((await download(`http://127.0.0.1:${metricsPort}/metrics`)).body);
  const seconds = /^maquette_job_stage_seconds_sum\{kind="render",lane="still",stage="engine"\} (\S+)/m.exec(metrics);
  if (!seconds) throw new Error("The metrics lack the engine's time");
  return Number(seconds[1]) * 1000;
}

/** @param {import("./main.mjs").Run} run */
export async function measureOverhead({ home, java, folder, quick }) {
  const [data, settings] = [join(folder, "data"), await productionSettings()];
  makeLookAlikes(java, home, folder, Object.values(LOOK_ALIKES));
  const service = await startService(home, data, settings);
  try {
    sql(data, ROOMY_PLAN);
    const key = await newKey(service);
    const avatars = [["starter", "avtr_starter"]];
    for (const [name, file] of Object.entries(LOOK_ALIKES)) avatars.push([name, await service.upload(join(folder, file))]);
    let [views, bytes] = [0, 0];
    /** @param {string} id @param {number} count */
    const draw = async (id, count) => {
      for (let left = count; left > 0; left--) {
        const { headers, body } = await download(`${service.base}/api/avatars/${id}/render.png?yaw=${++views / 100}`, key);
        if (headers["x-render-cache"] !== "miss") throw new Error("The picture came from the cache");
        bytes = body.length;
      }
    };
    const stills = quick ? 40 : 120;
    for (const [, id] of avatars) await draw(id, 2 * stills);

    const table = [];
    for (const [avatar, id] of avatars) {
      await draw(id, 5);
      const [engineBefore, cpuBefore] = [await engineTime(settings.METRICS_PORT), cpuTime(service.pid)];
      const whole = (await timed(() => draw(id, stills))) / stills;
      const cpu = (cpuTime(service.pid) - cpuBefore) / stills;
      const engine = ((await engineTime(settings.METRICS_PORT)) - engineBefore) / stills;
      const busy = await timed(() => Promise.all(Array.from({ length: CLIENTS }, () => draw(id, stills / CLIENTS))));
      table.push({
        avatar,
        "request ms": round(whole, 1),
        "engine ms": round(engine, 1),
        added: round(whole / engine - 1),
        "CPU ms": round(cpu, 1),
        [`a second, ${CLIENTS} clients`]: round((stills * 1000) / busy, 1),
        kB: Math.round(bytes / 1000),
      });
    }
    const met = table.every(({ added }) => added <= TARGET);
    return report("A new still of 512 px, means", table, `the rest adds at most ${TARGET} to the engine's time`, met);
  } finally {
    await service.close();
  }
}
