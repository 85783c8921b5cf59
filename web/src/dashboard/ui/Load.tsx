import { CircleAlert, type IconNode, SearchX } from "lucide";
import type { ComponentChildren } from "preact";
import { explain, hasCode } from "../state/api";
import type { Resource } from "../state/resource";
import { Button } from "./Button";
import { Emblem } from "./Icon";

interface EmptyProps {
  icon: IconNode;
  title: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Empty({ icon, title, action, children }: EmptyProps) {
  return (
    <div class="empty">
      <Emblem of={icon} />
      <h2>{title}</h2>
      <p>{children}</p>
      {action}
    </div>
  );
}

export function Failed({ error, retry }: { error: unknown; retry: () => void }) {
  const missing = hasCode(error, "NOT_FOUND");
  return (
    <div class="empty" role="alert">
      <Emblem of={missing ? SearchX : CircleAlert} bad={!missing} />
      <h2>{missing ? "Not found" : "That did not load"}</h2>
      <p>{missing ? "It may have been deleted, or belong to another workspace." : explain(error)}</p>
      {!missing && <Button onClick={retry}>Try again</Button>}
    </div>
  );
}

export function Loading({ tiles }: { tiles?: boolean }) {
  return (
    <div class={tiles ? "tiles" : "stack tight"} role="status" aria-label="Loading" aria-busy="true">
      {Array.from({ length: tiles ? 4 : 3 }, (_, index) => (
        <div key={index} class="bone" />
      ))}
    </div>
  );
}

/** Shows a resource in whichever state it is. */
export function Load<T>({
  of,
  tiles,
  children,
}: {
  of: Resource<T>;
  tiles?: boolean;
  children: (data: T) => ComponentChildren;
}) {
  if (of.error !== undefined) return <Failed error={of.error} retry={of.reload} />;
  return of.data === undefined ? <Loading tiles={tiles} /> : <>{children(of.data)}</>;
}
