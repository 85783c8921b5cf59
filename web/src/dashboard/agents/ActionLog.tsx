import type { Schemas } from "@maquette/sdk";
import { Download, ScrollText } from "lucide";
import { api } from "../state/api";
import { useResource } from "../state/resource";
import { ActionButton, Button } from "../ui/Button";
import { Facts, FeedPager, Table, Time, useTrail } from "../ui/data";
import { openDialog } from "../ui/Dialog";
import { Empty, Load } from "../ui/Load";
import { Badge } from "../ui/Notice";
import { Card } from "../ui/Page";
import { saveFile, Snippet } from "../ui/Snippet";
import type { AgentTabProps } from "./manifest";

type Action = Schemas["Action"];

const gist = ({ payload }: Action) =>
  Object.values(payload ?? {})
    .filter((value) => typeof value === "string")
    .join(" · ")
    .slice(0, 140);

export function ActionLog({ agent }: AgentTabProps) {
  const trail = useTrail();
  const query = { agent_id: agent.id, cursor: trail.cursor, limit: 20 };
  const log = useResource(["actions", query], () => api.listActions({ query }));
  const download = async () => saveFile(await api.exportActions({ query: { agent_id: agent.id } }), "actions.jsonl");
  return (
    <Card
      title="Action log"
      lead="What the agent has said and done. Each entry's hash covers the one before, so a change would show. A signature is checked before it is stored."
      actions={
        <ActionButton icon={Download} action={download}>
          Export
        </ActionButton>
      }
    >
      <Load of={log}>
        {({ actions, cursor }) =>
          actions.length === 0 ? (
            <Empty icon={ScrollText} title="Nothing logged yet">
              Talk to the agent, and its words and gestures appear here.
            </Empty>
          ) : (
            <>
              <Table
                rows={actions}
                columns={{
                  Action: (action) => (
                    <>
                      <strong>{action.type}</strong>
                      <small dir="auto">{gist(action)}</small>
                    </>
                  ),
                  Number: (action) => action.sequence,
                  Hash: (action) => <code class="clip">{action.hash.slice(0, 10)}</code>,
                  Signature: (action) => action.signature && <Badge tone="good">Verified</Badge>,
                  When: (action) => <Time of={action.created_at} />,
                }}
                actions={(action) => (
                  <Button label={`Details of action ${action.sequence}`} onClick={() => showDetails(action)}>
                    Details
                  </Button>
                )}
              />
              <FeedPager trail={trail} next={cursor} />
            </>
          )
        }
      </Load>
    </Card>
  );
}

function showDetails(action: Action): void {
  openDialog(`Action ${action.sequence}: ${action.type}`, () => (
    <>
      <Facts
        of={{
          Subject: action.subject,
          Skill: action.source_skill,
          Signer: action.signer_address && <code>{action.signer_address}</code>,
          "Signer's chain": action.signer_chain_id?.toString(),
          Hash: <code>{action.hash}</code>,
          Previous: <code>{action.previous_hash}</code>,
        }}
      />
      <Snippet label="Payload" text={JSON.stringify(action.payload ?? null, null, 2)} />
      {action.signed_message && <Snippet label="Signed message" text={action.signed_message} />}
      {action.signature && <Snippet brief label="Signature" text={action.signature} />}
    </>
  ));
}
