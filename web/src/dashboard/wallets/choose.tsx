import { Wallet } from "lucide";
import { openDialog } from "../ui/Dialog";
import { Icon } from "../ui/Icon";
import { Badge } from "../ui/Notice";
import { connectEthereum } from "./ethereum";
import { type Installed, installed } from "./installed";
import { inWallet, type Kind, KINDS, type Signer } from "./signer";
import { connectSolana } from "./solana";

/** Gives the browser's only wallet, or the one that the user picks, or none if they close the dialog. */
export async function chooseWallet<Wanted extends Kind = Kind>(only?: Wanted) {
  type Found = Installed & { kind: Wanted };
  const wallets = installed().filter((wallet): wallet is Found => !only || wallet.kind === only);
  if (wallets.length === 0) {
    throw new Error(
      `This browser has no ${only ? KINDS[only] : "Ethereum or Solana"} wallet. Add one as an extension and reload, or open this page in a wallet's own browser.`,
    );
  }
  if (wallets.length === 1) return wallets[0];
  return new Promise<Found | undefined>((resolve) => {
    const list = (close: () => void) => (
      <ul class="stack tight">
        {wallets.map((wallet, index) => (
          <li key={index}>
            <button
              class="button large wallet"
              type="button"
              onClick={() => {
                resolve(wallet);
                close();
              }}
            >
              {wallet.icon?.startsWith("data:image/") ? <img src={wallet.icon} alt="" /> : <Icon of={Wallet} />}
              <bdi class="clip">{wallet.name}</bdi>
              <Badge>{KINDS[wallet.kind]}</Badge>
            </button>
          </li>
        ))}
      </ul>
    );
    openDialog("Choose a wallet", list, () => resolve(undefined));
  });
}

export async function connect(wallet: Installed): Promise<Signer> {
  const signer = await inWallet(
    wallet.kind === "evm" ? connectEthereum(wallet.provider) : connectSolana(wallet.standard),
  );
  return { ...signer, sign: (message) => inWallet(signer.sign(message)) };
}
