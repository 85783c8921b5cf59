import { useLocation } from "preact-iso";
import { useState } from "preact/hooks";
import { AvatarChoice } from "../avatars/AvatarChoice";
import { mindingLicense } from "../avatars/license";
import { api, etagOf } from "../state/api";
import { useDraft } from "../state/hooks";
import { atLeast } from "../state/session";
import { useProviders } from "../state/shared";
import { RemoveButton } from "../ui/Dialog";
import { Select, Switch, Text } from "../ui/fields";
import { Form } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { Card } from "../ui/Page";
import { Stage } from "../ui/Stage";
import { toast } from "../ui/toast";
import { VisibilityField } from "../ui/VisibilityField";
import { type AgentTabProps, fieldsOf, withFields } from "./manifest";

export function AgentEditor({ agent, onSaved }: AgentTabProps) {
  const { route } = useLocation();
  const { id, name, description, visibility, avatar_id = null } = agent;
  const { values, bind, dirty, reset } = useDraft({
    name,
    description,
    visibility,
    avatar_id,
    ...fieldsOf(agent.manifest),
  });
  const editing = atLeast("editor");

  async function save() {
    const body = {
      name: values.name,
      description: values.description,
      visibility: values.visibility,
      ...(values.avatar_id !== avatar_id && { avatar_id: values.avatar_id }),
      manifest: withFields(agent, values),
    };
    const ifMatch = etagOf(agent);
    onSaved(await mindingLicense((extra) => api.updateAgent({ id, ifMatch, body: { ...body, ...extra } })));
    reset();
    toast("Saved. The chat starts afresh with the new settings.");
  }

  async function remove() {
    await api.deleteAgent({ id });
    toast("Agent deleted.");
    route("/dashboard/agents");
  }

  return (
    <div class="split wide">
      <div class="stack">
        <Form verb="Save" action={save} dirty={dirty} readOnly={!editing}>
          <Card title="Identity">
            <Text label="Name" required maxLength={120} {...bind("name")} />
            <Text label="Description" rows={2} maxLength={2000} {...bind("description")} />
            <AvatarChoice {...bind("avatar_id")} />
            <VisibilityField
              publicly="Anyone can see it and talk to it, within its embed policy."
              {...bind("visibility")}
            />
          </Card>
          <Card title="Mind">
            <Text
              label="Instructions"
              rows={7}
              maxLength={32_000}
              hint="Who it is and how it should answer. Visitors never see this."
              {...bind("instructions")}
            />
            <Switch
              label="Remember"
              hint="It keeps facts about each visitor, and recalls them later."
              {...bind("remembers")}
            />
            <details>
              <summary>Model and voice</summary>
              <div class="columns fields">
                <Select
                  label="Provider"
                  options={[
                    ["", "Default"],
                    "anthropic",
                    ["openai", "OpenAI or compatible"],
                    ["none", "None: no chat"],
                  ]}
                  {...bind("provider")}
                />
                <Text label="Model" placeholder="Default" {...bind("model")} />
                <Text
                  label="Temperature"
                  type="number"
                  min={0}
                  max={2}
                  step={0.01}
                  placeholder="Default"
                  {...bind("temperature")}
                />
                <Text
                  label="Longest answer, in tokens"
                  type="number"
                  min={1}
                  max={32_000}
                  placeholder="Default"
                  {...bind("maxTokens")}
                />
                <Select
                  label="Speech"
                  options={[
                    ["", "Default"],
                    ["browser", "The browser's"],
                    ["elevenlabs", "ElevenLabs"],
                    ["openai", "OpenAI"],
                    ["espeak", "eSpeak"],
                    ["none", "None: silent"],
                  ]}
                  {...bind("speech")}
                />
                <Text label="Voice" placeholder="Default" {...bind("voice")} />
              </div>
            </details>
          </Card>
        </Form>
        {editing && (
          <Card
            title="Delete this agent"
            lead="Its memory and conversations go with it."
            actions={
              <RemoveButton
                worded
                name={name}
                consequence="Its memory, conversations and skills are deleted, and its embeds stop working."
                action={remove}
              />
            }
          />
        )}
      </div>
      <Chat key={agent.updated_at} id={id} mayTalk={editing} />
    </div>
  );
}

/** The element that visitors get, with the member's cookie in place of a visitor's token. */
function Chat({ id, mayTalk }: { id: string; mayTalk: boolean }) {
  const [aloud, setAloud] = useState(false);
  const brainless = useProviders().data?.providers.every(
    ({ provider, source }) => provider === "elevenlabs" || source === "none",
  );
  return (
    <section class="stack tight pinned leading" aria-label="Chat">
      <Stage
        class="chat"
        agent-id={id}
        mode={mayTalk ? "embed" : "view"}
        framing="upper"
        voice={aloud ? "true" : "off"}
      />
      {brainless && (
        <Notice tone="warn">
          There is no language model to answer yet. <a href="/dashboard/providers">Add a provider key</a>.
        </Notice>
      )}
      {mayTalk ? (
        <Switch label="Speak replies aloud" value={aloud} onChange={setAloud} />
      ) : (
        <small>Editors of this workspace can talk to it here.</small>
      )}
    </section>
  );
}
