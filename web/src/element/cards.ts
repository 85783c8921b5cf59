import type { Card } from "./types";

/** An answer to choose: what its button says, and what is sent. */
export interface Option {
  label: string;
  value: string;
}

const firstText = (...given: unknown[]) =>
  given.map((it) => (it === null || typeof it === "object" ? "" : String(it ?? ""))).find((text) => text.trim());

/** Cards of other types are the page's to show. A card is as an orchestration server wrote it, in whatever shape. */
export const optionsOf = (cards: Card[]): Option[] =>
  cards
    .flatMap(({ type, data }) => (type === "options" && Array.isArray(data?.options) ? data.options : []))
    .flatMap((option) => {
      const value = firstText(option?.value, option?.label, option);
      return value ? [{ label: firstText(option.label) ?? value, value }] : [];
    });
