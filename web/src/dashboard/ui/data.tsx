import { Box, type IconNode } from "lucide";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button } from "./Button";
import { count, orMore, relative } from "./format";
import { Icon } from "./Icon";

type Cell<Row> = (row: Row) => ComponentChildren;

export function Table<Row>({
  rows,
  columns,
  actions,
  dense,
}: {
  rows: Row[];
  columns: Record<string, Cell<Row>>;
  actions?: Cell<Row>;
  /** Its cells are so short that it stays a table on a phone. */
  dense?: boolean;
}) {
  return (
    <table class={dense ? "table" : "table folding"}>
      <thead>
        <tr>
          {Object.keys(columns).map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
          {actions && (
            <th scope="col">
              <span class="unseen">Actions</span>
            </th>
          )}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={(row as { id?: string }).id ?? index}>
            {Object.entries(columns).map(([heading, cell]) => (
              <td key={heading} data-label={heading}>
                {cell(row)}
              </td>
            ))}
            {actions && <td>{actions(row)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Names and values, as lines or as large figures. Those with no value are left out. */
export function Facts({ of, large }: { of: Record<string, ComponentChildren>; large?: boolean }) {
  const known = Object.entries(of).filter(([, value]) => value || value === 0);
  return (
    <dl class={large ? "figures" : "facts"}>
      {known.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{typeof value === "number" ? count(value) : value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Time({ of, otherwise = "Never" }: { of: string | null | undefined; otherwise?: string }) {
  return of ? (
    <time dateTime={of} title={new Date(of).toLocaleString()}>
      {relative(of)}
    </time>
  ) : (
    <span class="soft">{otherwise}</span>
  );
}

/** A share from 0 to 1, or work of unknown length. */
export function Bar({ label, share, alarming }: { label: string; share?: number; alarming?: boolean }) {
  const percent = share === undefined ? undefined : Math.min(100, Math.ceil(share * 100));
  return (
    <div
      class={`bar ${percent === undefined ? "endless" : ""} ${alarming ? "full" : ""}`}
      role="progressbar"
      aria-label={label}
      aria-valuenow={percent}
    >
      <div style={{ width: percent === undefined ? undefined : `${percent}%` }} />
    </div>
  );
}

interface TileProps {
  name: string;
  picture: string | null | undefined;
  icon?: IconNode;
  note?: ComponentChildren;
  badge?: ComponentChildren;
  href?: string;
  onClick?: () => void;
}

export function Tile({ name, picture, icon = Box, note, badge, href, onClick }: TileProps) {
  const [broken, setBroken] = useState<string>();
  const [loaded, setLoaded] = useState<string>();
  const shown = picture && picture !== broken;
  const content = (
    <>
      <span class={shown && picture !== loaded ? "picture waiting" : "picture"}>
        {shown ? (
          <img
            src={picture}
            alt=""
            loading="lazy"
            onLoad={() => setLoaded(picture)}
            onError={() => setBroken(picture)}
          />
        ) : (
          <Icon of={icon} />
        )}
      </span>
      <span class="caption">
        <strong class="clip" dir="auto" title={name}>
          {name}
        </strong>
        {(note ?? badge) && (
          <span class="row">
            <small class="clip">{note}</small>
            {badge}
          </span>
        )}
      </span>
    </>
  );
  return (
    <li>
      {href ? (
        <a class="tile" href={href}>
          {content}
        </a>
      ) : (
        <button class="tile" type="button" onClick={onClick}>
          {content}
        </button>
      )}
    </li>
  );
}

/** A place in a list, which goes back to `start` when the filters change. */
function useFiltered<Place>(filters: unknown, start: Place) {
  const key = JSON.stringify(filters);
  const [state, setState] = useState({ key, place: start });
  return [state.key === key ? state.place : start, (place: Place) => setState({ key, place })] as const;
}

export function useWindow(limit: number, filters: unknown = "") {
  const [offset, move] = useFiltered<number>(filters, 0);
  return { query: { limit, offset }, move };
}

interface PagerProps {
  window: ReturnType<typeof useWindow>;
  total: number;
  /** False where `total` is a lower bound. */
  exact?: boolean;
}

export function Pager({ window: { query, move }, total, exact }: PagerProps) {
  const { limit, offset } = query;
  // Deleting the last page's only row leaves the window past the end.
  useEffect(() => {
    if (offset > 0 && offset >= total) move(Math.max(0, offset - limit));
  }, [offset, total]);
  if (total <= limit) return null;
  return (
    <nav class="row apart" aria-label="Pages">
      <small>
        {count(offset + 1)} to {count(Math.min(offset + limit, total))} of {orMore(count(total), exact)}
      </small>
      <div class="row">
        <Button disabled={offset === 0} onClick={() => move(offset - limit)}>
          Previous
        </Button>
        <Button disabled={offset + limit >= total} onClick={() => move(offset + limit)}>
          Next
        </Button>
      </div>
    </nav>
  );
}

/** The way through a feed, which has cursors instead of offsets. It too starts afresh when the filters change. */
export function useTrail(filters: unknown = "") {
  const [trail, setTrail] = useFiltered<string[]>(filters, []);
  return {
    cursor: trail.at(-1),
    newer: () => setTrail(trail.slice(0, -1)),
    older: (next: string) => setTrail([...trail, next]),
  };
}

export function FeedPager({ trail, next }: { trail: ReturnType<typeof useTrail>; next: string | null | undefined }) {
  if (!trail.cursor && !next) return null;
  return (
    <div class="row end">
      <Button disabled={!trail.cursor} onClick={trail.newer}>
        Newer
      </Button>
      <Button disabled={!next} onClick={() => next && trail.older(next)}>
        Older
      </Button>
    </div>
  );
}
