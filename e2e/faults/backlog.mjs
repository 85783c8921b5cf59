// One tenant's thousand jobs, against another's first.
import assert from "node:assert/strict";
import { json } from "../support/client.mjs";
import { until } from "../support/processes.mjs";
import { newYaw, startRender } from "./load.mjs";

export async function queueAThousand(scene) {
  const [greedy, modest] = await Promise.all([scene.heldTenant(), scene.newTenant()]);
  const queue = () => greedy.send("/api/avatars/avtr_starter/renders", json({ size: 512, yaw: newYaw() }));
  for (let burst = 0; burst < 20; burst++) await Promise.all(Array.from({ length: 50 }, queue));
  const theirs = `from job where workspace_id = '${greedy.workspaceId}'`;
  await greedy.release();
  await until("the workers are at them", () => scene.exists(`${theirs} and status = 'RUNNING'`));

  const first = await modest.ended(await startRender(modest, "avtr_starter", { size: 512 }));
  const [{ count }] = await scene.sql(`select count(*) ${theirs} and finished_at between '${first.created_at}' and '${first.started_at}'`);
  scene.measure("Renders of a tenant with 1,000 queued that ended while another's first job waited", count, "renders", 2);
  assert.ok(await scene.exists(`${theirs} and status = 'QUEUED' offset 900`));
  await scene.cluster.postgres.execute(`update job set status = 'CANCELLED', finished_at = now() where id in (select id ${theirs}) and finished_at is null`);
}
