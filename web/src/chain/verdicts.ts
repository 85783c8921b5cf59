/** What a chain's registries say of an agent, in words. The passport, the agent's page and the dashboard share it. */
import type { Schemas } from "@maquette/sdk";
import { useEffect, useState } from "preact/hooks";

export interface Token {
  chain_id: number;
  chain_agent_id: number | string;
}

export type Reputation = Schemas["Reputation"];
export type Validations = Schemas["ValidationSummary"];

/** A figure, and what it rests on. */
export interface Verdict {
  figure: string;
  basis?: string;
}

/** An answer, or the status of its refusal, which is 0 where none came. */
export type Reading<Answer> = { answer: Answer; status?: never } | { answer?: never; status: number };

/** Reads one of a token's public routes. It gives nothing until the answer is there. */
export function useReading<Answer>(token: Token, route: string): Reading<Answer> | undefined {
  const path = `/api/erc8004/${token.chain_id}/${token.chain_agent_id}${route}`;
  const [last, setLast] = useState<{ path: string; reading: Reading<Answer> }>();
  useEffect(() => {
    const life = new AbortController();
    void fetch(path, { credentials: "omit", signal: life.signal })
      .then(async (response) => (response.ok ? { answer: (await response.json()) as Answer } : { status: response.status }))
      .catch(() => ({ status: 0 }))
      .then((reading) => life.signal.aborted || setLast({ path, reading }));
    return () => life.abort();
  }, [path]);
  return last?.path === path ? last.reading : undefined;
}

/** An address or a hash, by its two ends. */
export const ends = (text: string) => (text.length > 14 ? `${text.slice(0, 6)}…${text.slice(-4)}` : text);

export const amount = (value: number) =>
  value.toLocaleString("en", { notation: Math.abs(value) < 1e12 ? "standard" : "scientific", maximumFractionDigits: 2 });

export const many = (count: number, one: string) => `${amount(count)} ${one}${count === 1 ? "" : "s"}`;

const UNREAD: Verdict = { figure: "Unknown", basis: "The chain could not be read" };
const UNKEPT: Verdict = { figure: "Not kept", basis: "No registry is set up" };

export function reputationOf(said: Reputation | undefined): Verdict {
  if (!said || said.status === "unavailable") return UNREAD;
  if (said.status === "not_configured") return UNKEPT;
  const part = said.status === "partial" ? ", of more" : "";
  if (said.feedback_count === 0) return { figure: part ? "Unknown" : "No feedback" };
  return {
    figure: typeof said.score === "number" ? `${Math.round(said.score)} / 100` : many(said.feedback_count, "review"),
    basis: `${many(said.reviewer_count, "reviewer")}${part}`,
  };
}

export function validationOf(said: Validations | undefined): Verdict {
  if (!said || said.status === "unavailable") return UNREAD;
  if (said.status === "not_configured") return UNKEPT;
  const waiting = said.pending_count > 0 ? `${amount(said.pending_count)} pending` : "";
  const answers = said.tags.reduce((sum, { count }) => sum + count, 0);
  if (answers === 0) return { figure: "None yet", basis: waiting };
  const mean = said.tags.reduce((sum, { count, average }) => sum + count * average, 0) / answers;
  const basis = [many(answers, "check"), waiting, said.status === "partial" && "of more"];
  return { figure: `${Math.round(mean)} / 100`, basis: basis.filter(Boolean).join(", ") };
}

export const CAUTION = "Anyone can leave feedback, and the owner picks the validators.";
