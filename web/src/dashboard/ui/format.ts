const LOCALE = "en";

export const count = (value: number) => value.toLocaleString(LOCALE);

export const compact = (value: number) =>
  value.toLocaleString(LOCALE, { notation: "compact", maximumFractionDigits: 1 });

export const plural = (value: number, one: string, many = `${one}s`) => `${count(value)} ${value === 1 ? one : many}`;

/** Marks a count that the server stopped short, as `total_exact` tells. */
export const orMore = (counted: string, exact = true) => (exact ? counted : `${counted} or more`);

export function bytes(value: number): string {
  const units = ["B", "KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(Math.floor(Math.log2(Math.max(value, 1)) / 10), units.length - 1);
  const amount = value / 1024 ** power;
  return `${amount.toLocaleString(LOCALE, { maximumFractionDigits: amount < 100 ? 1 : 0 })}\u00a0${units[power]}`;
}

export const duration = (milliseconds: number) =>
  milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;

/** Makes `very_poor`, `hands-on-hips` or `leftHand` read as words. */
export function words(name: string): string {
  const spaced = name
    .replace(/[-_.]/g, " ")
    .replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

/** The server counts days in UTC. */
export const day = (date: string) =>
  new Date(date).toLocaleDateString(LOCALE, { month: "short", day: "numeric", timeZone: "UTC" });

export function relative(time: string): string {
  const seconds = (Date.parse(time) - Date.now()) / 1000;
  if (Math.abs(seconds) < 60) return "just now";
  if (Math.abs(seconds) > 30 * 86_400) return new Date(time).toLocaleDateString(LOCALE, { dateStyle: "medium" });
  const [unit, size] =
    Math.abs(seconds) < 3600
      ? (["minute", 60] as const)
      : Math.abs(seconds) < 86_400
        ? (["hour", 3600] as const)
        : (["day", 86_400] as const);
  return new Intl.RelativeTimeFormat(LOCALE, { numeric: "auto" }).format(Math.round(seconds / size), unit);
}

/** Splits what was typed as a list, by commas or lines. */
export const listOf = (text: string, separator = /[,\n]/) =>
  text
    .split(separator)
    .map((item) => item.trim())
    .filter(Boolean);

/** The first few of any number of names. */
export const some = (names: string[]) => `${names.slice(0, 5).join(", ")}${names.length > 5 ? " and more" : ""}`;
