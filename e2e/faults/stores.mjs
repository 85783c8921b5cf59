// Stores that stop, crash or hang, and disks that fill up.
import assert from "node:assert/strict";
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { upload } from "../support/client.mjs";
import { until } from "../support/processes.mjs";
import { startRender, uploadAvatar } from "./load.mjs";
import { newModel } from "./model.mjs";

/** The ways in which a store goes away, and comes back. */
export const WAYS = {
  stops: { leave: (store) => store.stop(), back: (store) => store.start() },
  crashes: { leave: (store) => store.kill9({ children: true }), back: (store) => store.start() },
  hangs: { leave: (store) => store.freeze({ children: true }), back: (store) => store.thaw() },
};

/** Runs `meanwhile` with the store away, and brings it back even if that fails. */
async function without(store, way, meanwhile) {
  await WAYS[way].leave(store);
  try {
    await meanwhile();
  } finally {
    await WAYS[way].back(store);
  }
}

const askEach = (scene, path, tenant = scene.tenant) => Promise.all(scene.cluster.apis.map((api) => tenant.ask(api, path)));

/** Asks every replica, for the length of the outage, for something that needs the store. */
async function assertRefusals(scene, outage, path, tenant) {
  const times = [];
  for (const end = Date.now() + scene.outageSeconds * 1000; times.length < 6 || Date.now() < end; await sleep(200)) {
    for (const { status, body, seconds } of await askEach(scene, path, tenant)) {
      assert.deepEqual([status, body?.code], [503, "UNAVAILABLE"]);
      times.push(seconds);
    }
  }
  times.sort((a, b) => a - b);
  scene.measure(`${outage}: the slowest 503`, times.at(-1), "s", 6);
  scene.measure(`${outage}: the median 503`, times[times.length >> 1], "s", 0.25);
}

async function assertRecovery(scene, outage, path, tenant) {
  const back = Date.now();
  await until("every replica serves again", async () => (await askEach(scene, path, tenant)).every(({ status }) => status === 200));
  scene.measure(`${outage}: from its return to service`, (Date.now() - back) / 1000, "s", 5);
}

export async function losePostgres(scene, way) {
  const { postgres, apis, workers } = scene.cluster;
  const { id, finished_at } = await scene.tenant.ended(await startRender(scene.tenant, "avtr_starter", { size: 64 }));
  scene.ledger.note(scene.tenant, "job", id, { finished_at });
  await without(postgres, way, async () => {
    await assertRefusals(scene, `Postgres ${way}`, "/api/usage");
    assert.deepEqual((await askEach(scene, "/health")).map(({ status }) => status), [503, 503]);
  });
  await assertRecovery(scene, `Postgres ${way}`, "/api/usage");
  const listeners = () => scene.sql("select pid from pg_stat_activity where query = 'listen maquette_jobs'");
  await until("every process listens again", async () => (await listeners()).length === apis.length + workers.length);
}

export async function loseS3(scene, way) {
  const tenant = await scene.heldTenant();
  const avatar = await uploadAvatar(tenant);
  const path = `/api/avatars/${avatar.id}/original`;
  await without(scene.cluster.s3, way, async () => {
    await tenant.release();
    await assertRefusals(scene, `S3 ${way}`, path, tenant);
    await until("a worker has met the outage", () => scene.exists(`from job where id = '${avatar.job_id}' and postponed_since is not null`));
    const picture = await tenant.ask(scene.cluster.apis[0], `/api/avatars/${avatar.id}/render.png`);
    assert.match(picture.body.error, /An outage holds/);
    assert.deepEqual((await askEach(scene, "/api/usage")).map(({ status }) => status), [200, 200]);
  });
  await assertRecovery(scene, `S3 ${way}`, path, tenant);
  const job = await tenant.ended(avatar.job_id);
  assert.deepEqual([job.status, job.attempts], ["succeeded", 1]);
}

let visitors = 0;

/** Gives a stranger at a new address, as a function that spends one of their 20 requests a minute on a replica. */
function newStranger(scene) {
  const headers = { cookie: "", "X-Forwarded-For": `2001:db8:${(++visitors).toString(16)}::1` };
  return (api) => scene.tenant.ask(api, "/api/auth/me", { headers });
}

async function budgetsAreShared(scene) {
  const [first, second] = scene.cluster.apis;
  const spend = newStranger(scene);
  await Promise.all(Array.from({ length: 10 }, () => spend(first)));
  return (await spend(second)).headers.get("x-ratelimit-remaining") !== "19";
}

export async function loseRedis(scene, way) {
  await until("the replicas share budgets", () => budgetsAreShared(scene));
  await without(scene.cluster.redis, way, async () => {
    const times = [];
    for (const end = Date.now() + scene.outageSeconds * 1000; times.length === 0 || Date.now() < end; await sleep(200)) {
      for (const { status, seconds } of await askEach(scene, "/api/usage")) {
        assert.equal(status, 200);
        times.push(seconds);
      }
    }
    scene.measure(`Redis ${way}: the slowest answer`, Math.max(...times), "s", 3);
    assert.equal(await budgetsAreShared(scene), false);
    const spend = newStranger(scene);
    const statuses = await Promise.all(Array.from({ length: 40 }, async () => (await spend(scene.cluster.apis[0])).status));
    assert.deepEqual([...new Set(statuses)].sort(), [401, 429]);
  });
  await until("they share them again", () => budgetsAreShared(scene));
}

/** Fills a role's disk to its last byte, and takes whatever the role frees. Gives the function that empties it. */
function fill(member) {
  const file = join(member.disk(), "ballast");
  const block = Buffer.alloc(4 << 20);
  const topUp = () => {
    try {
      for (;;) appendFileSync(file, block);
    } catch (error) {
      if (error.code !== "ENOSPC") throw error;
    }
  };
  topUp();
  const timer = setInterval(topUp, 20);
  return () => {
    clearInterval(timer);
    rmSync(file);
  };
}

export async function fillApiDisk(scene) {
  const [api] = scene.cluster.apis;
  const empty = fill(api);
  try {
    const { status, body } = await scene.tenant.ask(api, "/api/avatars", upload(newModel()));
    assert.equal(status, 503);
    assert.match(body.error, /disk .* is full/);
    assert.equal((await scene.tenant.ask(api, "/api/usage")).status, 200);
  } finally {
    empty();
  }
}

/** Both at once, and one in the middle of a render, so that no job can go round the fault. */
export async function fillWorkerDisks(scene) {
  const { workers } = scene.cluster;
  let empties = [];
  const ids = [];
  try {
    const { id } = await scene.midRender(() => void (empties = workers.map(fill)));
    await until("the workers notice", () => workers.every(({ log }) => log.includes("takes no jobs")));
    ids.push(id, (await uploadAvatar(scene.tenant)).job_id, await startRender(scene.tenant, "avtr_starter", { size: 64 }));
    await until("no job runs", async () => !(await scene.exists("from job where status = 'RUNNING'")));
    await sleep(scene.outageSeconds * 1000);
    const waiting = await scene.sql(`select status, attempt from job where id in ('${ids[1]}', '${ids[2]}')`);
    assert.deepEqual(waiting, Array(2).fill({ status: "QUEUED", attempt: 0 }));
  } finally {
    empties.forEach((empty) => empty());
  }
  for (const id of ids) {
    const job = await scene.tenant.ended(id);
    assert.deepEqual([job.status, job.attempts], ["succeeded", 1]);
  }
}
