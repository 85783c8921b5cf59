// Runs the parts of the server's benchmark, each on instances of its own.
import { chmodSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { measureGrowth } from "./growth.mjs";
import { measureOverhead } from "./overhead.mjs";
import { measureStartUp } from "./start-up.mjs";
import { measureThroughput } from "./throughput.mjs";
import { measureUploads } from "./uploads.mjs";

/**
 * @typedef {object} Run
 * @property {string} home the built distribution
 * @property {string} java
 * @property {string} folder an empty one
 * @property {string} seeds where the seeded instances are
 * @property {boolean} quick
 */

/** Each tells whether its targets were met. @type {Record<string, (run: Run) => Promise<boolean>>} */
const PARTS = {
  "start-up": measureStartUp,
  throughput: measureThroughput,
  growth: measureGrowth,
  overhead: measureOverhead,
  uploads: measureUploads,
};

const USAGE = `Usage: bench/api [--only PART,PART] [--quick] [--seeds FOLDER]
  --only   some of ${Object.keys(PARTS).join(", ")}
  --quick  fewer rounds after a shorter warm-up
  --seeds  keeps the seeded instances of "growth" (3 GB) in this folder, and uses them again
The exit status is 1 when a target is missed.`;

const { values: options } = parseArgs({
  options: {
    home: { type: "string", default: "" },
    java: { type: "string", default: "" },
    only: { type: "string", default: Object.keys(PARTS).join() },
    seeds: { type: "string" },
    quick: { type: "boolean", default: false },
    help: { type: "boolean" },
  },
});
const chosen = options.only.split(",");
if (options.help || !chosen.every((name) => Object.hasOwn(PARTS, name))) {
  console.log(USAGE);
  process.exit(options.help ? 0 : 2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`);
const scratch = mkdtempSync(join(tmpdir(), "maquette-bench-"));
// Postgres may run as another user.
chmodSync(scratch, 0o755);
try {
  for (const name of chosen) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    const met = await PARTS[name]({ ...options, folder, seeds: resolve(options.seeds ?? folder) });
    if (!met) process.exitCode = 1;
    rmSync(folder, { recursive: true, force: true });
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
