// A whole instance in a folder of its own, for one test file.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { Command, freePort, scratch } from "./processes.mjs";

/** Runs `maquette serve` with more settings, named without MAQUETTE_. Call `stop` when done. */
export async function startInstance(more = {}) {
  const folder = scratch();
  // It does not live long enough to repay the optimizing compiler.
  const settings = { PORT: await freePort(), DATA_DIR: join(folder, "data"), JAVA_OPTS: "-XX:TieredStopAtLevel=1", ...more };
  const command = new Command(["bin/maquette", "serve"], settings);
  const stop = async () => {
    await command.pressCtrlC();
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    await command.prints("Maquette is ready at");
  } catch (error) {
    await stop();
    throw error;
  }
  return { url: `http://localhost:${settings.PORT}`, folder, settings, command, stop };
}
