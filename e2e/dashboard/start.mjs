import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { signInOn } from "../support/browser.mjs";
import { audit, coverage, drop, go, settled } from "../support/dashboard.mjs";
import { button, heading, link } from "./steps.mjs";
import { PASSWORD, errors, page, read, starter } from "./user.mjs";

describe("the first run", () => {
  test("leads from registering to an embed code that works", async (context) => {
    await page.context().clearCookies();
    await page.goto("/register");
    await audit(page, "register");
    const began = Date.now();
    await signInOn(page, { email: `first-${process.pid}@example.com`, password: PASSWORD }, "Create account");
    await heading("Choose an avatar");
    await drop(page.getByText("Drop a model here"), "aria.vrm", starter);
    await page.getByRole("progressbar", { name: "Upload" }).waitFor();
    await heading("Here it is, live");
    await settled(page);
    await button("Get the embed code").click();
    await button("Copy: Embed code").click();
    const code = await page.evaluate(() => navigator.clipboard.readText());
    context.diagnostic(`The first run took ${Date.now() - began} ms.`);

    const [widget] = (await read("/api/widgets")).widgets;
    assert.equal(code, widget.embed_html);
    assert.ok((await coverage(page.frameLocator("iframe").locator("agent-3d"))) > 0.04);
    await audit(page, "start-embed");
  });

  test("refuses a file that is no model with its cause, and takes a starter instead", async () => {
    await link("Go to the overview").click();
    await audit(page, "overview");
    await go(page, "/dashboard/start");
    await audit(page, "start");
    await drop(page.getByText("Drop a model here"), "cut.glb", starter.subarray(0, 5000));
    await page.getByRole("alert").waitFor();
    errors.splice(0).forEach((error) => assert.match(error, /status of 400/));
    await page.getByRole("button", { name: /lilac/i }).click();
    await heading("Here it is, live");
    await audit(page, "start-preview");
    assert.deepEqual(
      (await read("/api/avatars?mine=true")).avatars.map(({ status }) => status),
      ["ready", "ready"],
    );
  });
});
