import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide";
import type { ComponentChildren } from "preact";
import { words } from "./format";
import { Icon } from "./Icon";

export type Tone = "plain" | "good" | "warn" | "bad";

const ICONS = { plain: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert };

export function Notice({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }) {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : undefined}>
      <Icon of={ICONS[tone]} />
      <div>{children}</div>
    </div>
  );
}

export function Badge({ tone = "plain", children }: { tone?: Tone | "accent"; children: ComponentChildren }) {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Badges({ of }: { of: string[] }) {
  return (
    <span class="badges">
      {of.map((name) => (
        <Badge key={name}>{name}</Badge>
      ))}
    </span>
  );
}

const TONES: Record<string, Tone | "accent"> = {
  ...Object.fromEntries(["public", "succeeded", "ready", "enabled", "excellent", "good"].map((name) => [name, "good"])),
  ...Object.fromEntries(
    ["processing", "running", "pending", "warning", "medium", "poor"].map((name) => [name, "warn"]),
  ),
  ...Object.fromEntries(["failed", "error", "very_poor"].map((name) => [name, "bad"])),
  unlisted: "accent",
};

/** One of the API's own words for a state, a visibility or a grade. */
export function Status({ of }: { of: string }) {
  return <Badge tone={TONES[of]}>{words(of)}</Badge>;
}
