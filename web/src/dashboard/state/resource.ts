import { useEffect, useRef, useState } from "preact/hooks";
import { hasCode, sessionLapsed, writes } from "./api";

/** Going back and forth between pages within this time costs no request, which spares the rate limit. */
const FRESH_MS = 20_000;
const MOST_KEPT = 200;

interface Entry {
  reading: Promise<unknown>;
  at: number;
  writes: number;
}

const entries = new Map<string, Entry>();

export const forgetResources = () => entries.clear();

function keep<T>(key: string, reading: Promise<T>): Promise<T> {
  entries.delete(key);
  entries.set(key, { reading, at: Date.now(), writes: writes.peek() });
  if (entries.size > MOST_KEPT) entries.delete(entries.keys().next().value ?? key);
  reading.catch(() => entries.get(key)?.reading === reading && entries.delete(key));
  return reading;
}

function recent<T>(key: string): Promise<T> | undefined {
  const entry = entries.get(key);
  const fresh = entry?.writes === writes.peek() && Date.now() - entry.at < FRESH_MS;
  return fresh ? (entry.reading as Promise<T>) : undefined;
}

export interface Resource<T> {
  /** The latest value. It stays while the next one, for this key or a new one, is on its way. */
  data: T | undefined;
  error: unknown;
  loading: boolean;
  reload: () => void;
  /** Takes the answer of a write as the new value. */
  set: (value: T) => void;
}

/** Reads something from the API, again whenever the key changes. Equal keys must read the same thing. */
export function useResource<T>(keyParts: unknown[], read: () => Promise<T>): Resource<T> {
  const key = JSON.stringify(keyParts);
  const [state, setState] = useState<{ key?: string; data?: T; error?: unknown }>({});
  const latest = useRef<Promise<T> | undefined>(undefined);

  function follow(reading: Promise<T>) {
    latest.current = reading;
    reading.then(
      (data) => latest.current === reading && setState({ key, data }),
      (error: unknown) => {
        if (hasCode(error, "UNAUTHORIZED")) sessionLapsed.value = true;
        if (latest.current === reading) setState({ key, error });
      },
    );
  }

  useEffect(() => follow(recent<T>(key) ?? keep(key, read())), [key]);
  return {
    data: state.data,
    error: state.key === key ? state.error : undefined,
    loading: state.key !== key,
    reload() {
      if (state.error) setState({});
      follow(keep(key, read()));
    },
    set: (value) => follow(keep(key, Promise.resolve(value))),
  };
}

/** Reloads while there is something to wait for, and only while the tab shows. */
export function usePolling<T>(resource: Resource<T>, waiting: boolean, seconds = 3): void {
  useEffect(() => {
    if (!waiting) return;
    const timer = setInterval(() => document.hidden || resource.reload(), seconds * 1000);
    return () => clearInterval(timer);
  }, [waiting, resource.data, resource.loading]);
}
