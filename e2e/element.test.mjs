// <agent-3d> on another origin's pages, in Chromium, against a real instance.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import axe from "axe-core";
import { fakeAnthropic } from "./support/anthropic.mjs";
import { launchChromium, ON_MESA } from "./support/browser.mjs";
import { bytesOf, json, signIn, upload } from "./support/client.mjs";
import {
  allHeard,
  compare,
  corpus,
  heard,
  needsCorpus,
  snapshot,
  visit,
  withoutWebGL,
  withWebSpeech,
} from "./support/element.mjs";
import { startInstance } from "./support/instance.mjs";
import { until } from "./support/processes.mjs";
import { startSite } from "./support/sites.mjs";

const SIZE = 256;
const STARTER = 'avatar-id="avtr_starter"';
/** The pose of an element that holds still. */
const AT_REST = "animation=idle&time=0";

let llm, server, site, browser, context, owner, loader;

before(async () => {
  [llm, site] = await Promise.all([fakeAnthropic(), startSite(corpus)]);
  [server, browser] = await Promise.all([
    startInstance({ ...llm.settings, RATE_LIMITS_ENABLED: "false" }),
    launchChromium(ON_MESA),
  ]);
  // One profile keeps the scripts and the shaders warm.
  context = await browser.newContext({ viewport: { width: 420, height: 560 } });
  owner = await signIn(server.url, "register", "element@example.com", "a long passphrase");
  loader = `${server.url}/agent-3d/latest/agent-3d.js`;
});

after(async () => {
  await browser?.close();
  await server?.stop();
  site?.close();
  llm?.close();
});

const tag = (attributes) => `<script type="module" src="${loader}"></script><agent-3d ${attributes}></agent-3d>`;
const square = (attributes) => tag(`width="${SIZE}" height="${SIZE}" ${attributes}`);
const open = (t, markup, options) => visit(t, context, site.page(markup), options);
const openFlat = (t, markup, ...more) => open(t, markup, { prepare: [withoutWebGL, ...more] });
const post = async (path, body) => (await owner(path, json(body))).json();
const render = async (id, query) => bytesOf(await owner(`/api/avatars/${id}/render.png?size=${SIZE}&${query}`));
const newAgent = async (more) =>
  (await post("/api/agents", { name: "Aria", avatar_id: "avtr_starter", visibility: "public", ...more })).id;
const store = async (path) => (await owner("/api/avatars?wait=120", upload(readFileSync(join(corpus, path))))).json();
const set = (element, attributes) =>
  element.evaluate((agent, all) => all.forEach((pair) => agent.setAttribute(...pair)), Object.entries(attributes));

async function assertAlike(t, live, rendered, what, { overlap = 0.95, difference = 8 } = {}) {
  const found = await compare(live, rendered);
  t.diagnostic(`${what}: overlap ${found.overlap.toFixed(3)}, difference ${found.difference.toFixed(1)}`);
  assert.ok(found.overlap > overlap && found.difference < difference, `${what}: ${JSON.stringify(found)}`);
}

/** The quaternion of a turn about the axis of that index. */
const turn = (axis, degrees) => [0, 0, 0, Math.cos((degrees * Math.PI) / 360)].with(axis, Math.sin((degrees * Math.PI) / 360));

/** Gives a GLB whose JSON has been through `change`. */
function edited(glb, change) {
  const end = 20 + glb.readUInt32LE(12);
  const gltf = JSON.parse(glb.subarray(20, end));
  change(gltf);
  const text = Buffer.from(JSON.stringify(gltf));
  const file = Buffer.concat([glb.subarray(0, 20), text, Buffer.alloc(-text.length & 3, " "), glb.subarray(end)]);
  file.writeUInt32LE(file.length, 8);
  file.writeUInt32LE((text.length + 3) & ~3, 12);
  return file;
}

/** Waits until the element has stopped drawing. */
const settled = (page) =>
  page.evaluate(async () => {
    let quiet = 0;
    document.querySelector("agent-3d").addEventListener("agent:frame", () => (quiet = 0));
    while (quiet++ < 20) await new Promise(requestAnimationFrame);
  });

async function newSkill(handlers) {
  const id = await newAgent();
  await post(`/api/agents/${id}/skills`, {
    skill_md: "---\nname: weather\ndescription: Looks the weather up.\n---\nUse get_weather.",
    tools: [
      {
        name: "get_weather",
        description: "The weather.",
        inputSchema: { type: "object", properties: { city: { type: "string" } } },
      },
    ],
    handlers_js: handlers,
  });
  return id;
}

test("the starter looks as the server draws it, in every light, framing and expression", async (t) => {
  const { page, element, errors, requests } = await open(t, square(STARTER));
  const { model } = await heard(page, "agent:ready");
  assert.deepEqual(
    model.clips.map((clip) => clip.name),
    ["idle", "wave", "nod", "shake", "talk", "think", "celebrate"],
  );
  await assertAlike(t, await snapshot(element), await render("avtr_starter", AT_REST), "starter");

  for (const parameters of [
    { environment: "sunset", framing: "upper", yaw: "40", pitch: "10", exposure: "0", expression: "neutral" },
    { environment: "outdoor", framing: "head", yaw: "0", pitch: "0", exposure: "-1", expression: "happy" },
  ]) {
    await set(element, parameters);
    await settled(page);
    await assertAlike(
      t,
      await snapshot(element),
      await render("avtr_starter", `${AT_REST}&${new URLSearchParams(parameters)}`),
      parameters.environment,
    );
  }
  assert.deepEqual(errors, []);
  assert.deepEqual(
    requests.filter((url) => /^http/.test(url) && !url.startsWith(server.url) && !url.startsWith(site.origin)),
    [],
  );
});

test("a widget's model is shown as the widget shows it, but for what the attributes say", async (t) => {
  const config = { framing: "upper", yaw: 30, preset: "venice", shadow: false };
  const widget = await post("/api/widgets", { type: "turntable", avatar_id: "avtr_starter", config });
  const { page, element } = await open(t, square(`widget-id="${widget.id}" environment="outdoor"`));
  await heard(page, "agent:ready");

  const rendered = await render("avtr_starter", `${AT_REST}&framing=upper&yaw=30&environment=outdoor`);
  await assertAlike(t, await snapshot(element), rendered, "widget");
  assert.equal(await element.locator("textarea").count(), 0);
});

test("a private avatar wears its saved colours and accessory, by its signed URL", async (t) => {
  const accessories = [
    { avatar_id: "avtr_starter", bone: "leftHand", position: [0.15, 0, 0.1], rotation: [0, 0, 1.2], scale: 0.3 },
  ];
  const avatar = await post("/api/avatars/avtr_starter/copy", { appearance: { hair_color: "lime", accessories } });
  const { page, element, errors } = await open(t, square(`body="${avatar.model_url}"`));
  await heard(page, "agent:ready");

  await assertAlike(t, await snapshot(element), await render(avatar.id, AT_REST), "dressed");
  assert.deepEqual(errors, []);
});

test("public avatars of several rigs look as the server draws them, stored or not", needsCorpus, async (t) => {
  const { element, errors } = await open(t, square(""));
  for (const name of [
    "vrm0-cool-banana.vrm",
    "valid-asian-f-casual.glb",
    "quaternius-female-ue-rig.glb",
    "quaternius-husky.glb",
  ]) {
    const avatar = await store(`avatars/${name}`);
    const { humanoid } = await element.evaluate((agent, stored) => agent.load(stored), avatar);
    const rendered = await render(avatar.id, humanoid ? AT_REST : "");
    await assertAlike(t, await snapshot(element), rendered, name, { overlap: 0.93, difference: 12 });

    // The browser's own retargeting does not fit the arms to the body.
    assert.equal(
      (await element.evaluate((agent, url) => agent.load(url), `/corpus/avatars/${name}`)).humanoid,
      humanoid,
    );
    await assertAlike(t, await snapshot(element), rendered, `${name} by URL`, { overlap: 0.7, difference: 25 });
  }
  assert.deepEqual(errors, []);
});

test("a body that is not stored stands straight and faces the front, however its file turns or poses it", async (t) => {
  const starter = await bytesOf(await owner("/api/avatars/avtr_starter/original"));
  const { element, errors } = await open(t, square(""));
  let files = 0;
  const shown = async (degrees, pose = {}) => {
    const glb = edited(starter, (gltf) => {
      for (const [bone, rotation] of Object.entries(pose)) {
        gltf.nodes[gltf.extensions.VRMC_vrm.humanoid.humanBones[bone].node].rotation = rotation;
      }
      gltf.extensions = {};
      gltf.scenes[0].nodes = [gltf.nodes.push({ children: gltf.scenes[0].nodes, rotation: turn(1, degrees) }) - 1];
    });
    assert.ok((await element.evaluate((agent, url) => agent.load(url), site.put(`/body-${files++}.glb`, glb))).humanoid);
    return snapshot(element);
  };
  const straight = await shown(0);
  for (const degrees of [40, -125]) await assertAlike(t, await shown(degrees), straight, `${degrees} degrees`);
  const stride = { hips: turn(2, 8), spine: turn(1, -15), head: turn(1, 40), rightFoot: turn(0, -35) };
  await assertAlike(t, await shown(90, stride), straight, "saved in the middle of a clip");
  assert.deepEqual(errors, []);
});

test(
  "a classic script in a sandboxed frame decodes Draco, meshopt and KTX2 with our decoders",
  needsCorpus,
  async (t) => {
    const inner = site.page(`<script src="${loader}"></script><agent-3d width="96" height="96"></agent-3d>`);
    const { page, errors, requests } = await open(
      t,
      `<iframe title="Embed" sandbox="allow-scripts" src="${inner}"></iframe>`,
    );
    const element = page.frameLocator("iframe").locator("agent-3d");
    for (const path of [
      "draco-CesiumMan/CesiumMan.gltf",
      "meshopt-gltfpack-box.glb",
      "ktx2-datauri-TextureVariants.gltf",
    ]) {
      const { counts } = await element.evaluate(
        (agent, url) => agent.load(url),
        `${site.origin}/corpus/compressed/${path}`,
      );
      const picture = await snapshot(element);
      assert.ok(counts.triangles > 0);
      assert.equal((await compare(picture, picture)).overlap, 1, `${path} draws something`);
    }
    assert.deepEqual(errors, []);
    assert.deepEqual(
      requests.filter((url) => url.endsWith(".wasm")).map((url) => url.replace(/-[\w-]{8}\.wasm$/, "")),
      [`${server.url}/assets/draco_decoder`, `${server.url}/assets/basis_transcoder`],
    );
  },
);

test("a dropped glTF finds the files dropped with it, and names one that is missing", needsCorpus, async (t) => {
  const folder = join(corpus, "compressed/draco-CesiumMan");
  const { page, element } = await open(t, `<input type="file" multiple aria-label="Files">${square("")}`);
  const drop = async (names) => {
    await page.getByLabel("Files").setInputFiles(names.map((name) => join(folder, name)));
    return element.evaluate((agent) => agent.load([...document.querySelector("input").files]));
  };

  assert.equal((await drop(readdirSync(folder))).counts.triangles, 4672);
  await assert.rejects(drop(["CesiumMan.gltf"]), /CesiumMan\.gltf needs CesiumMan_/);
});

test("it shows the poster at once, and loads 3D only when scrolled into view", async (t) => {
  const { page, element, requests } = await open(t, `<div style="height: 3000px"></div>${square(STARTER)}`);
  await element.locator("img").waitFor();
  assert.deepEqual(
    requests.filter((url) => /assets|model\.glb|playback/.test(url)),
    [],
  );

  await element.scrollIntoViewIfNeeded();
  await heard(page, "agent:ready");
  await element.locator("img").waitFor({ state: "hidden" });
});

test("without WebGL it keeps the poster, downloads no model, and still chats", async (t) => {
  const { page, element, errors, requests } = await openFlat(t, tag(`agent-id="${await newAgent()}" voice="off"`));

  assert.equal((await heard(page, "agent:ready")).model, null);
  assert.equal(await element.evaluate((agent) => agent.ask("Hello")), "Hello! How can I help?");
  await element.getByRole("img", { name: "Aria" }).waitFor();
  assert.deepEqual(
    requests.filter((url) => /viewer|model\.glb/.test(url)),
    [],
  );
  assert.deepEqual(errors, []);
});

test("it breathes and plays clips, and holds still for reduced motion", async (t) => {
  const { page, element, errors } = await open(t, square(STARTER));
  await heard(page, "agent:ready");
  const still = await snapshot(element);
  await set(element, { "auto-rotate": "" });
  await settled(page);

  await set(element, { "auto-rotate": "off" });
  await element.evaluate((agent) => agent.setView());
  await page.emulateMedia({ reducedMotion: "no-preference" });
  const overlap = async (picture) => (await compare(await snapshot(element), picture)).overlap;
  await until("it sways", async () => (await overlap(still)) < 0.98, 60);

  const waving = await render("avtr_starter", "animation=wave&time=1.3");
  const apart = (await compare(still, waving)).overlap;
  await element.evaluate((agent) => agent.play("wave", { loop: true }));
  await until("it waves as the server does", async () => (await overlap(waving)) > (1 + 2 * apart) / 3, 60);
  await element.evaluate((agent) => agent.stop().then(() => agent.play("nod")));
  await assert.rejects(
    element.evaluate((agent) => agent.play("moonwalk")),
    /no clip "moonwalk". It has: idle, wave/,
  );
  assert.deepEqual(errors, []);
});

test("an emotion shows and fades, the gaze turns, and an amplitude opens the mouth", async (t) => {
  const { page, element } = await open(t, square(`${STARTER} framing="head"`));
  await heard(page, "agent:ready");
  const calm = await snapshot(element);
  const change = async () => (await compare(await snapshot(element), calm)).difference;

  await element.evaluate((agent) => void (window.talking = setInterval(() => agent.sendAmplitude(1), 50)));
  await until("the mouth opens", async () => (await change()) > 0.2, 60);
  await page.evaluate(() => clearInterval(window.talking));
  await until("the mouth shuts", async () => (await change()) === 0, 60);

  await page.mouse.move(400, 100);
  await element.evaluate((agent) => agent.lookAt("user"));
  await until("the head turns", async () => (await change()) > 3, 60);
  await element.evaluate((agent) => agent.lookAt("center"));
  await until("the head turns back", async () => (await change()) === 0, 60);

  await element.evaluate((agent) => agent.expressEmotion("celebration", 1));
  let most = 0;
  const fades = async () => {
    const now = await change();
    most = Math.max(most, now);
    return most > 1 && now < 0.8 * most;
  };
  await until("the emotion shows and fades", fades, 60);
});

test("a picked point projects back to where it was picked, and the camera follows keys and views", async (t) => {
  const { page, element } = await open(t, square(STARTER));
  await heard(page, "agent:ready");
  await element.click({ position: { x: 128, y: 140 } });
  const { point } = await heard(page, "agent:pick");
  const { x, y, visible } = await element.evaluate((agent, picked) => agent.project(picked), point);
  assert.ok(visible && Math.hypot(x - 128, y - 140) < 1.5);
  assert.equal(await element.evaluate((agent) => agent.pick(12, 12)), null);
  // On the surface, inside the body, behind it, and behind but to its side.
  const near = [[0, 0], [0, -0.06], [0, -0.5], [0.6, -0.5]].map(([dx, dz]) => [point[0] + dx, point[1], point[2] + dz]);
  assert.deepEqual(
    await element.evaluate((agent, all) => all.map((each) => agent.project(each).occluded), near),
    [false, false, true, false],
  );

  const side = async () => (await element.evaluate((agent) => agent.getView())).position[0];
  const front = await side();
  await page.keyboard.press("ArrowLeft");
  assert.ok((await side()) > front + 0.2);
  await element.evaluate((agent) => agent.setView({ position: [-2, 1, 2], target: [0, 1, 0] }));
  assert.ok(Math.abs((await side()) + 2) < 1e-6);
});

test("a visitor chats under a strict policy: text stays text, tools are acted out, and the page is accessible", async (t) => {
  const policy = `default-src ${server.url}; script-src ${server.url}; img-src ${server.url} blob: 'self'; connect-src ${server.url} ${server.url.replace("http", "ws")} blob:`;
  const markup = tag(
    `agent-id="${await newAgent()}" width="260" height="320" greeting="<b>Welcome</b>" instructions="This is the pricing page." voice="off"`,
  );
  const { page, element, errors } = await visit(t, context, site.page(markup, { "Content-Security-Policy": policy }), {
    reducedMotion: "no-preference",
  });
  await heard(page, "agent:ready");
  const send = async (message) => {
    await page.getByRole("textbox", { name: "Message" }).fill(message);
    await page.keyboard.press("Enter");
  };

  await send("Hello");
  assert.equal((await heard(page, "agent:gesture")).name, "wave");
  await page.getByText("Hello! How can I help?").waitFor();
  await send("<img src=x onerror=alert(1)> is **great**");
  await page.waitForFunction(() => window.heard.filter(({ role }) => role === "assistant").length === 2);
  assert.deepEqual(await element.locator(".bubble").allTextContents(), [
    "<b>Welcome</b>",
    "Hello",
    "Hello! How can I help?",
    "<img src=x onerror=alert(1)> is **great**",
    "You said: <img src=x onerror=alert(1)> is great",
  ]);
  await page.waitForFunction(() =>
    window.heard.some(({ trigger, weight }) => trigger === "celebration" && weight === 0.7),
  );
  assert.match(JSON.stringify(llm.requests.at(-1)), /How can I help\?.*onerror/);
  assert.match(JSON.stringify(llm.requests.at(-1)), /This is the pricing page/);
  await page.evaluate(axe.source);
  assert.deepEqual(
    (await page.evaluate(() => window.axe.run("agent-3d"))).violations.map(({ id }) => id),
    [],
  );

  await element.evaluate(async (agent) => agent.clearConversation().then(() => agent.ask("Anew")));
  assert.equal(llm.requests.at(-1).messages.length, 1);
  assert.deepEqual(errors, []);
});

test("it speaks with the browser's voice, until it is stopped or told to use the server's", async (t) => {
  const id = await newAgent({ manifest: { voice: { tts: { provider: "browser", voiceId: "Moira", rate: 1.25 } } } });
  const { page, element, errors, requests } = await openFlat(t, square(`agent-id="${id}"`), withWebSpeech);
  const spoken = () => page.evaluate(() => window.utterances.splice(0));
  const askedServer = () => requests.some((url) => url.endsWith("/api/tts"));

  await element.evaluate((agent) => agent.say("Good morning"));
  assert.deepEqual(await spoken(), [{ text: "You said: Good morning", voice: "Moira", lang: "en-IE", rate: 1.25 }]);

  await element.evaluate((agent) => {
    window.holdsSpeech = true;
    window.speaking = agent.speak("Never ending");
  });
  await page.waitForFunction(() => window.utterances.length === 1);
  await element.evaluate((agent) => (agent.setAttribute("voice", "off"), window.speaking));
  assert.equal((await spoken())[0].cancelled, true);
  assert.equal(askedServer(), false);

  await set(element, { voice: "server" });
  await page.getByRole("textbox").click();
  await element.evaluate((agent) => agent.speak("Hi"));
  assert.deepEqual([askedServer(), await spoken(), errors], [true, [], []]);
});

test("it listens through Web Speech, speaks through the speech route, and says when the microphone is blocked", async (t) => {
  const id = await newAgent({ manifest: { voice: { tts: { provider: "espeak" }, stt: { language: "en-GB" } } } });
  const { page, errors } = await openFlat(t, tag(`agent-id="${id}" height="200"`), withWebSpeech);
  await heard(page, "agent:ready");
  const speech = page.waitForResponse(
    (response) => response.url().endsWith("/api/tts") && response.request().method() === "POST",
  );
  await page.getByRole("button", { name: "Speak your message" }).click();

  assert.equal((await speech).status(), 200);
  assert.equal((await heard(page, "voice:speech-end")).text, "You said: good day");
  assert.deepEqual(
    (await allHeard(page, "voice:transcript")).map(({ text, final }) => [text, final]),
    [
      ["good", false],
      ["good day", false],
      ["good day", true],
    ],
  );
  assert.equal(await page.evaluate(() => window.dictatedIn), "en-GB");

  await page.evaluate(() => (window.microphoneError = "not-allowed"));
  await page.getByRole("button", { name: "Speak your message" }).click();
  await page.getByText("The microphone is blocked").waitFor();
  assert.deepEqual(errors, []);
});

test("a skill runs with no origin and no page, and its result goes back to the model", async (t) => {
  const forecast = site.put("/forecast.json", '{"sky": "clear"}');
  const id = await newSkill(`export default {
    async get_weather({ city }, ctx) {
      await ctx.viewer.expressEmotion("patience", 0.4);
      const { sky } = await ctx.loadJSON("${forecast}");
      return [sky, city, self.origin, typeof document].join(" ");
    },
  };`);
  const { page, element, errors } = await openFlat(t, square(`agent-id="${id}" kiosk voice="off"`));

  assert.equal(await element.evaluate((agent) => agent.ask("Weather?")), "It is clear Oslo null undefined");
  assert.ok((await allHeard(page, "agent:emote")).some(({ trigger }) => trigger === "patience"));
  assert.equal(await element.locator("iframe, textarea").count(), 0);
  assert.deepEqual(errors, []);
});

test("a skill keeps notes, asks the model, loads files, and listens only to a visitor who has dictated", async (t) => {
  const clip = site.put("/clips/hello.glb", await bytesOf(await owner("/api/animations/anim_wave/model.glb")));
  const id = await newSkill(`export async function get_weather(args, { memory, llm, listen, loadGLB, loadClip, viewer }) {
    const visits = ((await memory.read("visits")) ?? 0) + 1;
    await memory.write("visits", visits);
    const tried = (work) => work.catch((error) => error.message);
    if (visits > 1) return { found: await memory.recall("VISITS rain"), heard: await tried(listen()) };
    await viewer.play(await loadClip("${clip}"), { loop: true });
    const answers = [];
    for (const prompt of ["a", "b", "c", "d"]) answers.push(await tried(llm.complete(prompt).then(({ text }) => text)));
    return {
      answers,
      clips: (await loadGLB("${clip}")).json.animations.length,
      missing: await tried(loadGLB("${site.origin}/missing.glb")),
      full: await tried(memory.write("more", "x".repeat(20000))),
    };
  }`);
  const markup = tag(`agent-id="${id}" width="96" height="96" kiosk voice="off"`);
  const { page, element } = await open(t, markup, { prepare: [withWebSpeech] });
  const result = async () => {
    await element.evaluate((agent) => agent.ask("Weather?"));
    assert.deepEqual(await allHeard(page, "skill:error"), []);
    return (await allHeard(page, "skill:done")).at(-1).result;
  };

  assert.deepEqual(await result(), {
    answers: ["You said: a", "You said: b", "You said: c", "A call may ask the model 3 times."],
    clips: 1,
    missing: `${site.origin}/missing.glb answered with status 404.`,
    full: "A skill's memory holds 16 KiB. Erase something first.",
  });
  assert.equal((await heard(page, "agent:gesture")).name, "weather/hello.glb");

  await page.addInitScript(withoutWebGL);
  await page.reload();
  assert.deepEqual(await result(), {
    found: [{ key: "visits", value: 2 }],
    heard: "A skill may listen only after the visitor has used the microphone here.",
  });
  await element.evaluate((agent) => agent.listen());
  assert.equal((await result()).heard, "good day");
});

test("a widget's id, or a token that comes late, opens a private agent, and another user's token starts afresh", async (t) => {
  const id = await newAgent({ visibility: "private" });
  const widget = await post("/api/widgets", { type: "talking-agent", agent_id: id });
  const { page, element } = await openFlat(t, square(`widget-id="${widget.id}" voice="off"`));
  const ask = (text) => element.evaluate((agent, message) => agent.ask(message), text);
  assert.equal(await ask("By widget"), "You said: By widget");
  await element.getByRole("img", { name: "Aria" }).waitFor();

  await set(element, { "widget-id": "", "agent-id": id });
  assert.equal((await heard(page, "agent:error")).code, "AGENT_NOT_FOUND");
  for (const subject of ["ann", "bob"]) {
    await set(element, { token: (await post(`/api/agents/${id}/visitor-tokens`, { subject })).token });
    assert.equal(await ask(subject), `You said: ${subject}`);
    assert.equal(llm.requests.at(-1).messages.length, 1);
  }
  const { conversations } = await (await owner(`/api/conversations?agent_id=${id}`)).json();
  assert.deepEqual(conversations.map(({ subject }) => subject.replace(/^vis_.*/, "a visitor")).sort(), ["a visitor", "ann", "bob"]);
});

test("the viewer's tools change the picture, and a validation is taken to heart", async (t) => {
  const { page, element, errors } = await open(t, tag(`agent-id="${await newAgent()}" width="96" height="96" kiosk`));
  await heard(page, "agent:ready");
  const solid = await snapshot(element);
  // The server offers some of these to members only, so its stream is played to the element.
  async function call(tools) {
    const calls = Object.entries(tools).map(([name, args]) => ({ type: "tool_call", id: name, name, args, runs: "client" }));
    const body = [...calls, { type: "done" }].map((event) => `data: ${JSON.stringify(event)}\n\n`).join("");
    const headers = { "Access-Control-Allow-Origin": "*" };
    await page.route("**/api/chat", (route) => route.fulfill({ body, headers }), { times: 1 });
    await element.evaluate((agent) => agent.say("Do it"));
  }
  const on = { value: true };

  await call({ setWireframe: on, setSkeleton: on, setGrid: on, setAutoRotate: { value: false } });
  await call({ setEnvironment: { value: "sunset" }, setBgColor: { value: "#102030" } });
  assert.deepEqual(
    await element.evaluate((agent) =>
      ["wireframe", "skeleton", "grid", "auto-rotate", "environment"].map((name) => agent.getAttribute(name)),
    ),
    ["", "", "", "off", "sunset"],
  );
  assert.equal(await element.locator(".panel").evaluate((panel) => getComputedStyle(panel).backgroundColor), "rgb(16, 32, 48)");
  assert.ok((await compare(await snapshot(element), solid)).difference > 5);

  const download = page.waitForEvent("download");
  await call({ takeScreenshot: {}, runValidation: {} });
  assert.equal((await download).suggestedFilename(), "avatar.png");
  assert.equal((await heard(page, "agent:validate")).errors, 0);
  await element.evaluate((agent) => agent.validate({ errors: 2, warnings: 1 }));
  assert.deepEqual(
    (await allHeard(page, "agent:emote")).slice(-2).map(({ trigger, weight }) => [trigger, weight]),
    [["celebration", 0.5], ["concern", 0.6]],
  );
  assert.deepEqual(errors, []);
});

test("a skill that throws is an error to the model, and one that never ends can be stopped", async (t) => {
  const id = await newSkill('export function get_weather() { throw new Error("overcast"); }');
  const { page, element } = await openFlat(t, square(`agent-id="${id}" voice="off"`));
  assert.equal(await element.evaluate((agent) => agent.ask("Weather?")), "It is overcast");
  assert.equal(llm.requests.at(-1).messages.at(-1).content[0].is_error, true);
  assert.deepEqual(
    (await allHeard(page, "agent:emote")).slice(-2).map(({ trigger }) => trigger),
    ["concern", "empathy"],
  );

  await set(element, { "agent-id": await newSkill("export function get_weather() { for (;;); }") });
  await element.evaluate((agent) => void (window.asked = agent.ask("Weather?")));
  await element.locator("iframe").waitFor({ state: "attached" });
  await page.getByRole("button", { name: "Stop" }).click();
  assert.equal(await page.evaluate(() => window.asked), "");
  assert.equal(await element.locator("iframe").count(), 0);
});

test("a visitor stays the same after a reload and when the token ends, and a failed message is kept", async (t) => {
  const { page, element } = await openFlat(t, square(`agent-id="${await newAgent()}" voice="off"`));
  const subjects = [];
  await page.route("**/visitor-tokens", async (route) => {
    const response = await route.fetch();
    subjects.push((await response.json()).subject);
    await route.fulfill({ response });
  });
  const refuseOnce = (status, json) =>
    page.route(
      "**/api/chat",
      (route) => route.fulfill({ status, json, headers: { "Access-Control-Allow-Origin": "*" } }),
      { times: 1 },
    );
  await element.evaluate((agent) => agent.ask("One"));
  const before = subjects.length;

  await refuseOnce(401, { code: "UNAUTHORIZED", error: "This visitor token has ended." });
  assert.equal(await element.evaluate((agent) => agent.ask("Two")), "You said: Two");
  await page.reload();
  await heard(page, "agent:ready");
  assert.deepEqual([subjects.length - before, new Set(subjects).size], [2, 1]);

  await refuseOnce(429, { code: "QUOTA_EXCEEDED", error: "This month's messages are used up." });
  assert.equal(await element.evaluate((agent) => agent.ask("Three").catch((error) => error.code)), "QUOTA_EXCEEDED");
  await page.getByText("This month's messages are used up.").waitFor();
  assert.equal(await page.getByRole("textbox").inputValue(), "Three");
});

test("a site that the embed policy refuses is told so by name, and gets no model", async (t) => {
  const id = await newAgent();
  await post(`/api/agents/${id}/embed-policy`, { origins: { mode: "allowlist", hosts: ["example.com"] } });
  const { page, element, requests } = await open(t, square(`agent-id="${id}"`));

  assert.equal((await heard(page, "agent:error")).code, "EMBED_POLICY_DENIED");
  assert.match(await page.getByRole("alert").textContent(), /127\.0\.0\.1/);
  assert.equal(await element.locator("textarea").count(), 0);
  assert.deepEqual(
    requests.filter((url) => url.includes("model.glb")),
    [],
  );
});

test("a floating element loads a manifest, keeps to its corner, and folds away", async (t) => {
  site.put("/agents/aria.vrm", await bytesOf(await owner("/api/avatars/avtr_starter/original")));
  const manifest = site.put(
    "/agents/agent.json",
    JSON.stringify({ spec: "agent-manifest/0.2", name: "Aria", body: { uri: "./aria.vrm" } }),
  );
  const markup = tag(`brain="${manifest}" mode="floating" position="top-left" width="200px" height="240px"`);
  const { page, element, errors } = await open(t, markup, { viewport: { width: 600, height: 400 } });

  const { name, model } = await heard(page, "agent:ready");
  assert.deepEqual(
    [name, model.humanoid, model.clips.length, model.expressions.includes("celebration")],
    ["Aria", true, 7, true],
  );
  assert.deepEqual(await element.boundingBox(), { x: 16, y: 16, width: 200, height: 240 });
  await assert.rejects(
    element.evaluate((agent) => agent.say("Hello")),
    /agent-id/,
  );
  await page.getByRole("button", { name: "Minimise" }).click();
  await element.locator("canvas").waitFor({ state: "hidden" });
  await page.getByRole("button", { name: "Open Aria" }).press("Enter");
  await element.locator("canvas").waitFor();
  assert.deepEqual(errors, []);
});

test("what cannot be shown is named, and a later body takes its place", async (t) => {
  const { page, element } = await open(t, square(""));
  for (const [attribute, value, message] of [
    ["body", "/missing.glb", /missing\.glb answered with status 404/],
    ["body", site.page("No model"), /is not a GLB, glTF or VRM file/],
    ["body", site.put("/cut.glb", "glTF\x02\0\0\0"), /could not be read/],
    ["body", site.put("/empty.gltf", '{"asset": {"version": "2.0"}}'), /nothing to draw/],
    ["agent-id", "agnt_000000000000", /No such agent/],
  ]) {
    await set(element, { [attribute]: value });
    await page.getByRole("alert").filter({ hasText: message }).waitFor();
  }
  await set(element, { "agent-id": "", body: `${server.url}/api/avatars/avtr_starter/model.glb` });
  await page.waitForFunction(() => document.querySelector("agent-3d").model);
  assert.equal(await page.getByRole("alert").count(), 0);
  assert.deepEqual(
    (await allHeard(page, "agent:error")).map(({ code }) => code),
    ["NOT_FOUND", "INVALID_MODEL", "INVALID_MODEL", "INVALID_MODEL", "AGENT_NOT_FOUND"],
  );
});
