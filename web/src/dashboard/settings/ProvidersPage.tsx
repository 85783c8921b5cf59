import type { Schemas } from "@maquette/sdk";
import type { ComponentChild } from "preact";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { atLeast } from "../state/session";
import { useProviders } from "../state/shared";
import { Button } from "../ui/Button";
import { Facts } from "../ui/data";
import { DialogForm, openDialog, RemoveButton } from "../ui/Dialog";
import { Text } from "../ui/fields";
import { Load } from "../ui/Load";
import { Badge, Notice } from "../ui/Notice";
import { Card, Page } from "../ui/Page";
import { toast } from "../ui/toast";

type Provider = Schemas["Provider"];

const ABOUT = {
  anthropic: ["Anthropic", "Claude models, for chat and summaries."],
  openai: ["OpenAI", "Chat and speech, from OpenAI or any server that speaks its API."],
  elevenlabs: ["ElevenLabs", "Natural voices for spoken replies."],
} as const;

const SOURCES: Record<string, ComponentChild> = {
  workspace: <Badge tone="good">Your own key</Badge>,
  instance: <Badge tone="accent">The instance's key</Badge>,
  none: <Badge>Not set up</Badge>,
};

export function ProvidersPage() {
  const list = useProviders();
  const { reload } = list;
  const card = (it: Provider) => {
    const [name, text] = ABOUT[it.provider];
    const own = it.source === "workspace";
    const verb = own ? "Replace key" : "Add key";
    const edit = () => openDialog(`${name} key`, (close) => <KeyForm saved={it} close={close} onSaved={reload} />);
    const remove = () => api.removeProvider({ provider: it.provider }).then(reload);
    return (
      <Card
        key={it.provider}
        title={name}
        lead={text}
        actions={
          <>
            {SOURCES[it.source]}
            {atLeast("admin") && (
              <Button label={`${verb}: ${name}`} onClick={edit}>
                {verb}
              </Button>
            )}
            {atLeast("admin") && own && (
              <RemoveButton
                verb="Remove"
                name={`the ${name} key`}
                consequence="Agents go back to the instance's key, if it has one."
                action={remove}
              />
            )}
          </>
        }
      >
        {own && (
          <Facts
            of={{ Key: it.key_hint && <code>••••{it.key_hint}</code>, Server: it.base_url, "Default model": it.model }}
          />
        )}
      </Card>
    );
  };
  return (
    <Page
      title="Provider keys"
      lead="Pay for language models and voices with your own accounts. What they pay for does not count against the plan."
    >
      {!atLeast("admin") && <Notice>Only an admin or owner can change these.</Notice>}
      <Load of={list}>{({ providers }) => <div class="stack">{providers.map(card)}</div>}</Load>
    </Page>
  );
}

function KeyForm({
  saved: { provider, ...saved },
  close,
  onSaved,
}: {
  saved: Provider;
  close: () => void;
  onSaved: () => void;
}) {
  const { values, bind } = useDraft({ key: "", url: saved.base_url ?? "", model: saved.model ?? "" });
  async function save() {
    const [api_key, base_url, model] = [values.key, values.url, values.model].map((text) => text.trim() || undefined);
    await api.setProvider({ provider, body: { api_key, base_url, model } });
    toast("Saved.");
    onSaved();
  }
  return (
    <DialogForm close={close} verb="Save" action={save}>
      <Text
        label="API key"
        type="password"
        autocomplete="new-password"
        required={!values.url}
        hint="It is stored encrypted, and never shown again."
        {...bind("key")}
      />
      {provider === "openai" && (
        <Text
          label="Server"
          type="url"
          placeholder="OpenAI's own"
          hint="The base URL of another server, which must have a public address."
          {...bind("url")}
        />
      )}
      {provider !== "elevenlabs" && (
        <Text label="Default model" placeholder="Optional" hint="For agents that name none." {...bind("model")} />
      )}
    </DialogForm>
  );
}
