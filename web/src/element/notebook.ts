import { stored } from "./storage";

const MOST_BYTES = 16 * 1024;
const LONGEST_KEY = 100;

type Notes = [key: string, value: unknown][];

/** What could not be stored, or should not be, lasts as long as the page. */
const passing = new Map<string, string>();

/** What one skill keeps about one visitor, in that visitor's browser. */
export class Notebook {
  readonly #name: string;
  readonly #lasting: boolean;

  constructor(name: string, lasting: boolean) {
    this.#name = name;
    this.#lasting = lasting;
  }

  read(key: unknown): unknown {
    return this.#notes.find(([name]) => name === key)?.[1] ?? null;
  }

  /** Writing null erases. */
  write(key: unknown, value: unknown): void {
    if (typeof key !== "string" || !key || key.length > LONGEST_KEY) {
      throw new Error(`A memory's key must be a string of 1 to ${LONGEST_KEY} characters.`);
    }
    const others = this.#notes.filter(([name]) => name !== key);
    const json = JSON.stringify(value === null || value === undefined ? others : [[key, value], ...others]);
    if (new Blob([json]).size > MOST_BYTES) throw new Error("A skill's memory holds 16 KiB. Erase something first.");
    const kept = this.#lasting && stored((storage) => (storage.setItem(this.#name, json), true));
    if (kept) passing.delete(this.#name);
    else passing.set(this.#name, json);
  }

  /** Gives the entries that have any of the words, the latest first. */
  recall(query: unknown): { key: string; value: unknown }[] {
    const words = String(query ?? "")
      .trim()
      .toLowerCase()
      .split(/\s+/);
    return this.#notes
      .filter((note) => words.some((word) => JSON.stringify(note).toLowerCase().includes(word)))
      .map(([key, value]) => ({ key, value }));
  }

  get #notes(): Notes {
    const kept = () => stored((storage) => JSON.parse(storage.getItem(this.#name) ?? "[]"));
    return passing.has(this.#name) ? JSON.parse(passing.get(this.#name)!) : (this.#lasting && kept()) || [];
  }
}
