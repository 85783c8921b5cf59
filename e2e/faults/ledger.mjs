// What clients were told, and its comparison with what the stores hold.
import { createHash } from "node:crypto";
import { bytesOf } from "../support/client.mjs";

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Postgres itself notes each time that a job's end is written, whoever writes it. */
const WITNESS = `
  create schema witness;
  create table witness.job_end (job_id text not null);
  create function witness.note_end() returns trigger language plpgsql security definer as
    'begin insert into witness.job_end values (new.id); return null; end';
  create trigger witness after update on job for each row
    when ((new.status, new.finished_at, new.result) is distinct from (old.status, old.finished_at, old.result)
          and (new.finished_at is not null or old.finished_at is not null))
    execute function witness.note_end();`;

/** For each kind of entry, what the API now says of it, in the terms in which it was noted. */
const READERS = {
  async avatar(get, id) {
    const { body } = await get(`/api/avatars/${id}`);
    const original = await get(`/api/avatars/${id}/original`);
    return { status: body.status, sha256: sha256(original.bytes) };
  },
  agent: async (get, id) => ({ name: (await get(`/api/agents/${id}`)).body.name }),
  memory: async (get, id) => ({ content: (await get(`/api/agent-memory/${id}`)).body.content }),
  picture: async (get, path) => ({ sha256: sha256((await get(path)).bytes) }),
  async job(get, id) {
    const { body } = await get(`/api/jobs/${id}`);
    const output = body.status === "succeeded" ? await get(`/api/jobs/${id}/output`) : undefined;
    return { status: body.status, finished_at: body.finished_at, whole: output?.bytes.length === body.result?.size_bytes };
  },
};

/** The tables in which a row that no client was told of is a twin. */
const TABLES = { avatar: "asset", agent: "agent", memory: "memory" };

export class Ledger {
  #entries = new Map();
  #breaches = [];
  statuses = new Map();

  constructor(cluster) {
    this.cluster = cluster;
  }

  open() {
    return this.cluster.postgres.execute(WITNESS);
  }

  /** Notes what a tenant was told of a thing, over whatever it was told before. */
  note(tenant, kind, id, facts) {
    this.#entries.set(id, { tenant, kind, id, facts: { ...this.#entries.get(id)?.facts, ...facts } });
  }

  entries(kind) {
    return [...this.#entries.values()].filter((entry) => entry.kind === kind);
  }

  heard(request, { status, headers, bytes }) {
    this.statuses.set(status, (this.statuses.get(status) ?? 0) + 1);
    if (status >= 500 && !(status === 503 && headers.has("retry-after"))) this.breach(`${request}: ${status} ${bytes}`);
  }

  breach(text) {
    this.#breaches.push(text);
  }

  /** Gives one line for each difference. Call it once no job is open. */
  async compare(kinds = Object.keys(READERS)) {
    const found = [...this.#breaches];
    for (const entry of kinds.flatMap((kind) => this.entries(kind))) found.push(...(await this.#differences(entry)));
    return [...found, ...(await this.#twins()), ...(await this.#jobs()), ...(await this.#objects())];
  }

  async #differences({ tenant, kind, id, facts }) {
    const stored = await READERS[kind]((path) => tenant.send(path), id).catch((error) => error);
    if (stored instanceof Error) return [`${kind} ${id} is lost: ${stored.message}`];
    return Object.keys(facts)
      .filter((fact) => stored[fact] !== facts[fact])
      .map((fact) => `${kind} ${id} has ${fact} ${stored[fact]}, not ${facts[fact]}`);
  }

  async #twins() {
    const found = [];
    for (const [kind, table] of Object.entries(TABLES)) {
      const rows = await this.cluster.postgres.sql(`select id from ${table} where workspace_id in (select workspace_id from membership)`);
      found.push(...rows.filter(({ id }) => !this.#entries.has(id)).map(({ id }) => `${kind} ${id} was never acknowledged`));
    }
    return found;
  }

  async #jobs() {
    const rows = await this.cluster.postgres.sql(`
      select id, status, error_message, count(job_id) as ends from job left join witness.job_end on job_id = id
      group by id having count(job_id) <> 1 or status = 'FAILED'`);
    return rows.map((job) => (job.ends === 1 ? `job ${job.id} failed: ${job.error_message}` : `job ${job.id} ended ${job.ends} times`));
  }

  /** Reads every file that a row refers to straight from the store. */
  async #objects() {
    const found = [];
    for (const blob of await this.blobs()) {
      if (sha256(await bytesOf(await fetch(blob.url))) !== blob.sha256) found.push(`object ${blob.sha256} is lost or changed`);
    }
    return found;
  }

  async blobs() {
    const rows = await this.cluster.postgres.sql("select * from blob where reference_count > 0");
    return rows.map((row) => ({ sha256: row.sha256, url: `${this.cluster.s3.files}/blobs/${row.workspace_id}/${row.sha256}.${row.id}` }));
  }
}
