import { api } from "../state/api";
import { chooseWallet, connect } from "./choose";
import type { Signer } from "./signer";

async function challenge({ kind, address, chainId }: Signer) {
  if (kind === "solana") return api.getSiwsNonce({ query: { address } });
  const usual = await api.getSiweNonce({ query: { address } });
  // A contract wallet can be checked only on its own chain. An ordinary key signs the same on any.
  const accepted = usual.chain_ids.length === 0 || usual.chain_ids.some((id) => id === chainId);
  return accepted && chainId !== 1 ? api.getSiweNonce({ query: { address, chain_id: chainId } }) : usual;
}

/** Has one of the user's wallets sign the server's challenge. It gives nothing if they choose no wallet. */
export async function proveWallet() {
  const wallet = await chooseWallet();
  if (!wallet) return undefined;
  const signer = await connect(wallet);
  const message = (await challenge(signer)).message ?? "";
  return { kind: signer.kind, body: { message, signature: await signer.sign(message) } };
}
