// One instance, from the README's first screen through a crash to Ctrl-C.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { assertPicture, bytesOf, json, signIn, upload } from "./support/client.mjs";
import { Command, freePort, living, root, scratch, until } from "./support/processes.mjs";

const readme = readFileSync(join(root, "README.md"), "utf8");
const [start, firstSteps] = [...readme.matchAll(/```sh\n(.*?)```/gs)].map((block) => block[1]);
const folder = scratch();
const settings = { PORT: await freePort(), DATA_DIR: join(folder, "data") };
const url = `http://localhost:${settings.PORT}`;
const serve = () => new Command(["bash", "-c", `exec ${start}`], settings);
const maquette = (line, changed = {}) => new Command(["bin/maquette", ...line], { ...settings, ...changed });
let server;
let archive;

before(async () => {
  server = serve();
  await server.prints(`Maquette is ready at ${url}`);
});

after(async () => {
  await server.pressCtrlC();
  rmSync(folder, { recursive: true, force: true });
});

test("the README's commands end in a preview", async () => {
  const commands = firstSteps.replaceAll("localhost:8080", `localhost:${settings.PORT}`);
  await new Command(["bash", "-e", "-c", commands], {}, folder).ends();

  assertPicture(readFileSync(join(folder, "preview.png")), 512);
  assert.match(server.output, /llvmpipe|GPU/);
  assert.doesNotMatch(server.output, /WARN|ERROR|Exception/);
});

test("the picture that the welcome points to needs no account", async () => {
  const [link] = server.output.match(/http\S+render\.png\S*/);
  assertPicture(await bytesOf(await fetch(link)), 512);
});

test("a presigned upload goes through the same port", async () => {
  const user = await signIn(url, "register", "presign@example.com", "a long passphrase");
  const model = readFileSync(join(folder, "avatar.vrm"));
  const slot = await (await user("/api/avatars/presign", json({ size_bytes: model.length }))).json();
  assert.equal(new URL(slot.url).origin, url);
  assert.ok((await fetch(slot.url, { method: "PUT", headers: slot.headers, body: model })).ok);

  const avatar = await (await user("/api/avatars?wait=120", json({ storage_key: slot.storage_key }))).json();
  assert.equal(avatar.status, "ready");
});

test("a second instance on the same folder is refused", async () => {
  assert.match(await maquette(["serve"], { PORT: await freePort() }).ends(1), /Another Maquette is running/);
});

test("an operator's command reaches the running instance", async () => {
  assert.match(await maquette(["admin", "accounts", "list"]).ends(), /presign@example\.com/);
});

test("a backup of the running instance goes through a pipe whole", async () => {
  const file = join(folder, "backup.tar.gz");
  await new Command(["bash", "-c", 'set -o pipefail; bin/maquette backup - | gzip -1 > "$0"', file], settings).ends();
  assert.match(await maquette(["restore", "--check", file]).ends(), /is whole: \d+ rows and \d+ files.*with the secret key/);
});

test("an archive of classes is made in the background", async () => {
  const line = execFileSync("ps", ["-ww", "-o", "args=", "-p", String(server.child.pid)], { encoding: "utf8" });
  [archive] = line.match(/(?<==)[^=]+\.jsa/);
  await until("it is there", () => existsSync(archive), 600);
});

test("after kill -9 the next start stops the orphans and has all acknowledged data", async () => {
  const user = await signIn(url, "register", "crash@example.com", "a long passphrase");
  const model = readFileSync(join(folder, "avatar.vrm"));
  const children = server.descendants();
  const { id } = await (await user("/api/avatars", upload(model))).json();
  await server.kill9();
  assert.notDeepEqual(living(children), []);

  server = serve();
  await server.prints("Maquette is ready");
  assert.deepEqual(living(children), []);
  await until("it is processed", async () => (await (await user(`/api/avatars/${id}?wait=30`)).json()).status === "ready");
  assert.deepEqual(await bytesOf(await user(`/api/avatars/${id}/original`)), model);
  assertPicture(await bytesOf(await user(`/api/avatars/${id}/render.png?size=256`)), 256);
});

test("a later start maps that archive", { skip: process.platform !== "linux" }, () => {
  assert.ok(readFileSync(`/proc/${server.child.pid}/maps`, "utf8").includes(archive));
});

test("Ctrl-C stops every child", async () => {
  const children = server.descendants();
  assert.ok(children.length >= 3);
  await server.pressCtrlC();
  assert.deepEqual(living(children), []);
});

test("data made with another secret key is refused, and nothing is left running", async () => {
  const output = await maquette(["serve"], { SECRET_KEY: crypto.randomUUID() }).ends(1);
  assert.match(output, /MAQUETTE_SECRET_KEY is not the key/);
  assert.doesNotMatch(output, /\tat /);
  assert.throws(() => readFileSync(join(settings.DATA_DIR, "postgres/postmaster.pid")), { code: "ENOENT" });
});
