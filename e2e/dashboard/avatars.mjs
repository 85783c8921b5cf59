import assert from "node:assert/strict";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { assertPicture } from "../support/client.mjs";
import { audit, drop, dropPaths, go, settled, clipAfter, spare3D, switchWebGL } from "../support/dashboard.mjs";
import { corpus, needsCorpus } from "../support/element.mjs";
import { button, confirm, field, heading, here, inDialog, link, save, shows, snippet } from "./steps.mjs";
import { MARKUP, newMember, page, read, refused, site, starter } from "./user.mjs";

describe("an avatar", () => {
  let path;
  const stored = () => read(path.replace("dashboard", "api"));

  before(async () => {
    path = `/dashboard/avatars/${(await newMember()).avatar.id}`;
    await page.goto(path);
  });

  test("is inspected, rendered, optimized and renamed", async () => {
    await audit(page, "avatar");
    for (const tab of ["Inspection", "Validation"]) {
      await link(tab).click();
      await audit(page, `avatar-${tab.toLowerCase()}`);
    }
    await shows("The file is valid.");

    await link("Render studio").click();
    await field("Pose or clip").selectOption("pose=wave");
    await field("Expression").selectOption("happy");
    await field("256").check();
    await shows(/size=256/);
    await audit(page, "avatar-render");
    const url = new URL(await snippet("Render URL"));
    assert.deepEqual(Object.fromEntries(url.searchParams), { size: "256", expression: "happy", pose: "wave" });
    assertPicture(await (await page.request.get(url.href)).body(), 256);

    await link("Optimize").click();
    await button("Optimize").click();
    await page.getByRole("heading", { name: /^\d+% smaller$/ }).waitFor();
    await page.getByAltText("After optimizing").waitFor();
    await audit(page, "avatar-optimize");

    await link("Settings").click();
    await field("Name").fill(MARKUP);
    await field("Tags").fill("guide, <i>");
    await save();
    await heading(MARKUP);
    await audit(page, "avatar-settings");
    await go(page, "/dashboard/avatars");
    await shows(MARKUP);
    await audit(page, "avatars");
  });

  test("is dyed and given an accessory, which its picture shows before they are saved", async () => {
    await go(page, `${path}/appearance`);
    await field("Hair").fill("teal");
    await button("Add an accessory").click();
    await field("Gallery").check();
    await page.getByRole("dialog").getByRole("button", { name: /honey/i }).click();
    await field("Bone").selectOption("rightHand");
    await field("Scale").fill("0.2");
    await field("Forward").fill("0.1");
    const drawn = page.waitForResponse(/render\.webp.*teal.*rightHand.*1\.57/);
    await field("Roll").fill("90");
    assert.equal((await drawn).status(), 200);
    await audit(page, "avatar-appearance");
    await save();

    const accessory = { avatar_id: "avtr_starter-honey", bone: "rightHand", position: [0, 0, 0.1], scale: 0.2 };
    const { appearance } = await stored();
    assert.equal(appearance.hair_color, "#008080");
    assert.deepEqual(appearance.accessories, [{ ...accessory, rotation: [0, 0, Math.PI / 2] }]);
    await page.getByRole("button", { name: /^Take off/ }).click();
    await save();
    assert.deepEqual((await stored()).appearance.accessories, []);
  });

  test("takes several files as a new version, and draws its KTX2 textures", needsCorpus, async () => {
    await go(page, `${path}/settings`);
    await button("New version").click();
    const files = ["compressed/ktx2-datauri-TextureVariants.gltf", "SOURCES.tsv"].map((name) => join(corpus, name));
    await dropPaths(page.getByText("Drop a model here"), files);
    await shows("ktx2-datauri-TextureVariants.zip");
    await confirm("Delete version 1", "Delete");
    await page.getByText("Version 1", { exact: true }).waitFor({ state: "detached" });
    await page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name: "Viewer" }).click();
    await settled(page);
    assert.ok((await page.locator("agent-3d").evaluate((stage) => stage.model.counts.textures)) > 0);
  });

  test("is imported from a URL, checked, shared only once its licence is acknowledged, and deleted", async () => {
    // With that member misspelt, a VRM 1.0 may not be passed on, and the validator has a finding.
    const restricted = starter
      .toString("latin1")
      .replace("allowRedistribution", (name) => name.toUpperCase());
    await spare3D(page);
    await go(page, "/dashboard/avatars");
    await button("From a URL").click();
    await field("Address of the file").fill(site.put("/theirs.vrm", Buffer.from(restricted, "latin1")));
    await inDialog("Import").click();
    await link("Validation").click();
    await shows("UNEXPECTED_PROPERTY");
    await audit(page, "avatar-findings");
    await link("Settings").click();
    path = here().replace("/settings", "");
    await link("Embed").waitFor();
    await field("Public").check();
    await button("Save").click();
    await inDialog("Cancel").click();
    await shows("Nothing was saved");
    assert.equal((await stored()).visibility, "private");
    await button("Save").click();
    await inDialog("I have permission").click();
    await shows("Saved.");
    await page.getByText("Unsaved changes").waitFor({ state: "detached" });
    refused(409, 409);
    assert.equal((await stored()).visibility, "public");

    await confirm(/^Delete theirs/i, "Delete");
    await heading("Avatars");
    assert.equal((await stored()).code, "NOT_FOUND");
  });

  test("is copied from the gallery, once for a double click", async () => {
    await go(page, "/gallery/avtr_starter-midnight/validation");
    await button("Copy to my avatars").evaluate((element) => [element.click(), element.click()]);
    await page.waitForURL(/dashboard\/avatars\/avtr_/);
    await link("Avatars").first().click();
    assert.equal((await read("/api/avatars?mine=true&q=midnight")).total, 1);
  });

  test("plays an animation that is uploaded, renamed and deleted", async () => {
    await switchWebGL(page, true);
    await link("Animations").click();
    await heading("No animations yet");
    const file = await (await page.request.get("/api/animations/anim_wave/model.glb")).body();
    const upload = () => drop(page.locator("h1"), "Hello.vrma", file);
    assert.equal(await clipAfter(page.locator("agent-3d"), upload), "Hello");
    const [{ id }] = (await read("/api/animations?mine=true")).animations;
    assert.equal(new URL(await snippet("Render it")).searchParams.get("animation"), id);

    await button("Rename Hello").click();
    await field("Name").fill(MARKUP);
    await inDialog("Rename").click();
    await button(`Play ${MARKUP}`).waitFor();
    await audit(page, "animations");
    await confirm(`Delete ${MARKUP}`, "Delete");
    await heading("No animations yet");
  });
});
