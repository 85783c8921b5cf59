// The made-up catalogue of seed.sql, and what clients ask of it.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { picker } from "../recall/random.mjs";
import { ROOMY_PLAN, sql } from "./instance.mjs";

const VOCABULARY = 20_000;
const AVATARS_EACH = 100;

/** Made-up words, the commonest first. */
const words = (() => {
  const pick = picker(1);
  const syllable = () => pick([..."bcdfghklmnprstvwyz"]) + pick([..."aeiou"]) + pick(["", "", ..."lnrst"]);
  const made = new Set();
  while (made.size < VOCABULARY) made.add(Array.from({ length: pick([2, 2, 3]) }, syllable).join(""));
  return /** @type {string[]} */ ([...made]);
})();

/** Fills the running instance, unless an earlier run has. @param {string} dataFolder @param {number} workspaces */
export function seed(dataFolder, workspaces) {
  if (sql(dataFolder, "select count(*) from workspace where id = 'ws_seed1'") !== "0") return;
  console.log(`Seeding ${workspaces * AVATARS_EACH} avatars`);
  const variables = { workspaces, vocabulary: VOCABULARY, words: JSON.stringify(words) };
  const head = Object.entries(variables).map(([name, value]) => `\\set ${name} '${value}'\n`);
  sql(dataFolder, head.join("") + ROOMY_PLAN + readFileSync(new URL("seed.sql", import.meta.url), "utf8"));
}

/**
 * Gives, for each kind of request, what makes the next one. Two instances get the same words in the same order.
 * @param {number} workspaces
 */
export function requests(workspaces) {
  const pick = picker(2);
  const shares = Array.from({ length: 100_003 }, (_, place) => place / 100_003);
  const below = (/** @type {number} */ bound) => Math.floor(pick(shares) * bound);
  // As often as the texts use them: from words in half of all avatars to those in a few.
  const word = (among = VOCABULARY) => words[Math.floor(among ** pick(shares)) - 1];
  const query = () => pick([word(), word(), word(), `${word()}+${word()}`, word().slice(0, 4), `${word()}qx`]);
  const id = (/** @type {number} */ number) => `avtr_${createHash("md5").update(String(number)).digest("hex").slice(0, 12)}`;
  /** @param {(workspace: number) => string} path */
  const asked = (path) => () => {
    const drawn = below(workspaces);
    // Every hundredth is suspended.
    const workspace = drawn % 100 === 99 ? drawn - 1 : drawn;
    return { path: `/api/avatars${path(workspace)}`, headers: { authorization: `Bearer sk_live_seed${workspace + 1}` } };
  };
  return {
    get: asked((workspace) => `/${id(below(AVATARS_EACH) * workspaces + workspace)}`),
    "list, own": asked(() => "?mine=true"),
    "list, public": asked(() => `?offset=${20 * below(5)}`),
    "search, own": asked(() => `?mine=true&q=${query()}`),
    "search, public": asked(() => `?q=${query()}`),
    "tag, public": asked(() => `?tag=${word(200)}`),
  };
}
