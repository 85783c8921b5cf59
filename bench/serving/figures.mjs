// Sums samples up, and prints them.

/** @param {number[]} samples @param {number} share */
export const percentile = (samples, share) => samples.toSorted((a, b) => a - b)[Math.floor(samples.length * share)];

/** @param {number[]} samples */
export const median = (samples) => percentile(samples, 0.5);

/** @param {number} value */
export const round = (value, digits = 2) => Number(value.toFixed(digits));

/** Milliseconds. @param {() => Promise<unknown>} job */
export async function timed(job) {
  const start = performance.now();
  await job();
  return performance.now() - start;
}

/** @param {string} title @param {object} table @param {string} target @param {boolean} met */
export function report(title, table, target, met) {
  console.log(`\n${title}`);
  console.table(table);
  console.log(`Target, ${target}: ${met ? "met" : "MISSED"}`);
  return met;
}
