/** Finds the browser's wallets. Each standard has both sides speak up, as either may have loaded first. */
import type { Provider } from "./ethereum";
import { signsForSolana, type StandardWallet } from "./solana";

export type Installed = { name: string; icon?: string } & (
  | { kind: "evm"; provider: Provider }
  | { kind: "solana"; standard: StandardWallet }
);

interface Announcement {
  info: { uuid: string; name: string; icon?: string };
  provider: Provider;
}

const announced = new Map<string, Announcement>();
const registered = new Set<StandardWallet>();

const registry = {
  register(...wallets: StandardWallet[]) {
    wallets.forEach((wallet) => registered.add(wallet));
    return () => wallets.forEach((wallet) => registered.delete(wallet));
  },
};

addEventListener("eip6963:announceProvider", (event) => {
  const { detail } = event as CustomEvent<Announcement>;
  announced.set(detail.info.uuid, detail);
});
addEventListener("wallet-standard:register-wallet", (event) =>
  (event as CustomEvent<(to: typeof registry) => void>).detail(registry),
);
dispatchEvent(new Event("eip6963:requestProvider"));
dispatchEvent(new CustomEvent("wallet-standard:app-ready", { detail: registry }));

export function installed(): Installed[] {
  const ethereum = [...announced.values()].map(({ info, provider }) => ({ ...info, provider }));
  const older = (window as { ethereum?: Provider }).ethereum;
  return [
    ...(ethereum.length === 0 && older ? [{ name: "Browser wallet", provider: older }] : ethereum).map(
      (wallet) => ({ ...wallet, kind: "evm" }) as const,
    ),
    ...[...registered]
      .filter(signsForSolana)
      .map((standard) => ({ kind: "solana", name: standard.name, icon: standard.icon, standard }) as const),
  ];
}
