// A real IPFS node that knows no peer and listens only on loopback.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, freePort, scratch } from "./processes.mjs";
import { condaProgram } from "./programs.mjs";

export async function startKubo() {
  const folder = scratch();
  const line = [`IPFS_PATH=${folder}`, "IPFS_TELEMETRY=off", condaProgram("ipfs", "kubo")];
  // This profile has no bootstrap peers and no local discovery.
  execFileSync("env", [...line, "init", "--profile=test", "--empty-repo"], { stdio: "pipe" });
  const [api, gateway] = [await freePort(), await freePort()];
  const config = JSON.parse(readFileSync(join(folder, "config"), "utf8"));
  Object.assign(config.Addresses, { Swarm: [], API: `/ip4/127.0.0.1/tcp/${api}`, Gateway: `/ip4/127.0.0.1/tcp/${gateway}` });
  writeFileSync(join(folder, "config"), JSON.stringify(config));
  const daemon = await new Command(["env", ...line, "daemon", "--offline"]).prints("Daemon is ready");

  const [apiUrl, gatewayUrl] = [api, gateway].map((port) => `http://127.0.0.1:${port}`);
  async function call(command, path) {
    const answer = await fetch(`${apiUrl}/api/v0/${command}?arg=${path.replace("ipfs://", "")}`, { method: "POST" });
    const bytes = Buffer.from(await answer.arrayBuffer());
    assert.equal(answer.status, 200, bytes.subarray(0, 300).toString());
    return bytes;
  }
  return {
    apiUrl,
    gatewayUrl,
    settings: { IPFS_API_URL: apiUrl, IPFS_GATEWAY_URL: gatewayUrl },
    /** Gives the bytes of a content id or an ipfs:// URI, which must be pinned. */
    cat: (path) => call("pin/ls", path).then(() => call("cat", path)),
    async stop() {
      daemon.child.kill("SIGKILL");
      await daemon.closed;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
