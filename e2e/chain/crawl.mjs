// The scheduled crawler in a real process.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { dataUri } from "../support/chain.mjs";
import { freePort, until } from "../support/processes.mjs";
import { chain, instance, ipfs, provider, restartInstance, site } from "./world.mjs";

const explore = async (q) => (await (await fetch(`${instance.url}/api/explore?sort=oldest&limit=100&q=${q}`)).json()).agents;

async function pin(content) {
  const body = new FormData();
  body.set("file", new Blob([content]));
  return `ipfs://${(await (await fetch(`${ipfs.apiUrl}/api/v0/add`, { method: "POST", body })).json()).Hash}`;
}

/** Gives what the registry says of the agents from an id on. */
async function onChain(first) {
  const agents = [];
  for (let id = first; id < (await chain.read(chain.identity, "nextId")); id++) {
    const owner = await chain.read(chain.identity, "ownerOf", id).catch(() => null);
    if (owner) {
      const file = await (await fetch(await chain.read(chain.identity, "tokenURI", id))).json();
      agents.push([Number(id), owner, file.name]);
    }
  }
  return agents;
}

describe("the crawler", () => {
  test("finds agents whose files are on IPFS and on the web, and their pictures and models load", async () => {
    const model = Buffer.from(await (await fetch(`${instance.url}/api/avatars/avtr_starter/model.glb`)).arrayBuffer());
    const services = [{ name: "avatar", endpoint: await pin(model), version: "gltf-2.0" }];
    site.put("/crawled/face.gif", "GIF89a");
    await chain.register(chain.wallets[5], await pin(JSON.stringify({ name: "Pinned farfile", services })));
    await chain.register(chain.wallets[5], site.put("/crawled/agent.json", '{"name": "Web farfile", "image": "face.gif"}'));

    await until("both files are read", async () => (await explore("farfile")).length === 2);
    const [pinned, web] = await explore("farfile");
    assert.ok(model.equals(Buffer.from(await (await fetch(pinned.avatar_url)).arrayBuffer())));
    assert.equal((await fetch(web.thumbnail_url)).headers.get("content-type"), "image/gif");
  });

  test("equals the chain after it was killed in mid-crawl and the chain was reorganised", async () => {
    const [alice, bob] = chain.wallets.slice(5, 7);
    const named = (name) => dataUri({ name: `${name} midcrawl` });
    const first = await chain.read(chain.identity, "nextId");
    let open;
    const opened = new Promise((resolve) => (open = resolve));
    provider.gate = () => opened;
    for (const name of ["Kept", "Renamed", "Given", "Burned"]) await chain.register(alice, named(name));
    const fork = await chain.client.snapshot();
    await chain.write(alice, chain.identity, "setAgentURI", first, named("Lost name"));
    for (let i = 0; i < 10; i++) await chain.register(alice, named(`Lost ${i}`));

    // The provider hangs when it is asked for the last registration's block.
    const last = await chain.client.getBlockNumber();
    await chain.client.mine({ blocks: 1 });
    provider.gate = ({ params }) => (params[0] === `0x${last.toString(16)}` ? new Promise(() => {}) : undefined);
    open();
    await until("a part is indexed", async () => (await explore("midcrawl+lost")).length > 1);
    assert.ok((await explore("midcrawl")).length < 14);

    instance.settings.METRICS_PORT = await freePort();
    await restartInstance(async () => {
      provider.gate = () => {};
      await chain.client.revert({ id: fork });
      await chain.write(alice, chain.identity, "setAgentURI", first + 1n, named("New name"));
      await chain.write(alice, chain.identity, "transferFrom", alice.account.address, bob.account.address, first + 2n);
      await chain.write(alice, chain.identity, "burn", first + 3n);
      await chain.register(bob, named("Won"));
      await chain.write(bob, await chain.deploy("LookAlike"), "pretend", first, named("Forged"), bob.account.address);
    });

    const head = await chain.client.getBlockNumber();
    const metrics = async () => (await fetch(`http://127.0.0.1:${instance.settings.METRICS_PORT}/metrics`)).text();
    const indexed = async () => (await explore("midcrawl")).map((it) => [it.chain_agent_id, it.owner_address, it.name]);
    const expected = await onChain(first);
    assert.deepEqual(expected.map(([, , name]) => name.replace(" midcrawl", "")), ["Kept", "New name", "Given", "Won"]);
    await until("the index equals the chain", async () => isDeepStrictEqual(await indexed(), expected));
    await until("it reports the head", async () => (await metrics()).includes(`chain_indexed_block{chain="31337"} ${head}.0`));
    assert.deepEqual(await indexed(), expected);
  });
});
