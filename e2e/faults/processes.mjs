// Engines, workers and API replicas that die, stand still or are told to stop.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { json, upload } from "../support/client.mjs";
import { living, until } from "../support/processes.mjs";
import { createAgent, newYaw, noteAvatar, startRender } from "./load.mjs";
import { newModel } from "./model.mjs";

const secondsSince = (start) => (Date.now() - start) / 1000;

async function assertSucceeds(scene, id, attempts) {
  const job = await scene.tenant.ended(id);
  assert.deepEqual([job.status, job.attempts], ["succeeded", attempts], JSON.stringify(job));
  scene.ledger.note(scene.tenant, "job", id, { finished_at: job.finished_at });
}

export async function killEngine(scene) {
  const isLongEngine = (pid) => /^[^\0]*java\0.*\/long-1\0/s.test(readFileSync(`/proc/${pid}/cmdline`, "latin1"));
  const { id } = await scene.midRender((worker) => process.kill(worker.command.descendants().find(isLongEngine), "SIGKILL"));
  await assertSucceeds(scene, id, 2);
}

/** With `restartAtOnce` the job may go to the worker's successor, as it must when the other is paused. */
export async function killWorker(scene, { restartAtOnce = false } = {}) {
  let engines, killed;
  const { id, worker } = await scene.midRender(async (victim) => {
    engines = victim.command.descendants();
    killed = Date.now();
    await victim.kill9();
  });
  if (restartAtOnce) await worker.start();
  await assertSucceeds(scene, id, 2);
  scene.measure("From kill -9 of a worker to its job's end elsewhere", secondsSince(killed), "s", 45);
  assert.deepEqual(living(engines), []);
  if (!restartAtOnce) await worker.start();
}

/** The worker is paused with the job's row locked, which is the worst moment. `meanwhile` runs once it is. */
export async function pauseWorker(scene, meanwhile = async () => {}) {
  const { id, worker } = await scene.midRender((victim) => victim.freeze());
  const paused = Date.now();
  const takeover = async () => {
    await assertSucceeds(scene, id, 2);
    scene.measure("From pausing a worker to its job's end elsewhere", secondsSince(paused), "s", 45);
  };
  try {
    await Promise.all([takeover(), meanwhile()]);
  } finally {
    worker.thaw();
  }
  await until("the worker learns that it lost the job", () => worker.log.includes(`Job ${id} has passed to another worker`));
}

/** It dies between storing an upload and answering, and the repeat goes to the other replica. */
export async function killApi(scene) {
  const [other, victim] = scene.cluster.apis;
  const tenant = await scene.heldTenant();
  const model = newModel();
  const request = ["/api/avatars?wait=120", { ...upload(model), headers: { "Idempotency-Key": "once" } }];
  const first = assert.rejects(tenant.ask(victim, ...request));
  await tenant.hasJob();
  await victim.kill9();
  const killed = Date.now();
  await first;
  await tenant.release();

  const repeat = async () => {
    const { status, body, headers } = await tenant.settle(...request);
    scene.measure("From kill -9 of an API process to the answer to its request's repeat", secondsSince(killed), "s", 15);
    assert.deepEqual([status, body.status, headers.get("idempotent-replayed")], [201, "ready", "true"]);
    noteAvatar(tenant, body, model);
    assert.equal((await tenant.ask(other, "/api/avatars?mine=true")).body.total, 1);
  };
  await Promise.all([repeat(), victim.start()]);
}

async function startChat(tenant, api, llm) {
  const agent_id = await createAgent(tenant, "Talker");
  const stall = llm.stallNext();
  const request = json({ agent_id, messages: [{ role: "user", content: "Take your time" }] });
  const stream = await fetch(`${api.url}/api/chat`, { ...request, headers: { ...request.headers, cookie: tenant.cookie } });
  assert.equal(stream.status, 200);
  return { text: stream.text().catch(() => "broken off"), resume: stall.resume };
}

export async function drainApi(scene, llm) {
  const [api] = scene.cluster.apis;
  const tenant = await scene.heldTenant();
  const picture = tenant.ask(api, `/api/avatars/avtr_starter/render.png?size=64&yaw=${newYaw()}`);
  const [chat] = await Promise.all([startChat(tenant, api, llm), tenant.hasJob()]);
  const health = () => tenant.ask(api, "/health").then(({ status }) => status, () => "closed");

  const stopped = api.stop();
  await until("it turns unready", async () => (await health()) !== 200);
  assert.equal(await health(), 503);
  assert.equal((await tenant.ask(api, "/api/usage")).status, 200);
  await until("its port is closed", async () => (await health()) === "closed");
  chat.resume();
  await tenant.release();

  assert.equal((await picture).status, 200);
  assert.match(await chat.text, /"type":"done"/);
  await stopped;
}

/** Nothing that is open would ever end by itself. */
export async function drainApiPastItsBound(scene, llm, api) {
  const tenant = await scene.heldTenant();
  const id = await startRender(tenant, "avtr_starter", { size: 64 });
  const wait = tenant.ask(api, `/api/jobs/${id}?wait=120`);
  const chat = await startChat(tenant, api, llm);

  await api.stop();
  assert.equal((await wait).body.status, "queued");
  assert.doesNotMatch(await chat.text, /"type":"done"/);
}

export async function drainWorkerWithALongJob(scene) {
  let stopped;
  const { id } = await scene.midRender((worker) => void (stopped = worker.stop()), { size: 700, frames: 900 });
  await stopped;
  await until("the other worker has it", () => scene.exists(`from job where id = '${id}' and status = 'RUNNING' and claim > 2`));
  assert.equal((await scene.tenant.send(`/api/jobs/${id}`)).body.attempts, 1);
  await scene.tenant.send(`/api/jobs/${id}`, { method: "DELETE" });
  scene.ledger.note(scene.tenant, "job", id, { status: "cancelled" });
}

/** For the last worker, so that no other can have done the job. */
export async function drainWorkerWithAShortJob(scene) {
  let stopped;
  const { id } = await scene.midRender(async (worker) => {
    stopped = worker.stop();
    await until("it drains", () => worker.log.includes("Finishing or handing back"));
  });
  await stopped;
  assert.deepEqual(await scene.sql(`select status, attempt from job where id = '${id}'`), [{ status: "SUCCEEDED", attempt: 1 }]);
}
