import type { Schemas } from "@maquette/sdk";
import { SearchX } from "lucide";
import { api } from "../state/api";
import { useDraft, useSettled } from "../state/hooks";
import { useResource } from "../state/resource";
import { workspace } from "../state/session";
import { useMembers } from "../state/shared";
import { FeedPager, Table, Time, useTrail } from "../ui/data";
import { Search, Select } from "../ui/fields";
import { words } from "../ui/format";
import { Empty, Load } from "../ui/Load";
import { Card, Page } from "../ui/Page";

const KINDS =
  "account agent animation app avatar client conversation invitation job key member memory provider skill webhook widget workspace";

export function AuditPage() {
  const id = workspace.value?.id ?? "";
  const { values, bind } = useDraft({ action: "", actor: "", target: "" });
  const filters = {
    action: values.action || undefined,
    actor: values.actor || undefined,
    target_id: useSettled(values.target.trim()) || undefined,
  };
  const trail = useTrail(filters);
  const query = { ...filters, cursor: trail.cursor, limit: 20 };
  const log = useResource(["audit", query], () => api.listAuditEvents({ id, query }));
  const members = useMembers(id).data ?? [];
  const nameOf = ({ actor, actor_email: email }: Schemas["AuditEvent"]) =>
    members.find((member) => member.id === actor)?.display_name ?? email ?? actor;
  return (
    <Page title="Audit log" lead="Who changed what in this workspace, the latest first.">
      <div class="stack">
        <div class="row">
          <Search label="Find by id" {...bind("target")} />
          <Select bare label="Kind" options={[["", "Every kind"], ...KINDS.split(" ")]} {...bind("action")} />
          <Select
            bare
            label="By"
            options={[["", "Everyone"], ...members.map((it) => [it.id, it.display_name] as const)]}
            {...bind("actor")}
          />
        </div>
        <Load of={log}>
          {({ events, cursor }) =>
            events.length === 0 ? (
              <Empty icon={SearchX} title="No change matches">
                Try another kind, or everyone.
              </Empty>
            ) : (
              <Card>
                <Table
                  rows={events}
                  columns={{
                    Change: (event) => (
                      <>
                        <strong>{words(event.action)}</strong>
                        <small dir="auto">{event.note}</small>
                      </>
                    ),
                    Of: (event) => <code class="clip">{event.target_id}</code>,
                    By: (event) => <bdi>{nameOf(event)}</bdi>,
                    From: (event) => event.address,
                    When: (event) => <Time of={event.created_at} />,
                  }}
                />
                <FeedPager trail={trail} next={cursor} />
              </Card>
            )
          }
        </Load>
      </div>
    </Page>
  );
}
