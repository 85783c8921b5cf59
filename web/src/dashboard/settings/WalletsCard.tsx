import { Plus } from "lucide";
import { ends } from "../../chain/verdicts";
import { api, everything } from "../state/api";
import { useResource } from "../state/resource";
import { loadSession, user } from "../state/session";
import { ActionButton } from "../ui/Button";
import { Table, Time } from "../ui/data";
import { RemoveButton } from "../ui/Dialog";
import { Load } from "../ui/Load";
import { Card } from "../ui/Page";
import { toast } from "../ui/toast";
import { proveWallet } from "../wallets/proof";
import { KINDS } from "../wallets/signer";

export function WalletsCard() {
  const list = useResource(["wallets"], () =>
    everything(
      (query) => api.listWallets({ query }),
      (page) => page.wallets,
    ),
  );
  async function changed(news: string) {
    list.reload();
    await loadSession();
    toast(news);
  }
  async function link() {
    const proof = await proveWallet();
    if (proof) await api.linkWallet({ body: proof.body }).then(() => changed("Wallet linked."));
  }
  const unlink = (address: string) => api.unlinkWallet({ address }).then(() => changed("Wallet unlinked."));
  const lastWayIn = !user.value?.email && list.data?.length === 1;
  return (
    <Card
      title="Wallets"
      lead="Each of these signs in to this account. Linking one asks for a signature, which costs nothing."
      actions={
        <ActionButton icon={Plus} action={link}>
          Link a wallet
        </ActionButton>
      }
    >
      {list.data?.length !== 0 && (
        <Load of={list}>
          {(wallets) => (
            <Table
              rows={wallets}
              columns={{
                Address: (it) => (
                  <>
                    <code>{it.address}</code>
                    {lastWayIn && <small>It is your only way in, so it cannot be unlinked.</small>}
                  </>
                ),
                Kind: (it) => KINDS[it.chain_type] + (it.chain_id ? `, a contract on chain ${it.chain_id}` : ""),
                Linked: (it) => <Time of={it.created_at} />,
              }}
              actions={(it) =>
                !lastWayIn && (
                  <RemoveButton
                    verb="Unlink"
                    name={ends(it.address)}
                    consequence="It will no longer sign in to this account."
                    action={() => unlink(it.address)}
                  />
                )
              }
            />
          )}
        </Load>
      )}
    </Card>
  );
}
