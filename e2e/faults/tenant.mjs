// A workspace's client, which behaves as docs/api.md advises: it repeats what got no answer, on any replica.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { bytesOf, json } from "../support/client.mjs";

const PATIENCE_MS = 240_000;

export class Tenant {
  #turn = 0;

  constructor(cluster, ledger) {
    Object.assign(this, { cluster, ledger });
  }

  static async register(cluster, ledger) {
    const tenant = new Tenant(cluster, ledger);
    const session = await tenant.send("/api/auth/register", json({ email: `${randomUUID()}@example.com`, password: "a long passphrase" }));
    tenant.cookie = session.headers.getSetCookie()[0].split(";")[0];
    tenant.workspaceId = (await tenant.send("/api/workspaces")).body.workspaces[0].id;
    return tenant;
  }

  /** Asks one replica once. It throws when the connection fails, and reports to the ledger an answer that none may give. */
  async ask(api, path, options = {}) {
    const start = performance.now();
    const headers = { ...(this.cookie && { cookie: this.cookie }), ...options.headers };
    const response = await fetch(api.url + path, { signal: AbortSignal.timeout(PATIENCE_MS), ...options, headers });
    const bytes = await bytesOf(response);
    const answer = {
      status: response.status,
      headers: response.headers,
      bytes,
      body: response.headers.get("content-type")?.includes("json") ? JSON.parse(bytes) : undefined,
      seconds: (performance.now() - start) / 1000,
    };
    this.ledger.heard(`${options.method ?? "GET"} ${path}`, answer);
    return answer;
  }

  /** Asks the replicas in turn, under one Idempotency-Key, until an answer is final. */
  async settle(path, options = {}) {
    const headers = { "Idempotency-Key": randomUUID(), ...options.headers };
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(300)) {
      const apis = this.cluster.apis.filter(({ running }) => running);
      const answer = await this.ask(apis[this.#turn++ % apis.length], path, { ...options, headers }).catch(() => undefined);
      if (answer && !answer.headers.has("retry-after")) return answer;
    }
    throw new Error(`${path} never got a final answer`);
  }

  /** As `settle`, and insists on success. */
  async send(path, options) {
    const answer = await this.settle(path, options);
    if (answer.status >= 300) throw new Error(`${options?.method ?? "GET"} ${path}: ${answer.status} ${answer.bytes}`);
    return answer;
  }

  /** Gives a job once it has ended. */
  async ended(jobId) {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; ) {
      const { body } = await this.send(`/api/jobs/${jobId}?wait=30`);
      if (body.finished_at) return body;
    }
    throw new Error(`${jobId} never ended`);
  }
}
