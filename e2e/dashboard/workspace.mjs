import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { before, describe, test } from "node:test";
import { unzipSync } from "three/addons/libs/fflate.module.js";
import { answerOn, signInOn } from "../support/browser.mjs";
import { audit, go, newUser, settled, spare3D } from "../support/dashboard.mjs";
import { button, confirm, downloaded, field, heading, here, inDialog, link, save, shows, snippet } from "./steps.mjs";
import { MARKUP, PASSWORD, browser, errors, instance, newMember, page, read, refused, site, starter } from "./user.mjs";

describe("a workspace", () => {
  let account, avatar, avatarPath;

  before(async () => {
    ({ account, avatar } = await newMember());
    avatarPath = `/dashboard/avatars/${avatar.id}`;
  });

  test("gets a key by the keyboard alone, which works until it is revoked", async () => {
    await page.goto("/dashboard/keys");
    await audit(page, "keys-empty");
    for (const key of ["Tab", "Enter", "Tab", "Enter"]) await page.keyboard.press(key);
    await audit(page, "key-new");
    await page.keyboard.type("Build server\n");
    const key = await snippet("API key");
    await audit(page, "key-secret");
    await page.keyboard.press("Escape");
    await audit(page, "keys");
    const status = async () =>
      (await fetch(`${instance.url}/api/jobs`, { headers: { Authorization: `Bearer ${key}` } })).status;
    assert.equal(await status(), 200);

    await confirm("Revoke Build server", "Revoke");
    await heading("No keys yet");
    assert.equal(await status(), 401);
  });

  test("lists its jobs, and keeps a provider's key until it is removed", async () => {
    await page.request.get(`/api/avatars/${avatar.id}/render.png?size=64`);
    await link("Jobs").click();
    await page.getByRole("link", { name: /^64 × 64/ }).waitFor();
    await audit(page, "jobs");

    await link("Provider keys").click();
    await button("Add key: ElevenLabs").click();
    await field("API key").fill("a-key-that-ends-in-wxyz");
    await inDialog("Save").click();
    await shows("••••wxyz");
    await audit(page, "providers");
    await confirm("Remove the ElevenLabs key", "Remove");
    await button("Add key: ElevenLabs").waitFor();
  });

  test("makes an OAuth client, lets it in, and cuts it off", async () => {
    const redirect_uri = site.put("/callback", "");
    await link("Connected apps").click();
    await button("New client").click();
    await field("Name").fill(MARKUP);
    await field("Redirect URIs").fill(redirect_uri);
    await inDialog("Create client").click();
    const [client_id, first] = [await snippet("Client id"), await snippet("Client secret")];
    await inDialog("Done").click();
    await confirm(`Replace the secret of ${MARKUP}`, "Replace");
    const secret = await snippet("Client secret");
    assert.notEqual(secret, first);

    const code_verifier = "v".repeat(50);
    const code_challenge = createHash("sha256").update(code_verifier).digest("base64url");
    const request = { response_type: "code", client_id, redirect_uri, code_challenge, code_challenge_method: "S256" };
    await page.goto(`/oauth/authorize?${new URLSearchParams({ ...request, scope: "avatars:read" })}`);
    const code = (await answerOn(page)).searchParams.get("code");
    const granted = await fetch(`${instance.url}/oauth/token`, {
      method: "POST",
      headers: { Authorization: `Basic ${btoa(`${client_id}:${secret}`)}` },
      body: new URLSearchParams({ grant_type: "authorization_code", code, code_verifier, redirect_uri }),
    });
    const headers = { Authorization: `Bearer ${(await granted.json()).access_token}` };
    const status = async () => (await fetch(`${instance.url}/api/jobs`, { headers })).status;
    assert.equal(await status(), 200);

    await page.goto("/dashboard/apps");
    await audit(page, "apps");
    await confirm(`Disconnect ${MARKUP}`, "Disconnect");
    await heading("No app is connected");
    assert.equal(await status(), 401);
    await confirm(`Delete ${MARKUP}`, "Delete");
    await heading("No clients");
  });

  async function invite(email, role) {
    await button("Invite").click();
    await field("Email").fill(email);
    await field("Role").selectOption(role);
    await inDialog("Invite").click();
    const url = await snippet("Invitation link");
    await inDialog("Done").click();
    return url;
  }

  test("offers an invited viewer no change, until they are made an editor", async (t) => {
    const guest = { email: `guest@${process.pid}.example.com`, password: PASSWORD };
    await link("Members").click();
    const invitation = await invite(guest.email, "viewer");
    await invite("late@example.com", "admin");

    const other = await newUser(browser, instance.url);
    t.after(() => other.page.context().close());
    await other.page.goto(invitation);
    await signInOn(other.page, guest, "Open an account");
    await other.page.getByRole("heading", { name: "Latest avatars" }).waitFor();
    await go(other.page, `${avatarPath}/validation`);
    const tabs = other.page.getByRole("navigation", { name: "Sections" }).getByRole("link");
    assert.deepEqual(await tabs.allTextContents(), ["Viewer", "Inspection", "Validation", "Render studio"]);
    await go(other.page, "/dashboard/webhooks");
    await other.page.getByText("Your role does not include this page").waitFor();
    assert.equal(await other.page.getByRole("link", { name: /Webhooks|Audit log/ }).count(), 0);
    await go(other.page, `${avatarPath}/validation`);

    await page.reload();
    await field("Role of guest").selectOption("editor");
    await shows("guest is now editor.");
    await audit(page, "members");
    await other.page.reload();
    await tabs.getByText("Settings").waitFor();
    assert.deepEqual(other.errors, []);

    await confirm("Withdraw the invitation of late@example.com", "Withdraw");
    await page.getByRole("heading", { name: "Invited" }).waitFor({ state: "detached" });
    await confirm("Remove guest", "Remove");
    await field("Role of guest").waitFor({ state: "detached" });
    assert.equal((await other.page.request.get(`/api/avatars/${avatar.id}`)).ok(), false);
  });

  test("has an audit log, which is narrowed by kind", async () => {
    await link("Audit log").click();
    await shows("Member role changed");
    await audit(page, "audit");
    await field("Kind").selectOption("key");
    await page.getByText("Member role changed").waitFor({ state: "detached" });
    assert.deepEqual(await page.locator("td strong").allTextContents(), ["Key revoked", "Key created"]);
  });

  test("has its menu behind a button on a phone", async () => {
    const desktop = page.viewportSize();
    await page.setViewportSize({ width: 390, height: 760 });
    await button("Menu").click();
    await audit(page, "menu");
    await page.setViewportSize({ width: 390, height: 760 });
    await link("Members").click();
    await link("Members").waitFor({ state: "hidden" });
    await page.setViewportSize(desktop);
  });

  test("opens each page of the menu with at most five requests, so that the rate limit is far off", async () => {
    await page.goto("/dashboard/account");
    await spare3D(page);
    const asked = [];
    const note = (request) => /\/api\/(?!.*(\.\w+|playback)(\?|$))/.test(request.url()) && asked.push(request.url());
    page.on("request", note);
    await settled(page);
    for (const item of await page.locator("nav a[href^='/dashboard']").all()) {
      asked.length = 0;
      await item.click();
      await settled(page);
      assert.ok(asked.length <= 5, `${here()}: ${asked}`);
    }
    page.off("request", note);
  });

  test("is apart from a second one, which is remembered", async () => {
    await link("Workspaces").click();
    await button("New workspace").click();
    await field("Name").fill("Draft");
    await inDialog("Create workspace").click();
    await button("Rename Draft").click();
    await field("Name").fill("Studio");
    await inDialog("Rename").click();
    await heading("Export Studio");
    await audit(page, "workspaces");
    await page.goto("/dashboard/avatars");
    await heading("No avatars yet");
    await audit(page, "avatars-empty");
    await go(page, avatarPath);
    await heading("Not found");
    refused(404);
    await audit(page, "avatar-missing");
  });

  test("says that a page cannot load, recovers, and keeps the theme", async () => {
    await page.context().setOffline(true);
    await link("Jobs").click();
    await shows("The server cannot be reached.");
    await audit(page, "offline");
    await page.context().setOffline(false);
    await button("Try again").click();
    await heading("No jobs");
    errors.splice(0).forEach((error) => assert.match(error, /ERR_INTERNET_DISCONNECTED/));

    await go(page, "/dashboard/account");
    await audit(page, "account");
    await field("Dark").check();
    await page.goto("/dashboard/nothing");
    await heading("Page not found");
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(25, 22, 20)");
    await page.getByRole("button", { name: /^Theme: dark/ }).click();
    await page.getByRole("button", { name: /^Theme: light/ }).click();
    await audit(page, "not-found");
  });

  test("is deleted only by its typed name, and exported whole", async () => {
    await link("Workspaces").click();
    await button("Delete Studio").click();
    await field("Type its name to confirm").fill("Personal");
    await inDialog("Delete for good").click();
    await shows("Nothing was deleted.");
    await audit(page, "workspace-delete");
    await field("Type its name to confirm").fill("Studio");
    await inDialog("Delete for good").click();
    await heading("Export Personal");
    assert.equal((await read("/api/workspaces")).total, 1);

    const files = Object.values(unzipSync(await downloaded(link("Export"))));
    assert.ok(
      files.some((bytes) => starter.equals(bytes)),
      "The avatar's file is not in the export.",
    );
  });

  test("has its owner change their name and password, and sign in again by a link", async () => {
    await go(page, "/dashboard/account");
    await field("Name").fill("Ada");
    await save();
    await link("Account: Ada").waitFor();
    await field("Current password").fill("a wrong password");
    await field("New password").fill("another long phrase");
    await button("Change password").click();
    await page.getByRole("alert").waitFor();
    refused(403);
    await field("Current password").fill(PASSWORD);
    await button("Change password").click();
    await shows("Your password is changed");

    await button("Sign out everywhere").click();
    await page.waitForURL("/login");
    await page.goto("/dashboard/usage");
    await signInOn(page, account);
    await page.getByRole("alert").waitFor();
    refused(401);
    await audit(page, "login");
    await signInOn(page, { ...account, password: "another long phrase" });
    await heading("Usage");
    await button("Sign out").click();
    await page.waitForURL("/login");
  });
});
