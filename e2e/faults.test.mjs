// Two API replicas and two workers under load, through every fault of docs/faults.md. bench/faults runs the long form.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { queueAThousand } from "./faults/backlog.mjs";
import { stallingModel } from "./faults/llm.mjs";
import * as processes from "./faults/processes.mjs";
import { Scene } from "./faults/scene.mjs";
import * as stores from "./faults/stores.mjs";
import { json } from "./support/client.mjs";
import { root } from "./support/processes.mjs";

const long = process.env.FAULTS === "long";
const linux = { skip: process.platform !== "linux" && "it needs /proc" };
const longOnly = { skip: !long && "only in the long form" };
let llm, scene;

before(async () => {
  llm = await stallingModel();
  scene = await Scene.start({ outageSeconds: 0, pauseMs: long ? 700 : 2000, settings: llm.settings });
  // For its next start, which follows its kill.
  Object.assign(scene.cluster.apis[1].settings, { DRAIN_NOTICE_SECONDS: 0, DRAIN_SECONDS: 5 });
});

after(async () => {
  llm?.close();
  if (!scene) return;
  const { apis, workers, postgres, s3 } = scene.cluster;
  const logs = join(root, "target/fault-logs");
  mkdirSync(logs, { recursive: true });
  for (const { name, log } of [...apis, ...workers, postgres, s3]) writeFileSync(join(logs, `${name.replace(" ", "-")}.log`), log);
  await scene.stop();
});

/** In the long form the outage lasts so many seconds. In the short one it lasts until its effects have been seen. */
const outage = (name, seconds, options, fault) =>
  test(name, options, (context) => {
    scene.outageSeconds = long ? seconds : 0;
    return fault(context);
  });

const withSmallDisks = (fault) => (context) => (scene.cluster.apis[0].disk ? fault(scene) : context.skip("this machine allows no mount namespace"));

test("kill -9 of an engine costs its job one attempt", linux, () => processes.killEngine(scene));

if (long) {
  test("kill -9 of a worker in mid-render", () => processes.killWorker(scene));
  test("a worker is paused past its heartbeat, then resumed", () => processes.pauseWorker(scene));
  test("kill -9 of an API process", () => processes.killApi(scene));
} else {
  test("a worker is paused past its heartbeat while the other and an API process get kill -9", () =>
    processes.pauseWorker(scene, () => Promise.all([processes.killWorker(scene, { restartAtOnce: true }), processes.killApi(scene)])));
}

outage("Postgres is restarted", 3, longOnly, () => stores.losePostgres(scene, "stops"));
outage("Postgres crashes", 3, {}, () => stores.losePostgres(scene, "crashes"));
outage("Postgres hangs", 20, {}, () => stores.losePostgres(scene, "hangs"));
outage("S3 refuses connections", 30, longOnly, () => stores.loseS3(scene, "crashes"));
outage("S3 hangs", 30, {}, () => stores.loseS3(scene, "hangs"));
outage("Redis crashes", 3, {}, () => stores.loseRedis(scene, "crashes"));
outage("Redis hangs", 3, longOnly, () => stores.loseRedis(scene, "hangs"));
test("an API replica's disk is full", withSmallDisks(stores.fillApiDisk));
outage("the workers' disks are full", 10, {}, withSmallDisks(stores.fillWorkerDisks));
test("a tenant queues a thousand jobs", longOnly, () => queueAThousand(scene));

test("on SIGTERM the API finishes what is in flight, and a worker hands a long job back", () =>
  Promise.all([processes.drainApi(scene, llm), processes.drainWorkerWithALongJob(scene)]));

test("all that was acknowledged is stored, and every job ended once", async (context) => {
  assert.deepEqual(await scene.audit(), []);
  const counts = ["avatar", "picture", "job", "agent", "memory"].map((kind) => [kind, scene.ledger.entries(kind).length]);
  assert.ok(counts.every(([, count]) => count >= 5), counts.join(" "));
  context.diagnostic(`Acknowledged: ${counts.map(([kind, count]) => `${kind} ${count}`).join(", ")}`);
  context.diagnostic(`Answers by status: ${[...scene.ledger.statuses].sort().map((pair) => pair.join(" x")).join(", ")}`);
});

test("the ledger finds what is lost, changed, doubled or ended twice", async () => {
  const { ledger, cluster } = scene;
  const [memory, agent, avatar, job] = ["memory", "agent", "avatar", "job"].map((kind) => ledger.entries(kind).at(-1));
  const twin = (await agent.tenant.send("/api/agents", json({ name: "Twin" }))).body;
  await cluster.postgres.execute(`
    delete from memory where id = '${memory.id}';
    update agent set name = 'Changed' where id = '${agent.id}';
    update job set finished_at = now() where id = '${job.id}'`);
  const blob = (await ledger.blobs()).find(({ sha256 }) => sha256 === avatar.facts.sha256);
  await fetch(blob.url, { method: "PUT", body: "other bytes" });

  const findings = (await ledger.compare(["memory", "agent"])).map((line) => line.replace(/(:|, not) .*/s, ""));
  assert.deepEqual(findings, [
    `memory ${memory.id} is lost`,
    `agent ${agent.id} has name Changed`,
    `agent ${twin.id} was never acknowledged`,
    `job ${job.id} ended 2 times`,
    `object ${blob.sha256} is lost or changed`,
  ]);
});

test("on SIGTERM a worker finishes a short job, and the API waits no longer than its bound", async () => {
  await processes.drainWorkerWithAShortJob(scene);
  await processes.drainApiPastItsBound(scene, llm, scene.cluster.apis[1]);
});

test("every time and count is within its target", longOnly, (context) => {
  for (const { what, value, unit, most } of scene.figures) context.diagnostic(`${what}: ${+value.toFixed(2)} ${unit} (at most ${most})`);
  assert.deepEqual(scene.figures.filter(({ value, most }) => value > most), []);
});
