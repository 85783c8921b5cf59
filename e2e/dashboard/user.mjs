// The instance and the page that the dashboard's tests share.
import assert from "node:assert/strict";
import { after, afterEach, before } from "node:test";
import { fakeAnthropic } from "../support/anthropic.mjs";
import { launchChromium, ON_MESA } from "../support/browser.mjs";
import { bytesOf } from "../support/client.mjs";
import { findings, newUser } from "../support/dashboard.mjs";
import { startInstance } from "../support/instance.mjs";
import { startSite } from "../support/sites.mjs";

export const MARKUP = '<img src=x onerror="alert(1)"><b>Aria</b>';
export const PASSWORD = "correct horse battery";
export let brain, site, instance, browser, page, errors, starter;
let members = 0;

before(async () => {
  [brain, site] = await Promise.all([fakeAnthropic(), startSite()]);
  // No person clicks as fast as a test does. One test counts each page's requests instead.
  const settings = { ...brain.settings, RATE_LIMITS_ENABLED: false, FETCH_ALLOW_HOSTS: "127.0.0.1" };
  [instance, browser] = await Promise.all([startInstance(settings), launchChromium(ON_MESA)]);
  ({ page, errors } = await newUser(browser, instance.url));
  page.on("dialog", (dialog) => dialog.accept());
  await fetch(`${instance.url}/api/avatars/avtr_starter-midnight?wait=60`);
  starter = await bytesOf(await fetch(`${instance.url}/api/avatars/avtr_starter/model.glb`));
});

after(async () => {
  brain?.close();
  site?.close();
  await browser?.close();
  await instance?.stop();
});

// Markup that had become an element would be among these.
afterEach(() => assert.deepEqual([...errors.splice(0), ...findings.splice(0)], []));

export const read = async (path) => (await page.request.get(path)).json();
export const post = async (path, data) => (await page.request.post(path, { data, failOnStatusCode: true })).json();

/** Signs the browser in to a new account, which has one avatar. Load a page next. */
export async function newMember() {
  const account = { email: `owner${++members}-${process.pid}@example.com`, password: PASSWORD };
  await page.goto("about:blank");
  await post("/api/auth/register", account);
  return { account, avatar: await post("/api/avatars/avtr_starter/copy", { name: "Aria" }) };
}

/** Takes the console's notes of refusals that the test has asked for. */
export function refused(...statuses) {
  for (const status of statuses) assert.match(errors.shift() ?? "", new RegExp(`status of ${status}`));
}
