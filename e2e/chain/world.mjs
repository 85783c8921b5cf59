// The chain, the IPFS node and the instance that the chain tests share.
import { after, before } from "node:test";
import { fakeAnthropic } from "../support/anthropic.mjs";
import { startChain } from "../support/chain.mjs";
import { startInstance } from "../support/instance.mjs";
import { startKubo } from "../support/kubo.mjs";
import { startSite } from "../support/sites.mjs";
import { startProvider } from "./provider.mjs";

export let chain, provider, ipfs, site, brain, instance;
const ends = [];

before(async () => {
  [site, brain] = await Promise.all([startSite(), fakeAnthropic()]);
  ends.push(site.close, brain.close);
  ends.push((chain = await startChain()).stop);
  ends.push((provider = await startProvider(chain.url)).close);
  ends.push((ipfs = await startKubo()).stop);
  const peers = { ...chain.settings, RPC_URL_31337: provider.url, ...ipfs.settings, ...brain.settings };
  instance = await startInstance({ ...peers, RATE_LIMITS_ENABLED: false, FETCH_ALLOW_HOSTS: "127.0.0.1" });
  ends.push(instance.stop);
});

after(async () => {
  for (const end of ends.reverse()) await end();
});

/** Kills the instance, runs `meanwhile`, and starts it again on the same folder and port. */
export async function restartInstance(meanwhile = () => {}) {
  await instance.command.kill9();
  await meanwhile();
  instance = await startInstance(instance.settings);
  ends.push(instance.stop);
}
