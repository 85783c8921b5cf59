import { KeyRound, Plus } from "lucide";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { atLeast } from "../state/session";
import { usePublicUrl } from "../state/shared";
import { Button } from "../ui/Button";
import { Table, Time } from "../ui/data";
import { DialogForm, openDialog, RemoveButton, showSecret } from "../ui/Dialog";
import { Checks, Select, Text } from "../ui/fields";
import { Listing, useList } from "../ui/Listing";
import { Empty } from "../ui/Load";
import { Badges } from "../ui/Notice";
import { Card, Page } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { KEY_SCOPES, type Scope } from "./scopes";

export function KeysPage() {
  const list = useList(["keys"], 20, (query) => api.listKeys({ query }));
  const { reload } = list;
  const base = usePublicUrl();
  const create = (
    <Button
      look="primary"
      icon={Plus}
      onClick={() => openDialog("New API key", (close) => <NewKey close={close} onMade={reload} />)}
    >
      New key
    </Button>
  );
  return (
    <Page
      title="API keys"
      lead="A key lets a program act for you in this workspace, within its scopes and your role."
      actions={list.data?.total !== 0 && create}
    >
      <Listing
        of={list}
        card
        empty={
          <Empty icon={KeyRound} title="No keys yet" action={create}>
            Make one for each program, so that you can revoke it alone.
          </Empty>
        }
      >
        {({ keys }) => (
          <Table
            rows={keys}
            columns={{
              Name: (key) => (
                <>
                  <strong>{key.name}</strong>
                  <small>
                    <code>{key.prefix}…</code>
                  </small>
                </>
              ),
              Scopes: (key) => <Badges of={key.scopes} />,
              "Last used": (key) => <Time of={key.last_used_at} />,
              Expires: (key) => <Time of={key.expires_at} />,
            }}
            actions={({ id, name }) => (
              <RemoveButton
                verb="Revoke"
                name={name}
                consequence="Programs that use it are refused from now on."
                action={() => api.revokeKey({ id }).then(reload)}
              />
            )}
          />
        )}
      </Listing>
      <Card title="Use a key">
        <Snippet
          label="From a terminal"
          text={`curl -H "Authorization: Bearer $MAQUETTE_KEY" '${base}/api/avatars?mine=true'`}
        />
        <Snippet
          label="From TypeScript"
          text={`import { createClient } from "@maquette/sdk";\n\nconst maquette = createClient({ baseUrl: "${base}", token: process.env.MAQUETTE_KEY });\nconst { avatars } = await maquette.listAvatars({ query: { mine: true } });`}
        />
      </Card>
    </Page>
  );
}

function NewKey({ close, onMade }: { close: () => void; onMade: () => void }) {
  const { values, bind } = useDraft({ name: "", days: "", scopes: ["avatars:read"] as Scope[] });
  const offered = KEY_SCOPES.filter(([scope]) => atLeast("editor") || !/write|delete/.test(scope));
  async function create() {
    const { name, scopes, days } = values;
    const expires_at = days ? new Date(Date.now() + Number(days) * 86_400_000).toISOString() : undefined;
    const { key } = await api.createKey({ body: { name, scopes, expires_at } });
    onMade();
    showSecret("Your new key", "API key", key ?? "");
  }
  return (
    <DialogForm close={close} verb="Create key" action={create}>
      <div class="columns fields">
        <Text label="Name" required maxLength={100} placeholder="What it is for" {...bind("name")} />
        <Select
          label="Expires"
          options={[
            ["", "Never"],
            ["7", "In 7 days"],
            ["30", "In 30 days"],
            ["90", "In 90 days"],
            ["365", "In a year"],
          ]}
          {...bind("days")}
        />
      </div>
      <Checks label="Scopes" options={offered} {...bind("scopes")} />
    </DialogForm>
  );
}
