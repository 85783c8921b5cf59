// Registering, pinning, resolving and reputation, as a script with viem does them.
import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { zeroHash } from "viem";
import { createSiweMessage } from "viem/siwe";
import { assertPicture, bytesOf, json, upload } from "../support/client.mjs";
import { until } from "../support/processes.mjs";
import { chain, instance, ipfs } from "./world.mjs";

describe("on-chain identity", () => {
  let owner, reviewer, cookie, ids, token;

  async function call(path, options = {}, status = 200) {
    const answer = await fetch(instance.url + path, { ...options, headers: { ...options.headers, cookie } });
    const text = await answer.text();
    assert.equal(answer.status, status, `${path}: ${text}`);
    return JSON.parse(text);
  }
  const prepare = () => call("/api/agents/register-prep", json(ids));
  const confirm = (hash, status) => call("/api/agents/register-confirm", json({ ...ids, tx_hash: hash }), status);
  const starter = async () => bytesOf(await fetch(`${instance.url}/api/avatars/avtr_starter/model.glb`));

  before(async () => {
    [owner, reviewer] = chain.wallets.slice(5);
    const { nonce } = await (await fetch(`${instance.url}/api/auth/siwe/nonce`)).json();
    const site = { domain: new URL(instance.url).host, uri: instance.url };
    const message = createSiweMessage({ ...site, address: owner.account.address, chainId: chain.id, nonce, version: "1" });
    const session = await fetch(`${instance.url}/api/auth/siwe/verify`, json({ message, signature: await owner.signMessage({ message }) }));
    assert.equal(session.status, 200, await session.text());
    cookie = session.headers.getSetCookie()[0].split(";")[0];
    const agent = await call("/api/agents", json({ name: "Iris", visibility: "public", avatar_id: "avtr_starter" }), 201);
    ids = { agent_id: agent.id, chain_id: chain.id };
  });

  test("viem sends the prepared transaction as it is, and the token names files that are pinned", async () => {
    const prepared = await prepare();
    await confirm(await reviewer.sendTransaction(prepared.transaction), 403);
    token = (await confirm(await owner.sendTransaction(prepared.transaction))).chain_agent_id;

    assert.equal(await chain.read(chain.identity, "ownerOf", BigInt(token)), owner.account.address);
    const file = JSON.parse(await ipfs.cat(await chain.read(chain.identity, "tokenURI", BigInt(token))));
    assert.deepEqual(file, prepared.manifest);
    assertPicture(await ipfs.cat(file.image), 512);
    const endpoints = Object.fromEntries(file.services.map(({ name, endpoint }) => [name, endpoint]));
    assert.ok((await ipfs.cat(endpoints.avatar)).equals(await starter()));
    const page = await fetch(endpoints.web, { redirect: "manual" });
    assert.equal(page.headers.get("location"), `${instance.url}/a/${chain.id}/${token}`);
  });

  test("eth_sendTransaction takes the update that puts the token into its file", async () => {
    const { action, transaction, agent_uri: uri } = await prepare();
    assert.equal(action, "update");
    await confirm(await chain.client.request({ method: "eth_sendTransaction", params: [transaction] }));

    assert.equal(await chain.read(chain.identity, "tokenURI", BigInt(token)), uri);
    const { registrations } = JSON.parse(await ipfs.cat(uri));
    assert.deepEqual(registrations, [{ agentId: token, agentRegistry: `eip155:${chain.id}:${chain.identity.address}` }]);
    assert.equal((await prepare()).transaction, null);
  });

  test("feedback shows in the summary", async () => {
    await chain.write(reviewer, chain.reputation, "giveFeedback", BigInt(token), 875n, 1, "starred", "", "", "", zeroHash);
    const { score, tags } = await call(`/api/erc8004/${chain.id}/${token}/reputation`);
    assert.deepEqual([score, tags.length], [87.5, 1]);
  });

  test("an avatar is pinned, and the gateway gives its bytes", async () => {
    const { id } = await call("/api/avatars?wait=120", upload(await starter()), 201);
    const pin = await call(`/api/avatars/${id}/pin-ipfs`, { method: "POST" });

    const model = await bytesOf(await fetch(`${instance.url}/api/avatars/${id}/model.glb`, { headers: { cookie } }));
    assert.ok((await ipfs.cat(pin.uri)).equals(model));
    assert.ok((await bytesOf(await fetch(pin.gateway_url))).equals(model));
    assert.equal((await call("/api/config")).ipfs_enabled, true);
  });

  test("the crawler ends the claim to a token that was sold", async () => {
    const agent = () => call(`/api/agents/${ids.agent_id}`);
    assert.equal((await agent()).creator_address, owner.account.address);
    await chain.write(owner, chain.identity, "transferFrom", owner.account.address, reviewer.account.address, BigInt(token));
    await until("the agent has no token", async () => (await agent()).chain_agent_id === null, 120);
  });
});
