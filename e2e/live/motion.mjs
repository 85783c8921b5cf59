// What pushes do to the bones and the face of a viewer's model.
import assert from "node:assert/strict";
import { test } from "node:test";
import { allHeard, heard } from "../support/element.mjs";
import { keep, newAgent, push, second, toolsFor } from "./cluster.mjs";
import { watch } from "./probes.mjs";

/** Degrees between a bone's rotations in two figures. */
function apart(one, other, bone = "rightUpperArm") {
  const dot = one.bones[bone].reduce((sum, part, at) => sum + part * other.bones[bone][at], 0);
  return (360 / Math.PI) * Math.acos(Math.min(1, Math.abs(dot)));
}

const near = (actual, expected, within) =>
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not within ${within} of ${expected}`);
const held = (name, fade = 0) => ({ gesture: { name, loop: true, fade } });

test("one gesture fades into the next over the time that is given, with no T-pose between", async (t) => {
  const { page, tell, pass, errors } = await watch(t, await newAgent());
  const strike = async (name) => (await tell(held(name)), pass(0.1));
  const [cheer, crossed] = [await strike("cheer"), await strike("arms-crossed")];
  const way = apart(cheer, crossed);
  assert.ok(way > 60, `The arm has ${way} degrees to go`);
  await tell(held("cheer", 2));
  for (const share of [0.16, 0.5, 0.84, 1]) {
    const figure = await pass(0.5);
    near(apart(figure, crossed) / way, share, 0.02);
    near(apart(figure, cheer) / way, 1 - share, 0.02);
    await keep(page, `live-fade-${share}`);
  }

  // However many fades overlap, a blend of one pose is that pose.
  await strike("arms-crossed");
  for (let again = 0; again < 7; again++) {
    await tell({ gesture: { name: "arms-crossed", fade: 1 } });
    near(apart(await pass(0.3), crossed), 0, 0.5);
  }
  assert.deepEqual(errors, []);
});

test("a built-in gesture and an agent's own clip play and end, and one made again does not jump", async (t) => {
  const animations = [{ name: "greet", url: `${second}/api/animations/anim_wave/model.glb` }];
  const { page, tell, pass, errors } = await watch(t, await newAgent({ animations }));
  const idle = await pass(0.1);
  const raised = (figure) => apart(figure, idle, "rightLowerArm");
  await tell({ gesture: { name: "greet", duration: 1.5 } });
  assert.equal((await heard(page, "agent:gesture")).name, "greet");
  assert.ok(raised(await pass(1.2)) > 40);
  await keep(page, "live-clip");
  near(raised(await pass(0.8)), 0, 8);

  await tell({ gesture: "wave" });
  const waving = await pass(1.2);
  assert.ok(raised(waving) > 40);
  await keep(page, "live-wave");
  await tell({ gesture: { name: "wave", fade: 1 } });
  assert.ok(raised(await pass(0.1)) > 40);
  near(raised(await pass(4)), 0, 8);

  // A hidden tab gets no frames, and must not make up for them.
  await tell({ gesture: "wave" });
  await page.clock.fastForward(6000);
  near(raised(await pass(0.6)), 0, 8);
  assert.deepEqual(errors, []);
});

test("the chat's wave lasts as long as the model asks, and a live state ends only its own gestures", async (t) => {
  const { page, element, tell, pass } = await watch(t, await newAgent(), { attributes: 'voice="off"' });
  const idle = await pass(0.1);
  const raised = (figure) => apart(figure, idle, "rightLowerArm");
  await element.evaluate((agent) => agent.ask("Hello, slowly"));
  await heard(page, "agent:gesture");
  await tell({ gesture: "wink" });
  await tell({ gesture: null });
  // The clip itself lasts three seconds.
  assert.ok(raised(await pass(4.3)) > 40);
  await element.evaluate((agent) => agent.play("idle", { loop: true }));
  near(raised(await pass(0.5)), 0, 8);
});

test("face_wink shuts one eye for its time, face_emote holds a face, and the gaze turns head and eyes", async (t) => {
  const id = await newAgent();
  const { page, tell, pass, errors } = await watch(t, id, { attributes: 'mode="view" framing="head"' });
  const tools = await toolsFor(t, id);
  const use = async (name, more) => (await tools(name, more), tell());
  await tell(held("arms-crossed"));
  await use("face_wink", { eye: "right", duration: 1500 });
  const winking = await pass(1.2);
  assert.deepEqual([winking.morphs.blinkLeft, winking.morphs.blinkRight], [0, 1]);
  await keep(page, "live-wink");
  assert.equal((await pass(0.5)).morphs.blinkRight, 0);

  await use("face_emote", { emotion: "sad", intensity: 0.6 });
  const ahead = await pass(1);
  near(ahead.morphs.sad, 0.6, 0.01);
  await keep(page, "live-emote");

  await tell({ emotion: "neutral", look: { yaw: 40, pitch: -20 } });
  const aside = await pass(1);
  const turned = (bone, axis) => aside.facings[bone][axis] - ahead.facings[bone][axis];
  near(turned("head", "yaw"), 24, 2);
  near(turned("head", "pitch"), -12, 2);
  assert.ok(turned("leftEye", "yaw") > turned("head", "yaw") + 1);
  near(aside.morphs.sad, 0, 0.01);
  await keep(page, "live-gaze");
  assert.deepEqual(errors, []);
});

test("the head holds its clamped angles, the gaze finds a camera at the side, and any VRM preset can be held", async (t) => {
  const { page, tell, pass, errors } = await watch(t, await newAgent(), { attributes: 'mode="view" framing="head" yaw="40"' });
  await tell(held("arms-crossed"));
  const ahead = (await pass(1)).facings.head;
  const after = async (state) => {
    await tell(state);
    const { facings, morphs } = await pass(1.5);
    const eyes = facings.leftEye.yaw - facings.head.yaw;
    return { yaw: facings.head.yaw - ahead.yaw, pitch: facings.head.pitch - ahead.pitch, eyes, morphs };
  };
  near((await after({ head: { pitch: 80 } })).pitch, 20, 2);
  await keep(page, "live-head-up");
  const lowered = await after({ head: { yaw: -80, pitch: -10 } });
  near(lowered.yaw, -35, 2);
  near(lowered.pitch, -10, 2);

  // The head takes three fifths of the way, and the eyes the rest.
  near((await after({ head: null, look: "camera" })).yaw, 24, 3);
  await keep(page, "live-camera");
  const free = await after({ look: null, emotion: "blinkLeft" });
  near(free.yaw, 0, 1);
  near(free.morphs.blinkLeft, 1, 0.01);
  await keep(page, "live-preset");
  assert.ok((await after({ emotion: "lookLeft" })).eyes > free.eyes + 2);
  await keep(page, "live-glance");
  assert.ok((await after({ emotion: "lookRight" })).eyes < free.eyes - 2);
  assert.deepEqual(errors, []);
});

test("words that are pushed again stay for their whole time anew", async (t) => {
  const { element, tell, pass } = await watch(t, await newAgent());
  const words = { text: "Working", text_duration: 60 };
  await tell(words);
  await element.page().clock.fastForward(40_000);
  await tell(words);
  await element.page().clock.fastForward(40_000);
  await tell({ progress: 0.5 });
  assert.ok(await element.getByText("Working").isVisible());
  await element.page().clock.fastForward(21_000);
  await pass(0.1);
  assert.ok(await element.locator(".speech").isHidden());
});

test("a late viewer takes up what still goes on, for the time that is left, and nothing that is over", async (t) => {
  const id = await newAgent();
  await push(id, "state", { gesture: "wave" });
  const began = { text: "Back soon", text_duration: 600, gesture: { name: "cheer", loop: true, duration: 600 } };
  const { ts } = await push(id, "state", began);
  await push(id, "state", { gesture: "wink" });
  const { page, element, tell, pass } = await watch(t, id, { now: ts + 598_500 });
  await tell();
  const cheering = await pass(1);
  assert.ok(await element.getByText("Back soon").isVisible());
  assert.ok(apart(await pass(1), cheering) > 60);
  assert.ok(await element.locator(".speech").isHidden());
  assert.deepEqual((await allHeard(page, "agent:gesture")).map(({ name }) => name), ["cheer"]);

  await push(id, "state", { gesture: "wave" });
  const wrongClock = await watch(t, id, { now: ts + 86_400_000 });
  await wrongClock.tell();
  assert.ok(await wrongClock.element.getByText("Back soon").isVisible());
  assert.deepEqual(await allHeard(wrongClock.page, "agent:gesture"), []);
});
