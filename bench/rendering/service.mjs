// A whole `maquette serve` in a folder of its own, used as a client would use it.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createServer } from "node:net";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { atRest } from "./engine.mjs";
import { stop } from "./processes.mjs";

const START_SECONDS = 300;

export async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** @param {string} url @param {RequestInit} init */
async function request(url, init) {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${await response.text()}`);
  return response;
}

/**
 * Runs `maquette serve` until it answers.
 * @param {string} home the built distribution @param {string} dataFolder
 * @param {Record<string, string>} more settings, named without MAQUETTE_
 */
export async function launch(home, dataFolder, more = {}) {
  const port = await freePort();
  const base = `http://127.0.0.1:${port}`;
  // The caller's own settings could point the instance at a real database.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("MAQUETTE_"));
  const settings = { PORT: String(port), DATA_DIR: dataFolder, LOG_LEVEL: "warn", RATE_LIMITS_ENABLED: "false", ...more };
  const env = Object.fromEntries([...inherited, ...Object.entries(settings).map(([name, value]) => [`MAQUETTE_${name}`, value])]);
  const child = spawn(`${home}/bin/maquette`, ["serve"], { env, stdio: ["ignore", "ignore", "inherit"] });
  const deadline = Date.now() + START_SECONDS * 1000;
  while (!(await fetch(`${base}/health`).catch(() => null))?.ok) {
    if (child.exitCode !== null || Date.now() > deadline) {
      await stop(child);
      throw new Error("maquette serve did not start");
    }
    await sleep(100);
  }
  return { base, pid: Number(child.pid), close: () => stop(child) };
}

/** As `launch`, with an account. @param {string} home @param {string} dataFolder @param {Record<string, string>} [more] */
export async function startService(home, dataFolder, more) {
  const { base, pid, close } = await launch(home, dataFolder, more);
  try {
    const registered = await request(`${base}/api/auth/register`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ email: "owner@example.com", password: randomUUID() }),
    });
    const headers = { cookie: registered.headers.getSetCookie()[0].split(";")[0] };
    let views = 0;
    return {
      base,
      headers,
      pid,
      /** @param {string} file @returns {Promise<string>} the avatar's id */
      async upload(file) {
        const body = new FormData();
        body.set("file", new Blob([await readFile(file)]), basename(file));
        const avatar = await (await request(`${base}/api/avatars?wait=120`, { method: "POST", headers, body })).json();
        if (avatar.status !== "ready") throw new Error(`${file} is ${avatar.status}: ${avatar.failure?.message}`);
        return avatar.id;
      },
      /**
       * Downloads a view that nobody has asked for yet: with the default pose and framing, or like the peer's.
       * @param {string} id @param {import("./page.mjs").View} [like]
       */
      async newView(id, like) {
        views++;
        const parameters = like ? atRest({ ...like, fov: like.fov + views / 1e5 }) : { yaw: (10 + views / 100).toFixed(2) };
        const response = await request(`${base}/api/avatars/${id}/render.png?${new URLSearchParams(parameters)}`, { headers });
        await response.arrayBuffer();
        if (response.headers.get("x-render-cache") !== "miss") throw new Error("The picture came from the cache");
      },
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
