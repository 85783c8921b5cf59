import type { Schemas } from "@maquette/sdk";
import { useEffect, useRef, useState } from "preact/hooks";
import { ends } from "../../chain/verdicts";
import { mindingLicense } from "../avatars/license";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { Facts } from "../ui/data";
import { DialogForm, openDialog } from "../ui/Dialog";
import { Select, Switch, Text } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { toast } from "../ui/toast";
import { chooseWallet, connect } from "../wallets/choose";
import { enterChain, type Network, send } from "../wallets/ethereum";
import { inWallet } from "../wallets/signer";
import { type Chain, labelOf } from "./chains";
import type { Sent } from "./sent";

function useChain(chains: Chain[]) {
  const [id, setId] = useState(String(chains[0]?.id));
  const options = chains.map((chain) => [String(chain.id), labelOf(chain)] as const);
  return [
    chains.find((chain) => String(chain.id) === id),
    <Select key="chain" label="Chain" options={options} value={id} onChange={setId} />,
  ] as const;
}

interface Props {
  agent: Schemas["Agent"];
  chains: Chain[];
  /** The owner of the token, where there is one to update. */
  owner?: string;
  close: () => void;
  onSent: (sent: Sent) => void;
}

export function RegisterForm({ agent, chains, owner, close, onSent }: Props) {
  const [chain, choice] = useChain(chains);
  const [agreed, setAgreed] = useState(false);
  const [step, setStep] = useState("");
  const open = useRef(true);
  useEffect(() => () => void (open.current = false), []);

  async function register() {
    if (!agreed) throw new Error("Tick the box to agree that this becomes public.");
    const wallet = await chooseWallet("evm");
    if (!wallet || !chain) throw new Error("Choose a wallet to send the transaction.");
    setStep("Waiting for your wallet…");
    const { address } = await connect(wallet);
    if (owner && owner.toLowerCase() !== address.toLowerCase()) {
      throw new Error(`The token belongs to ${ends(owner)}. Switch the wallet to that account, then try again.`);
    }
    // Nothing is published until the wallet is known to be able to follow through.
    await inWallet(enterChain(wallet.provider, chain.id, chain.name, () => askNetwork(chain)));
    if (!open.current) return;
    setStep("Publishing the files…");
    const body = { agent_id: agent.id, chain_id: chain.id, owner_address: address };
    const { transaction } = await mindingLicense((extra) => api.prepareRegistration({ body: { ...body, ...extra } }));
    if (!open.current) return;
    if (!transaction) return toast("The chain is up to date already.");
    setStep("Approve the transaction in your wallet.");
    const tx_hash = await inWallet(send(wallet.provider, { ...transaction, from: address }, chain.id));
    onSent({ chain_id: chain.id, tx_hash });
  }

  return (
    <DialogForm close={close} verb={owner ? "Update" : "Register"} action={() => register().finally(() => setStep(""))}>
      {!owner && choice}
      <div class="spot stack tight">
        <h3>What becomes public</h3>
        <Facts
          of={{
            Name: <bdi>{agent.name}</bdi>,
            Description: agent.description && <bdi class="clip">{agent.description}</bdi>,
            Body: agent.avatar_url && "Its picture and its 3D model",
            Links: "Its addresses on this instance",
            Owner: "Your wallet's address",
          }}
        />
        <small>Its instructions, memories and conversations stay here.</small>
      </div>
      {agent.visibility === "private" && (
        <Notice tone="warn">This agent is private. Nobody else can talk to it, but all of the above is published.</Notice>
      )}
      <Switch
        box
        label="I understand that this is public for good"
        hint="Deleting the agent does not take it back. Your wallet pays the chain's fee."
        value={agreed}
        onChange={setAgreed}
      />
      <p class="soft step" role="status">
        {step}
      </p>
    </DialogForm>
  );
}

/** The instance's own RPC address may hold its provider's key, so the user names one for their wallet. */
function askNetwork(chain: Chain): Promise<Network> {
  return new Promise((resolve, reject) =>
    openDialog(
      `Add ${chain.name} to your wallet`,
      (close) => <NetworkForm chain={chain} close={close} onGiven={resolve} />,
      () => reject(new Error(`Add ${chain.name} (chain ${chain.id}) to your wallet, then try again.`)),
    ),
  );
}

function NetworkForm({ chain, close, onGiven }: { chain: Chain; close: () => void; onGiven: (given: Network) => void }) {
  const { values, bind } = useDraft({ rpcUrl: "", currency: "ETH" });
  return (
    <DialogForm close={close} verb="Add the chain" action={() => onGiven(values)}>
      <p class="soft">Your wallet does not know chain {chain.id} yet. The chain's own documentation gives these.</p>
      <Text label="RPC address" type="url" required placeholder="https://" {...bind("rpcUrl")} />
      <Text label="Currency" required minLength={2} maxLength={6} {...bind("currency")} />
    </DialogForm>
  );
}

export function HashForm({ chains, close, onGiven }: { chains: Chain[]; close: () => void; onGiven: Props["onSent"] }) {
  const [chain, choice] = useChain(chains);
  const [hash, setHash] = useState("");
  function give() {
    const tx_hash = hash.trim();
    if (!/^0x[\da-f]{64}$/i.test(tx_hash)) throw new Error("A transaction's hash is 0x and 64 hexadecimal digits.");
    if (chain) onGiven({ chain_id: chain.id, tx_hash });
  }
  return (
    <DialogForm close={close} verb="Confirm" action={give}>
      {choice}
      <Text
        label="Transaction hash"
        required
        hint="Your wallet lists it. A transaction that was sped up has a new one."
        value={hash}
        onChange={setHash}
      />
    </DialogForm>
  );
}
