// The corpus avatars that the benchmarks run over.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const corpus = join(process.env.MAQUETTE_CORPUS ?? join(root, "../shared/corpus"), "avatars");

/**
 * Each avatar as one file; those that come as a folder are packed first.
 * @param {string} scratch @param {{match?: string, quick?: boolean}} options
 */
export function avatars(scratch, options = {}) {
  return readdirSync(corpus, { withFileTypes: true })
    .filter((entry) => new RegExp(options.match ?? "").test(entry.name))
    .filter((_, index) => !options.quick || index % 4 === 0)
    .map((entry) => {
      const [name, path] = [parse(entry.name).name, join(corpus, entry.name)];
      if (!entry.isDirectory()) return { name, file: path };
      const model = readdirSync(path).find((file) => /\.(glb|gltf)$/.test(file)) ?? "";
      const file = join(scratch, `${name}.glb`);
      execFileSync(join(root, "node_modules/.bin/gltf-transform"), ["copy", join(path, model), file], { stdio: "pipe" });
      return { name, file };
    });
}

/** Writes look-alikes of common avatars, by names such as vroid-1.vrm. @param {string} java @param {string} home @param {string} folder @param {string[]} names */
export function makeLookAlikes(java, home, folder, names) {
  const classes = `${join(root, "avatar-kit/target/test-classes")}:${home}/lib/*`;
  const main = "dev.maquette.kit.testing.LookAlikes";
  execFileSync(java, ["--enable-native-access=ALL-UNNAMED", "-cp", classes, main, ...names], { cwd: folder, stdio: "pipe" });
}
