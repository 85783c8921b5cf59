// Times searches against reads by id, through HTTP, while one agent's store grows.
import { percentile, round, timed } from "../serving/figures.mjs";
import { newAgent } from "./agent.mjs";
import { picker } from "./random.mjs";
import { exchanges } from "./sets.mjs";

const TARGET = { size: 10_000, ratio: 10 };
const WARM_UP_ROUNDS = 60;
const ROUNDS = 8;
// Reads run in a row: one that followed a search would find the processor's caches cold.
const IN_A_ROW = 50;

/** Makes memories and queries that never repeat, from the words of our conversations at their own frequencies. */
function writer() {
  const pick = picker(2);
  const written = exchanges().flat();
  const words = written.flatMap(({ said }) => said.split(" "));
  const used = new Set();
  /** @param {() => string} make @returns {string} */
  const fresh = (make) => {
    const text = make();
    return used.has(text) ? fresh(make) : (used.add(text), text);
  };
  return {
    pick,
    memory: () => fresh(() => [pick(written).said, pick(words), pick(words), pick(words)].join(" ")),
    query: () => fresh(() => `${pick(written).question} ${pick(words)}`),
  };
}

/**
 * @param {import("./agent.mjs").Service} service @param {number[]} sizes
 * @returns {Promise<boolean>} whether the target was met, if its size was measured
 */
export async function measureLatency(service, sizes) {
  const agent = await newAgent(service);
  const { pick, memory, query } = writer();
  /** @type {string[]} */
  const ids = [];
  const search = async () => {
    if ((await agent.search(query())).length === 0) throw new Error("A search found nothing");
  };
  /** @param {number} rounds */
  const sample = async (rounds) => {
    const [reads, searches] = /** @type {number[][]} */ ([[], []]);
    for (let done = 0; done < rounds; done++) {
      for (let count = 0; count < IN_A_ROW; count++) reads.push(await timed(() => agent.read(pick(ids))));
      for (let count = 0; count < IN_A_ROW; count++) searches.push(await timed(search));
    }
    return { reads, searches };
  };

  const table = [];
  for (const size of sizes) {
    const texts = Array.from({ length: size - ids.length }, memory);
    const writing = await timed(async () => (await agent.remember(texts)).forEach((id) => ids.push(id)));
    const first = await timed(search);
    await sample(table.length === 0 ? WARM_UP_ROUNDS : 2);
    const { reads, searches } = await sample(ROUNDS);
    table.push({
      memories: size,
      "read ms": round(percentile(reads, 0.5)),
      "search ms": round(percentile(searches, 0.5)),
      "search p95": round(percentile(searches, 0.95)),
      ratio: round(percentile(searches, 0.5) / percentile(reads, 0.5)),
      "first search ms": Math.round(first),
      "written a second": Math.round((texts.length * 1000) / writing),
    });
  }
  console.log("\nLatency through HTTP, medians");
  console.table(table);
  const judged = table.find(({ memories }) => memories === TARGET.size);
  const met = !judged || judged.ratio <= TARGET.ratio;
  if (judged) console.log(`Target, a ratio of at most ${TARGET.ratio} at ${TARGET.size}: ${met ? "met" : "MISSED"}`);
  return met;
}
