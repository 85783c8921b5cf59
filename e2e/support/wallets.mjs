// Wallet extensions for a page. Their keys stay in Node, where viem and Node's own Ed25519 sign.
import { generateKeyPairSync, sign } from "node:crypto";
import { toHex } from "viem";

const BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

function base58(bytes) {
  let text = "";
  for (let rest = BigInt(toHex(bytes)); rest > 0n; rest /= 58n) text = BASE58[Number(rest % 58n)] + text;
  return "1".repeat(bytes.findIndex(Boolean)) + text;
}

const refusal = (code, message) => ({ error: { code, message } });

/** An EIP-1193 wallet around one of viem's wallet clients. It starts on Ethereum, and knows no other chain. */
export function ethereumWallet(name, client) {
  const known = new Set(["0x1"]);
  const methods = {
    eth_requestAccounts: () => [client.account.address.toLowerCase()],
    eth_chainId: () => wallet.chainId,
    personal_sign: (raw) => client.signMessage({ message: { raw } }),
    wallet_addEthereumChain: ({ chainId }) => void known.add(chainId),
    wallet_switchEthereumChain: ({ chainId }) => void (wallet.chainId = chainId),
    eth_sendTransaction: ({ to, data }) => client.sendTransaction({ to, data }),
  };
  const wallet = {
    name,
    kind: "announced",
    address: client.account.address,
    chainId: "0x1",
    /** The method that its user says no to, once. */
    declines: undefined,
    asked: [],
    async answer({ method, params: [first] = [] }) {
      wallet.asked.push({ method, first });
      if (method === wallet.declines) {
        wallet.declines = undefined;
        return refusal(4001, "User rejected the request.");
      }
      if (!methods[method]) return refusal(4200, "Unsupported method.");
      if (method === "wallet_switchEthereumChain" && !known.has(first.chainId)) return refusal(4902, "Unrecognized chain.");
      if (method === "eth_sendTransaction" && Number(wallet.chainId) !== client.chain.id) return refusal(4901, "Wrong chain.");
      return { result: await methods[method](first) };
    },
  };
  return wallet;
}

export function solanaWallet(name) {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const address = base58(Buffer.from(publicKey.export({ format: "jwk" }).x, "base64url"));
  const answer = (message) => ({ result: [...sign(null, Buffer.from(message), privateKey)] });
  return { name, kind: "solana", address, answer };
}

/** Runs in the page, before its scripts. */
function inject(wallets) {
  const icon = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><path fill="#69c" d="M0 0h8v8H0z"/></svg>')}`;
  for (const { name, kind, address } of wallets) {
    async function request(call) {
      const { result, error } = await window.askWallet(name, call);
      return error ? Promise.reject(error) : result;
    }
    if (kind === "legacy") window.ethereum = { request };
    if (kind === "announced") {
      const detail = { info: { uuid: name, name, icon, rdns: "com.example" }, provider: { request } };
      const announce = () => dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail }));
      addEventListener("eip6963:requestProvider", announce);
    }
    if (kind === "solana") {
      const signMessage = async ({ message }) => [{ signature: Uint8Array.from(await request([...message])) }];
      const connect = async () => ({ accounts: [{ address, chains: ["solana:mainnet"] }] });
      const features = { "standard:connect": { connect }, "solana:signMessage": { signMessage } };
      addEventListener("wallet-standard:app-ready", ({ detail }) => detail.register({ name, icon, features }));
    }
  }
}

/** Gives a function that sets which wallets the page's next documents have. */
export async function walletsFor(page) {
  let present = [];
  await page.exposeFunction("askWallet", (name, call) => present.find((it) => it.name === name).answer(call));
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Page.enable");
  let script;
  return async (...wallets) => {
    present = wallets;
    if (script) await devtools.send("Page.removeScriptToEvaluateOnNewDocument", script);
    const source = `(${inject})(${JSON.stringify(wallets, ["name", "kind", "address"])})`;
    script = await devtools.send("Page.addScriptToEvaluateOnNewDocument", { source });
  };
}
