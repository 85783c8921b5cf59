// What deploy/ describes, as its own tools read it, and a stand-in for a container engine.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseAllDocuments } from "yaml";
import { root } from "./processes.mjs";
import { condaProgram } from "./programs.mjs";

export const chart = join(root, "deploy/helm/maquette");
const quietly = { encoding: "utf8", stdio: "pipe" };

export const helm = (...words) => execFileSync(condaProgram("helm", "kubernetes-helm"), words, quietly);

/** The chart's objects for these values, by "Kind/name". */
export function manifests(values) {
  const set = Object.entries(values).map(([name, value]) => `--set-json=${name}=${JSON.stringify(value)}`);
  const text = helm("template", "maquette", chart, "--namespace=avatars", ...set);
  const objects = parseAllDocuments(text).map((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS();
  });
  return Object.fromEntries(objects.map((object) => [`${object.kind}/${object.metadata.name}`, object]));
}

/** Copies the Compose project into a folder, and gives its commands there. */
export function composeProject(folder) {
  const cwd = join(folder, "deploy/compose");
  const filter = (path) => !path.endsWith(".env");
  cpSync(join(root, "deploy/compose"), cwd, { recursive: true, filter });
  const options = { ...quietly, cwd, env: { PATH: process.env.PATH, HOME: folder } };
  return {
    cwd,
    makeEnv: () => execFileSync("./make-env", options),
    config(...overrides) {
      const files = ["compose.yaml", ...overrides].map((file) => `--file=${file}`);
      return JSON.parse(execFileSync(condaProgram("docker-compose"), [...files, "config", "--format=json"], options));
    },
  };
}

/** The last ENV, USER, ENTRYPOINT, CMD and so on of one of the Dockerfile's targets. */
export function image(target) {
  const text = readFileSync(join(root, "deploy/image/Dockerfile"), "utf8").replaceAll("\\\n", "");
  const stages = {};
  let stage;
  for (const [, word, rest] of text.matchAll(/^([A-Z]+) (.*)$/gm)) {
    if (word === "FROM") {
      const [from, , name] = rest.split(" ");
      stage = stages[name] = structuredClone(stages[from] ?? { ENV: {} });
    } else if (word === "ENV") {
      for (const [, name, quoted, plain] of rest.matchAll(/(\w+)=(?:"([^"]*)"|(\S+))/g)) stage.ENV[name] = quoted ?? plain;
    } else {
      stage[word] = rest.startsWith("[") ? JSON.parse(rest) : rest;
    }
  }
  return stages[target];
}

/** A container's environment as the kubelet would make it from these Secrets, which are given by name. */
export function podEnvironment(container, secrets) {
  const valueOf = ({ value, valueFrom }) => value ?? secrets[valueFrom.secretKeyRef.name][valueFrom.secretKeyRef.key];
  return Object.assign(
    {},
    ...(container.envFrom ?? []).map((source) => secrets[source.secretRef.name]),
    Object.fromEntries(container.env.map((variable) => [variable.name, valueOf(variable)])),
  );
}

/**
 * Runs an unpacked archive as the images do: as their user, with their environment alone, and on a read-only root where
 * only the given mounts can be written. `confined` is false where bubblewrap cannot run, and then it is only run.
 */
export function containers(archive, javaHome, folder) {
  const bwrap = process.platform === "linux" && condaProgram("bwrap", "bubblewrap");
  const confined = Boolean(bwrap) && spawnSync(bwrap, ["--unshare-user", "--ro-bind", "/", "/", "true"]).status === 0;

  function line(target, { command, environment, mounts }) {
    const { ENV, USER, ENTRYPOINT, CMD } = image(target);
    const own = mkdtempSync(join(folder, target));
    const variables = { ...ENV, ...environment, JAVA_HOME: javaHome, HOME: "/tmp" };
    if (!confined) Object.assign(variables, { PATH: `${archive}/bin:${process.env.PATH}`, MAQUETTE_DATA_DIR: own });
    const inside = ["env", "-i", ...Object.entries(variables).map((pair) => pair.join("="))];
    inside.push(ENTRYPOINT.at(-1), ...(command ?? CMD));
    if (!confined) return inside;

    const [uid, gid] = USER.split(":");
    writeFileSync(join(own, "passwd"), `maquette:x:${uid}:${gid}::/tmp:/bin/sh\n`);
    const writable = mounts.flatMap((mount) => {
      mkdirSync(join(own, mount), { recursive: true });
      return ["--bind", join(own, mount), mount];
    });
    const system = ["/usr", "/bin", "/lib", "/lib64", "/etc", "/sys", "/proc", javaHome];
    return [
      [bwrap, "--unshare-user", "--uid", uid, "--gid", gid, "--cap-drop", "ALL", "--dev", "/dev", "--chdir", "/"],
      system.flatMap((path) => ["--ro-bind-try", path, path]),
      ["--ro-bind", join(own, "passwd"), "/etc/passwd", "--ro-bind", archive, "/opt/maquette"],
      [...writable, "--remount-ro", "/", ...inside],
    ].flat();
  }
  return { confined, line };
}
