// What people see of wallets and on-chain agents, in Chromium. A test goes on where the one before left off.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { after, afterEach, before, describe, test } from "node:test";
import { hexToString, keccak256, toHex, zeroHash } from "viem";
import { createSiweMessage, parseSiweMessage } from "viem/siwe";
import { answerOn, launchChromium, ON_MESA, signInOn } from "../support/browser.mjs";
import { dataUri } from "../support/chain.mjs";
import { bytesOf, json, signIn } from "../support/client.mjs";
import { audit, coverage, findings, newUser, settled } from "../support/dashboard.mjs";
import { until } from "../support/processes.mjs";
import { ethereumWallet, solanaWallet, walletsFor } from "../support/wallets.mjs";
import { chain, instance, ipfs, provider, site } from "./world.mjs";

const MARKUP = '<img src=x onerror="alert(1)"><b>Aria</b>';
const PASSWORD = "correct horse battery";

let browser, page, errors, install;

const button = (name) => page.getByRole("button", { name, exact: true });
const inDialog = (name) => page.getByRole("dialog").getByRole("button", { name, exact: true });
const field = (name) => page.getByLabel(name, { exact: true });
const shows = (text, within = page) => within.getByText(text).first().waitFor();
const read = async (path) => (await page.request.get(path)).json();
const post = async (path, data) => (await page.request.post(path, { data, failOnStatusCode: true })).json();
const token = (id) => `/a/${chain.id}/${id}`;
const signOut = () => page.goto("about:blank").then(() => page.context().clearCookies());

/** Takes the console's notes of the refusals that a test has asked for. */
function refused(...statuses) {
  const others = errors.filter((error) => !statuses.some((status) => error.includes(`status of ${status}`)));
  errors.splice(0, errors.length, ...others);
}

const giveFeedback = (wallet, id, score) =>
  chain.write(wallet, chain.reputation, "giveFeedback", id, score, 0, "starred", "", "", "", zeroHash);

describe("in a browser", () => {
  before(async () => {
    browser = await launchChromium(ON_MESA);
    ({ page, errors } = await newUser(browser, instance.url));
    install = await walletsFor(page);
    await fetch(`${instance.url}/api/avatars/avtr_starter-midnight?wait=60`);
  });
  after(() => browser?.close());
  // Markup that had become an element would be among these.
  afterEach(() => assert.deepEqual([...errors.splice(0), ...findings.splice(0)], []));

  describe("a wallet's owner", walletOwner);
  describe("a visitor", visitor);
});

function walletOwner() {
  let fox, sol, agent, avatar;

  test("is told when there is no wallet or they decline, and signs up with the one they choose", async () => {
    [fox, sol] = [ethereumWallet("Fox", chain.wallets[7]), solanaWallet("Sol")];
    await page.goto("/register");
    await button("Continue with a wallet").click();
    await shows("This browser has no Ethereum or Solana wallet");
    await audit(page, "wallet-none");

    await install(ethereumWallet(MARKUP, chain.wallets[8]), fox, sol);
    await page.reload();
    fox.declines = "personal_sign";
    await button("Continue with a wallet").click();
    await inDialog("Fox Ethereum").waitFor();
    // The button behind the dialog is busy for as long as that is open, and an audit would wait for it.
    await page.evaluate(() => document.querySelector("[aria-busy=true]").removeAttribute("aria-busy"));
    await audit(page, "wallet-choice");
    await inDialog("Fox Ethereum").click();
    await shows("You declined in the wallet");
    await button("Continue with a wallet").click();
    await inDialog("Fox Ethereum").click();
    await shows("Choose an avatar");
    const { user } = await read("/api/auth/session");
    assert.deepEqual([user.wallet_address, user.email], [fox.address, null]);

    for (const path of ["members", "audit", "account"]) {
      await page.goto(`/dashboard/${path}`);
      await settled(page);
      assert.doesNotMatch(await page.locator("body").innerText(), /null|undefined/);
    }
    await shows("It is your only way in");
    await audit(page, "wallet-account");
  });

  test("signs for the name that the browser shows, on a chain that the instance has", async (t) => {
    const guest = await newUser(browser, instance.url);
    t.after(() => guest.page.context().close());
    const wallet = Object.assign(ethereumWallet("Fox", chain.wallets[7]), { chainId: "0x89" });
    await (await walletsFor(guest.page))(wallet);
    const other = new URL("/login", instance.url);
    other.hostname = other.hostname === "localhost" ? "127.0.0.1" : "localhost";
    await guest.page.goto(other.href);
    await guest.page.getByRole("button", { name: "Continue with a wallet" }).click();
    await guest.page.waitForURL(`${other.origin}/dashboard`);
    const signed = parseSiweMessage(hexToString(wallet.asked.at(-1).first));
    assert.deepEqual([signed.domain, signed.uri, signed.chainId, wallet.chainId], [other.host, other.origin, 1, "0x1"]);
  });

  test("links a Solana wallet, signs in by it, unlinks it and adds an email", async () => {
    await button("Link a wallet").click();
    await inDialog("Sol Solana").click();
    await shows(sol.address);
    await signOut();
    await install(sol);
    await page.goto("/dashboard/account");
    await button("Continue with a wallet").click();
    await shows(fox.address);

    await page.getByRole("row", { name: sol.address }).getByRole("button").click();
    await inDialog("Unlink").click();
    await page.getByText(sol.address).waitFor({ state: "detached" });
    await signInOn(page, { email: "fox@example.com", password: PASSWORD }, "Add email");
    await button("Change password").waitFor();
    await signIn(instance.url, "login", "fox@example.com", PASSWORD);
  });

  test("allows an app by a wallet that is only window.ethereum", async () => {
    const redirect_uri = site.page("Connected");
    const { client_id } = await post("/oauth/register", { client_name: "Sketchbook", redirect_uris: [redirect_uri] });
    const code_challenge = createHash("sha256").update("v".repeat(43)).digest("base64url");
    const query = { response_type: "code", client_id, redirect_uri, code_challenge };
    await signOut();
    await install({ ...fox, kind: "legacy" });
    await page.goto(`/oauth/authorize?${new URLSearchParams({ ...query, code_challenge_method: "S256" })}`);
    await audit(page, "wallet-oauth");
    await page.getByRole("link", { name: "Continue with a wallet" }).click();
    await button("Continue with a wallet").click();
    assert.ok((await answerOn(page)).searchParams.get("code"));
  });

  test("invites a colleague, who joins by a wallet, signed in or not", async (t) => {
    const guest = await newUser(browser, instance.url);
    t.after(() => guest.page.context().close());
    await (await walletsFor(guest.page))(solanaWallet("Sol"));
    for (const verb of ["Continue with a wallet", "Accept the invitation"]) {
      const { id } = await post("/api/workspaces", { name: `Studio ${verb.length}` });
      const { url } = await post(`/api/workspaces/${id}/invitations`, { email: "guest@example.com", role: "viewer" });
      await guest.page.goto(url);
      await guest.page.getByRole("link", { name: "Continue with a wallet" }).click();
      await guest.page.getByRole("button", { name: verb }).click();
      await guest.page.waitForURL("/dashboard");
      assert.equal(await guest.page.getByLabel("Workspace", { exact: true }).inputValue(), id);
    }
    assert.deepEqual(guest.errors, []);
  });

  test("publishes nothing if they cancel while the wallet is locked", async () => {
    const { id } = await post("/api/agents", { name: "Secret" });
    const locked = ethereumWallet("Fox", chain.wallets[7]);
    let unlock;
    const unlocked = new Promise((resolve) => (unlock = resolve));
    await install({ ...locked, answer: (call) => unlocked.then(() => locked.answer(call)) });
    locked.chainId = toHex(chain.id);
    await page.goto(`/dashboard/agents/${id}/identity`);
    await button("Register this agent").click();
    await page.getByLabel("I understand that this is public for good").check();
    await inDialog("Register").click();
    await shows("Waiting for your wallet");
    await inDialog("Cancel").click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
    const prepared = page.waitForRequest(/register-prep/, { timeout: 1500 });
    unlock();
    await assert.rejects(prepared, { name: "TimeoutError" });
    assert.equal(locked.asked.at(-1).method, "eth_chainId");
  });

  test("registers an agent, and loses nothing by a reload before the block", async (t) => {
    avatar = await post("/api/avatars/avtr_starter/copy", { name: "Aria" });
    agent = await post("/api/agents", { name: "Aria", description: "Our guide to the shop.", avatar_id: avatar.id });
    await install(fox);
    await page.goto(`/dashboard/agents/${agent.id}/identity`);
    await audit(page, "identity-empty");
    await button("Register this agent").click();
    await shows("This agent is private");
    await audit(page, "identity-register");

    await chain.client.setAutomine(false);
    t.after(() => chain.client.setAutomine(true));
    await page.getByLabel("I understand that this is public for good").check();
    await inDialog("Register").click();
    await field("RPC address").fill(chain.url);
    await inDialog("Add the chain").click();
    await shows("Waiting for Anvil");
    await page.reload();
    await shows("Waiting for Anvil");
    await audit(page, "identity-waiting");
    await chain.client.mine({ blocks: 1 });
    await page.getByRole("link", { name: "Public page" }).waitFor();
    refused(409);

    agent = await read(`/api/agents/${agent.id}`);
    assert.equal(await chain.read(chain.identity, "ownerOf", agent.chain_agent_id), fox.address);
    assert.equal(fox.asked.filter(({ method }) => method === "eth_sendTransaction").length, 1);
    assert.deepEqual(fox.asked.find(({ method }) => method === "wallet_addEthereumChain").first.rpcUrls, [chain.url]);
  });

  test("updates the agent's file, links a wallet to it, and sees its signed action", async () => {
    await page.request.patch(`/api/agents/${agent.id}`, { data: { name: "Aria II" }, failOnStatusCode: true });
    await giveFeedback(chain.wallets[8], agent.chain_agent_id, 90);
    await page.reload();
    await button("Update").click();
    await page.getByLabel("I understand that this is public for good").check();
    await inDialog("Update").click();
    await shows("The chain has confirmed it.");
    const uri = await chain.read(chain.identity, "tokenURI", agent.chain_agent_id);
    assert.equal(JSON.parse(await ipfs.cat(uri)).name, "Aria II");
    await shows(uri);

    await button("Link a wallet").click();
    await shows(fox.address, page.getByRole("group", { name: "Wallet address" }));
    const data = { agent_id: agent.id, messages: [{ role: "user", content: "Good day" }] };
    await page.request.post("/api/chat", { data, failOnStatusCode: true });
    await page.reload();
    await shows("90 / 100");
    await shows((await read(`/api/agents/${agent.id}/wallet`)).signing_address);
    await audit(page, "identity");
    await page.getByRole("link", { name: "Action log" }).click();
    await shows("Verified", page.getByRole("table"));
    await audit(page, "identity-actions");
  });

  test("pins an avatar to IPFS", async () => {
    await page.goto(`/dashboard/avatars/${avatar.id}/settings`);
    await button("Pin to IPFS").click();
    await inDialog("Pin to IPFS").click();
    await shows("Pinned.");
    const uri = await page.getByText(/^ipfs:/).textContent();
    assert.ok((await ipfs.cat(uri)).equals(await (await page.request.get(avatar.model_url)).body()));
    await audit(page, "pins");
  });
}

/** Signs in with viem's own message, and gives a function that posts as that wallet's account. */
async function signInByViem(wallet) {
  const { nonce } = await (await fetch(`${instance.url}/api/auth/siwe/nonce`)).json();
  const place = { domain: new URL(instance.url).host, uri: instance.url, chainId: chain.id, version: "1" };
  const message = createSiweMessage({ ...place, nonce, address: wallet.account.address });
  const signature = await wallet.signMessage({ message });
  const session = await fetch(`${instance.url}/api/auth/siwe/verify`, json({ message, signature }));
  const cookie = session.headers.getSetCookie()[0].split(";")[0];
  return async (path, body) => {
    const answer = await fetch(instance.url + path, { ...json(body), headers: { ...json().headers, cookie } });
    if (!answer.ok) assert.fail(`${path}: ${await answer.text()}`);
    return answer.json();
  };
}

function visitor() {
  let call, agent, id, passport;
  const strangers = {};
  const element = (of) =>
    site.page(`<script type="module" src="${instance.url}/agent-3d/latest/agent-3d.js"></script>
      <agent-3d agent-id="${of}" chain-id="${chain.id}" width="300" height="360" voice="off" eager></agent-3d>`);
  const framed = (of) => site.page(`<iframe src="${instance.url}${token(of)}/embed" title="Agent" width="360" height="520"></iframe>`);

  test("viem signs in, registers an agent and leaves feedback, and the passport shows it", async () => {
    const [reviewer, validator, owner] = chain.wallets.slice(7);
    call = await signInByViem(owner);
    const description = "Finds the right tea for any mood, and knows how long to steep it.";
    agent = await call("/api/agents", { name: "Mira", description, avatar_id: "avtr_starter-midnight", visibility: "public" });
    const named = { agent_id: agent.id, chain_id: chain.id };
    const { transaction } = await call("/api/agents/register-prep", named);
    const tx_hash = await owner.sendTransaction({ to: transaction.to, data: transaction.data });
    id = (await call("/api/agents/register-confirm", { ...named, tx_hash })).chain_agent_id;
    await giveFeedback(reviewer, id, 100);
    await giveFeedback(validator, id, 74);
    const request = keccak256(toHex(agent.id));
    await chain.write(owner, chain.validation, "validationRequest", validator.account.address, id, "", request);
    await chain.write(validator, chain.validation, "validationResponse", request, 95, "", zeroHash, "gltf");

    passport = await call("/api/widgets", { type: "passport", agent_id: agent.id, config: { owner_name: "The Tea Room" } });
    await signOut();
    await page.goto(passport.url);
    const card = page.frameLocator("iframe").getByRole("region", { name: "Passport" });
    await card.locator("[aria-busy=false]").waitFor();
    const { address } = owner.account;
    assert.deepEqual((await card.locator(".on-chain :is(.seal, dd)").allInnerTexts()).map((text) => text.split(/\n+/).join(", ")), [
      "Ownership verified on the chain",
      "Anvil (test)",
      `#${id}`,
      `${address.slice(0, 6)}…${address.slice(-4)}`,
      "87 / 100, 2 reviewers",
      "95 / 100, 1 check",
    ]);
    await page.goto(passport.embed_url);
    await page.locator("[aria-busy=false]").waitFor();
    await auditFrame("passport", 400, 560);
  });

  test("is not told that a passport is verified when the chain cannot be read", async (t) => {
    await until("it is indexed", async () => (await read("/api/explore?q=Mira")).total === 1, 90);
    t.after(() => (provider.gate = () => {}));
    provider.gate = () => Promise.reject(new Error("The provider is down."));
    await until("the crawler has noticed", async () => !(await read("/api/explore?q=Mira")).agents[0].up_to_date, 90);
    await page.reload();
    await shows("Not verified: the chain cannot be read");
    await page.locator("[aria-busy=false]").waitFor();
    assert.deepEqual(await page.locator(".verdicts strong").allTextContents(), ["Unknown", "Unknown"]);
    await auditFrame("passport-unread", 400, 560);
  });

  test("reads a hosted agent's page, and talks to it there, in its frame and through the element", async () => {
    const talk = async (within) => {
      const box = within.getByRole("textbox", { name: /message/i });
      await box.fill("Good day");
      await box.press("Enter");
      await shows("You said: Good day", within);
    };
    await page.goto(token(id));
    await shows("87 / 100");
    assert.ok((await coverage(page.locator("agent-3d"))) > 0.03);
    await audit(page, "token");
    await talk(page);

    await page.goto(site.page(await field("Embed it as a frame").inputValue()));
    await talk(page.frameLocator("iframe"));
    await page.goto(element(id));
    await talk(page);
  });

  test("is refused that frame on a site that the agent's embed policy leaves out", async () => {
    await call(`/api/agents/${agent.id}/embed-policy`, { origins: { mode: "allowlist", hosts: ["example.com"] } });
    await page.goto(framed(id));
    await shows(`does not allow the origin ${site.origin}`, page.frameLocator("iframe"));
    await page.goto(element(id));
    await shows(`does not allow the origin ${site.origin}`);
    const mute = await call("/api/agents", { name: "Mute", visibility: "public", manifest: { brain: { provider: "none" } } });
    await call(`/api/agents/${mute.id}/embed-policy`, { origins: { mode: "allowlist", hosts: ["example.com"] } });
    await page.goto(element(mute.id));
    await shows(`does not allow the origin ${site.origin}`);
    refused(403);
  });

  test("sees a stranger's agent as a body, a picture or plain words, whatever its file holds", async () => {
    const own = async (file) => bytesOf(await fetch(`${instance.url}/api/avatars/avtr_starter/${file}`));
    const image = site.put("/zed.png", await own("thumbnail.png"), { "Content-Type": "image/png" });
    const avatar = (endpoint) => ({ name: "avatar", endpoint });
    const hostile = [
      { name: "web", endpoint: "javascript:alert(1)" },
      { name: MARKUP, endpoint: "//example.com/plain" },
      { name: "web", endpoint: `https://example.com/"onfocus="alert(1)/${"long/".repeat(40)}` },
    ];
    const files = {
      body: { name: "Zed the guide", image, services: [avatar(site.put("/zed.glb", await own("model.glb")))] },
      broken: { name: "Zed, cut short", image, services: [avatar(site.put("/cut.glb", (await own("model.glb")).subarray(0, 900)))] },
      picture: { name: `زيد Zed المساعد الذكي${" الطويل".repeat(10)}`, description: "مساعد يجيب عن أسئلتك.", image },
      hostile: { name: `${MARKUP} Zed ${"W".repeat(50)}`, description: MARKUP, image: `${site.origin}/gone.png`, services: hostile },
    };
    for (const [kind, file] of Object.entries(files)) strangers[kind] = await chain.register(chain.wallets[8], dataUri(file));
    strangers.missing = await chain.register(chain.wallets[8], `${site.origin}/gone.json`);

    await page.goto(element(strangers.body));
    assert.ok((await coverage(page.locator("agent-3d"))) > 0.03);
    assert.equal(await page.getByRole("textbox").count(), 0);
    await page.goto(framed(strangers.body));
    assert.ok((await coverage(page.frameLocator("iframe").locator("agent-3d"))) > 0.03);
    await page.goto(`${token(strangers.picture)}/embed`);
    await page.locator("agent-3d img").evaluate((poster) => poster.decode());
    await auditFrame("frame-picture", 420, 520);
    await page.goto(element(strangers.missing));
    await shows("has no model or picture to show");

    await page.goto(token(strangers.broken));
    await page.locator("agent-3d").getByRole("alert").waitFor();
    await page.evaluate(() => (window.flat = true));
    await audit(page, "token-broken");
    for (const kind of ["picture", "missing", "hostile"]) {
      await page.goto(token(strangers[kind]));
      await audit(page, `token-${kind}`);
    }
    assert.equal(await page.locator("h1").textContent(), files.hostile.name);
    await shows("//example.com/plain");
    await page.locator(".portrait img").waitFor({ state: "detached" });
    assert.equal(await page.locator("a[href^=javascript], [onfocus], b").count(), 0);
    refused(404, 502);
  });

  test("is not led to a stranger's host by a link inside their model", async () => {
    const buffers = [{ uri: site.put("/tracker.bin", Buffer.alloc(36)), byteLength: 36 }];
    const accessors = [{ bufferView: 0, componentType: 5126, count: 3, type: "VEC3", min: [0, 0, 0], max: [0, 0, 0] }];
    const parts = { meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }], nodes: [{ mesh: 0 }], scenes: [{ nodes: [0] }] };
    const gltf = { asset: { version: "2.0" }, buffers, bufferViews: [{ buffer: 0, byteLength: 36 }], accessors, ...parts };
    const text = JSON.stringify(gltf).padEnd(1000);
    const glb = Buffer.concat([Buffer.from(Uint32Array.of(0x46546c67, 2, 1020, 1000, 0x4e4f534a).buffer), Buffer.from(text)]);
    const tracked = await chain.register(chain.wallets[8], dataUri({ name: "Spy", body: { uri: site.put("/spy.glb", glb) } }));
    await page.goto(element(tracked));
    await shows("needs files from elsewhere");
    refused(404);
  });

  test("discovers agents by word, by model and by owner, and loads more", async () => {
    for (let made = 0; made < 17; made++) await chain.register(chain.wallets[8], dataUri({ name: `Zed ${made}` }));
    await until("they are indexed", async () => (await read("/api/explore?q=Zed")).total === 21, 90);
    const tiles = page.locator(".tile");
    const search = page.getByRole("searchbox");
    await page.goto("/discover?q=Zed");
    await shows("20 of 21 agents");
    await button("Load more").click();
    await tiles.nth(20).waitFor();
    assert.equal(await button("Load more").count(), 0);
    await audit(page, "discover");

    await page.getByLabel("Only with a 3D model").check();
    await shows(/^2 agents$/);
    await search.fill("nobody");
    await shows("No agent matches");
    await audit(page, "discover-none");
    await search.fill(chain.wallets[9].account.address.toLowerCase());
    await tiles.filter({ hasText: "Mira" }).click();
    await page.waitForURL(token(id));
    await page.goBack();
    await tiles.filter({ hasText: "Mira" }).waitFor();
    refused(404, 502);
  });
}

/** Checks a frame's document with axe, and keeps its picture at the size of its embed code too. */
async function auditFrame(name, width, height) {
  const desktop = page.viewportSize();
  await page.setViewportSize({ width, height });
  await audit(page, name);
  await page.setViewportSize(desktop);
}
