import { useState } from "preact/hooks";
import { remember, remembered } from "../state/preferences";

/** A transaction that a wallet has sent, and that the server has yet to confirm. */
export interface Sent {
  chain_id: number;
  tx_hash: string;
}

/** Keeps an agent's transaction in the browser, since a block can take longer than a page stays open. */
export function useSent(agentId: string) {
  const name = `transaction.${agentId}`;
  const [sent, setSent] = useState<Sent | undefined>(() => {
    const [chain, tx_hash] = remembered(name)?.split(" ") ?? [];
    return tx_hash ? { chain_id: Number(chain), tx_hash } : undefined;
  });
  function keep(next: Sent | undefined) {
    remember(name, next ? `${next.chain_id} ${next.tx_hash}` : "");
    setSent(next);
  }
  return [sent, keep] as const;
}
