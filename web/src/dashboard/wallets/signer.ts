export const KINDS = { evm: "Ethereum", solana: "Solana" };

export type Kind = keyof typeof KINDS;

/** An account that its wallet has let this page use. */
export interface Signer {
  kind: Kind;
  address: string;
  chainId?: number;
  /** Gives the signature in hex. */
  sign(message: string): Promise<string>;
}

export const hex = (bytes: Uint8Array) =>
  `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;

const REASONS = new Map([
  [4001, "You declined in the wallet. Try again when you are ready."],
  [4100, "The wallet has not let this site use that account. Unlock it, then try again."],
  [4900, "The wallet is offline."],
  [-32002, "The wallet is still waiting for your answer to an earlier request. Open it."],
]);

/** Wallets reject with plain objects, whose messages are written for programmers. */
export async function inWallet<T>(asking: Promise<T>): Promise<T> {
  try {
    return await asking;
  } catch (error) {
    const { code, message } = Object(error) as { code?: unknown; message?: unknown };
    if (error instanceof Error && code === undefined) throw error;
    const said = `The wallet refused: ${String(message ?? error).slice(0, 300)}`;
    throw new Error(REASONS.get(Number(code)) ?? said, { cause: error });
  }
}
