/** Reads attributes as people write them. A value that makes no sense counts as none. */
import type { AgentAttributes, Point } from "./types";

export type Name = keyof AgentAttributes;

type Attributed = Pick<Element, "getAttribute">;

export function text(host: Attributed, name: Name): string | undefined {
  return host.getAttribute(name)?.trim() || undefined;
}

export function flag(host: Attributed, name: Name, unlessSaid = false): boolean {
  const value = host.getAttribute(name);
  return value === null ? unlessSaid : !/^(false|off|no|none|0)$/i.test(value.trim());
}

export function number(host: Attributed, name: Name, least = -Infinity, most = Infinity): number | undefined {
  const value = Number.parseFloat(text(host, name) ?? "");
  return Number.isFinite(value) ? Math.min(Math.max(value, least), most) : undefined;
}

export function point(host: Attributed, name: Name): Point | undefined {
  const values = text(host, name)
    ?.split(/[\s,]+/)
    .map(Number);
  return values?.length === 3 && values.every(Number.isFinite) ? (values as Point) : undefined;
}
