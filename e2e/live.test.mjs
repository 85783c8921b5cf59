// Live control and voice calls in Chromium, on two replicas.
import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import sharp from "sharp";
import { WebSocketServer } from "ws";
import { generations } from "./mcp-clients.mjs";
import { fakeAnthropic } from "./support/anthropic.mjs";
import { launchChromium, ON_MESA } from "./support/browser.mjs";
import { json, signIn } from "./support/client.mjs";
import { startCluster } from "./support/cluster.mjs";
import { allHeard, compare, heard, snapshot, visit, withoutWebGL } from "./support/element.mjs";
import { until } from "./support/processes.mjs";
import { startSite } from "./support/sites.mjs";
import { fakeTranscription, sayAloud, withMicrophone } from "./support/voice.mjs";

const MARKUP = '<img src=x onerror="alert(1)"><b>Hi</b>';
const STORY = `tell me a story. ${"It goes on and on, over hill and dale, far into the night. ".repeat(8)}The end.`;
const pictures = process.env.MAQUETTE_SCREENSHOTS;

let llm, ears, site, cluster, browser, context, owner, first, second, key;

before(async () => {
  [llm, ears, site] = await Promise.all([fakeAnthropic(), fakeTranscription([STORY, "Stop, please."]), startSite()]);
  [cluster, browser] = await Promise.all([
    startCluster({
      workers: 1,
      ownUrls: true,
      settings: { ...llm.settings, ...ears.settings, SIGNUP: "open", FETCH_ALLOW_HOSTS: "127.0.0.1" },
    }),
    launchChromium(ON_MESA),
  ]);
  [first, second] = cluster.apis.map(({ url }) => url);
  context = await browser.newContext({ viewport: { width: 420, height: 560 } });
  owner = await signIn(first, "register", "live@example.com", "a long passphrase");
  await until("the starter is there", async () => (await fetch(`${first}/api/avatars/avtr_starter/playback`)).ok);
  key = await newKey();
});

after(async () => {
  await browser?.close();
  await cluster?.stop();
  [site, llm, ears].forEach((server) => server?.close());
});

const post = async (path, body) => (await owner(path, json(body))).json();
const newKey = () => post("/api/api-keys", { name: "Puppeteer", scopes: ["agents:read", "agents:write", "mcp"] });
const newAgent = async (more) =>
  (await post("/api/agents", { name: "Aria", avatar_id: "avtr_starter", visibility: "public", ...more })).id;
const withKey = ({ key: secret }, body) => ({
  ...json(body),
  headers: { "Content-Type": "application/json", Authorization: `Bearer ${secret}` },
});
const push = async (id, path, body) => {
  const response = await fetch(`${first}/api/agents/${id}/${path}`, withKey(key, body));
  assert.ok(response.ok, await response.clone().text());
  return response.json();
};
const reaches = (page, field, value) =>
  page.waitForFunction(
    ([name, wanted]) => document.querySelector("agent-3d")?.liveState?.[name] === wanted,
    [field, value],
    { polling: 50 },
  );

async function keep(page, name) {
  if (!pictures) return;
  mkdirSync(pictures, { recursive: true });
  await page.screenshot({ path: join(pictures, `${name}.png`) });
}

async function viewer(t, replica, id, options) {
  const markup = `<script type="module" src="${replica}/agent-3d/latest/agent-3d.js"></script>
    <agent-3d agent-id="${id}" mode="view" framing="head" width="256" height="256"></agent-3d>`;
  const opened = await visit(t, context, site.page(markup), options);
  await Promise.all([heard(opened.page, "agent:ready"), heard(opened.page, "live:state")]);
  return opened;
}

/** Waits until an element's picture differs from another by more, or by less, than the test allows. */
const looks = (element, other, matches) =>
  until("the picture fits", async () => matches((await compare(await snapshot(element), other)).difference), 60);

test("an MCP call changes the face in two viewers on two replicas", async (t) => {
  const id = await newAgent();
  const viewers = [await viewer(t, first, id), await viewer(t, second, id)];
  assert.ok(viewers[1].requests.every((url) => !url.startsWith(first)));
  const neutral = await snapshot(viewers[0].element);

  const { Transport, newClient, call } = generations[1];
  const client = newClient();
  const requestInit = { headers: { Authorization: `Bearer ${key.key}` } };
  await client.connect(new Transport(new URL(`${first}/api/mcp`), { requestInit }));
  t.after(() => client.close());
  const use = async (name, more) => {
    const result = await call(client, { name, arguments: { agent_id: id, ...more } });
    assert.ok(!result.isError, JSON.stringify(result));
  };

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
  // Thirty seconds of "ah": the harmonics of a 120 Hz voice, shaped by that vowel's formants.
  const formant = (pitch, centre) => 1 / (1 + ((pitch - centre) / 70) ** 2);
  const period = Int16Array.from({ length: 100 }, (_, at) => {
    let sum = 0;
    for (let pitch = 120; pitch < 4000; pitch += 120) {
      const gain = formant(pitch, 730) + 0.6 * formant(pitch, 1090) + 0.1 * formant(pitch, 2440);
      sum += gain * Math.sin((2 * Math.PI * pitch * at) / 12_000);
    }
    return 5000 * sum;
  });
  const data = Buffer.alloc(30 * 24_000, Buffer.from(period.buffer)).toString("base64");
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

test("the talking widget holds a voice call, and keeps only what was spoken before the user cut in", async (t) => {
  const manifest = { voice: { tts: { provider: "espeak" } } };
  const agent_id = await newAgent({ visibility: "private", manifest });
  const { id } = await post("/api/widgets", { type: "talking-agent", name: "Guide", agent_id, visibility: "public" });
  const prepare = pictures ? [withMicrophone] : [withMicrophone, withoutWebGL];
  const { page, errors } = await visit(t, context, `${second}/widgets/view?id=${id}`, { prepare });
  await heard(page, "agent:ready");
  await page.locator("agent-3d").evaluate((agent) => agent.startCall());
  await sayAloud(page, "Tell me a story");
  await heard(page, "voice:speech-start");
  assert.ok(ears.seconds[0] > 0.7, `the server heard ${ears.seconds[0]} s`);
  await page.waitForTimeout(1500);
  await sayAloud(page, "Stop, please");
  await page.getByText("You said: Stop, please.").waitFor();
  await keep(page, "live-call");

  const [spoken] = (await allHeard(page, "brain:message")).filter(({ role }) => role === "assistant");
  assert.match(spoken.content, /^You said/);
  assert.doesNotMatch(spoken.content, /The end/);
  const told = JSON.stringify(llm.requests.at(-1).messages.find(({ role }) => role === "assistant"));
  assert.match(told, /You said/);
  assert.doesNotMatch(told, /The end/);

  await page.getByRole("button", { name: "End the call" }).click();
  assert.equal(await page.evaluate(() => window.microphone.active), false);
  // Typing goes on with the conversation of the call.
  await page.getByRole("textbox").fill("Thanks");
  await page.getByRole("textbox").press("Enter");
  // If hanging up left nothing of the last reply, the model gets both of the user's messages as one.
  await page.getByText(/You said:[^]*Thanks/).waitFor();
  assert.match(JSON.stringify(llm.requests.at(-1).messages), /Stop, please/);
  assert.deepEqual(errors, []);
});

test("the element offers an orchestration server's options, and in a call says what it volunteers", async (t) => {
  const brain = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(brain, "listening");
  t.after(() => (brain.clients.forEach((client) => client.terminate()), brain.close()));
  const respond = (socket, body) =>
    socket.send(JSON.stringify({ category: "scene", kind: "request", name: "conversationResponse", body }));
  const menu = { type: "options", data: { options: [{ label: MARKUP, value: "tea" }, { label: "Coffee" }] } };
  let newest;
  brain.on("connection", (socket) =>
    (newest = socket).on("message", (text) => {
      const { input } = JSON.parse(text).body;
      const offer = { output: { text: "What will it be? @showcards(menu)" }, variables: { "public-menu": menu } };
      respond(socket, input.text === "Menu" ? offer : { output: { text: `One ${input.text}.` } });
    }),
  );
  const id = await newAgent({
    manifest: {
      brain: { orchestration: { url: `ws://127.0.0.1:${brain.address().port}` } },
      voice: { tts: { provider: "espeak" } },
    },
  });
  const markup = `<script type="module" src="${second}/agent-3d/latest/agent-3d.js"></script>
    <agent-3d agent-id="${id}" framing="upper"></agent-3d>`;
  const prepare = pictures ? [withMicrophone] : [withMicrophone, withoutWebGL];
  const { page, element, errors } = await visit(t, context, site.page(markup), { prepare });
  await heard(page, "agent:ready");
  await element.evaluate((agent) => agent.ask("Menu"));
  await keep(page, "live-options");
  await element.getByRole("button", { name: MARKUP }).click();
  await element.getByText("One tea.").waitFor();
  assert.equal(await element.getByRole("group", { name: "Options" }).count(), 0);

  const earlier = newest;
  await element.getByRole("button", { name: "Voice call" }).click();
  await until("the call reaches the server", () => newest !== earlier, 60);
  respond(newest, { output: { text: "We close soon." } });
  await element.getByText("We close soon.").waitFor();
  assert.equal(await element.evaluate((agent) => agent.ask("cake")), "One cake.");
  await keep(page, "live-element-call");
  assert.deepEqual(errors, []);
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
