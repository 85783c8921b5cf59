// Takes the two commonest kinds of avatar, at their usual size and at ten times that, through upload and optimizing.
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { makeLookAlikes } from "../rendering/avatars.mjs";
import { startEngine } from "../rendering/engine.mjs";
import { cpuTime } from "../rendering/processes.mjs";
import { optimizeForWeb } from "./web.mjs";

// The second of each pair has the scale that makes it ten times the first in bytes.
const PAIRS = [
  ["vroid-1.vrm", "vroid-13.vrm"],
  ["rpm-1.glb", "rpm-23.glb"],
];

const [java, home] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "maquette-bench-"));

/** In an engine of its own, so that the peak is this file's. @param {string} file */
async function measure(file) {
  const engine = await startEngine(java, home);
  try {
    const before = cpuTime(engine.pid);
    await engine.run({ type: "ProcessUpload", kind: "AVATAR", upload: file, output_folder: mkdtempSync(join(scratch, "out")) }, "Processed");
    const upload = (cpuTime(engine.pid) - before) / 1000;
    const { cpu } = await optimizeForWeb(engine, file, join(scratch, "out.glb"));
    const peak = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${engine.pid}/status`, "utf8"))?.[1]) / 1024;
    return [statSync(file).size / 2 ** 20, upload, cpu, peak];
  } finally {
    await engine.close();
  }
}

/** @param {string} name @param {(string | number)[]} cells */
const print = (name, cells) =>
  console.log(name.padEnd(16) + cells.map((cell) => (typeof cell === "number" ? cell.toFixed(1) : cell).padStart(16)).join(""));

try {
  makeLookAlikes(java, home, scratch, PAIRS.flat());
  print("", ["file, MB", "upload, CPU s", "optimize, CPU s", "peak memory, MB"]);
  let met = true;
  for (const [usual, large] of PAIRS) {
    const costs = [await measure(join(scratch, usual)), await measure(join(scratch, large))];
    const growth = costs[1].map((value, i) => value / costs[0][i]);
    print(usual, costs[0]);
    print(large, costs[1]);
    print("  times", growth);
    met &&= growth.every((times) => times <= growth[0]);
  }
  console.log(`Time and memory grow no faster than the file: ${met ? "met" : "MISSED"}`);
  process.exitCode = met ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true });
}
