import type { Schemas } from "@maquette/sdk";
import { Bot, Compass, Link2Off, SearchX } from "lucide";
import { useLocation } from "preact-iso";
import { useEffect, useState } from "preact/hooks";
import { api, hasCode } from "../state/api";
import { useSettled } from "../state/hooks";
import { useResource } from "../state/resource";
import { useConfig } from "../state/shared";
import { ActionButton, LinkButton } from "../ui/Button";
import { Tile } from "../ui/data";
import { Search, Select, Switch } from "../ui/fields";
import { count, plural } from "../ui/format";
import { Empty, Load } from "../ui/Load";
import { Badge } from "../ui/Notice";
import { Page } from "../ui/Page";
import { type Chain, labelOf, withRegistries } from "./chains";

const ADDRESS = /^0x[\da-f]{40}$/i;
const ENS_NAME = /^\S+\.eth$/i;

interface Filters {
  q?: string;
  chain?: number;
  only3d?: "1";
}

export function DiscoverPage() {
  const config = useConfig();
  const none = (
    <Empty icon={Link2Off} title="No chain is set up" action={<LinkButton href="/gallery">See the gallery</LinkButton>}>
      Once this instance's operator adds a chain, the agents that are registered there appear here.
    </Empty>
  );
  return (
    <Page title="Discover" lead="Agents that anyone has registered on a chain, as their owners describe them.">
      <Load of={config} tiles>
        {(it) => (withRegistries(it).length > 0 ? <Directory chains={withRegistries(it)} /> : none)}
      </Load>
    </Page>
  );
}

function Directory({ chains }: { chains: Chain[] }) {
  const { query, route } = useLocation();
  const [typed, setTyped] = useState(query.q ?? "");
  const [chain, setChain] = useState(chains.some(({ id }) => String(id) === query.chain) ? (query.chain ?? "") : "");
  const [only3d, setOnly3d] = useState(query.only3d === "1");
  const q = useSettled(typed.trim());
  // The address keeps the search, for a link and for the way back from an agent's page.
  const search = new URLSearchParams(Object.entries({ q, chain, only3d: only3d ? "1" : "" }).filter(([, it]) => it));
  useEffect(() => route(search.size > 0 ? `/discover?${search}` : "/discover", true), [String(search)]);
  const filters: Filters = { q: q || undefined, chain: Number(chain) || undefined, only3d: only3d ? "1" : undefined };
  return (
    <div class="stack">
      <div class="row filters">
        <Search label="Name, address or ENS name" value={typed} onChange={setTyped} />
        <Select
          bare
          label="Chain"
          options={[["", "Every chain"], ...chains.map((it) => [String(it.id), labelOf(it)] as const)]}
          value={chain}
          onChange={setChain}
        />
        <Switch label="Only with a 3D model" value={only3d} onChange={setOnly3d} />
      </div>
      <Results key={String(search)} filters={filters} />
    </div>
  );
}

/** Finds the token that an ENS name, or an agent's own wallet, stands for. The index knows only owners. */
async function lookUp({ q = "", chain, only3d }: Filters): Promise<Schemas["ChainAgent"][]> {
  const orNone = (error: unknown) => {
    if (["AGENT_NOT_FOUND", "NOT_FOUND", "CHAIN_NOT_SUPPORTED", "INVALID_INPUT"].some((it) => hasCode(error, it))) return [];
    throw error;
  };
  if (!ADDRESS.test(q) && !ENS_NAME.test(q)) return [];
  const hosted = await (ADDRESS.test(q) ? api.listAgentsByAddress({ address: q }) : api.getAgentByEnsName({ name: q })).catch(orNone);
  // A larger id has been rounded, and would name another token.
  const cards = [hosted].flat().map(({ chain_id: chainId, chain_agent_id: agentId }) =>
    chainId && Number.isSafeInteger(agentId) ? api.getChainAgent({ chainId: String(chainId), agentId: String(agentId) }).catch(orNone) : [],
  );
  return (await Promise.all(cards)).flat().filter((it) => (!chain || it.chain_id === chain) && (!only3d || it.avatar_url));
}

function Results({ filters }: { filters: Filters }) {
  const read = (cursor?: string) => api.exploreChainAgents({ query: { ...filters, cursor, limit: 20 } });
  const first = useResource(["explore", filters], () => Promise.all([lookUp(filters), read()]));
  const [later, setLater] = useState<Awaited<ReturnType<typeof read>>[]>([]);
  return (
    <Load of={first} tiles>
      {([named, page]) => {
        const listed = [page, ...later].flatMap(({ agents }) => agents);
        const agents = [...new Map([...named, ...listed].map((it) => [it.id, it])).values()];
        const { cursor } = later.at(-1) ?? page;
        const total = cursor ? Math.max(page.total, agents.length) : agents.length;
        if (agents.length === 0) return <Nothing {...filters} />;
        return (
          <>
            <small role="status">
              {agents.length < total && `${count(agents.length)} of `}
              {plural(total, "agent")}
            </small>
            <ul class="tiles">
              {agents.map((it) => (
                <Tile
                  key={it.id}
                  href={new URL(it.url).pathname}
                  name={it.name}
                  picture={it.thumbnail_url}
                  icon={Bot}
                  note={`${it.chain_name} · #${it.id.split("_").at(-1)}`}
                  badge={it.avatar_url && <Badge tone="accent">3D</Badge>}
                />
              ))}
            </ul>
            {cursor && (
              <div class="row middle">
                <ActionButton action={async () => setLater([...later, await read(cursor)])}>Load more</ActionButton>
              </div>
            )}
          </>
        );
      }}
    </Load>
  );
}

function Nothing({ q = "", chain, only3d }: Filters) {
  if (!q && !chain && !only3d) {
    return (
      <Empty icon={Compass} title="No agents yet">
        Register one from its Identity tab. It appears here once the chain has next been read.
      </Empty>
    );
  }
  return (
    <Empty icon={SearchX} title="No agent matches">
      {ADDRESS.test(q) || ENS_NAME.test(q)
        ? `This instance knows no registered agent by that ${ADDRESS.test(q) ? "address" : "name"}.`
        : "Try fewer words, or fewer filters."}
    </Empty>
  );
}
