import { api } from "../state/api";
import { chooseWallet, connect } from "./choose";
import { moveTo } from "./ethereum";
import type { Installed } from "./installed";
import type { Signer } from "./signer";

const ETHEREUM = 1;
const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

async function challenge(wallet: Installed, { address, chainId }: Signer) {
  if (wallet.kind === "solana") return api.getSiwsNonce({ query: { address } });
  const usual = await api.getSiweNonce({ query: { address } });
  if (chainId === ETHEREUM) return usual;
  // A contract wallet can be checked only on its own chain.
  if (usual.chain_ids.length === 0 || usual.chain_ids.some((id) => id === chainId)) {
    return api.getSiweNonce({ query: { address, chain_id: chainId } });
  }
  // An ordinary key signs the same on any chain, but some wallets refuse a message for another than their own.
  await moveTo(wallet.provider, ETHEREUM).catch(() => {});
  return usual;
}

/** Has one of the user's wallets sign the server's challenge. It gives nothing if they choose no wallet. */
export async function proveWallet() {
  const wallet = await chooseWallet();
  if (!wallet) return undefined;
  const signer = await connect(wallet);
  const { domain, uri, message: given } = await challenge(wallet, signer);
  let message = given ?? "";
  // A wallet insists on the name that the browser shows, and one's own machine has several.
  const named = new URL(uri);
  if (named.port === location.port && [named, location].every(({ hostname }) => LOOPBACK.includes(hostname))) {
    message = message.replace(domain, location.host).replace(`URI: ${uri}`, `URI: ${location.origin}`);
  }
  return { kind: signer.kind, body: { message, signature: await signer.sign(message) } };
}
