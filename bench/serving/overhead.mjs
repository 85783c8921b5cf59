// Compares the time that a client waits for a new still with the engine's time for that same still.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { makeLookAlikes } from "../rendering/avatars.mjs";
import { cpuTime } from "../rendering/processes.mjs";
import { startService } from "../rendering/service.mjs";
import { report, round, timed } from "./figures.mjs";
import { download, newKey, productionSettings, ROOMY_PLAN, sql } from "./instance.mjs";

const TARGET = 0.5;
const LOOK_ALIKES = { VRoid: "vroid-1.vrm", "Ready Player Me": "rpm-1.glb" };
const CLIENTS = 8;

/** The milliseconds charged so far: from a worker's sending each task to its reading the reply, rounded up. @param {string} data */
const charged = (data) => Number(sql(data, "select sum(amount) from monthly_use where meter = 'RENDER_MILLIS'"));

/** Has the sweep run now, and gives the milliseconds that it takes to move one render to the object store. @param {string} data */
async function sweepTime(data) {
  const waiting = () => Number(sql(data, "select count(*) from render where blob_sha256 is null"));
  sql(data, "update queue_io set execution_time = now() where task_name = 'sweep'");
  await sleep(2000);
  const before = waiting();
  const took = await timed(() => sleep(3000));
  return took / (before - waiting());
}

/** @param {import("./main.mjs").Run} run */
export async function measureOverhead({ home, java, folder, quick }) {
  const data = join(folder, "data");
  makeLookAlikes(java, home, folder, Object.values(LOOK_ALIKES));
  const service = await startService(home, data, await productionSettings());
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
    const stills = quick ? 40 : 80;
    for (const [, id] of avatars) await draw(id, 2 * stills);

    const table = [];
    for (const [avatar, id] of avatars) {
      await draw(id, 5);
      const [engineBefore, cpuBefore] = [charged(data), cpuTime(service.pid)];
      const whole = (await timed(() => draw(id, stills))) / stills;
      const cpu = (cpuTime(service.pid) - cpuBefore) / stills;
      const engine = (charged(data) - engineBefore) / stills - 0.5;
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
    report("A new still of 512 px, means", table, `the rest adds at most ${TARGET} to the engine's time`, met);
    const jobBytes = sql(data, "select pg_total_relation_size('job') / count(*) from job");
    console.log(`A job takes ${jobBytes} bytes of the database, and the sweep moves a render in ${round(await sweepTime(data), 1)} ms`);
    return met;
  } finally {
    await service.close();
  }
}
