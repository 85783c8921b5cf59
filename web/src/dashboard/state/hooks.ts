import { useEffect, useRef, useState } from "preact/hooks";
import { toast } from "../ui/toast";
import { explain, hasCode, sessionLapsed, writes } from "./api";

/** Runs a user's action, one at a time. A failure becomes a toast unless the caller shows `error` itself. */
export function useAction(showsError = false) {
  const [state, setState] = useState<{ busy: boolean; error?: unknown }>({ busy: false });
  // The state lags by a render, and a double click can be quicker.
  const running = useRef(false);
  async function run(action: () => unknown): Promise<void> {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    // Counted before and after: an action may open a page that reads what it has written.
    writes.value++;
    try {
      await action();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error });
      if (hasCode(error, "UNAUTHORIZED")) sessionLapsed.value = true;
      if (!showsError) toast(explain(error), "bad");
    } finally {
      running.current = false;
      writes.value++;
    }
  }
  return { ...state, run };
}

export interface Bound<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

export interface Draft<Values> {
  values: Values;
  dirty: boolean;
  /** The props that tie a field to one of the values. */
  bind<Name extends keyof Values>(name: Name): Bound<Values[Name]>;
  change(some: Partial<Values>): void;
}

/** The values of a form. It is dirty while they differ from `saved`. */
export function useDraft<Values extends object>(saved: Values): Draft<Values> & { reset(): void } {
  const [edits, setEdits] = useState<Partial<Values>>({});
  const values = { ...saved, ...edits };
  const change = (some: Partial<Values>) => setEdits((before) => ({ ...before, ...some }));
  return {
    values,
    dirty: JSON.stringify(values) !== JSON.stringify(saved),
    bind: (name) => ({
      value: values[name],
      onChange: (value) => setEdits((before) => ({ ...before, [name]: value })),
    }),
    change,
    // Called at the end of a save, it keeps what has been typed since that began.
    reset: () =>
      setEdits(
        (now) =>
          Object.fromEntries(
            Object.entries(now).filter(([name, value]) => value !== values[name as keyof Values]),
          ) as Partial<Values>,
      ),
  };
}

/** Follows a value once it has stood still for a moment. */
export function useSettled<T>(value: T, milliseconds = 350): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [JSON.stringify(value)]);
  return settled;
}

/** The address of each form that has unsaved changes. */
const unsaved = new Set<URL>();

export const mayLeave = () => unsaved.size === 0 || confirm("Leave without saving your changes?");

// The browser has moved by now. Added before the router's own listener, this one can keep the router from following.
addEventListener("popstate", (event) => {
  const [form] = unsaved;
  if (!form || form.pathname === location.pathname || mayLeave()) return;
  event.stopImmediatePropagation();
  history.pushState(null, "", form);
});

/** Asks before a link, the back button, a reload or closing the tab throws unsaved changes away. */
export function useLeaveWarning(dirty: boolean): void {
  useEffect(() => {
    if (!dirty) return;
    const listening = new AbortController();
    const { signal } = listening;
    const ask = (event: MouseEvent) => {
      const link = (event.target as Element).closest("a[href^='/']:not([target], [download])");
      if (link && !event.ctrlKey && !event.metaKey && !mayLeave()) {
        event.preventDefault();
        event.stopPropagation();
      }
    };
    const address = new URL(location.href);
    unsaved.add(address);
    signal.addEventListener("abort", () => unsaved.delete(address));
    addEventListener("beforeunload", (event) => event.preventDefault(), { signal });
    addEventListener("click", ask, { signal, capture: true });
    return () => listening.abort();
  }, [dirty]);
}

export function useObjectUrl(blob: Blob | undefined): string | undefined {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    const made = blob && URL.createObjectURL(blob);
    setUrl(made);
    // The picture that shows it is replaced only by the next render.
    return () => void (made && setTimeout(() => URL.revokeObjectURL(made), 5000));
  }, [blob]);
  return url;
}
