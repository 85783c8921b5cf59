import type { Schemas } from "@maquette/sdk";
import { Bot, Plus } from "lucide";
import { useLocation } from "preact-iso";
import { AvatarChoice } from "../avatars/AvatarChoice";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { atLeast } from "../state/session";
import { STARTER } from "../state/shared";
import { Button } from "../ui/Button";
import { Tile, Time } from "../ui/data";
import { DialogForm, openDialog } from "../ui/Dialog";
import { Text } from "../ui/fields";
import { Listing, useList } from "../ui/Listing";
import { Empty } from "../ui/Load";
import { Status } from "../ui/Notice";
import { Page } from "../ui/Page";

type Go = (url: string) => void;

export function AgentsPage() {
  const { route } = useLocation();
  const list = useList(["agents"], 20, (query) => api.listAgents({ query }));
  const create = atLeast("editor") && (
    <Button look="primary" icon={Plus} onClick={() => newAgent(route)}>
      New agent
    </Button>
  );
  return (
    <Page
      title="Agents"
      lead="An agent is an avatar with instructions, a voice, skills and a memory."
      actions={list.data?.total !== 0 && create}
    >
      <Listing
        of={list}
        tiles
        empty={
          <Empty icon={Bot} title="No agents yet" action={create}>
            Give an avatar a mind, talk to it here, then put it on your site.
          </Empty>
        }
      >
        {({ agents }) => (
          <ul class="tiles">
            {agents.map((agent) => (
              <Tile
                key={agent.id}
                href={`/dashboard/agents/${agent.id}`}
                name={agent.name}
                picture={agent.thumbnail_url}
                icon={Bot}
                note={<Time of={agent.updated_at} />}
                badge={<Status of={agent.visibility} />}
              />
            ))}
          </ul>
        )}
      </Listing>
    </Page>
  );
}

export function newAgent(route: Go, avatar?: Schemas["Asset"]): void {
  openDialog("New agent", (close) => <NewAgent close={close} route={route} avatar={avatar} />);
}

function NewAgent({ close, route, avatar }: { close: () => void; route: Go; avatar?: Schemas["Asset"] }) {
  const { values, bind } = useDraft({ name: avatar?.name ?? "", avatar_id: avatar?.id ?? STARTER, instructions: "" });
  async function create() {
    const { instructions, ...rest } = values;
    const { id } = await api.createAgent({ body: { ...rest, manifest: { brain: { instructions } } } });
    route(`/dashboard/agents/${id}`);
  }
  return (
    <DialogForm close={close} verb="Create agent" action={create}>
      <Text label="Name" required maxLength={120} {...bind("name")} />
      <AvatarChoice {...bind("avatar_id")} />
      <Text
        label="Instructions"
        rows={4}
        placeholder="You are a friendly guide to our shop. Keep your answers short."
        hint="Visitors never see them. You can change them later."
        {...bind("instructions")}
      />
    </DialogForm>
  );
}
