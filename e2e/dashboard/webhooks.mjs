import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { after, before, describe, test } from "node:test";
import { audit } from "../support/dashboard.mjs";
import { button, confirm, field, heading, inDialog, link, save, shows, snippet } from "./steps.mjs";
import { MARKUP, newMember, page, read } from "./user.mjs";

describe("a webhook", () => {
  const calls = [];
  let status = 503;
  const receiver = createServer(async (request, response) => {
    calls.push({ headers: request.headers, body: await text(request) });
    response.writeHead(status).end(MARKUP);
  });

  function assertSigned({ headers, body }, secret) {
    const mac = createHmac("sha256", Buffer.from(secret.replace("whsec_", ""), "base64"));
    const signature = mac.update(`${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`).digest("base64");
    assert.ok(headers["webhook-signature"].includes(signature));
  }

  before(async () => {
    await once(receiver.listen(0, "127.0.0.1"), "listening");
    await newMember();
    await page.goto("/dashboard/webhooks");
  });

  after(() => receiver.close().closeAllConnections());

  test("is made and tested, and its log shows a failure and then the repeat that worked", async () => {
    const url = `http://127.0.0.1:${receiver.address().port}/hooks`;
    await heading("No webhooks yet");
    await button("New webhook").click();
    await field("Endpoint URL").fill(url);
    await field("Description").fill("Game server");
    await page.getByRole("checkbox", { name: "job.ended" }).uncheck();
    await inDialog("Create webhook").click();
    const secret = await snippet("Signing secret");
    await inDialog("Done").click();
    await audit(page, "webhooks");

    await link(url).click();
    await button("Send a test").click();
    await shows("HTTP 503");
    assertSigned(calls[0], secret);
    await page.getByRole("button", { name: /^Details/ }).click();
    await shows(MARKUP);
    await audit(page, "webhook-delivery");
    status = 200;
    await inDialog("Send again").click();
    await shows("HTTP 200");
    await audit(page, "webhook");
    assert.equal(calls[1].headers["webhook-id"], calls[0].headers["webhook-id"]);

    await field("Status").selectOption("pending");
    await heading("No pending deliveries");
    await confirm("Resend failed", "Resend");
    await shows("Queued 0 deliveries.");
  });

  test("gets a new secret, is switched off, and is deleted", async () => {
    await link("Settings").click();
    await confirm("Replace the secret", "Replace");
    assert.match(await snippet("Signing secret"), /^whsec_/);
    await inDialog("Done").click();
    await page.getByRole("switch", { name: "Enabled" }).uncheck();
    await save();
    await shows("It gets no events.");
    await audit(page, "webhook-settings");
    const [{ enabled, events }] = (await read("/api/webhooks")).webhooks;
    assert.deepEqual([enabled, events.length, events.includes("job.ended")], [false, 6, false]);

    await confirm("Delete this webhook", "Delete");
    await heading("No webhooks yet");
  });
});
