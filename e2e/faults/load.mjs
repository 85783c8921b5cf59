// Steady mixed work, with all that is acknowledged noted in the ledger.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { json, upload } from "../support/client.mjs";
import { until } from "../support/processes.mjs";
import { sha256 } from "./ledger.mjs";
import { newModel } from "./model.mjs";

let angle = 0;

/** An angle that no render has had, so that none comes from the cache. */
export const newYaw = () => ++angle / 100;

export function noteAvatar(tenant, avatar, model) {
  tenant.ledger.note(tenant, "avatar", avatar.id, { status: "ready", sha256: sha256(model) });
  return avatar;
}

export async function uploadAvatar(tenant, query = "") {
  const model = newModel();
  return noteAvatar(tenant, (await tenant.send(`/api/avatars${query}`, upload(model))).body, model);
}

export async function startRender(tenant, avatarId, parameters) {
  const { body } = await tenant.send(`/api/avatars/${avatarId}/renders`, json({ yaw: newYaw(), ...parameters }));
  tenant.ledger.note(tenant, "job", body.id, { status: "succeeded", whole: true });
  return body.id;
}

export async function createAgent(tenant, name) {
  const { id } = (await tenant.send("/api/agents", json({ name }))).body;
  tenant.ledger.note(tenant, "agent", id, { name });
  return id;
}

const KINDS = {
  multipart: ({ tenant }) => uploadAvatar(tenant, "?wait=2"),

  async presigned({ tenant }) {
    const model = newModel();
    const { url, headers, storage_key } = (await tenant.send("/api/avatars/presign", json({ size_bytes: model.length }))).body;
    const put = () => fetch(url, { method: "PUT", headers, body: model, signal: AbortSignal.timeout(5000) });
    await until("the store takes the file", async () => (await put().catch(() => undefined))?.ok);
    noteAvatar(tenant, (await tenant.send("/api/avatars", json({ storage_key }))).body, model);
  },

  async download({ tenant, avatar }) {
    assert.equal(sha256((await tenant.send(`/api/avatars/${avatar.id}/original`)).bytes), avatar.checksum_sha256);
  },

  async picture({ tenant, avatar }) {
    const path = `/api/avatars/${avatar.id}/render.png?size=64&yaw=${newYaw()}`;
    tenant.ledger.note(tenant, "picture", path, { sha256: sha256((await tenant.send(path)).bytes) });
  },

  async job({ tenant, avatar }) {
    const { id, finished_at } = await tenant.ended(await startRender(tenant, avatar.id, { size: 64 }));
    tenant.ledger.note(tenant, "job", id, { finished_at });
  },

  async agent({ tenant }) {
    const id = await createAgent(tenant, "New");
    const name = randomUUID();
    await tenant.send(`/api/agents/${id}`, { ...json({ name }), method: "PATCH" });
    tenant.ledger.note(tenant, "agent", id, { name });
  },

  async memory({ tenant, agentId }) {
    const content = `The ticket number is ${randomUUID()}`;
    const { body } = await tenant.send("/api/agent-memory", json({ agent_id: agentId, content }));
    tenant.ledger.note(tenant, "memory", body.id, { content });
  },
};

/** Starts one client for each kind of work, which pauses so long between turns. Gives the function that stops them. */
export async function startLoad(tenant, pauseMs) {
  const [avatar, agentId] = await Promise.all([uploadAvatar(tenant, "?wait=120"), createAgent(tenant, "Keeper")]);
  let stopping = false;
  const clients = Object.entries(KINDS).map(async ([name, work]) => {
    while (!stopping) {
      await work({ tenant, avatar, agentId }).catch((error) => tenant.ledger.breach(`${name}: ${error.message}`));
      await sleep(pauseMs * (0.5 + Math.random()));
    }
  });
  return () => {
    stopping = true;
    return Promise.all(clients);
  };
}
