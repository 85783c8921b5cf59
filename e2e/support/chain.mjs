// A local chain with the test registries on it, and viem's clients for it.
import assert from "node:assert/strict";
import { createTestClient, createWalletClient, getAddress, http, parseEventLogs, publicActions } from "viem";
import { mnemonicToAccount } from "viem/accounts";
import { foundry } from "viem/chains";
import { anvilPath, contracts } from "./contracts.mjs";
import { Command, freePort } from "./processes.mjs";

const ANVIL_MNEMONIC = `${"test ".repeat(11)}junk`;

/** A registration file as an agent's URI. */
export const dataUri = (file) => `data:application/json;base64,${Buffer.from(JSON.stringify(file)).toString("base64")}`;

/** Starts anvil as chain 31337. Give `settings` to an instance, and call `stop` when done. */
export async function startChain() {
  const port = await freePort();
  const anvil = new Command([anvilPath, "--host", "127.0.0.1", "--port", String(port)]);
  try {
    await anvil.prints("Listening on");
    return { ...(await furnish(`http://127.0.0.1:${port}`)), stop: () => anvil.kill9() };
  } catch (error) {
    await anvil.kill9();
    throw error;
  }
}

async function furnish(url) {
  const link = { chain: foundry, transport: http(url, { timeout: 120_000 }), pollingInterval: 50, cacheTime: 0 };
  /** Reads the chain, and has anvil's own actions, such as `snapshot`, `revert` and `mine`. */
  const client = createTestClient({ ...link, mode: "anvil" }).extend(publicActions);
  /** Ten wallet clients with funds. The first deploys the contracts. */
  const wallets = Array.from({ length: 10 }, (_, addressIndex) =>
    createWalletClient({ ...link, account: mnemonicToAccount(ANVIL_MNEMONIC, { addressIndex }) }),
  );

  async function mined(hash) {
    const receipt = await client.waitForTransactionReceipt({ hash });
    assert.equal(receipt.status, "success");
    return receipt;
  }

  /** Gives the new contract's `{ address, abi }`. */
  async function deploy(name, ...args) {
    const receipt = await mined(await wallets[0].deployContract({ ...contracts[name], args }));
    return { address: getAddress(receipt.contractAddress), abi: contracts[name].abi };
  }

  const read = (contract, functionName, ...args) => client.readContract({ ...contract, functionName, args });

  /** Gives the receipt. */
  const write = async (wallet, contract, functionName, ...args) =>
    mined(await wallet.writeContract({ ...contract, functionName, args }));

  const identity = await deploy("Identity");
  const reputation = await deploy("Reputation", identity.address);
  const validation = await deploy("Validation", identity.address);
  const ensRegistry = await deploy("EnsRegistry");
  const ensResolver = await deploy("EnsResolver");

  /** Gives the new agent's id, as a number. */
  async function register(wallet, uri) {
    const { logs } = await write(wallet, identity, "register", uri);
    return Number(parseEventLogs({ abi: identity.abi, logs, eventName: "Registered" })[0].args.agentId);
  }

  const settings = {
    RPC_URL_31337: url,
    IDENTITY_REGISTRY_31337: identity.address,
    REPUTATION_REGISTRY_31337: reputation.address,
    VALIDATION_REGISTRY_31337: validation.address,
    CRAWL_INTERVAL_SECONDS: 1,
  };
  const deployed = { identity, reputation, validation, ensRegistry, ensResolver };
  return { id: foundry.id, url, client, wallets, ...deployed, settings, mined, deploy, read, write, register };
}
