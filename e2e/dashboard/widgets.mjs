import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { audit, go, settled, spare3D } from "../support/dashboard.mjs";
import { button, confirm, field, heading, here, link, save, shows } from "./steps.mjs";
import { MARKUP, instance, newMember, page, post, read } from "./user.mjs";

describe("Widget Studio", () => {
  let agent;

  before(async () => {
    agent = await post("/api/agents", { name: "Guide", avatar_id: (await newMember()).avatar.id });
    await page.goto("/dashboard/widgets");
    await audit(page, "widgets-empty");
  });

  test("previews each type, and places a hotspot where the model is clicked", async () => {
    await go(page, `/dashboard/widgets/new?agent=${agent.id}`);
    const preview = page.getByRole("region", { name: "Live preview" });
    await field("Greeting").fill("Ahoy there");
    await preview.getByText("Ahoy there").waitFor();
    await audit(page, "studio-talking-agent");
    for (const type of ["Turntable", "Passport", "Animation gallery", "Hotspot tour"]) {
      await page.getByRole("radio", { name: type }).check();
      await audit(page, `studio-${type.toLowerCase().replace(" ", "-")}`);
    }

    await button("Add a hotspot").click();
    const stage = preview.locator("agent-3d");
    const height = await stage.evaluate((element) => element.getView().target[1] * 1.1);
    const chest = await stage.evaluate((element, y) => element.project([0, y, 0]), height);
    await stage.click({ position: { x: chest.x, y: chest.y } });
    await field("Title of stop 1").fill(MARKUP);
    await audit(page, "studio-hotspot");
    await button("Create widget").click();
    await heading("Put it on a page");
    await audit(page, "widget-embed");

    const widget = await read(here().replace("dashboard", "api").replace("/embed", ""));
    const [
      {
        title,
        position: [x, y, z],
      },
      ...others
    ] = widget.config.hotspots;
    assert.deepEqual([widget.type, title, others, widget.config.greeting], ["hotspot-tour", MARKUP, [], undefined]);
    assert.ok(Math.abs(x) < 0.02 && Math.abs(y - height) < 0.03 && z > 0, `${[x, y, z]} is not on the chest`);

    await fetch(`${instance.url}/api/widgets/${widget.id}`);
    await link("Statistics").click();
    await shows("1 view in 30 days");
    await audit(page, "widget-statistics");
    await spare3D(page);
    await link("Studio").click();
    await button("Remove stop 1").click();
    await save();
    assert.deepEqual((await read(`/api/widgets/${widget.id}`)).config.hotspots, []);
    await link("Statistics").click();
  });

  test("duplicates and deletes a widget", async () => {
    const first = here().replace("/statistics", "");
    await button("Duplicate").click();
    await shows("This is the copy.");
    await link("Widgets").first().click();
    await audit(page, "widgets");
    assert.equal(await page.locator(".tile").count(), 2);

    await go(page, `${first}/embed`);
    await confirm("Delete Guide", "Delete");
    await heading("Widgets");
    await settled(page);
    assert.equal(await page.locator(".tile").count(), 1);
  });
});
