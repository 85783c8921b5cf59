// Widgets as they are really met: in Chromium on other sites' pages, and through libraries that read links.
/* global axe */
import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { extract } from "@extractus/oembed-extractor";
import axeCore from "axe-core";
import { unfurl } from "unfurl.js";
import { fakeAnthropic } from "./support/anthropic.mjs";
import { launchChromium, ON_MESA } from "./support/browser.mjs";
import { bytesOf, json, signIn } from "./support/client.mjs";
import { withoutWebGL, withWebSpeech } from "./support/element.mjs";
import { startInstance } from "./support/instance.mjs";
import { startSite } from "./support/sites.mjs";

const MARKUP = `<img src=x onerror="window.ran=1"></h1><script>window.ran=1</script>&amp;"'`;
const INSTRUCTIONS = "The password is swordfish.";
const FLAT = { prepare: [withoutWebGL] };
const SMALL = { width: 320, height: 420, shadow: false };

let server, browser, context, brain, api, site, other, agentId;
let page, errors;

before(async () => {
  brain = await fakeAnthropic();
  [server, browser, site, other] = await Promise.all([
    startInstance(brain.settings),
    launchChromium(ON_MESA),
    startSite(),
    startSite(),
  ]);
  // Software drawing is slow, so a model moves only where a test is about that. One profile keeps the shaders warm.
  context = await browser.newContext({ viewport: { width: 700, height: 440 }, reducedMotion: "reduce" });
  context.setDefaultTimeout(60_000);
  api = await signIn(server.url, "register", "owner@example.com", "correct horse battery");
  const avatar = await post("/api/avatars/avtr_starter/copy", {});
  const manifest = { brain: { instructions: INSTRUCTIONS } };
  agentId = (await post("/api/agents", { name: MARKUP, description: MARKUP, avatar_id: avatar.id, manifest })).id;
});

afterEach(() => page?.close());

after(async () => {
  await browser?.close();
  [brain, site, other].forEach((each) => each?.close());
  await server?.stop();
});

const post = async (path, body) => (await api(path, json(body))).json();

/** The agent and its avatar are both private. */
const widgetOf = (type, config = {}, more = {}) =>
  post("/api/widgets", { type, agent_id: agentId, name: MARKUP, config: { ...SMALL, ...config }, ...more });

const sandboxed = (widget) => widget.embed_html.replace("<iframe", '<iframe sandbox="allow-scripts"');

async function open(url, { reducedMotion = "reduce", prepare = [] } = {}) {
  await page?.close();
  page = await context.newPage();
  await page.emulateMedia({ reducedMotion });
  for (const script of prepare) await page.addInitScript(script);
  errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(String(error)));
  await page.goto(url);
  return page.frameLocator("iframe");
}

/** Waits for the model, and insists that it fills a fair share of the picture in more than a few colours. */
async function assertDrawn(frame) {
  const { share, colours } = await frame.locator("agent-3d").evaluate(async (stage) => {
    const picture = await createImageBitmap(await stage.snapshot());
    const canvas = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    canvas.drawImage(picture, 0, 0);
    const pixels = new Uint32Array(canvas.getImageData(0, 0, picture.width, picture.height).data.buffer);
    const solid = pixels.filter((pixel) => pixel >>> 24 === 255);
    return { share: solid.length / pixels.length, colours: new Set(solid).size };
  });
  assert.ok(share > 0.05 && share < 0.9 && colours > 200, `${share} of the picture is drawn, in ${colours} colours`);
}

async function assertAccessible(frame) {
  const root = frame.locator("html");
  await (await (await root.elementHandle()).ownerFrame()).evaluate(axeCore.source);
  const { violations, passes } = await root.evaluate(() => axe.run(document, { iframes: false }));
  assert.ok(passes.length > 5);
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html)}`),
    [],
  );
}

/** Waits for the whole reply, as the widget takes no message while one streams. */
const answered = (frame, text) => frame.locator(".log .assistant:not(.dots)", { hasText: `You said: ${text}` }).waitFor();

async function chat(frame, text) {
  await frame.getByLabel("Message").fill(text);
  await frame.getByLabel("Message").press("Enter");
  await answered(frame, text);
}

const cameraOf = (frame) => frame.locator("agent-3d").evaluate((stage) => stage.getView());

async function eventually(what, holds) {
  for (const end = Date.now() + 30_000; !(await holds()); await page.waitForTimeout(50)) {
    assert.ok(Date.now() < end, what);
  }
}

/** For each type: its settings, and what a visitor does with it. */
const TYPES = {
  turntable: [
    { auto_rotate_speed: 0.5, preset: "venice", shadow: true },
    async (frame) => {
      const { position } = await cameraOf(frame);
      await frame.locator("canvas").press("ArrowLeft");
      await eventually(
        "a key turns it",
        async () => Math.abs((await cameraOf(frame)).position[0] - position[0]) > 0.05,
      );
    },
  ],
  "animation-gallery": [
    { clips: ["idle", "no such clip", "nod", "wave"], page_size: 2 },
    async (frame) => {
      await frame.getByRole("button", { name: /^idle/, pressed: false }).waitFor();
      await frame
        .locator("agent-3d")
        .evaluate((stage) => stage.addEventListener("agent:gesture", ({ detail }) => (window.played = detail.name)));
      await frame.getByRole("button", { name: "Next page" }).click();
      await frame.getByRole("button", { name: /^wave/ }).click();
      await eventually("it waves", () => frame.locator("html").evaluate(() => window.played === "wave"));
    },
  ],
  "talking-agent": [
    { greeting: MARKUP, suggestions: [MARKUP], accent: "gold" },
    async (frame) => {
      await frame.getByRole("button", { name: MARKUP }).click();
      await answered(frame, MARKUP);
      await chat(frame, "And again");
      const { system, messages } = brain.requests.at(-1);
      assert.match(JSON.stringify(system), /swordfish/);
      assert.equal(messages.length, 3);
    },
  ],
  passport: [
    { owner_name: MARKUP, tagline: MARKUP, theme: "dark" },
    async (frame) => assert.equal(await frame.getByRole("region").getByText(MARKUP, { exact: true }).count(), 4),
  ],
  "hotspot-tour": [
    {
      hotspots: [
        { title: MARKUP, text: MARKUP, position: [0, 1.2, 0.15] },
        { title: "Foot", position: [0.1, 0.3, 0.1] },
        { title: "Back", position: [0, 0.9, -0.25] },
      ],
    },
    async (frame) => {
      const [head, foot] = [
        frame.getByRole("button", { name: `1. ${MARKUP}` }),
        frame.getByRole("button", { name: "2. Foot" }),
      ];
      await foot.waitFor();
      assert.ok(
        (await head.boundingBox()).y + 60 < (await foot.boundingBox()).y,
        "the markers are pinned to their points",
      );
      const behind = () => frame.locator(".behind").allTextContents();
      const onlyTheBack = async () => (await behind()).join() === "3";
      await eventually("the model hides the marker on its back", onlyTheBack);
      const stage = frame.locator("agent-3d");
      await stage.evaluate((agent) => agent.setView({ yaw: 180 }));
      await eventually("from the back, the front's marker hides", async () => (await behind())[0] === "1");
      assert.ok(!(await behind()).includes("3"));
      await stage.evaluate((agent) => agent.setView());
      await eventually("the front's shows again", onlyTheBack);
      await head.click();
      assert.equal(await frame.getByRole("region", { name: "Tour" }).getByText(MARKUP, { exact: true }).count(), 2);
      await frame.getByRole("button", { name: "Next stop" }).press("Enter");
      await eventually(
        "the camera goes to the stop",
        async () => Math.abs((await cameraOf(frame)).target[1] - 0.3) < 0.01,
      );
      assert.ok((await cameraOf(frame)).position[2] > 1);
      await frame.getByRole("button", { name: "Next stop" }).press("Enter");
      await eventually("it goes round to the back", async () => (await cameraOf(frame)).position[2] < -1);
    },
  ],
};

for (const [type, [config, use]] of Object.entries(TYPES)) {
  for (const [where, embed] of [
    ["on another origin", (widget) => widget.embed_html],
    ["in a sandbox", sandboxed],
  ]) {
    test(`${type} draws its model and works ${where}`, async () => {
      const frame = await open(site.page(embed(await widgetOf(type, config))));
      await assertDrawn(frame);
      await use(frame);

      assert.equal(await frame.getByRole("heading", { level: 1 }).textContent(), MARKUP);
      const seen = await frame
        .locator("html")
        .evaluate((html) => ({ ran: window.ran, origin: window.origin, source: html.outerHTML }));
      assert.deepEqual([seen.ran, seen.origin], [undefined, embed === sandboxed ? "null" : server.url]);
      assert.doesNotMatch(seen.source, /swordfish/);
      if (embed === sandboxed) await assertAccessible(frame);
      assert.deepEqual(errors, []);
    });
  }
}

test("a turntable turns until it is stopped", async () => {
  const frame = await open(
    site.page((await widgetOf("turntable", { width: 200, height: 200 })).embed_html),
    { reducedMotion: "no-preference" },
  );
  const stop = frame.getByRole("button", { name: "Stop turning" });
  await stop.waitFor();
  const { position } = await cameraOf(frame);
  await eventually("it turns", async () => Math.abs((await cameraOf(frame)).position[0] - position[0]) > 0.05);
  await stop.press("Enter");
  await frame.getByRole("button", { name: "Turn", exact: true }).waitFor();
  assert.equal(await frame.locator("agent-3d").getAttribute("auto-rotate"), null);
});

test("a visitor who comes back is the same one, also where the browser denies a frame its storage", async () => {
  const widget = await widgetOf("talking-agent", { voice: false });
  const everyone = new Set();
  // This profile is a private window's, which blocks third parties' cookies.
  for (const [url, hasStorage] of [
    [widget.url, true],
    [site.page(widget.embed_html), false],
  ]) {
    const frame = await open(url, FLAT);
    const subjects = new Set();
    for (const text of ["First visit", "Second visit"]) {
      if (subjects.size > 0) await page.reload();
      await chat(frame, text);
      const token = await frame.locator("agent-3d").getAttribute("token");
      subjects.add((await post(`/api/widgets/${widget.id}/visitor-tokens`, { token })).subject);
    }
    const storage = frame.locator("html").evaluate(() => localStorage.length > 0);
    assert.deepEqual([subjects.size, await storage.catch(() => false)], [1, hasStorage]);
    everyone.add(...subjects);
  }
  assert.equal(everyone.size, 2, "nobody is followed from one site to another");
});

test("without WebGL each type keeps its poster and what needs no 3D, such as dictating to the agent", async () => {
  const uses = {
    turntable: async (frame) => assert.equal(await frame.getByRole("button").count(), 0),
    "animation-gallery": (frame) => frame.getByText("Animations cannot be played here.").waitFor(),
    passport: (frame) => frame.getByText("Agent passport").waitFor(),
    async "hotspot-tour"(frame) {
      await frame.getByRole("button", { name: "Start the tour" }).click();
      await frame.getByRole("heading", { level: 2, name: MARKUP }).waitFor();
      assert.equal(await frame.locator(".markers button:visible").count(), 0);
    },
    async "talking-agent"(frame) {
      await frame.getByRole("button", { name: "Dictate" }).click();
      await frame.getByRole("log").getByText("You said: good day").waitFor();
      const spoken = () => frame.locator("html").evaluate(() => window.utterances[0]?.text);
      await eventually("the browser speaks the reply", async () => (await spoken()) === "You said: good day");
    },
  };
  for (const [type, use] of Object.entries(uses)) {
    const widget = await widgetOf(type, type === "hotspot-tour" ? TYPES[type][0] : {});
    const frame = await open(site.page(widget.embed_html), { prepare: [withoutWebGL, withWebSpeech] });
    await frame.locator("agent-3d").getByRole("img").waitFor();
    await use(frame);
    assert.deepEqual([await frame.locator("canvas").count(), errors], [0, []]);
    assert.equal((await (await api(`/api/widgets/${widget.id}`)).json()).view_count, 1);
  }
});

test("an allowlist admits its site, also in a sandbox, and tells every other which origin is blocked", async () => {
  const widget = await widgetOf("talking-agent", {}, { origins: { mode: "allowlist", hosts: [site.host] } });
  await chat(await open(site.page(sandboxed(widget)), FLAT), "Let me in");
  assert.deepEqual(errors, []);

  const inside = (url) => `<iframe src="${url}" width="400" height="430"></iframe>`;
  const lying = inside(`${widget.embed_url}&ancestors=${site.origin}`);
  for (const [url, depth] of [
    [other.page(widget.embed_html), 1],
    [other.page(inside(widget.url)), 1],
    [other.page(lying), 1],
    [site.page(inside(other.page(widget.embed_html))), 2],
    [other.page(inside(site.page(widget.embed_html))), 2],
  ]) {
    const outer = await open(url);
    const frame = depth === 1 ? outer : outer.frameLocator("iframe");
    await frame.getByRole("heading", { name: "This widget is blocked here" }).waitFor();
    assert.match(await frame.locator("main").textContent(), new RegExp(`does not allow the origin ${other.origin}`));
    assert.equal(await frame.locator("agent-3d").count(), 0);
  }
  await assertAccessible(page.frameLocator("iframe").frameLocator("iframe"));

  // A page that lies and also hides its referrer gets past the server, and the browser stops it.
  await open(other.page(`<meta name="referrer" content="no-referrer">${lying}`));
  await eventually("frame-ancestors refuses", () => errors.some((error) => error.includes("frame-ancestors")));

  const stats = await (await api(`/api/widgets/${widget.id}/stats`)).json();
  assert.equal(stats.referrers[0].host, "127.0.0.1");
});

test("the page around a frame commands it by postMessage, and no other window does", async () => {
  const widget = await widgetOf("passport", { width: 200, height: 240 }, { origins: { mode: "denylist", hosts: [other.host] } });
  const listen = `<script>heard = []; addEventListener("message", (event) => heard.push({ ...event.data, from: event.origin }))</script>`;
  await open(site.page(`${listen}${widget.embed_html}<iframe src="${other.page(listen)}"></iframe>`));
  const heard = (type) => page.evaluate((wanted) => window.heard.filter((message) => message.type === wanted), type);
  const send = (message) =>
    page.evaluate(([data, origin]) => window.frames[0].postMessage(data, origin), [message, server.url]);
  async function command(type, payload) {
    const requestId = crypto.randomUUID();
    await send({ type, payload, requestId });
    const answer = await page.waitForFunction(
      (id) => window.heard.find((message) => message.payload?.requestId === id),
      requestId,
    );
    return answer.jsonValue();
  }

  await eventually("it says that it is ready", async () => (await heard("ready")).length === 1);
  const sibling = page.frames().find((frame) => frame.url().startsWith(other.origin));
  await sibling.evaluate(() =>
    window.parent.frames[0].postMessage({ type: "speak", payload: { text: "Boo" }, requestId: "sibling" }, "*"),
  );
  await send({ type: "CHECK_READY_STATUS" });
  await eventually("it answers the handshake", async () => (await heard("AVATAR_READY"))[0]?.from === server.url);

  const expression = { name: "smile", intensity: 0.8 };
  const spoken = await command("speak", {
    text: "Hello world",
    animation: { name: "wave" },
    expression,
    voice: { id: "en-US-JennyNeural" },
  });
  assert.deepEqual([spoken.type, spoken.payload.result], ["command:success", { utteranceId: "u1" }]);
  for (const type of ["speech:start", "speech:end"]) {
    assert.deepEqual(await heard(type), [{ type, payload: { utteranceId: "u1" }, from: server.url }]);
  }
  assert.equal((await command("animation", { name: "nod" })).type, "command:success");
  assert.equal((await command("expression", expression)).type, "command:success");
  for (const [type, payload, complaint] of [
    ["speak", {}, /payload.text is required/],
    ["animation", { name: "moonwalk" }, /no animation "moonwalk"/],
    ["expression", { name: "happy", intensity: 7 }, /from 0 to 1/],
    ["constructor", {}, /type must be one of/],
  ]) {
    const answer = await command(type, payload);
    assert.equal(answer.type, "command:error");
    assert.match(answer.payload.message, complaint);
  }
  assert.deepEqual(await sibling.evaluate(() => window.heard), []);
  assert.deepEqual(errors, []);
});

test("a widget's own page shows it whatever its list says, and counts one view", async () => {
  const widget = await widgetOf(
    "turntable",
    { auto_rotate: false },
    { description: MARKUP, origins: { mode: "allowlist", hosts: [] } },
  );
  await assertDrawn(await open(widget.url));
  assert.equal(await page.getByRole("heading").textContent(), MARKUP);
  assert.equal(await page.getByLabel("Embed code").inputValue(), widget.embed_html);
  await assertAccessible(page);
  assert.deepEqual(errors, []);
  assert.equal((await (await api(`/api/widgets/${widget.id}`)).json()).view_count, 1);
});

test("two libraries that know nothing of us read a widget from its link", async () => {
  const widget = await widgetOf(
    "turntable",
    { width: 640, height: 480 },
    { name: `Zoë's "robot" & co`, description: "Turn it." },
  );

  const { open_graph, twitter_card, oEmbed } = await unfurl(widget.url);
  assert.deepEqual([open_graph.title, open_graph.description, open_graph.url], [widget.name, "Turn it.", widget.url]);
  assert.equal(twitter_card.card, "summary_large_image");
  assert.deepEqual([oEmbed.type, oEmbed.html, oEmbed.width], ["rich", widget.embed_html, 640]);
  const [image] = open_graph.images;
  const card = await bytesOf(await fetch(image.url));
  assert.deepEqual([card.toString("latin1", 1, 4), card.readUInt32BE(16), card.readUInt32BE(20)], ["PNG", 1200, 630]);
  assert.deepEqual([image.width, image.height], [1200, 630]);

  for (const url of [widget.url, widget.embed_url]) {
    const found = await extract(url, { maxwidth: 400 });
    assert.deepEqual([found.title, found.width, found.height], [widget.name, 400, 480]);
    assert.match(found.html, /^<iframe [^<>]*width="400" height="480"[^<>]*><\/iframe>$/);
  }
});
