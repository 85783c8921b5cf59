// Which class archive the start script asks for. A stand-in for Java prints the options that it is given.
import assert from "node:assert/strict";
import { copyFileSync, existsSync, mkdirSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { Command, root, scratch } from "./support/processes.mjs";

const folder = scratch();
after(() => rmSync(folder, { recursive: true, force: true }));

function write(name, text = "") {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text, { mode: 0o755 });
}

for (const name of ["jdk/lib/modules", "a home/lib/launcher-1.0.jar", "a home/lib/spring-7.jar", "a home/bin/x"]) write(name);
write("jdk/release", 'JAVA_VERSION="25"');
write("jdk/bin/java", '#!/bin/sh\nprintf "%s\\n" "$@" "$CLASSPATH"');
copyFileSync(join(root, "bin/lib/java.sh"), join(folder, "a home/lib/java.sh"));
copyFileSync(join(root, "launcher/src/main/dist/maquette"), join(folder, "a home/bin/maquette"));

async function start(command, settings = {}, home = "a home") {
  const line = ["env", `JAVA_HOME=${folder}/jdk`, "bash", join(folder, home, "bin/maquette"), command];
  const output = await new Command(line, { CACHE_DIR: join(folder, "cache"), ...settings }).ends();
  return { used: output.match(/SharedArchiveFile=(.*)/)?.[1], wanted: output.match(/maquette\.archive=(.*)/)?.[1], output };
}

async function withArchive() {
  const { used, wanted } = await start("serve");
  writeFileSync(used ?? wanted, "");
  return used ?? wanted;
}

test("only serve makes a missing archive, and every role uses it", async () => {
  assert.doesNotMatch((await start("api")).output, /archive/i);
  const archive = await withArchive();
  for (const role of ["serve", "api", "worker"]) {
    const { used, wanted, output } = await start(role);
    assert.deepEqual([used, wanted], [archive, undefined]);
    assert.match(output, /^\/.*spring-7\.jar:.*launcher-1\.0\.jar$/m);
  }
});

test("it outlasts a rebuild and a move, but not a change of a library or of Java", async () => {
  const archive = await withArchive();
  write("a home/lib/launcher-1.0.jar", "rebuilt");
  renameSync(join(folder, "a home"), join(folder, "moved"));
  assert.equal((await start("serve", {}, "moved")).used, archive);
  assert.ok(existsSync(`${archive}.lib/spring-7.jar`));
  renameSync(join(folder, "moved"), join(folder, "a home"));

  for (const changed of ["a home/lib/spring-7.jar", "jdk/lib/modules"]) {
    const stale = await withArchive();
    utimesSync(join(folder, changed), 1, 1);
    const { used, wanted } = await start("serve");
    assert.equal(used, undefined);
    assert.notEqual(wanted, stale);
  }
});

test("a cache that cannot be written, or the setting, starts Java without one", async () => {
  await withArchive();
  for (const settings of [{ CACHE_DIR: join(folder, "jdk/release/below") }, { FAST_START: "False" }]) {
    assert.doesNotMatch((await start("serve", settings)).output, /archive|denied|mkdir/i);
  }
});
