import type { Schemas } from "@maquette/sdk";
import {
  CAUTION,
  ends,
  type Reading,
  type Reputation,
  reputationOf,
  type Token,
  useReading,
  validationOf,
  type Validations,
  type Verdict,
} from "../../chain/verdicts";
import type { FormProps } from "../types";

type Card = Schemas["ChainAgent"];

const day = (time: string) => new Date(time).toLocaleDateString("en", { dateStyle: "medium" });

export function Passport({ widget }: FormProps) {
  const { agent, config } = widget;
  const about = widget.description || agent?.description;
  const since = agent?.created_at ?? widget.created_at;
  const { chain_id, chain_agent_id, creator_address } = agent ?? {};
  const token = !!chain_id && (!!chain_agent_id || chain_agent_id === 0) && { chain_id, chain_agent_id };
  const facts = [
    ["Run by", config.owner_name],
    ["Since", !token && since && day(since)],
    ["ID", !token && (widget.agent_id ?? widget.id)],
  ].filter(([, value]) => value);
  return (
    <section class={token ? "panel registered" : "panel"} aria-label="Passport" tabIndex={0}>
      <p class="kind">{agent ? "Agent" : "Avatar"} passport</p>
      <h1 dir="auto">{widget.name}</h1>
      {config.tagline && (
        <p class="tagline" dir="auto">
          {config.tagline}
        </p>
      )}
      {about && (
        <p class="about" dir="auto">
          {about}
        </p>
      )}
      {facts.length > 0 && (
        <dl>
          {facts.map(([term, value]) => (
            <div key={term}>
              <dt>{term}</dt>
              <dd dir="auto">{term === "ID" ? <code>{value}</code> : value}</dd>
            </div>
          ))}
        </dl>
      )}
      {token && <OnChain token={token} registrant={creator_address} />}
    </section>
  );
}

/** Says no more than was checked: that the token exists, and is held by the wallet that registered this agent. */
function sealOf(card: Reading<Card> | undefined, registrant: string | null | undefined) {
  if (!card) return { text: "Checking the chain…" };
  if (!card.answer?.up_to_date) return { text: card.status === 404 ? "Token not found" : "Not verified: the chain cannot be read" };
  if (card.answer.owner_address !== registrant) return { text: "Not verified: the token has changed hands" };
  return { text: "Ownership verified on the chain", good: true };
}

function OnChain({ token, registrant }: { token: Token; registrant?: string | null }) {
  const card = useReading<Card>(token, "/card");
  const reputation = useReading<Reputation>(token, "/reputation");
  const validations = useReading<Validations>(token, "/validations");
  const seal = sealOf(card, registrant);
  const owner = card?.answer?.owner_address;
  return (
    <div class="on-chain" aria-busy={!card || !reputation || !validations}>
      <p class={seal.good ? "seal good" : "seal"} role="status">
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <circle cx="12" cy="12" r="9" />
          <path d={seal.good ? "m8 12.5 3 3 5-6.5" : "M8.5 12h7"} />
        </svg>
        {seal.text}
      </p>
      <dl>
        <div>
          <dt>Chain</dt>
          <dd>
            {card?.answer?.chain_name ?? token.chain_id}
            {card?.answer?.testnet && " (test)"}
          </dd>
        </div>
        <div>
          <dt>Token</dt>
          <dd>
            <a href={`/a/${token.chain_id}/${token.chain_agent_id}`} target="_blank">
              #{token.chain_agent_id}
            </a>
          </dd>
        </div>
        <div>
          <dt>Owner</dt>
          <dd>{owner ? <code title={owner}>{ends(owner)}</code> : card ? "Unknown" : "…"}</dd>
        </div>
      </dl>
      <dl class="verdicts">
        <Figure term="Reputation" of={reputation && reputationOf(reputation.answer)} />
        <Figure term="Validation" of={validations && validationOf(validations.answer)} />
      </dl>
      <small>{CAUTION}</small>
    </div>
  );
}

function Figure({ term, of }: { term: string; of?: Verdict }) {
  return (
    <div>
      <dt>{term}</dt>
      <dd>
        <strong>{of?.figure ?? "…"}</strong>
        <small>{of?.basis}</small>
      </dd>
    </div>
  );
}
