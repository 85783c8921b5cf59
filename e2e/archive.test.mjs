// The archive, unpacked outside the checkout and run as deploy/ runs it: separate, confined roles on outside stores.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fakeAnthropic } from "./support/anthropic.mjs";
import { assertPicture, bytesOf, json, signIn, upload } from "./support/client.mjs";
import { composeProject, containers, manifests, podEnvironment } from "./support/deployment.mjs";
import { startCollector, startPrometheus } from "./support/observers.mjs";
import { Command, freePort, root, scratch, until } from "./support/processes.mjs";

const folder = scratch();
const shell = (script) => execFileSync("bash", ["-c", script], { cwd: folder, encoding: "utf8" }).trim();
const started = [];
const ports = { public: await freePort(), api: await freePort(), worker: await freePort() };
const url = `http://localhost:${ports.public}`;
const password = "a long passphrase";
const collectorKey = "the-collectors-key";
const collector = await startCollector(collectorKey);
const anthropic = await fakeAnthropic();
/** Every secret that the roles were given, were sent or gave out. */
const secrets = [password, collectorKey, anthropic.settings.ANTHROPIC_API_KEY];
let stores, engine, deployed, chart, prometheus, api, worker, user, avatar;

function run(line) {
  started.push(new Command(line, {}, folder));
  return started.at(-1);
}

const prefixed = (settings) => Object.fromEntries(Object.entries(settings).map(([name, value]) => [`MAQUETTE_${name}`, value]));
const pick = (all, names) => Object.fromEntries(names.map((name) => [name, all[name]]));
const privatePort = (role, path) => fetch(`http://127.0.0.1:${ports[role]}${path}`);
const javaOf = (role) => (engine.confined ? role.descendants()[0] : role.child.pid);
const linesOf = (role) => role.output.split("\n").slice(0, -1).map((line) => JSON.parse(line));

/** Starts one of the deployed containers, with another command or other settings if those are given. */
function start(name, command = deployed[name].command, changed = {}) {
  const environment = { ...deployed[name].environment, ...prefixed(changed) };
  return run(engine.line(name === "worker" ? "worker" : "api", { ...deployed[name], command, environment }));
}

/** The API as Compose has it, and the worker and the migration as the chart does. Only addresses and secrets are ours. */
function deploy() {
  const given = { ...anthropic.settings, OTLP_ENDPOINT: collector.url, OTLP_HEADERS: `x-api-key=${collectorKey}` };
  const here = (role) => prefixed({ ...given, HOST: "127.0.0.1", METRICS_HOST: "127.0.0.1", METRICS_PORT: ports[role] });
  const runtime = pick(stores, Object.keys(stores).filter((name) => /(KEY|KEY_ID|DATABASE_URL|REDIS_URL)$/.test(name)));
  chart = manifests({ publicUrl: url, "s3.endpoint": stores.MAQUETTE_S3_ENDPOINT, "worker.autoscaling.enabled": true });
  const pod = (name, more) => {
    const [container] = chart[name].spec.template.spec.containers;
    const environment = { ...podEnvironment(container, { maquette: runtime, "maquette-owner": stores }), ...more };
    return { command: container.args, environment, mounts: container.volumeMounts.map((mount) => mount.mountPath) };
  };

  const project = composeProject(folder);
  project.makeEnv();
  writeFileSync(join(project.cwd, ".env"), `PORT=${ports.public}\n`, { flag: "a" });
  const { environment, tmpfs, volumes } = project.config().services.api;
  const ours = pick(stores, [...Object.keys(runtime), "MAQUETTE_S3_ENDPOINT"]);
  assert.deepEqual(Object.keys(ours).filter((name) => !environment[name]), []);
  return {
    migrate: pod("Job/maquette-migrate"),
    worker: pod("Deployment/maquette-worker", here("worker")),
    api: {
      environment: { ...environment, ...ours, ...here("api"), MAQUETTE_PORT: ports.public, MAQUETTE_DRAIN_NOTICE_SECONDS: 120 },
      mounts: [...tmpfs.map((mount) => mount.split(":")[0]), ...volumes.map((mount) => mount.target)],
    },
  };
}

before(async () => {
  const target = join(root, "launcher/target");
  const archive = readdirSync(target).find((name) => name.endsWith(".tar.gz"));
  execFileSync("tar", ["xzf", join(target, archive), "--strip-components=1", "-C", folder]);

  const javaHome = shell(". lib/java.sh; find_java javac");
  const outside = run([`${javaHome}/bin/java`, "-cp", "lib/*", join(root, "e2e/support/OutsideStores.java"), join(folder, "stores")]);
  engine = containers(folder, javaHome, folder);
  await outside.prints("The stores are ready");
  stores = Object.fromEntries([...outside.output.matchAll(/^(MAQUETTE_\w+)=(.*)$/gm)].map((line) => line.slice(1)));
  secrets.push(stores.MAQUETTE_SECRET_KEY, stores.MAQUETTE_S3_SECRET_ACCESS_KEY);
  secrets.push(new URL(stores.MAQUETTE_DATABASE_URL).password, new URL(stores.MAQUETTE_REDIS_URL).password);
  deployed = deploy();
});

after(async () => {
  // The API would give notice for two minutes.
  if (api?.running) process.kill(javaOf(api), "SIGKILL");
  for (const command of started.reverse()) await (command === api ? api.exited : command.pressCtrlC());
  collector.close();
  anthropic.close();
  rmSync(folder, { recursive: true, force: true });
});

test("it holds the natives of one platform only", () => {
  const native = /\.(so|dll|dylib|jnilib|exe|txz)$|^redis-server/;
  const natives = shell('for jar in lib/*.jar; do unzip -Z1 "$jar"; done | grep -v "\\.class$"')
    .split("\n")
    .filter((name) => native.test(name));
  const otherSystems = process.platform === "darwin" ? /linux|windows/i : /darwin|mac|osx|windows|\.dll/i;
  const otherProcessors = process.arch === "arm64" ? /x86|x64|amd64|386|ppc/ : /arm|aarch|386|ppc|x86\//;

  assert.ok(natives.length >= 8, natives.join());
  assert.deepEqual(natives.filter((name) => otherSystems.test(name) || otherProcessors.test(name)), []);
});

test("the roles refuse a database that is not migrated, its owner, and a missing or weak secret", async () => {
  assert.match(await start("api").ends(1), /maquette migrate/);
  await start("migrate").ends();
  const refusals = [
    ["api", { DATABASE_URL: stores.MAQUETTE_DATABASE_OWNER_URL }, /the owner of the schema/],
    ["worker", { SECRET_KEY: "" }, /MAQUETTE_SECRET_KEY is not set/],
    ["worker", { SECRET_KEY: "changeme".repeat(8) }, /MAQUETTE_SECRET_KEY can be guessed/],
  ];
  await Promise.all(refusals.map(async ([role, changed, why]) => assert.match(await start(role, undefined, changed).ends(1), why)));
});

test("a worker in another process renders what the API took", async () => {
  [api, worker] = [start("api"), start("worker")];
  prometheus = await startPrometheus(folder, pick(ports, ["api", "worker"]));
  started.push(prometheus.command);
  await Promise.all([api.prints("is ready"), worker.prints("is ready")]);

  const token = new URL(await start("api", ["admin", "first-account-link"]).ends()).searchParams.get("token");
  const first = await fetch(`${url}/api/auth/register`, json({ email: "owner@example.com", password, token }));
  assert.equal(first.status, 201);
  secrets.push(token, first.headers.getSetCookie()[0].match(/=([^;]+)/)[1]);
  user = await signIn(url, "login", "owner@example.com", password);
  assert.equal((await (await user("/api/avatars/avtr_starter?wait=120")).json()).status, "ready");
  const model = await bytesOf(await user("/api/avatars/avtr_starter/original"));
  writeFileSync(join(folder, "avatar.vrm"), model);

  avatar = await (await user("/api/avatars?wait=120", upload(model))).json();
  assert.equal(avatar.status, "ready");
  assertPicture(await bytesOf(await fetch(avatar.thumbnail_url)), 512);
});

test("they run as the image's user, and can write only their mounts", (t) => {
  if (!engine.confined) return t.skip("bubblewrap cannot run here");
  for (const role of [api, worker]) {
    const java = javaOf(role);
    assert.match(readFileSync(`/proc/${java}/uid_map`, "utf8"), /^\s*10001\s/);
    const writable = readFileSync(`/proc/${java}/mounts`, "utf8").matchAll(/^\S+ (?!\/dev)(\S+) \S+ rw/gm);
    assert.deepEqual([...writable].map((mount) => mount[1]).sort(), ["/tmp", "/var/lib/maquette"]);
  }
});

test("the chart's probes pass, and only the private port has them", async () => {
  for (const role of ["api", "worker"]) {
    const [container] = chart[`Deployment/maquette-${role}`].spec.template.spec.containers;
    for (const { httpGet } of [container.startupProbe, container.readinessProbe, container.livenessProbe]) {
      assert.equal((await privatePort(role, httpGet.path)).status, 200);
    }
    assert.equal((await privatePort(role, "/api/config")).status, 404);
  }
  assert.equal((await fetch(`${url}/metrics`)).status, 404);
});

test("a trace and a request's id follow it into its job", async () => {
  const [trace, caller] = ["4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"];
  const picture = await user(`/api/avatars/${avatar.id}/render.png?size=200`, { headers: { traceparent: `00-${trace}-${caller}-01` } });
  assertPicture(await bytesOf(picture), 200);
  const id = picture.headers.get("x-request-id");

  const span = (name) => collector.spans.find((it) => it.trace === trace && it.name.startsWith(name));
  await until("the spans arrive", () => span("GET") && span("job render") && span("engine"), 60);
  const [request, job] = [span("GET"), span("job render")];
  assert.deepEqual([request.parent, job.parent, span("engine").parent], [caller, request.id, job.id]);
  assert.deepEqual([request["process.pid"] === job["process.pid"], job["service.name"]], [false, "maquette-worker"]);
  assert.deepEqual([request["http.response.status_code"], job["maquette.request_id"]], [200, id]);
  assert.match(request.name, /^GET \/api\/avatars\/\{id}\/render/);

  const [asked, done] = [api, worker].map((role) => linesOf(role).find((line) => line.request_id === id));
  assert.deepEqual([asked.status, asked.trace_id, done.trace_id, done.outcome], [200, trace, trace, "done"]);
  assert.deepEqual([done.job_id, done.workspace_id], [job["maquette.job_id"], asked.workspace_id]);
});

test("keys, passwords, tokens and signed URLs pass through, and reach no log, metric or trace", async () => {
  const made = async (path, body) => (await user(path, json(body))).json();
  const { key } = await made("/api/api-keys", { name: "CI", scopes: ["avatars:read"] });
  const wrongKey = `${key.slice(0, -4)}AAAA`;
  assert.equal((await fetch(`${url}/api/avatars`, { headers: { Authorization: `Bearer ${key}` } })).status, 200);
  assert.equal((await fetch(`${url}/api/avatars/${avatar.id}`, { headers: { Authorization: `Bearer ${wrongKey}` } })).status, 401);
  assert.equal((await fetch(`${url}/api/auth/login`, json({ email: "owner@example.com", password: "a mistyped one" }))).status, 401);
  assert.equal((await fetch(`${url}/api/auth/login`, { ...json({}), body: `{"password": "${password}" x` })).status, 400);
  const grant = new URLSearchParams({ grant_type: "client_credentials", client_id: "nobody", client_secret: "a-clients-secret" });
  assert.equal((await fetch(`${url}/oauth/token`, { method: "POST", body: grant })).status, 401);
  const slot = await made("/api/avatars/presign", { size_bytes: 4 });
  assert.ok((await fetch(slot.url, { method: "PUT", headers: slot.headers, body: "glTF" })).ok);
  assert.equal((await fetch(`${url}/drop/a-token-in-the-path`)).ok, false);
  assert.equal((await fetch(`${url}/made-up/${key}`, { method: "PURGE" })).ok, false);

  // This provider quotes the operator's key in its error, which is logged.
  const agent = await made("/api/agents", { name: "Aria" });
  const chat = (content) => user("/api/chat", json({ agent_id: agent.id, messages: [{ role: "user", content }] }));
  assert.match(await (await chat("how are you")).text(), /output_tokens/);
  await assert.rejects(chat("overload"), /LLM_ERROR/);
  await api.prints("Overloaded for");

  const signatures = [new URL(slot.url).searchParams.get("X-Amz-Signature"), new URL(avatar.thumbnail_url).searchParams.get("token")];
  secrets.push(key, wrongKey, "a mistyped one", "a-clients-secret", "a-token-in-the-path", ...signatures);
  await until("the last span arrives", () => collector.spans.filter((span) => span.name.endsWith("/chat")).length === 2, 60);
  const metrics = await (await privatePort("api", "/metrics")).text();
  const shown = api.output + worker.output + metrics + JSON.stringify(collector.spans);
  assert.deepEqual(secrets.filter((secret) => !secret || shown.includes(secret)), []);
  assert.ok([api, worker].flatMap(linesOf).every((line) => line.time && line.level && line.logger && line.message));
  assert.deepEqual([api, worker].flatMap(linesOf).filter((line) => line.level === "error"), []);
});

test("Prometheus reads both roles, and labels hold nothing that a caller chose", async () => {
  await bytesOf(await user(`/api/avatars/${avatar.id}/render.png?size=200`));
  const triggers = chart["ScaledObject/maquette-worker"].spec.triggers.map((trigger) => trigger.metadata.valueLocation);
  for (const expected of [
    'maquette_cache_lookups_total{job="api", cache="render", result="hit"} == 1',
    'maquette_cache_lookups_total{job="api", cache="render", result="miss"} == 1',
    'maquette_cache_lookups_total{job="worker", cache="model_file", result="hit"} == 1',
    'maquette_http_requests_total{method="GET", route="/api/avatars/{id}", status="401"} == 1',
    'maquette_http_requests_total{method="POST", route="/oauth/token", status="401"} == 1',
    'maquette_http_requests_total{method="_OTHER", route="unmatched"} == 1',
    'histogram_quantile(0.5, maquette_http_request_duration_seconds_bucket{route="/api/auth/login"}) > 0',
    'maquette_llm_tokens_total{provider="anthropic", payer="instance", direction="output"} == 10',
    'maquette_job_attempts_total{job="worker", kind="process", lane="still", outcome="done"} == 1',
    'count(maquette_job_stage_seconds_sum{kind="process"} > 0) == 5',
    'count(maquette_render_stage_seconds_sum{lane="still"} > 0) == 3',
    'count(maquette_queue_oldest_wait_seconds{lane="still"} == 0) == 2',
    'count(hikaricp_connections_max{pool="maquette"} == 16) == 2',
    'count(sum by (job) (jvm_memory_used_bytes{area="heap"})) == 2',
    ...triggers.map((selector) => `${selector} == 0`),
  ]) {
    await prometheus.shows(expected);
  }
  assert.doesNotMatch((await prometheus.ask("label/route/values")).join(), /avtr_|agt_|made-up|upl_/);

  const names = await prometheus.ask("label/__name__/values");
  const { groups } = await prometheus.ask("rules");
  const alerted = groups[0].rules.flatMap((rule) => rule.query.match(/(maquette|hikaricp)_\w+/g));
  assert.deepEqual(alerted.filter((name) => !names.includes(name)), []);
});

test("the doctor finds the worker's container fit", async () => {
  const { ok, checks } = JSON.parse(await start("worker", ["doctor", "--role", "worker", "--json"], { ANTHROPIC_API_KEY: "" }).ends());
  const passed = checks.filter((check) => check.status === "ok").map((check) => check.check);
  assert.ok(ok);
  assert.deepEqual(["database.role", "bucket.presign", "redis", "opengl", "ffmpeg", "traces"].filter((name) => !passed.includes(name)), []);
});

test("with its worker stopped, the API reports the queue's depth and age", async () => {
  process.kill(javaOf(worker), "SIGTERM");
  await worker.exited;
  await user(`/api/avatars/${avatar.id}/renders`, json({ size: 100 }));

  await prometheus.shows('maquette_queue_waiting_jobs{job="api", lane="still"} == 1');
  await prometheus.shows('maquette_queue_open_jobs{job="api", lane="still"} == 1');
  await prometheus.shows('maquette_queue_oldest_wait_seconds{job="api", lane="still"} > 0');
});

test("an API that is told to stop is live but not ready", async () => {
  process.kill(javaOf(api), "SIGTERM");
  await until("it is not ready", async () => (await privatePort("api", "/ready")).status === 503, 60);
  assert.equal((await privatePort("api", "/live")).status, 200);
});

test("the file commands need no server", async () => {
  await run(["./bin/maquette", "render", "avatar.vrm", "-o", "offline ❤.png", "--size", "256"]).ends();
  assertPicture(readFileSync(join(folder, "offline ❤.png")), 256);
  assert.equal(JSON.parse(await run(["./bin/maquette", "validate", "avatar.vrm", "--json"]).ends()).valid, true);
});
