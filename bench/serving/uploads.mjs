// Sends many large avatars at once to a server with a small heap, which also holds the embedded S3.
import { createHash, randomBytes } from "node:crypto";
import { startService } from "../rendering/service.mjs";
import { report, round, timed } from "./figures.mjs";
import { download, post, productionSettings, ROOMY_PLAN, sql } from "./instance.mjs";

const COUNT = 20;
const BYTES = 50 * 2 ** 20;
const HEAP = "512m";
const UNIQUE_BYTES = 16;

/** Gives a GLB whose binary chunk is filled up with noise, less its last bytes. @param {Buffer} glb */
function enlarged(glb) {
  const jsonEnd = 20 + glb.readUInt32LE(12);
  const document = JSON.parse(glb.toString("utf8", 20, jsonEnd));
  const jsonBytes = jsonEnd - 20 + 64;
  const binaryBytes = BYTES - 28 - jsonBytes;
  document.buffers[0].byteLength = binaryBytes;
  const file = randomBytes(BYTES - UNIQUE_BYTES);
  glb.copy(file, 0, 0, 20);
  file.writeUInt32LE(BYTES, 8);
  file.writeUInt32LE(jsonBytes, 12);
  file.fill(" ", 20, 20 + jsonBytes).write(JSON.stringify(document), 20);
  glb.copy(file, 20 + jsonBytes, jsonEnd);
  file.writeUInt32LE(binaryBytes, 20 + jsonBytes);
  return file;
}

/** @typedef {Awaited<ReturnType<typeof startService>>} Service */

/** Each gives the new avatar. @type {Record<string, (service: Service, file: Blob) => Promise<{id: string}>>} */
const WAYS = {
  async multipart({ base, headers }, file) {
    const body = new FormData();
    body.set("file", file, "large.vrm");
    const response = await fetch(`${base}/api/avatars`, { method: "POST", headers, body });
    if (!response.ok) throw new Error(`An upload answered ${response.status}: ${await response.text()}`);
    return response.json();
  },
  async presigned(service, file) {
    const slot = await post(service, "/api/avatars/presign", { size_bytes: file.size });
    const response = await fetch(slot.url, { method: "PUT", headers: slot.headers, body: file });
    if (!response.ok) throw new Error(`A presigned upload answered ${response.status}: ${await response.text()}`);
    return post(service, "/api/avatars", { storage_key: slot.storage_key });
  },
};

/** @param {Service} service @param {string} id */
async function processed(service, id) {
  for (;;) {
    const response = await fetch(`${service.base}/api/avatars/${id}?wait=60`, { headers: service.headers });
    const avatar = await response.json();
    if (avatar.status !== "processing") return avatar;
  }
}

/** @param {import("./main.mjs").Run} run */
export async function measureUploads({ home, folder }) {
  const settings = { ...(await productionSettings()), JAVA_OPTS: `-Xmx${HEAP} -XX:+ExitOnOutOfMemoryError` };
  const service = await startService(home, folder, settings);
  try {
    sql(folder, ROOMY_PLAN);
    const common = enlarged((await download(`${service.base}/api/avatars/avtr_starter/original`, service.headers)).body);
    const [start, hashed] = [new Blob([common]), createHash("sha256").update(common)];
    const table = [];
    for (const [way, send] of Object.entries(WAYS)) {
      const endings = Array.from({ length: COUNT }, () => randomBytes(UNIQUE_BYTES));
      const sending = endings.map((ending) => send(service, new Blob([start, ending])));
      const accepted = await timed(() => Promise.allSettled(sending));
      const checks = sending.map(async (sent, place) => {
        const avatar = await processed(service, (await sent).id);
        const whole = avatar.checksum_sha256 === hashed.copy().update(endings[place]).digest("hex");
        if (avatar.status !== "ready" || !whole) throw new Error(`An upload became ${JSON.stringify(avatar)}`);
      });
      const ready = accepted + (await timed(() => Promise.allSettled(checks)));
      const failures = (await Promise.allSettled(checks)).filter((check) => check.status === "rejected");
      if (failures.length > 0) console.log(failures[0].reason);
      table.push({ way, succeeded: COUNT - failures.length, "accepted in s": round(accepted / 1000, 1), "ready in s": round(ready / 1000, 1) });
    }
    const met = table.every(({ succeeded }) => succeeded === COUNT);
    return report(`${COUNT} uploads of 50 MB at once, on a heap of ${HEAP}`, table, "all succeed", met);
  } finally {
    await service.close();
  }
}
