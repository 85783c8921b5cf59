// Runs the live benchmark on a fresh `maquette serve`.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { startService } from "../rendering/service.mjs";
import { firstAudio } from "../speaking/first-audio.mjs";
import { measureFanOut } from "./fan-out.mjs";

const USAGE = `Usage: bench/live [--only fan-out|voice] [--viewers 1000] [--seconds 18]
  --only     one of its two parts
  --viewers  how many follow one agent, up to 1200
  --seconds  for how long each side is measured
The exit status is 1 when a target is missed.`;

const { values: options } = parseArgs({
  options: {
    home: { type: "string", default: "" },
    only: { type: "string", default: "" },
    viewers: { type: "string", default: "1000" },
    seconds: { type: "string", default: "18" },
    help: { type: "boolean" },
  },
});
const size = { viewers: Number(options.viewers), seconds: Number(options.seconds) };
if (options.help || !["", "fan-out", "voice"].includes(options.only) || !(size.viewers >= 1 && size.viewers <= 1200 && size.seconds >= 1)) {
  console.log(USAGE);
  process.exit(options.help ? 0 : 2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`);
if (options.only !== "fan-out") await firstAudio(options.home);
if (options.only === "voice") process.exit(0);

const folder = mkdtempSync(join(tmpdir(), "maquette-bench-"));
// The limits stay on, as they cost time; but here all viewers have one address.
const limits = { RATE_LIMITS_ENABLED: "true", SOCKETS_PER_ADDRESS: "2000", SOCKETS_PER_CREDENTIAL: "2000" };
const service = await startService(options.home, folder, limits);
try {
  process.exitCode = (await measureFanOut(service, size)) ? 0 : 1;
} finally {
  await service.close();
  rmSync(folder, { recursive: true, force: true });
}
