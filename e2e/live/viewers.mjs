// Viewers as they are seen and heard, and their sockets.
import assert from "node:assert/strict";
import { test } from "node:test";
import sharp from "sharp";
import { allHeard, compare, heard, snapshot, visit, withoutWebGL } from "../support/element.mjs";
import { until } from "../support/processes.mjs";
import { vowel } from "../support/voice.mjs";
import { MARKUP, cluster, context, first, keep, key, newAgent, newKey, owner, pageWith, post, push, reaches, second, toolsFor, viewer, withKey } from "./cluster.mjs";
import { tapSockets, watch } from "./probes.mjs";

/** Waits until an element's picture differs from another by more, or by less, than the test allows. */
const looks = (element, other, matches) =>
  until("the picture fits", async () => matches((await compare(await snapshot(element), other)).difference), 60);

test("an MCP call changes the face in two viewers on two replicas", async (t) => {
  const id = await newAgent();
  const viewers = [await viewer(t, first, id), await viewer(t, second, id)];
  assert.ok(viewers[1].requests.every((url) => !url.startsWith(first)));
  const neutral = await snapshot(viewers[0].element);

  const use = await toolsFor(t, id);
  await use("set_face_state", { state: "idle", emotion: "surprised", text: MARKUP });
  await use("set_face_progress", { progress: 0.4 });
  for (const { page, element } of viewers) {
    await reaches(page, "progress", 0.4);
    await looks(element, neutral, (difference) => difference > 1);
    assert.equal(await element.locator(".speech").textContent(), MARKUP);
    assert.equal(await element.getByRole("progressbar").evaluate((bar) => bar.value), 0.4);
  }
  await keep(viewers[1].page, "live-viewer");

  await use("face_reset");
  for (const { element, errors } of viewers) {
    await looks(element, neutral, (difference) => difference < 0.05);
    assert.ok(await element.locator(".speech").isHidden());
    assert.deepEqual(errors, []);
  }
});

test("the head turns the way that it is told, and every mood has a face", async (t) => {
  const id = await newAgent();
  const { page, element } = await viewer(t, second, id);
  const neutral = await snapshot(element);
  const rendered = async (yaw) => {
    const query = `size=256&framing=head&animation=idle&time=0&look_at=${yaw},0`;
    return Buffer.from(await (await owner(`/api/avatars/avtr_starter/render.png?${query}`)).arrayBuffer());
  };
  await reaches(page, "seq", (await push(id, "state", { head: { yaw: 90, pitch: 0 } })).seq);
  await looks(element, neutral, (difference) => difference > 5);
  const turned = await snapshot(element);
  const [alike, unlike] = [await compare(turned, await rendered(50)), await compare(turned, await rendered(-50))];
  assert.ok(alike.difference < unlike.difference, JSON.stringify({ alike, unlike }));

  const { components } = await (await fetch(`${first}/openapi.json`)).json();
  const emotions = components.schemas.LiveState.properties.emotion.enum;
  assert.ok(emotions.length > 20);
  // This refuses a name that means nothing on the model.
  await element.evaluate((agent, names) => Promise.all(names.map((name) => agent.setExpression(name, 0))), emotions);
});

test("speech sounds and opens the mouth, and a new sequence cuts the last one off", async (t) => {
  const id = await newAgent();
  const noteSound = () => {
    window.sound = { started: 0, stopped: 0 };
    for (const [method, count] of [["start", "started"], ["stop", "stopped"]]) {
      const real = AudioBufferSourceNode.prototype[method];
      AudioBufferSourceNode.prototype[method] = function (...values) {
        window.sound[count]++;
        return real.apply(this, values);
      };
    }
  };
  const { page, element, errors } = await viewer(t, second, id, { prepare: [noteSound] });
  await page.mouse.click(400, 500);
  const { seq } = await push(id, "speak", {});
  // A speaker looks at the camera, so only the mouth is left to differ.
  await reaches(page, "state", "speaking");
  await page.waitForTimeout(300);
  const closed = await snapshot(element);
  const data = vowel(30, [730, 1090, 2440]).toString("base64");
  await push(id, "audio", { seq, data, format: "pcm16", sample_rate: 12_000 });
  await looks(element, closed, (difference) => difference > 0.15);
  assert.ok((await page.evaluate(() => window.sound.started)) > 0);
  await keep(page, "live-speaking");

  await push(id, "speak", {});
  await page.waitForFunction(() => window.sound.stopped > 0, null, { polling: 50 });
  await push(id, "audio-done", {});
  await looks(element, closed, (difference) => difference < 0.05);
  assert.deepEqual(errors, []);
});

test("a private agent's overlay is clear, needs its token, and ends with the key that made it", async (t) => {
  const id = await newAgent({ visibility: "private" });
  assert.equal((await fetch(`${second}/overlay/${id}`)).status, 404);
  assert.equal((await fetch(`${second}/overlay/${id}?token=lt_forged`)).status, 401);
  const maker = await newKey();
  const { token } = await (
    await fetch(`${first}/api/agents/${id}/live-tokens`, withKey(maker, { sockets: ["viewer"] }))
  ).json();
  await push(id, "state", { emotion: "happy", text: "Welcome to the stream!", progress: 0.7 });
  const { page, errors } = await visit(t, context, `${second}/overlay/${id}?token=${token}`, {
    viewport: { width: 800, height: 450 },
  });
  await heard(page, "agent:ready");
  await page.getByText("Welcome to the stream!").waitFor();
  const picture = await page.screenshot({ omitBackground: true, animations: "disabled" });
  const alpha = await sharp(picture).ensureAlpha().extractChannel(3).raw().toBuffer();
  assert.deepEqual([alpha[0], alpha[799], alpha[200 * 800 + 400]], [0, 0, 255]);
  await keep(page, "live-overlay");
  assert.deepEqual(errors, []);

  await owner(`/api/api-keys/${maker.id}`, { method: "DELETE" });
  await page.getByText("Welcome to the stream!").waitFor({ state: "detached" });
  assert.equal((await allHeard(page, "live:closed")).at(-1).retrying, false);
});

test("a viewer gives up a connection that has gone dead, and comes back past a proxy's 404", async (t) => {
  const id = await newAgent();
  const { page } = await watch(t, id, { prepare: [withoutWebGL, tapSockets] });
  const silence = async (times) => {
    for (let time = 0; time < times; time++) await page.clock.fastForward(20_000);
  };
  await silence(2);
  await until("the ping is answered", () => page.evaluate(() => window.received.includes("pong")), 60);
  await silence(1);
  assert.deepEqual(await allHeard(page, "live:closed"), []);

  await page.evaluate(() => (window.loses = /./));
  await page.route("**/ws/viewer*", (route) => route.fulfill({ status: 404, headers: { "Access-Control-Allow-Origin": "*" } }));
  await page.evaluate(() => (window.detour = "-gone"));
  await silence(2);
  await page.clock.fastForward(1000);
  await until("the handshake has failed", async () => (await allHeard(page, "live:closed")).length === 2, 60);
  const closed = (await allHeard(page, "live:closed")).map(({ code, retrying }) => [code, retrying]);
  assert.deepEqual(closed, Array(2).fill(["NETWORK_ERROR", true]));

  await push(id, "state", { emotion: "sad" });
  await page.evaluate(() => (window.loses = window.detour = undefined));
  await page.clock.fastForward(2000);
  await reaches(page, "emotion", "sad");
});

test("a new token keeps the open socket, and a removed element closes it", async (t) => {
  const id = await newAgent({ visibility: "private" });
  const newToken = async () => (await post(`/api/agents/${id}/live-tokens`, { sockets: ["viewer"] })).token;
  const url = pageWith(second, `avatar-id="avtr_starter" live="${id}" live-token="lt_forged"`);
  const { page, element } = await visit(t, context, url, { prepare: [withoutWebGL, tapSockets] });
  const give = async () => element.evaluate((agent, token) => agent.setAttribute("live-token", token), await newToken());
  const states = () => page.evaluate(() => window.sockets.map(({ readyState }) => readyState));
  await until("it is shut out", async () => (await allHeard(page, "live:closed")).at(-1)?.retrying === false, 60);
  await give();
  await heard(page, "live:state");
  const before = await states();
  await give();
  await reaches(page, "seq", (await push(id, "state", { emotion: "sad" })).seq);
  assert.deepEqual(await states(), before);

  await element.evaluate((agent) => agent.remove());
  await page.waitForFunction(() => window.sockets.every(({ readyState }) => readyState === WebSocket.CLOSED), null, { polling: 50 });
});

test("a viewer whose Redis has lost everything follows again", async (t) => {
  const id = await newAgent();
  const { page } = await viewer(t, second, id, { prepare: [withoutWebGL] });
  await push(id, "state", { emotion: "sad" });
  await reaches(page, "emotion", "sad");
  await cluster.redis.kill9();
  await cluster.redis.start();
  const pushed = async () => (await fetch(`${first}/api/agents/${id}/state`, withKey(key, { emotion: "happy" }))).ok;
  await until("Redis is back", pushed);
  await reaches(page, "emotion", "happy");
});
