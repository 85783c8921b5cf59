// Programs that the tests need beyond Debian's.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** The path of a program on the PATH, or else of conda-forge's package, which is installed once. */
export function condaProgram(program, pkg = program) {
  const script = 'root=$PWD; . bin/lib/build.sh; . bin/lib/conda.sh; conda_program "$@"';
  const options = { cwd: root, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] };
  return execFileSync("bash", ["-c", script, "bash", program, pkg], options).trim();
}
