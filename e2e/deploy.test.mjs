// The chart, the Compose project and the Dockerfile, judged by what helm and docker compose make of them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { chart, composeProject, helm, image, manifests } from "./support/deployment.mjs";
import { root, scratch } from "./support/processes.mjs";

const folder = scratch();
after(() => rmSync(folder, { recursive: true, force: true }));

const publicUrl = "https://avatars.example.com";
const plain = manifests({ publicUrl });
const full = manifests({
  publicUrl,
  "s3.endpoint": "http://store:9000",
  trustedProxies: ["10.1.0.0/16", "10.2.0.0/16"],
  settings: { WORKER_CACHE_MB: 1000000, RATE_LIMITS_ENABLED: false, LOG_LEVEL: "warn" },
  "api.settings": { DRAIN_NOTICE_SECONDS: 45 },
  "worker.settings": { LOG_LEVEL: "debug" },
  "worker.gpu.enabled": true,
  "worker.sandbox": true,
  "worker.tolerations": [{ key: "spot", operator: "Exists" }],
  "worker.nodeSelector": { pool: "gpu" },
  "worker.autoscaling.enabled": true,
  "api.autoscaling.enabled": true,
  "ingress.enabled": true,
  "ingress.tlsSecret": "certificate",
  "podMonitor.enabled": true,
});
const workloads = ["Deployment/maquette-api", "Deployment/maquette-worker", "Job/maquette-migrate"];
const [API, WORKER, MIGRATION] = workloads;
const pod = (objects, name) => objects[name].spec.template.spec;
const container = (objects, name) => pod(objects, name).containers[0];
const settingsOf = (objects, name) => Object.fromEntries(container(objects, name).env.map((it) => [it.name, it.value]));
const search = (pattern, ...paths) =>
  execFileSync("grep", ["-rhoE", pattern, ...paths], { cwd: root, encoding: "utf8" }).trim().split("\n");

test("the chart passes helm lint, and refuses values that could not work or would leak", () => {
  assert.match(helm("lint", "--strict", chart, `--set=publicUrl=${publicUrl}`), /0 chart\(s\) failed/);
  assert.throws(() => manifests({}), /publicUrl/);
  for (const [name, value, complaint] of [
    ["worker.replica", 2, /replica/],
    ["worker.autoscaling.minReplicas", 0, /minReplicas/],
    ["api.autoscaling.minReplicas", 11, /must not exceed/],
    ["settings.SECRET_KEY", "in the clear", /SECRET_KEY/],
    ["settings.PINATA_JWT", "in the clear", /PINATA_JWT/],
    ["api.settings.MAQUETTE_SIGNUP", "open", /MAQUETTE_SIGNUP/],
    ["secrets.owner", "maquette", /another Secret/],
  ]) {
    assert.throws(() => manifests({ publicUrl, [name]: value }), ({ stderr }) => complaint.test(stderr), name);
  }
});

test("every pod runs as the image's user on a read-only root, and only the migration knows the owner", () => {
  for (const name of workloads) {
    const { securityContext, enableServiceLinks, automountServiceAccountToken } = pod(plain, name);
    assert.equal(`${securityContext.runAsUser}:${securityContext.runAsGroup}`, image(name === WORKER ? "worker" : "api").USER);
    assert.deepEqual([securityContext.runAsNonRoot, enableServiceLinks, automountServiceAccountToken], [true, false, false]);
    assert.deepEqual(container(plain, name).securityContext, {
      readOnlyRootFilesystem: true,
      allowPrivilegeEscalation: false,
      capabilities: { drop: ["ALL"] },
    });
    assert.equal(JSON.stringify(plain[name]).includes("maquette-owner"), name === MIGRATION);
  }
  assert.equal(plain[MIGRATION].metadata.annotations["helm.sh/hook"], "pre-install,pre-upgrade");
});

test("selectors find pods, ports are the image's, and a pod has time to drain", () => {
  const pods = workloads.map((name) => full[name].spec.template);
  for (const [name, { spec }] of Object.entries(full)) {
    const selector = spec?.podSelector?.matchLabels ?? spec?.selector?.matchLabels ?? spec?.selector;
    if (!selector) continue;
    const found = pods.filter(({ metadata }) => Object.entries(selector).every(([key, value]) => metadata.labels[key] === value));
    assert.equal(found.length, name.startsWith("PodMonitor") ? 3 : 1, name);
    const named = JSON.stringify(spec).matchAll(/"(?:targetPort|port)":"(\w+)"/g);
    for (const [, port] of named) assert.ok(found[0].spec.containers[0].ports.some((it) => it.name === port), `${name} ${port}`);
  }
  for (const role of ["api", "worker"]) {
    const name = `Deployment/maquette-${role}`;
    assert.equal(container(full, name).ports.map((port) => port.containerPort).join(" "), image(role).EXPOSE);
    assert.equal(String(container(full, name).ports.at(-1).containerPort), image(role).ENV.MAQUETTE_METRICS_PORT);
    const { MAQUETTE_DRAIN_SECONDS: drain, MAQUETTE_DRAIN_NOTICE_SECONDS: notice = 0 } = settingsOf(full, name);
    assert.ok(pod(full, name).terminationGracePeriodSeconds >= Number(drain) + Number(notice) + 10);
  }
});

test("values become settings", () => {
  assert.deepEqual(settingsOf(full, API), {
    ...settingsOf(plain, API),
    MAQUETTE_S3_ENDPOINT: "http://store:9000",
    MAQUETTE_S3_PUBLIC_ENDPOINT: publicUrl,
    MAQUETTE_TRUSTED_PROXIES: "10.1.0.0/16,10.2.0.0/16",
    MAQUETTE_WORKER_CACHE_MB: "1000000",
    MAQUETTE_RATE_LIMITS_ENABLED: "false",
    MAQUETTE_LOG_LEVEL: "warn",
    MAQUETTE_DRAIN_NOTICE_SECONDS: "45",
  });
  assert.equal(settingsOf(full, WORKER).MAQUETTE_LOG_LEVEL, "debug");
  assert.equal(settingsOf(plain, API).MAQUETTE_S3_PUBLIC_ENDPOINT, undefined);
  assert.deepEqual(full["Ingress/maquette-api"].spec.tls, [{ hosts: ["avatars.example.com"], secretName: "certificate" }]);
});

test("only workers get a GPU, and they scale on the queue", () => {
  const { runtimeClassName, tolerations, nodeSelector, hostUsers } = pod(full, WORKER);
  assert.deepEqual([runtimeClassName, nodeSelector, hostUsers], ["nvidia", { pool: "gpu" }, false]);
  assert.deepEqual(tolerations.map((it) => it.key), ["spot", "nvidia.com/gpu"]);
  assert.deepEqual(container(full, WORKER).resources.limits, { memory: "10Gi", "nvidia.com/gpu": 1 });
  assert.doesNotMatch(JSON.stringify([plain, full[API], full[MIGRATION]]), /nvidia|Unconfined/);

  const { scaleTargetRef, triggers } = full["ScaledObject/maquette-worker"].spec;
  assert.equal(`Deployment/${scaleTargetRef.name}`, WORKER);
  assert.deepEqual([plain[WORKER].spec.replicas, full[WORKER].spec.replicas, full[API].spec.replicas], [1, undefined, undefined]);
  const { metadata, spec } = full["Service/maquette-metrics"];
  const url = `http://${metadata.name}.avatars.svc:${spec.ports[0].port}/metrics`;
  assert.deepEqual(triggers.map((it) => [it.name, it.metadata.url]), [["long", url], ["still", url]]);
});

test("network policies open the private port to monitoring alone", () => {
  const rules = (objects, role) => objects[`NetworkPolicy/maquette-${role}`].spec.ingress.map((rule) => [rule.ports[0].port, rule.from.length]);
  assert.deepEqual(rules(plain, "api"), [["http", 0], ["metrics", 1]]);
  assert.deepEqual(rules(plain, "worker"), [["metrics", 1]]);
  assert.deepEqual(rules(plain, "migrate"), []);
  // An empty `from` would admit everyone.
  assert.deepEqual(rules(manifests({ publicUrl, "networkPolicy.metricsNamespaces": [] }), "worker"), []);
  const everywhere = plain["NetworkPolicy/maquette-api"].spec.egress.find((rule) => !rule.ports).to[0].ipBlock;
  assert.ok(["10.0.0.0/8", "169.254.0.0/16"].every((range) => everywhere.except.includes(range)));
});

test("Compose needs secrets, makes them once, and publishes only the API", () => {
  const project = composeProject(folder);
  assert.throws(() => project.config(), /make-env/);
  project.makeEnv();
  assert.equal(statSync(join(project.cwd, ".env")).mode & 0o777, 0o600);
  assert.throws(() => project.makeEnv(), /exists already/);
  writeFileSync(join(project.cwd, "maquette.env"), "MAQUETTE_CHAT_MODEL=llama3\n");

  const { api, worker, migrate, ...stores } = project.config().services;
  assert.deepEqual(Object.keys(stores), ["postgres", "redis", "s3"]);
  assert.deepEqual([api, worker, migrate, ...Object.values(stores)].flatMap((it) => it.ports ?? []).map((it) => [it.host_ip, it.target]), [["127.0.0.1", 8080]]);
  for (const service of [api, worker, migrate]) {
    assert.deepEqual([service.read_only, service.cap_drop], [true, ["ALL"]]);
    assert.equal("MAQUETTE_DATABASE_OWNER_URL" in service.environment, service === migrate);
    assert.equal(service.environment.MAQUETTE_CHAT_MODEL, "llama3");
  }
  for (const [role, service] of Object.entries({ api, worker })) {
    assert.deepEqual([service.build.target, service.depends_on.migrate.condition], [role, "service_completed_successfully"]);
    assert.equal(service.build.context, folder);
    assert.ok(existsSync(join(root, service.build.dockerfile)));
    assert.equal(service.image, container(plain, `Deployment/maquette-${role}`).image);
  }
  assert.equal(new URL(api.environment.MAQUETTE_REDIS_URL).password, stores.redis.command.at(-1));
  assert.equal(api.environment.MAQUETTE_S3_SECRET_ACCESS_KEY, stores.s3.environment.AWS_SECRET_ACCESS_KEY);
  assert.equal(new URL(migrate.environment.MAQUETTE_DATABASE_OWNER_URL).password, stores.postgres.environment.OWNER_PASSWORD);

  const changed = project.config("compose.gpu.yaml", "compose.sandbox.yaml").services.worker;
  assert.ok(changed.deploy.resources.reservations.devices[0].capabilities.includes("graphics"));
  assert.ok(["no-new-privileges:true", "seccomp=unconfined"].every((option) => changed.security_opt.includes(option)));
});

test("every variable that deploy/ names is one that the product reads, and the version is the product's", () => {
  const sources = ["launcher", "platform-api", "platform-domain", "platform-integrations", "platform-storage", "render-worker"].map((it) => `${it}/src/main`);
  const read = search('\\.(optional|required|integer|flag|list|url)\\("[A-Z0-9_]+"|\\(settings, "[A-Z0-9_]+"|\\$\\{MAQUETTE_\\w+', ...sources);
  const known = new Set(read.map((it) => `MAQUETTE_${it.match(/(?:"|MAQUETTE_)(\w+)/)[1]}`));
  const named = [...search("MAQUETTE_[A-Z0-9_]+", "deploy", "--exclude=*.env"), ...workloads.flatMap((name) => Object.keys(settingsOf(full, name)))];
  assert.ok(new Set(named).size >= 20);
  assert.deepEqual(named.filter((name) => !known.has(name)), []);

  const [, version] = readFileSync(join(root, "pom.xml"), "utf8").match(/maquette-parent<\/artifactId>\s*<version>(.*)</);
  assert.equal(container(plain, API).image, `maquette-api:${version}`);
});
