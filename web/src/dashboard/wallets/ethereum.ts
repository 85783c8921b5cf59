/** An Ethereum wallet in the browser, through its EIP-1193 provider. */
import { hex, type Signer } from "./signer";

export interface Provider {
  request(call: { method: string; params?: unknown[] }): Promise<unknown>;
}

/** What a wallet needs to add a chain, beside its id and name. */
export interface Network {
  rpcUrl: string;
  currency: string;
}

const UNKNOWN_CHAIN = 4902;

const quantity = (value: number) => `0x${value.toString(16)}`;

const chainOf = async (provider: Provider) => Number(await provider.request({ method: "eth_chainId" }));

export async function connectEthereum(provider: Provider): Promise<Signer> {
  const [address] = (await provider.request({ method: "eth_requestAccounts" })) as string[];
  if (!address) throw new Error("The wallet has no account. Make one in it, then try again.");
  return {
    kind: "evm",
    address,
    chainId: await chainOf(provider),
    sign: async (message) =>
      String(
        await provider.request({ method: "personal_sign", params: [hex(new TextEncoder().encode(message)), address] }),
      ),
  };
}

export const moveTo = (provider: Provider, id: number) =>
  provider.request({ method: "wallet_switchEthereumChain", params: [{ chainId: quantity(id) }] });

/** Has the wallet move to a chain. One that it does not know is added first, as `describe` gives it. */
export async function enterChain(provider: Provider, id: number, name: string, describe: () => Promise<Network>) {
  if ((await chainOf(provider)) === id) return;
  try {
    await moveTo(provider, id);
  } catch (error) {
    // Wallets on phones wrap the code in an error of their own.
    const { code, data } = error as { code?: number; data?: { originalError?: { code?: number } } };
    if (code !== UNKNOWN_CHAIN && data?.originalError?.code !== UNKNOWN_CHAIN) throw error;
    const { rpcUrl, currency } = await describe();
    const nativeCurrency = { name: currency, symbol: currency, decimals: 18 };
    const added = { chainId: quantity(id), chainName: name, rpcUrls: [rpcUrl], nativeCurrency };
    await provider.request({ method: "wallet_addEthereumChain", params: [added] });
    if ((await chainOf(provider)) !== id) await moveTo(provider, id);
  }
  if ((await chainOf(provider)) !== id) throw new Error(`Switch the wallet to ${name}, then try again.`);
}

/** Gives the transaction's hash. Naming the chain makes a wallet that has moved meanwhile refuse it. */
export async function send(provider: Provider, call: { from: string; to: string; data: string }, chainId: number) {
  const { from, to, data } = call;
  const params = [{ from, to, data, value: "0x0", chainId: quantity(chainId) }];
  return String(await provider.request({ method: "eth_sendTransaction", params }));
}
