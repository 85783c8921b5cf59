import { Download, UserSearch } from "lucide";
import { useLocation } from "preact-iso";
import { useState } from "preact/hooks";
import { api } from "../state/api";
import { useResource } from "../state/resource";
import { atLeast } from "../state/session";
import { Button } from "../ui/Button";
import { Facts } from "../ui/data";
import { RemoveButton } from "../ui/Dialog";
import { Text } from "../ui/fields";
import { Form } from "../ui/Form";
import { Empty, Load } from "../ui/Load";
import { Card } from "../ui/Page";
import { saveFile } from "../ui/Snippet";
import { toast } from "../ui/toast";
import type { AgentTabProps } from "./manifest";

type Records = Record<"memories" | "conversations" | "actions", unknown[]>;

/** The address at which one end user's records are shown. */
export const recordsPath = (agentId: string, subject: string) =>
  `/dashboard/agents/${agentId}/privacy?${new URLSearchParams({ subject })}`;

export function PrivacyTab({ agent: { id } }: AgentTabProps) {
  const { query, route } = useLocation();
  const [typed, setTyped] = useState(query.subject ?? "");
  return (
    <div class="split flipped">
      <Card title="One person's records" lead="For when someone asks what is kept about them, or to be forgotten.">
        <Form verb="Look up" action={() => route(recordsPath(id, typed.trim()), true)}>
          <Text
            label="End user"
            required
            maxLength={200}
            hint="The subject that their conversations and memories name."
            value={typed}
            onChange={setTyped}
          />
        </Form>
      </Card>
      {query.subject ? (
        <Kept key={query.subject} id={id} subject={query.subject} />
      ) : (
        <Empty icon={UserSearch} title="Look someone up">
          You can then export or erase their memories, conversations and actions.
        </Empty>
      )}
    </div>
  );
}

function Kept({ id, subject }: { id: string; subject: string }) {
  const call = { id, query: { subject } };
  const kept = useResource(["subject", call], async () => (await api.exportSubject(call)) as Records);
  async function erase() {
    await api.eraseSubject(call);
    kept.reload();
    toast("Erased.");
  }
  return (
    <Load of={kept}>
      {(records) => {
        const { memories, conversations, actions } = records;
        if (memories.length + conversations.length + actions.length === 0) {
          return (
            <Empty icon={UserSearch} title="Nothing is kept">
              This agent has no record of <bdi>{subject}</bdi>.
            </Empty>
          );
        }
        const download = () => saveFile(new Blob([JSON.stringify(records, null, 2)]), "records.json");
        return (
          <Card title={subject} lead="Erased actions keep their place in the log, without their content or subject.">
            <Facts
              large
              of={{ Memories: memories.length, Conversations: conversations.length, Actions: actions.length }}
            />
            <div class="row end">
              <Button icon={Download} onClick={download}>
                Export
              </Button>
              {atLeast("editor") && (
                <RemoveButton
                  worded
                  verb="Erase"
                  name={subject}
                  consequence="Their memories and conversations are gone at once, and cannot be brought back."
                  action={erase}
                />
              )}
            </div>
          </Card>
        );
      }}
    </Load>
  );
}
