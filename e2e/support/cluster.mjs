// API replicas and workers on a Postgres, a Redis and a SeaweedFS that they share, as in production.
import { execFileSync, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Member } from "./member.mjs";
import { Command, freePort, root, scratch } from "./processes.mjs";
import { newPostgres, newRedis, newSeaweed } from "./stores.mjs";

/** Runs the command that follows with a file system of 128 MiB in the folder's place, which only it sees. */
const onSmallDisk = (folder) => ["unshare", "--map-root-user", "--mount", "sh", "-c", 'mount -t tmpfs -o size=128m disk "$0" && exec "$@"', folder];

function canMount(folder) {
  const [program, ...words] = [...onSmallDisk(folder), "true"];
  return spawnSync(program, words).status === 0;
}

/** The present build's own script, so that a process that is started again runs the same code whatever was edited. */
function builtCommand() {
  const script = 'root=$PWD; . bin/lib/build.sh; home=$(current_build); [ -d "$home" ] || build "$home"; echo "$home/bin/maquette"';
  return execFileSync("bash", ["-ec", script], { cwd: root, encoding: "utf8" }).trim();
}

/** Waits for all, so that nothing is still starting when a failure is reported. */
async function all(starts) {
  await Promise.allSettled(starts);
  return Promise.all(starts);
}

/**
 * Starts a cluster. Call its `stop` when done.
 *
 * Its `apis`, `workers`, `postgres`, `redis` and `s3` are Members. Each API has a `url`, and the first one's is the public
 * one, unless each is its own by `ownUrls`. `postgres.sql(query)` gives rows. `settings` are named without MAQUETTE_ and go to every role. Without a worker
 * there are no starter avatars. With `smallDisks`, where the machine allows, each role has a `disk()` that can be filled.
 */
export async function startCluster({ apis = 2, workers = 2, settings = {}, smallDisks = false, ownUrls = false } = {}) {
  const maquette = builtCommand();
  const folder = scratch();
  const cluster = { folder, apis: [], workers: [], stop };
  const members = () => [...cluster.apis, ...cluster.workers, cluster.s3, cluster.redis, cluster.postgres].filter(Boolean);
  // They are in process groups of their own, which a Ctrl-C does not reach.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
  process.once("exit", () => members().forEach((member) => member.abandon()));

  async function stop() {
    // Postgres frees its shared memory only when it is asked to stop.
    for (const member of members()) await (member === cluster.postgres ? member.stop() : member.kill9({ children: true }));
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    cluster.s3 = await newSeaweed(join(folder, "seaweedfs"));
    cluster.redis = await newRedis(join(folder, "redis"));
    const ports = [];
    while (ports.length < apis) ports.push(await freePort());
    const common = {
      ...cluster.s3.access,
      ...cluster.redis.access,
      SECRET_KEY: randomBytes(32).toString("hex"),
      PUBLIC_URL: `http://127.0.0.1:${ports[0]}`,
      BCRYPT_COST: 4,
      // Several JVMs start at once, and none lives long enough to repay the optimizing compiler.
      JAVA_OPTS: "-XX:TieredStopAtLevel=1 -Xmx768m",
    };
    const database = async () => {
      cluster.postgres = await newPostgres(join(folder, "postgres"));
      await cluster.postgres.start();
      await cluster.postgres.createDatabase();
      await new Command([maquette, "migrate"], { ...common, ...cluster.postgres.access }).ends();
    };
    await all([cluster.s3.start(), cluster.redis.start(), database()]);
    cluster.settings = { ...common, DATABASE_URL: cluster.postgres.access.DATABASE_URL, ...settings };

    const small = smallDisks && canMount(folder);
    const role = (kind, number, more) => {
      const data = join(folder, `${kind}-${number}`);
      mkdirSync(data);
      const member = new Member({
        name: `${kind} ${number}`,
        line: [...(small ? onSmallDisk(data) : []), maquette, kind],
        settings: { ...cluster.settings, DATA_DIR: data, ...more },
        isReady: ({ command }) => /The (API|worker) is ready/.test(command.output),
      });
      return Object.assign(member, small && { disk: () => `/proc/${member.pid}/root${data}` });
    };
    cluster.apis = ports.map((PORT, index) => {
      const url = `http://127.0.0.1:${PORT}`;
      return Object.assign(role("api", index + 1, { PORT, ...(ownUrls && { PUBLIC_URL: url }) }), { url });
    });
    cluster.workers = Array.from({ length: workers }, (_, index) => role("worker", index + 1));
    await all([...cluster.apis, ...cluster.workers].map((member) => member.start()));
    return cluster;
  } catch (error) {
    await stop();
    throw error;
  }
}
