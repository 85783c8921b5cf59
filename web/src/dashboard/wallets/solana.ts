/** A Solana wallet in the browser, as the Wallet Standard describes it. */
import { hex, type Signer } from "./signer";

interface Account {
  address: string;
  chains: readonly string[];
}

export interface StandardWallet {
  name: string;
  icon?: string;
  features: {
    "standard:connect"?: { connect(): Promise<{ accounts: readonly Account[] }> };
    "solana:signMessage"?: {
      signMessage(input: { account: Account; message: Uint8Array }): Promise<readonly { signature: Uint8Array }[]>;
    };
  };
}

export const signsForSolana = ({ features }: StandardWallet) =>
  "standard:connect" in features && "solana:signMessage" in features;

export async function connectSolana({ features }: StandardWallet): Promise<Signer> {
  const connected = await features["standard:connect"]?.connect();
  const account = connected?.accounts.find(({ chains }) => chains.some((chain) => chain.startsWith("solana:")));
  if (!account) throw new Error("The wallet has no Solana account. Make one in it, then try again.");
  return {
    kind: "solana",
    address: account.address,
    async sign(text) {
      const message = new TextEncoder().encode(text);
      const [signed] = (await features["solana:signMessage"]?.signMessage({ account, message })) ?? [];
      if (!signed) throw new Error("The wallet gave no signature.");
      return hex(signed.signature);
    },
  };
}
