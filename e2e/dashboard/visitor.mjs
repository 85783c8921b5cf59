import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { zipSync } from "three/addons/libs/fflate.module.js";
import { audit, coverage, drop, dropPaths, go, clipAfter, spare3D, switchWebGL } from "../support/dashboard.mjs";
import { corpus, needsCorpus } from "../support/element.mjs";
import { heading, link, shows } from "./steps.mjs";
import { page, read, starter } from "./user.mjs";

describe("a visitor", () => {
  const fact = (name) => page.locator(`dt:text-is('${name}') + dd`).textContent();

  /** Waits for a dropped model, and gives its element. */
  async function opened(name) {
    await heading(name);
    await heading("In this model");
    const stage = page.locator("agent-3d");
    assert.ok((await coverage(stage)) > 0.03, `${name} is not drawn`);
    return stage;
  }

  test("sees the home page and the gallery", async () => {
    await page.goto("/");
    await audit(page, "home");
    await link("Gallery").click();
    await audit(page, "gallery");
    await page.getByRole("searchbox").fill("honey");
    await shows(/^1 avatar$/);
    await page.getByRole("link", { name: /honey/i }).click();
    await audit(page, "public-avatar");
  });

  test("is told that there is nothing to discover without a chain, and that a long list has no exact count", async () => {
    await link("Discover").click();
    await shows("No chain is set up");
    await audit(page, "discover-no-chain");

    await page.route("**/api/avatars?*", async (route) => {
      const list = await (await route.fetch()).json();
      await route.fulfill({ json: { ...list, total: 1001, total_exact: false } });
    });
    await link("Gallery").click();
    await page.getByRole("searchbox").fill("starter");
    await shows("1,001 avatars or more");
    await shows("1 to 20 of 1,001 or more");
    await page.unrouteAll();
  });

  test("views a dropped file and an animation without sending them, or is told why not", async () => {
    await go(page, "/app");
    await audit(page, "viewer-empty");
    const writes = [];
    const note = (request) => request.method() !== "GET" && writes.push(request.url());
    page.on("request", note);
    const refusals = [
      ["notes.glb", "This is no model.", "notes.glb is not a model."],
      ["cut.glb", starter.subarray(0, 5000), "It is cut short."],
      ["lone.gltf", '{"buffers": [{"uri": "lone.bin"}]}', "It needs lone.bin."],
      ["cut.zip", zipSync({ "aria.vrm": starter }).subarray(0, 5000), "cut.zip cannot be unpacked. It is damaged"],
      ["huge.zip", zipSync({ "zeros.bin": new Uint8Array(40 * 2 ** 20) }, { level: 1 }), "Its files are too large."],
    ];
    for (const [name, bytes, cause] of refusals) {
      await drop(page.locator("h1"), name, bytes);
      await shows(cause);
    }

    // As Sketchfab packs an original, and with a name that says nothing.
    await drop(
      page.getByText("Drop a model here"),
      "download",
      zipSync({ "source/a.zip": zipSync({ "aria.vrm": starter }) }),
    );
    const stage = await opened("aria.vrm");
    const { counts } = await read("/api/avatars/avtr_starter/inspection");
    assert.equal(await fact("Triangles"), counts.triangles.toLocaleString("en"));
    await audit(page, "viewer");

    const cheer = await (await page.request.get("/api/animations/anim_celebrate/model.glb")).body();
    assert.equal(await clipAfter(stage, () => drop(page.locator("h1"), "cheer.vrma", cheer)), "cheer.vrma");
    await shows("played on aria.vrm");
    page.off("request", note);
    assert.deepEqual(writes, []);
  });

  test("views a folder, an FBX, and each kind of compression", needsCorpus, async () => {
    await go(page, "/app");
    await dropPaths(page.locator("h1"), [join(corpus, "compressed/draco-CesiumMan")]);
    await opened("CesiumMan.gltf");
    assert.deepEqual([await fact("Triangles"), await page.locator(".notice.warn").count()], ["4,672", 0]);

    await dropPaths(page.locator("h1"), [join(corpus, "other/quaternius-animated-human.fbx")]);
    const model = await (await opened("quaternius-animated-human.fbx")).evaluate((stage) => stage.model);
    assert.ok(model.humanoid && model.clips.some(({ name }) => name === "Walk"), JSON.stringify(model));

    // Its texture becomes a file in a ZIP, beside another of that name. One that did not decode would be an error.
    const json = JSON.parse(readFileSync(join(corpus, "compressed/ktx2-datauri-TextureVariants.gltf")));
    const { buffer, byteOffset = 0, byteLength } = json.bufferViews[json.images[0].bufferView];
    const texture = Buffer.from(json.buffers[buffer].uri.split(",")[1], "base64").subarray(byteOffset);
    json.images = [{ uri: "My%20maps/a.ktx2" }];
    const entries = {
      "old/a.ktx2": texture.subarray(0, 20),
      "new/my maps/A.ktx2": texture.subarray(0, byteLength),
      "new/variants.gltf": Buffer.from(`\ufeff${JSON.stringify(json)}`, "utf16le"),
    };
    await drop(page.locator("h1"), "variants.zip", zipSync(entries));
    await opened("variants.gltf");
    assert.equal(await page.locator(".notice.warn").count(), 0);

    await dropPaths(page.locator("h1"), [join(corpus, "compressed/meshopt-gltfpack-box.glb")]);
    await opened("meshopt-gltfpack-box.glb");

    await spare3D(page);
    await dropPaths(page.locator("h1"), [join(corpus, "avatars/kenney-soldier/character-soldier.glb")]);
    await shows("These textures did not come with it: Textures/colormap.png.");
  });

  test("without WebGL sees a stored avatar's picture, and is told why a file does not show", async () => {
    await switchWebGL(page, false);
    await go(page, "/gallery/avtr_starter");
    await shows("This browser cannot draw in 3D.");
    await page.locator("agent-3d img").evaluate((poster) => poster.decode());
    await audit(page, "no-webgl");
    await go(page, "/app");
    await drop(page.getByText("Drop a model here"), "aria.vrm", starter);
    await shows("WebGL 2 is missing or switched off.");
  });
});
