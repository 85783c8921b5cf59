import { Blocks, Plus } from "lucide";
import { api } from "../state/api";
import { atLeast } from "../state/session";
import { LinkButton } from "../ui/Button";
import { Tile } from "../ui/data";
import { compact } from "../ui/format";
import { Listing, useList } from "../ui/Listing";
import { Empty } from "../ui/Load";
import { Badge, Status } from "../ui/Notice";
import { Page } from "../ui/Page";
import { KINDS, type Widget } from "./kinds";

export function WidgetTile({ widget }: { widget: Widget }) {
  const { title, icon } = KINDS[widget.type];
  const views = (
    <Badge>
      {compact(widget.view_count)} {widget.view_count === 1 ? "view" : "views"}
    </Badge>
  );
  return (
    <Tile
      href={`/dashboard/widgets/${widget.id}`}
      name={widget.name}
      picture={widget.avatar?.thumbnail_url}
      icon={icon}
      note={title}
      badge={widget.is_public ? views : <Status of="private" />}
    />
  );
}

export function WidgetsPage() {
  const list = useList(["widgets"], 20, (query) => api.listWidgets({ query }));
  const create = atLeast("editor") && (
    <LinkButton look="primary" icon={Plus} href="/dashboard/widgets/new">
      New widget
    </LinkButton>
  );
  return (
    <Page
      title="Widgets"
      lead="Each is one iframe that any site can show, and a page with a link to share."
      actions={list.data?.total !== 0 && create}
    >
      <Listing
        of={list}
        tiles
        empty={
          <Empty icon={Blocks} title="No widgets yet" action={create}>
            Make a turntable, a gallery of clips, a talking agent, a passport or a guided tour.
          </Empty>
        }
      >
        {({ widgets }) => (
          <ul class="tiles">
            {widgets.map((widget) => (
              <WidgetTile key={widget.id} widget={widget} />
            ))}
          </ul>
        )}
      </Listing>
    </Page>
  );
}
