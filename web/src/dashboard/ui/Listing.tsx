import type { ComponentChildren } from "preact";
import { type Resource, useResource } from "../state/resource";
import { Pager, useWindow } from "./data";
import { Load } from "./Load";
import { Card } from "./Page";

type Window = ReturnType<typeof useWindow>;

/** Reads a window of a list. `key` names the list, with every filter that `read` applies. */
export function useList<Page>(key: unknown[], limit: number, read: (query: Window["query"]) => Promise<Page>) {
  const window = useWindow(limit, key);
  return { ...useResource([...key, window.query], () => read(window.query)), window };
}

interface Props<Page> {
  of: Resource<Page> & { window: Window };
  empty: ComponentChildren;
  tiles?: boolean;
  /** Puts the rows on a card of their own. */
  card?: boolean;
  children: (page: Page) => ComponentChildren;
}

/** A list in whichever state it is, with the way to its other pages. */
export function Listing<Page extends { total: number }>({ of, empty, tiles, card, children }: Props<Page>) {
  return (
    <Load of={of} tiles={tiles}>
      {(page) => {
        if (page.total === 0) return empty;
        const rows = (
          <>
            {children(page)}
            <Pager window={of.window} total={page.total} />
          </>
        );
        return card ? <Card>{rows}</Card> : rows;
      }}
    </Load>
  );
}
