import type { Card } from "./types";

/** An answer to choose: what its button says, and what is sent. */
export interface Option {
  label: string;
  value: string;
}

/** Cards of other types are the page's to show. */
export const optionsOf = (cards: Card[]): Option[] =>
  cards
    .flatMap(({ type, data }) => (type === "options" ? (data.options ?? []) : []))
    .map(({ label, value }) => ({ label, value: value ?? label }));
