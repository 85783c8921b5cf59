// Voice calls, in the element and in the talking widget.
import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import sharp from "sharp";
import { WebSocketServer } from "ws";
import { json } from "../support/client.mjs";
import { allHeard, heard, visit, withoutWebGL, withWebSpeech } from "../support/element.mjs";
import { until } from "../support/processes.mjs";
import { sayAloud, withDictation, withMicrophone } from "../support/voice.mjs";
import { MARKUP, context, ears, keep, llm, newAgent, owner, pageWith, pictures, post, second, site } from "./cluster.mjs";
import { tapSockets } from "./probes.mjs";

const STORY = `tell me a story. ${"It goes on and on, over hill and dale, far into the night. ".repeat(8)}The end.`;
const prepare = [withMicrophone, tapSockets, ...(pictures ? [] : [withoutWebGL])];

/** Waits until so many replies are over, and gives what was heard of each. */
async function replies(page, count) {
  const over = async () => (await allHeard(page, "brain:message")).filter(({ role }) => role === "assistant");
  await until(`${count} replies are over`, async () => (await over()).length >= count, 60);
  return (await over()).map(({ content }) => content);
}

const holds = (page, condition, value) => page.waitForFunction(condition, value, { polling: 50 });

async function elementOf(t, provider, attributes = "", more = []) {
  const id = await newAgent({ manifest: { voice: { tts: { provider } } } });
  const url = pageWith(second, `agent-id="${id}" framing="upper" ${attributes}`);
  const opened = await visit(t, context, url, { prepare: [...prepare, ...more] });
  await heard(opened.page, "agent:ready");
  return { id, ...opened };
}

test("the talking widget holds a voice call, and keeps only what was spoken before the user cut in", async (t) => {
  const manifest = { voice: { tts: { provider: "espeak" } } };
  const agent_id = await newAgent({ visibility: "private", manifest });
  const { id } = await post("/api/widgets", { type: "talking-agent", name: "Guide", agent_id, visibility: "public" });
  const { page, errors } = await visit(t, context, `${second}/widgets/view?id=${id}`, { prepare });
  await heard(page, "agent:ready");
  await page.locator("agent-3d").evaluate((agent) => agent.startCall());
  ears.transcripts.push(STORY, "Stop, please.");
  await sayAloud(page, "Tell me a story");
  await heard(page, "voice:speech-start");
  assert.ok(ears.seconds.at(-1) > 0.7, `the server heard ${ears.seconds.at(-1)} s`);
  await page.waitForTimeout(1500);
  await sayAloud(page, "Stop, please");
  // A reply's words are shown before they are heard, and hanging up would take back those that were not.
  const [cut, whole] = await replies(page, 2);
  await keep(page, "live-call");

  assert.match(cut, /^You said/);
  assert.doesNotMatch(cut, /The end/);
  assert.equal(whole, "You said: Stop, please.");
  const told = JSON.stringify(llm.requests.at(-1).messages.find(({ role }) => role === "assistant"));
  assert.match(told, /You said/);
  assert.doesNotMatch(told, /The end/);

  await page.getByRole("button", { name: "End the call" }).click();
  assert.equal(await page.evaluate(() => window.microphone.active), false);
  // Typing goes on with the conversation of the call.
  await page.getByRole("textbox").fill("Thanks");
  await page.getByRole("textbox").press("Enter");
  await page.getByText("You said: Thanks").waitFor();
  assert.match(JSON.stringify(llm.requests.at(-1).messages), /Stop, please/);
  assert.deepEqual(errors, []);
});

async function orchestrator(t) {
  const brain = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(brain, "listening");
  t.after(() => (brain.clients.forEach((client) => client.terminate()), brain.close()));
  return Object.assign(brain, { orchestration: { url: `ws://127.0.0.1:${brain.address().port}` } });
}

const respond = (socket, body) =>
  socket.send(JSON.stringify({ category: "scene", kind: "request", name: "conversationResponse", body }));

test("the element offers an orchestration server's options, and in a call says what it volunteers", async (t) => {
  const brain = await orchestrator(t);
  const options = [{ label: MARKUP, value: "tea" }, { label: "Coffee" }, "Juice", { value: 7 }, null, {}];
  const menu = { type: "options", data: { options } };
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
      brain: { orchestration: brain.orchestration },
      voice: { tts: { provider: "espeak" } },
    },
  });
  const url = pageWith(second, `agent-id="${id}" framing="upper"`);
  const { page, element, errors } = await visit(t, context, url, { prepare });
  await heard(page, "agent:ready");
  await element.evaluate((agent) => agent.ask("Menu"));
  await keep(page, "live-options");
  const offered = element.getByRole("group", { name: "Options" }).getByRole("button");
  assert.deepEqual(await offered.allTextContents(), [MARKUP, "Coffee", "Juice", "7"]);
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

test("the browser's voice, where it is chosen, says each volunteered speech to its end", async (t) => {
  const brain = await orchestrator(t);
  const { orchestration } = brain;
  const id = await newAgent({ manifest: { brain: { orchestration }, voice: { tts: { provider: "espeak" } } } });
  const url = pageWith(second, `agent-id="${id}" voice="browser"`);
  const { page, element, errors } = await visit(t, context, url, { prepare: [...prepare, withWebSpeech] });
  await heard(page, "agent:ready");
  const connected = once(brain, "connection");
  await element.evaluate((agent) => ((window.holdsSpeech = true), agent.startCall()));
  const [socket] = await connected;
  await holds(page, () => window.received.includes("configured"));
  for (const text of ["We close soon.", "Come again."]) respond(socket, { output: { text } });
  await holds(page, () => window.received.filter((type) => type === "done").length === 2 && window.utterances.length > 0);
  assert.deepEqual(await page.evaluate(() => window.utterances.map(({ text, cancelled }) => cancelled ?? text)), ["We close soon."]);

  await page.evaluate(() => ((window.holdsSpeech = false), window.endSpeech()));
  assert.deepEqual(await replies(page, 2), ["We close soon.", "Come again."]);
  assert.ok(!(await page.evaluate(() => window.received.includes("audio"))));

  await page.evaluate(() => (window.holdsSpeech = true));
  for (const text of ["One more thing.", "And another."]) respond(socket, { output: { text } });
  await holds(page, () => window.received.filter((type) => type === "done").length === 4 && window.utterances.length === 3);
  await element.evaluate((agent) => agent.stop());
  await holds(page, () => window.received.includes("truncated"));
  assert.equal(await element.getByText("And another.").count(), 0);
  assert.equal(await page.evaluate(() => window.utterances.length), 3);
  assert.deepEqual(errors, []);
});

test("an agent with no voice keeps its words and its ears, learns of the page, and is hung up on by minimising", async (t) => {
  const { page, element, errors } = await elementOf(t, "none", 'mode="floating" eager instructions="The tea page"');
  await element.getByRole("button", { name: "Open Aria" }).click();
  await element.evaluate(async (agent, story) => {
    await agent.startCall();
    void agent.ask(story);
  }, STORY);
  await holds(page, () => window.received.includes("done"));
  assert.doesNotMatch(JSON.stringify(llm.requests.at(-1)), /language with the tag/);
  await element.evaluate((agent) => agent.setAttribute("instructions", "The cake page"));
  ears.transcripts.splice(0, Infinity, "Thanks");
  await sayAloud(page, "Thank you very much");
  assert.match((await replies(page, 2))[0], /The end/);
  assert.match(JSON.stringify(llm.requests.at(-1)), /The cake page/);

  await element.getByRole("button", { name: "Minimise" }).click();
  assert.equal(await page.evaluate(() => window.microphone.active), false);
  assert.deepEqual(errors, []);
});

test("a reply that hanging up cuts before its first word leaves neither a bubble nor a memory", async (t) => {
  const { page, element, errors } = await elementOf(t, "espeak");
  await element.evaluate(async (agent) => {
    window.loses = /^(audio|done)$/;
    await agent.startCall();
    void agent.ask("First");
  });
  await element.getByText("You said: First").waitFor();
  const reply = await element.evaluate((agent) => (agent.endCall(), agent.ask("Second")));
  assert.match(reply, /^You said: First\s+Second$/);
  assert.deepEqual(await element.locator(".bubble:visible").allTextContents(), ["First", "Second", reply]);
  assert.equal(await page.evaluate(() => window.microphone.active), false);
  assert.deepEqual(errors, []);
});

test("where the server cannot transcribe, the browser does, and the two sides take turns", async (t) => {
  const { id, page, element, errors } = await elementOf(t, "none", 'voice="browser"', [withWebSpeech, withDictation]);
  // The element has read the manifest, and learns of this from the socket alone.
  const manifest = { voice: { tts: { provider: "none" }, stt: { provider: "none" } } };
  assert.ok((await owner(`/api/agents/${id}`, { ...json({ manifest }), method: "PATCH" })).ok);
  await element.getByRole("button", { name: "Voice call" }).click();
  await holds(page, () => window.recognition);
  assert.equal(await page.evaluate(() => window.microphone.active), false);
  await page.evaluate(() => window.recognition.hear("good day"));
  assert.deepEqual(await replies(page, 1), ["You said: good day"]);

  await holds(page, () => window.recognition);
  await page.evaluate(() => ((window.holdsSpeech = true), window.recognition.hear("and more")));
  await holds(page, () => window.utterances.length === 2);
  assert.equal(await page.evaluate(() => window.recognition), undefined);
  await element.evaluate((agent) => agent.stop());
  await holds(page, () => window.recognition);
  await element.evaluate((agent) => agent.endCall());
  assert.deepEqual(await page.evaluate(() => [window.recognition, window.peaks]), [undefined, []]);
  assert.deepEqual(errors, []);
});

test("the browser listens again only when all that was volunteered has been said", async (t) => {
  const brain = await orchestrator(t);
  const { orchestration } = brain;
  const id = await newAgent({ manifest: { brain: { orchestration } } });
  const url = pageWith(second, `agent-id="${id}" voice="browser"`);
  const { page, element, errors } = await visit(t, context, url, { prepare: [...prepare, withWebSpeech, withDictation] });
  await heard(page, "agent:ready");
  const manifest = { brain: { orchestration }, voice: { stt: { provider: "none" } } };
  assert.ok((await owner(`/api/agents/${id}`, { ...json({ manifest }), method: "PATCH" })).ok);
  const connected = once(brain, "connection");
  await element.evaluate((agent) => ((window.holdsSpeech = true), agent.startCall()));
  const [socket] = await connected;
  await holds(page, () => window.recognition && window.received.includes("configured"));
  for (const text of ["We close soon.", "Come again."]) respond(socket, { output: { text } });
  await holds(page, () => window.received.filter((type) => type === "done").length === 2 && window.utterances.length === 1);
  await page.evaluate(() => window.endSpeech());
  await holds(page, () => window.utterances.length === 2);
  await page.waitForTimeout(750);
  assert.equal(await page.evaluate(() => window.recognition), undefined);

  await page.evaluate(() => window.endSpeech());
  await holds(page, () => window.recognition);
  assert.deepEqual(errors, []);
});

test("the agent does not hear the browser's voice, and a reply without sound can still be cut", async (t) => {
  const { page, element, errors } = await elementOf(t, "none", 'voice="browser"', [withWebSpeech]);
  await element.evaluate(async (agent, story) => {
    window.holdsSpeech = true;
    await agent.startCall();
    void agent.ask(story);
  }, STORY);
  await holds(page, () => window.utterances.length > 0 && window.received.includes("done"));
  assert.ok(!llm.requests.at(-1).tools.some(({ name }) => name === "speak"), "the answer itself is spoken");
  await sayAloud(page, "You said");
  await page.evaluate(() => (window.peaks = []));
  await holds(page, () => window.peaks.length >= 20);
  assert.equal(await page.evaluate(() => Math.max(...window.peaks)), 0);

  await element.getByRole("button", { name: "Mute" }).click();
  await sayAloud(page, "Stop, please");
  assert.doesNotMatch((await replies(page, 1))[0], /The end/);
  await element.evaluate((agent) => agent.setAttribute("microphone", "off"));
  await holds(page, () => !window.microphone.active);
  assert.deepEqual(errors, []);
});

test("a widget in another site's frame shows the agent its user, while they let it", async (t) => {
  const agent_id = await newAgent({ manifest: { voice: { tts: { provider: "espeak" } } } });
  const widget = (config) => post("/api/widgets", { type: "talking-agent", name: "Guide", agent_id, visibility: "public", config });
  assert.doesNotMatch((await widget({})).embed_html, /camera/);
  await context.grantPermissions(["camera"]);
  const viewport = { width: 440, height: 660 };
  const { page, errors } = await visit(t, context, site.page((await widget({ webcam: true })).embed_html), { prepare, viewport });
  const frame = await (await page.locator("iframe").elementHandle()).contentFrame();
  const press = (name) => frame.getByRole("button", { name }).click();
  const shown = () => llm.requests.at(-1).messages.flatMap(({ content }) => content).filter(({ type }) => type === "image");
  await frame.getByRole("textbox").waitFor();
  await frame.evaluate(() => (window.microphoneBlocked = true));
  await press("Start a voice call");
  await frame.getByText("The microphone is blocked").waitFor();
  await frame.evaluate(() => (window.microphoneBlocked = window.heard.length = 0));
  await press("Start a voice call");
  await press("Turn the camera on");
  await holds(frame, () => window.peaks.length > 0);
  await until("the user sees themselves", () => frame.getByLabel("Your camera").evaluate((video) => video.currentTime > 0), 60);
  assert.ok(!(await frame.evaluate(() => window.sent.includes("image"))));

  ears.transcripts.splice(0, Infinity, STORY);
  await sayAloud(frame, "What is this?");
  await heard(frame, "voice:speech-start");
  await keep(page, "live-webcam");
  const picture = sharp(Buffer.from(shown()[0].source.data, "base64"));
  const [red, green, blue] = (await picture.stats()).channels.map(({ mean }) => mean);
  assert.equal((await picture.metadata()).width, 640);
  assert.ok(green > 100 && red + blue < 50, "Chromium's test camera is green");

  await press("Turn the camera off");
  assert.equal(await frame.evaluate(() => window.camera.active), false);
  await frame.getByRole("textbox").fill("And now?");
  await press("Send");
  await replies(frame, 2);
  assert.deepEqual(shown(), []);
  const lines = await frame.locator(".log p").evaluateAll((all) => all.map(({ className }) => className));
  const cut = (await replies(frame, 2))[0] ? ["assistant"] : [];
  assert.deepEqual(lines, ["assistant", "failure", "user", ...cut, "user", "assistant"]);
  assert.deepEqual(errors, []);
});

test("the element's camera is offered only when asked for, goes with typed words, and ends with the call", async (t) => {
  await context.grantPermissions(["camera"]);
  const { page, element, errors } = await elementOf(t, "none");
  const button = element.getByRole("button", { name: "Camera" });
  assert.equal(await element.evaluate((agent) => agent.startWebcam().catch(({ code }) => code)), "NO_CALL");
  await element.evaluate((agent) => agent.startCall());
  assert.equal(await button.count(), 0);
  await element.evaluate((agent) => (agent.setAttribute("webcam", ""), agent.startWebcam()));
  assert.equal(await button.getAttribute("aria-pressed"), "true");
  assert.equal(await element.evaluate((agent) => agent.ask("Look")), "You said: Look");
  assert.match(JSON.stringify(llm.requests.at(-1).messages), /"media_type":"image\/jpeg"/);
  await keep(page, "live-element-webcam");
  await element.evaluate((agent) => agent.endCall());
  assert.equal(await page.evaluate(() => window.camera.active), false);
  assert.equal(await element.locator("video").count(), 0);
  assert.deepEqual(errors, []);
});
