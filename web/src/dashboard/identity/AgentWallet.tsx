import { Plus } from "lucide";
import { ends } from "../../chain/verdicts";
import { api } from "../state/api";
import { useResource } from "../state/resource";
import { atLeast } from "../state/session";
import { useConfig } from "../state/shared";
import { ActionButton } from "../ui/Button";
import { RemoveButton } from "../ui/Dialog";
import { Load } from "../ui/Load";
import { Card } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { toast } from "../ui/toast";
import { chooseWallet, connect } from "../wallets/choose";

export function AgentWallet({ id }: { id: string }) {
  const keys = useResource(["agent wallet", id], () => api.getAgentWallet({ id }));
  const chains = useConfig().data?.chains;
  const linked = keys.data?.wallet_address;

  async function link() {
    const wallet = await chooseWallet("evm");
    if (!wallet) return;
    const { address, chainId, sign } = await connect(wallet);
    const { message } = await api.getAgentWalletMessage({ id, query: { address } });
    const chain_id = chains?.find((chain) => chain.id === chainId)?.id;
    keys.set(await api.linkAgentWallet({ id, body: { address, chain_id, signature: await sign(message) } }));
    toast("Wallet linked.");
  }

  const actions = linked ? (
    <RemoveButton
      worded
      verb="Unlink"
      name={ends(linked)}
      consequence="What it has signed stays in the log. It can sign nothing more for this agent."
      action={() => api.unlinkAgentWallet({ id }).then(keys.reload)}
    />
  ) : (
    <ActionButton icon={Plus} action={link}>
      Link a wallet
    </ActionButton>
  );
  return (
    <Load of={keys}>
      {({ signing_address }) => (
        <div class="columns level">
          <Card title="Its own key" lead="It signs what the agent says and does. The key never leaves the server.">
            <Snippet label="Signing address" text={signing_address} />
          </Card>
          <Card title="Outside wallet" lead="A wallet of yours, which may sign actions for the agent and is shown with it.">
            {linked && <Snippet label="Wallet address" text={linked} />}
            {atLeast("editor") ? <div class="row">{actions}</div> : !linked && <p class="soft">None is linked.</p>}
          </Card>
        </div>
      )}
    </Load>
  );
}
