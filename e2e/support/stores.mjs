// Postgres, Redis and SeaweedFS on loopback, each a process of its own with the `access` settings that reach it.
import { execFile, spawnSync } from "node:child_process";
import { chownSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { Member } from "./member.mjs";
import { freePort } from "./processes.mjs";
import { condaProgram } from "./programs.mjs";

const run = async ([program, ...words]) => (await promisify(execFile)(program, words, { maxBuffer: 1 << 26 })).stdout;
const succeeds = (attempt) => attempt.then(() => true).catch(() => false);

/** Postgres refuses to run as root. */
function unprivileged(folder) {
  if (process.getuid() !== 0) return [];
  if (spawnSync("unshare", ["--user", "true"]).status === 0) return ["unshare", "--user"];
  chownSync(folder, 65534, 65534);
  return ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"];
}

/** Its `sql(query)` gives rows and its `execute(statements)` nothing, both as the superuser. */
export async function newPostgres(folder) {
  const bin = dirname(realpathSync(condaProgram("initdb", "postgresql")));
  const port = await freePort();
  mkdirSync(folder);
  const as = unprivileged(folder);
  await run([...as, join(bin, "initdb"), "-D", folder, "-U", "postgres", "--auth=trust", "-E", "UTF8", "--locale=C", "--no-sync"]);
  const psql = (database, ...statements) =>
    run([join(bin, "psql"), "-XAtq", "-d", `postgres://postgres@127.0.0.1:${port}/${database}`, ...statements.flatMap((text) => ["-c", text])]);
  const options = [`port=${port}`, "listen_addresses=127.0.0.1", "unix_socket_directories=", "jit=off", "max_connections=200"];
  // So that a crash does lose the commits that did not wait for the disk.
  options.push("wal_writer_delay=10s");
  const postgres = new Member({
    name: "postgres",
    line: [...as, join(bin, "postgres"), "-D", folder, ...options.flatMap((option) => ["-c", option])],
    stopSignal: "SIGINT",
    isReady: () => succeeds(psql("postgres", "select")),
  });
  return Object.assign(postgres, {
    access: {
      DATABASE_OWNER_URL: `postgres://owner@127.0.0.1:${port}/maquette`,
      DATABASE_URL: `postgres://maquette@127.0.0.1:${port}/maquette`,
    },
    createDatabase: () => psql("postgres", "create role owner login createrole", "create database maquette owner owner"),
    execute: (statements) => psql("maquette", statements),
    sql: async (query) => JSON.parse(await psql("maquette", `select coalesce(json_agg(found), '[]') from (${query}) found`)),
  });
}

export async function newRedis(folder) {
  const port = await freePort();
  mkdirSync(folder);
  const redis = new Member({
    name: "redis",
    line: [condaProgram("redis-server"), "--bind", "127.0.0.1", "--port", String(port), "--dir", folder, "--save", ""],
    isReady: ({ command }) => /ready to accept connections/i.test(command.output),
  });
  return Object.assign(redis, { access: { REDIS_URL: `redis://127.0.0.1:${port}` } });
}

/** Its `files` is the URL under which the bucket's objects can be read and written with no signature. */
export async function newSeaweed(folder) {
  const key = { accessKey: "maquette", secretKey: "a-secret-for-tests" };
  mkdirSync(folder);
  const identities = join(folder, "identities.json");
  writeFileSync(identities, JSON.stringify({ identities: [{ name: "maquette", credentials: [key], actions: ["Admin"] }] }));
  const flags = {
    dir: folder,
    ip: "127.0.0.1",
    "master.telemetry": false,
    "master.electionTimeout": "1s",
    "master.volumeSizeLimitMB": 256,
    "volume.max": 40,
    "volume.minFreeSpace": "100MiB",
    "volume.preStopSeconds": 0,
    "filer.localSocket": join(folder, "filer.sock"),
    s3: true,
    "s3.config": identities,
    "s3.localSocket": join(folder, "s3.sock"),
    "s3.port.iceberg": 0,
  };
  for (const part of ["master", "volume", "filer", "s3"]) {
    flags[`${part}.port`] = await freePort();
    flags[`${part}.port.grpc`] = await freePort();
  }
  const [endpoint, filer] = ["s3", "filer"].map((part) => `http://127.0.0.1:${flags[`${part}.port`]}`);
  const ask = (url, options) => fetch(url, { ...options, signal: AbortSignal.timeout(5000) }).catch(() => undefined);
  const seaweed = new Member({
    name: "seaweedfs",
    line: [condaProgram("weed", "seaweedfs"), "server", ...Object.entries(flags).map(([name, value]) => `-${name}=${value}`)],
    isReady: async () => (await ask(endpoint)) && (await ask(`${filer}/ready`, { method: "PUT", body: "ready" }))?.ok,
  });
  return Object.assign(seaweed, {
    access: { S3_ENDPOINT: endpoint, S3_BUCKET: "maquette", S3_ACCESS_KEY_ID: key.accessKey, S3_SECRET_ACCESS_KEY: key.secretKey },
    files: `${filer}/buckets/maquette`,
  });
}
