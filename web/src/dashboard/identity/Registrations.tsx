import type { Schemas } from "@maquette/sdk";
import { ExternalLink, Fingerprint, Link2Off, RefreshCw } from "lucide";
import { useEffect, useState } from "preact/hooks";
import { Standing } from "../../chain/Standing";
import { ends } from "../../chain/verdicts";
import { api, explain, hasCode, writes } from "../state/api";
import { useResource } from "../state/resource";
import { atLeast } from "../state/session";
import { useConfig, usePublicUrl } from "../state/shared";
import { Button, LinkButton } from "../ui/Button";
import { Bar, Facts, Time } from "../ui/data";
import { openDialog } from "../ui/Dialog";
import { Empty, Load } from "../ui/Load";
import { Notice } from "../ui/Notice";
import { Card } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { toast } from "../ui/toast";
import { type Chain, withRegistries } from "./chains";
import { HashForm, RegisterForm } from "./RegisterForm";
import { type Sent, useSent } from "./sent";

const PAUSE_MS = 2000;

export function Registrations({ agent }: { agent: Schemas["Agent"] }) {
  const config = useConfig();
  return (
    <Load of={config}>
      {(it) =>
        withRegistries(it).length > 0 ? (
          <OnChains agent={agent} chains={withRegistries(it)} />
        ) : (
          <Card>
            <Empty icon={Link2Off} title="No chain is set up">
              Once this instance's operator adds a chain, you can register the agent there as an ERC-8004 token.
            </Empty>
          </Card>
        )
      }
    </Load>
  );
}

function OnChains({ agent, chains }: { agent: Schemas["Agent"]; chains: Chain[] }) {
  const list = useResource(["registrations", agent.id], () => api.listAgentRegistrations({ id: agent.id }));
  const [sent, keep] = useSent(agent.id);
  const chainOf = (id: number) => chains.find((chain) => chain.id === id);
  const ready = atLeast("editor") && !sent;
  const open = (title: string, offered: Chain[], owner?: string) =>
    openDialog(title, (close) => <RegisterForm agent={agent} chains={offered} owner={owner} close={close} onSent={keep} />);
  const sentOn = chains.filter(({ id }) => !sent || id === sent.chain_id);
  const enterHash = () =>
    openDialog("Confirm a transaction", (close) => <HashForm chains={sentOn} close={close} onGiven={keep} />);
  function settle() {
    keep(undefined);
    writes.value++;
    list.reload();
  }
  return (
    <Load of={list}>
      {({ registrations }) => {
        const free = chains.filter(({ id }) => !registrations.some(({ chain_id }) => chain_id === id));
        const register = () => open("Register on a chain", free);
        return (
          <>
            {sent && (
              <Waiting
                key={sent.tx_hash}
                agentId={agent.id}
                sent={sent}
                chain={chainOf(sent.chain_id)}
                onSettled={settle}
                onReplace={enterHash}
              />
            )}
            {registrations.map((it) => {
              const chain = chainOf(it.chain_id);
              const update = () => chain && open("Update the registration", [chain], it.owner_address);
              return <Registered key={it.chain_id} of={it} chain={chain} onUpdate={ready ? update : undefined} />;
            })}
            {registrations.length === 0 && !sent && (
              <Card>
                <Empty
                  icon={Fingerprint}
                  title="Not registered on a chain"
                  action={
                    ready && (
                      <Button look="primary" onClick={register}>
                        Register this agent
                      </Button>
                    )
                  }
                >
                  An ERC-8004 token in your wallet gives it an identity that others can find, check and review.
                </Empty>
              </Card>
            )}
            {ready && (
              <div class="row apart">
                <small>
                  Sent a transaction from another browser?{" "}
                  <button class="link" type="button" onClick={enterHash}>
                    Confirm it by its hash
                  </button>
                </small>
                {registrations.length > 0 && free.length > 0 && (
                  <Button onClick={register}>Register on another chain</Button>
                )}
              </div>
            )}
          </>
        );
      }}
    </Load>
  );
}

function Explored({ chain, kind, of }: { chain?: Chain; kind: "tx" | "address"; of: string }) {
  const text = <code title={of}>{ends(of)}</code>;
  return chain?.explorer_url ? (
    <a href={`${chain.explorer_url}/${kind}/${of}`} target="_blank" rel="noreferrer">
      {text}
    </a>
  ) : (
    text
  );
}

interface WaitingProps {
  agentId: string;
  sent: Sent;
  chain?: Chain;
  onSettled: () => void;
  onReplace: () => void;
}

function Waiting({ agentId, sent, chain, onSettled, onReplace }: WaitingProps) {
  const [attempt, setAttempt] = useState(0);
  const [error, setError] = useState<unknown>();
  const again = () => setAttempt((before) => before + 1);
  useEffect(() => {
    const life = new AbortController();
    setError(undefined);
    api.confirmRegistration({ body: { agent_id: agentId, ...sent }, signal: life.signal }).then(
      () => {
        toast("The chain has confirmed it.");
        onSettled();
      },
      (refusal: unknown) => {
        if (life.signal.aborted) return;
        if (hasCode(refusal, "TRANSACTION_PENDING")) setTimeout(again, PAUSE_MS);
        else setError(refusal);
      },
    );
    return () => life.abort();
  }, [attempt]);
  return (
    <Card
      title={error ? "The transaction is not confirmed" : `Waiting for ${chain?.name ?? "the chain"}`}
      lead={
        <>
          Your wallet has sent <Explored chain={chain} kind="tx" of={sent.tx_hash} />. You can leave this page, and come
          back to it in this browser.
        </>
      }
    >
      {error ? <Notice tone="bad">{explain(error)}</Notice> : <Bar label="Confirmation" />}
      <div class="row end">
        <Button look="quiet" onClick={onSettled}>
          Forget it
        </Button>
        <Button onClick={onReplace}>Enter another hash</Button>
        {error !== undefined && <Button onClick={again}>Try again</Button>}
      </div>
    </Card>
  );
}

function Registered({ of, chain, onUpdate }: { of: Schemas["AgentRegistration"]; chain?: Chain; onUpdate?: () => void }) {
  // The number may have been rounded.
  const id = of.url.split("/").at(-1) ?? "";
  const script = `<script type="module" src="${usePublicUrl()}/agent-3d/latest/agent-3d.js"></script>`;
  const element = `<agent-3d agent-id="${id}" chain-id="${of.chain_id}"></agent-3d>`;
  return (
    <Card
      title={`Agent #${id} on ${chain?.name ?? `chain ${of.chain_id}`}`}
      lead="Its registration file is a snapshot. Update it after you change the name, the description or the avatar."
      actions={
        <>
          {onUpdate && (
            <Button icon={RefreshCw} onClick={onUpdate}>
              Update
            </Button>
          )}
          <LinkButton icon={ExternalLink} href={of.url} newTab>
            Public page
          </LinkButton>
        </>
      }
    >
      <div class="columns">
        <div class="stack">
          <Facts
            of={{
              Owner: <Explored chain={chain} kind="address" of={of.owner_address} />,
              Transaction: of.tx_hash && <Explored chain={chain} kind="tx" of={of.tx_hash} />,
              Registered: <Time of={of.registered_at} />,
            }}
          />
          <Standing token={{ chain_id: of.chain_id, chain_agent_id: id }} />
        </div>
        <div class="stack">
          <Snippet brief label="Registration file" text={of.agent_uri} />
          <Snippet label="Embed code" text={`${script}\n${element}`} />
        </div>
      </div>
    </Card>
  );
}
