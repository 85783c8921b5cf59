// An instance as an operator would run it, with rate limits and metrics on; its database; and a lean client.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Agent, get } from "node:http";
import { join } from "node:path";
import { freePort } from "../rendering/service.mjs";

/** The limits are counted as always, but this plan never reaches them. */
export const ROOMY_PLAN = "update plan set requests_per_minute = 100000000 where name = 'team';";

export async function productionSettings() {
  return { RATE_LIMITS_ENABLED: "true", METRICS_PORT: String(await freePort()), TRUSTED_PROXIES: "127.0.0.1" };
}

/** Runs a script as the superuser of the instance in a folder. @param {string} dataFolder @param {string} script */
export function sql(dataFolder, script) {
  const read = (/** @type {string} */ name) => readFileSync(join(dataFolder, name), "utf8");
  const port = read("postgres/postmaster.pid").split("\n")[3];
  const options = ["--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1"];
  return execFileSync("psql", [...options, `postgres://postgres@127.0.0.1:${port}/maquette`], {
    env: { PATH: process.env.PATH, PGPASSWORD: read("credentials/postgres-superuser").trim() },
    input: script,
    encoding: "utf8",
  }).trim();
}

/** @param {{base: string, headers: Record<string, string>}} service @param {string} path @param {object} body */
export async function post(service, path, body) {
  const headers = { ...service.headers, "content-type": "application/json" };
  const response = await fetch(service.base + path, { method: "POST", headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
  return response.json();
}

/** The header of a new API key. @param {{base: string, headers: Record<string, string>}} service */
export async function newKey(service) {
  const { key } = await post(service, "/api/api-keys", { name: "bench", scopes: ["agents:read", "avatars:read"] });
  return { authorization: `Bearer ${key}` };
}

const connections = new Agent({ keepAlive: true, timeout: 10_000 });

/**
 * A GET that must succeed. `fetch` would add a millisecond of its own.
 * @param {string} url @param {Record<string, string>} headers
 * @returns {Promise<{headers: import("node:http").IncomingHttpHeaders, body: Buffer}>}
 */
export function download(url, headers = {}) {
  return new Promise((resolve, reject) => {
    get(url, { agent: connections, headers }, (response) => {
      /** @type {Buffer[]} */
      const parts = [];
      response.on("error", reject).on("data", (part) => parts.push(part));
      response.on("end", () => {
        const body = Buffer.concat(parts);
        if (response.statusCode === 200) resolve({ headers: response.headers, body });
        else reject(new Error(`${url} answered ${response.statusCode}: ${body}`));
      });
    }).on("error", reject);
  });
}
