import { ChevronLeft } from "lucide";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Resource } from "../state/resource";
import { Icon } from "./Icon";
import { Load } from "./Load";

type Link = readonly [href: string, label: string];

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Maquette`;
  }, [title]);
}

interface PageProps {
  title: string;
  lead?: ComponentChildren;
  back?: Link;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Page({ title, lead, back, actions, children }: PageProps) {
  useTitle(title);
  return (
    <div class="stack loose">
      <div class="page-head">
        <div>
          {back && (
            <a class="back" href={back[0]}>
              <Icon of={ChevronLeft} />
              {back[1]}
            </a>
          )}
          <h1>
            <bdi>{title}</bdi>
          </h1>
          {lead && <p>{lead}</p>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

/** The page of one thing, which has a plain heading until that thing has loaded. */
export function PageOf<T>({
  resource,
  kind,
  back,
  children,
}: {
  resource: Resource<T>;
  kind: string;
  back: Link;
  children: (data: T) => ComponentChildren;
}) {
  if (resource.data !== undefined) return <>{children(resource.data)}</>;
  return (
    <Page title={kind} back={back}>
      <Load of={resource}>{children}</Load>
    </Page>
  );
}

export function Card({
  title,
  lead,
  actions,
  children,
}: {
  title?: string;
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}) {
  return (
    <section class="card stack">
      {title && (
        <header class="row apart">
          <div class="grow">
            <h2>{title}</h2>
            {lead && <p>{lead}</p>}
          </div>
          {actions && <div class="row">{actions}</div>}
        </header>
      )}
      {children}
    </section>
  );
}

/** Links to the parts of a page, each of which has its own address under `base`. */
export function Tabs({ base, current, tabs }: { base: string; current: string; tabs: Record<string, string> }) {
  const bar = useRef<HTMLElement>(null);
  useEffect(() => {
    const [strip, link] = [bar.current, bar.current?.querySelector<HTMLElement>("[aria-current]")];
    if (!strip || !link) return;
    const keeper = new ResizeObserver(() => strip.scrollTo({ left: link.offsetLeft - strip.clientWidth / 3 }));
    keeper.observe(strip);
    return () => keeper.disconnect();
  }, [current]);
  return (
    <nav class="tabs" aria-label="Sections" ref={bar}>
      {Object.entries(tabs).map(([tab, label]) => (
        <a key={tab} href={tab ? `${base}/${tab}` : base} aria-current={tab === current ? "page" : undefined}>
          {label}
        </a>
      ))}
    </nav>
  );
}
