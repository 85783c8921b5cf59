// The two replicas, the browser and the owner that the live tests share.
import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { after, before } from "node:test";
import { generations } from "../mcp-clients.mjs";
import { fakeAnthropic } from "../support/anthropic.mjs";
import { launchChromium, ON_MESA } from "../support/browser.mjs";
import { json, signIn } from "../support/client.mjs";
import { startCluster } from "../support/cluster.mjs";
import { heard, visit } from "../support/element.mjs";
import { until } from "../support/processes.mjs";
import { startSite } from "../support/sites.mjs";
import { fakeTranscription } from "../support/voice.mjs";

export const MARKUP = '<img src=x onerror="alert(1)"><b>Hi</b>';
export const pictures = process.env.MAQUETTE_SCREENSHOTS;

export let llm, ears, site, cluster, browser, context, owner, first, second, key;

before(async () => {
  [llm, ears, site] = await Promise.all([fakeAnthropic(), fakeTranscription(), startSite()]);
  [cluster, browser] = await Promise.all([
    startCluster({
      workers: 1,
      ownUrls: true,
      settings: { ...llm.settings, ...ears.settings, SIGNUP: "open", FETCH_ALLOW_HOSTS: "127.0.0.1" },
    }),
    launchChromium({ ...ON_MESA, args: [...(ON_MESA.args ?? []), "--use-fake-device-for-media-stream"] }),
  ]);
  [first, second] = cluster.apis.map(({ url }) => url);
  context = await browser.newContext({ viewport: { width: 420, height: 560 } });
  owner = await signIn(first, "register", "live@example.com", "a long passphrase");
  await until("the starter is there", async () => (await fetch(`${first}/api/avatars/avtr_starter/playback`)).ok);
  key = await newKey();
});

after(async () => {
  await browser?.close();
  await cluster?.stop();
  [site, llm, ears].forEach((server) => server?.close());
});

export const post = async (path, body) => (await owner(path, json(body))).json();
export const newKey = () => post("/api/api-keys", { name: "Puppeteer", scopes: ["agents:read", "agents:write", "mcp"] });
export const newAgent = async (more) =>
  (await post("/api/agents", { name: "Aria", avatar_id: "avtr_starter", visibility: "public", ...more })).id;
export const withKey = ({ key: secret }, body) => ({
  ...json(body),
  headers: { "Content-Type": "application/json", Authorization: `Bearer ${secret}` },
});
export const push = async (id, path, body) => {
  const response = await fetch(`${first}/api/agents/${id}/${path}`, withKey(key, body));
  assert.ok(response.ok, await response.clone().text());
  return response.json();
};
export const reaches = (page, field, value) =>
  page.waitForFunction(
    ([name, wanted]) => document.querySelector("agent-3d")?.liveState?.[name] === wanted,
    [field, value],
    { polling: 50 },
  );

export async function keep(page, name) {
  if (!pictures) return;
  mkdirSync(pictures, { recursive: true });
  await page.screenshot({ path: join(pictures, `${name}.png`) });
}

export const pageWith = (replica, attributes) =>
  site.page(`<script type="module" src="${replica}/agent-3d/latest/agent-3d.js"></script>
    <agent-3d ${attributes}></agent-3d>`);

export async function viewer(t, replica, id, options) {
  const url = pageWith(replica, `agent-id="${id}" mode="view" framing="head" width="256" height="256"`);
  const opened = await visit(t, context, url, options);
  await Promise.all([heard(opened.page, "agent:ready"), heard(opened.page, "live:state")]);
  return opened;
}

/** Gives a way to call the first replica's MCP tools on an agent. */
export async function toolsFor(t, id) {
  const { Transport, newClient, call } = generations[1];
  const client = newClient();
  const requestInit = { headers: { Authorization: `Bearer ${key.key}` } };
  await client.connect(new Transport(new URL(`${first}/api/mcp`), { requestInit }));
  t.after(() => client.close());
  return async (name, more) => {
    const result = await call(client, { name, arguments: { agent_id: id, ...more } });
    assert.ok(!result.isError, JSON.stringify(result));
  };
}
