import type { Schemas } from "@maquette/sdk";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { useResource } from "../state/resource";
import { atLeast } from "../state/session";
import { usePublicUrl } from "../state/shared";
import { Switch, Text } from "../ui/fields";
import { Form } from "../ui/Form";
import { Load } from "../ui/Load";
import { Notice } from "../ui/Notice";
import { originsAsTyped, OriginsField, originsOf } from "../ui/OriginsField";
import { Card } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { toast } from "../ui/toast";
import { elementCode } from "../widgets/embedding";
import type { AgentTabProps } from "./manifest";

type Policy = Schemas["EmbedPolicy"];

export function EmbedPolicyTab({ agent: { id, visibility }, onSaved }: AgentTabProps) {
  const policy = useResource(["embed policy", id], () => api.getEmbedPolicy({ id }));
  const base = usePublicUrl();
  async function save(body: Schemas["EmbedPolicyInput"]) {
    policy.set(await api.putEmbedPolicy({ id, body }));
    // The policy is a part of the agent, whose ETag the editor needs afresh.
    onSaved(await api.getAgent({ id }));
  }
  return (
    <div class="split">
      <Load of={policy}>{(saved) => <PolicyForm saved={saved} save={save} />}</Load>
      <Card title="Put it on a page" lead="The element shows the agent with its chat.">
        {visibility === "private" && (
          <Notice tone="warn">
            The agent is private. Make it unlisted or public in the editor before you use this code, or make a widget of
            it.
          </Notice>
        )}
        <Snippet label="HTML" text={elementCode(base, `agent-id="${id}"`)} />
      </Card>
    </div>
  );
}

function PolicyForm({ saved, save }: { saved: Policy; save: (body: Schemas["EmbedPolicyInput"]) => Promise<void> }) {
  const draft = useDraft({
    ...originsAsTyped(saved.origins),
    ...saved.surfaces,
    chat: saved.brain.mode === "we-pay",
    quota: String(saved.brain.monthly_quota ?? ""),
    rate: String(saved.brain.rate_limit_per_min),
  });
  const { values, bind } = draft;
  async function submit() {
    const { script, iframe, widget, mcp, chat, quota, rate } = values;
    await save({
      origins: originsOf(values),
      surfaces: { script, iframe, widget, mcp },
      brain: {
        mode: chat ? "we-pay" : "none",
        monthly_quota: quota === "" ? null : Number(quota),
        rate_limit_per_min: Number(rate),
      },
    });
    draft.reset();
    toast("Saved.");
  }
  return (
    <Form verb="Save" action={submit} dirty={draft.dirty} readOnly={!atLeast("editor")}>
      <Card title="Sites">
        <OriginsField draft={draft} />
      </Card>
      <Card title="Ways to embed">
        <div class="columns fields">
          <Switch label="Script" hint="The element on a page" {...bind("script")} />
          <Switch label="Frame" hint="Its widgets' frames and pages" {...bind("iframe")} />
          <Switch label="Widgets" hint="Those made in Widget Studio" {...bind("widget")} />
          <Switch label="MCP" hint="Other workspaces' clients" {...bind("mcp")} />
        </div>
      </Card>
      <Card title="Spending">
        <Switch
          label="Visitors may chat"
          hint="At this workspace's cost, within the two limits below."
          {...bind("chat")}
        />
        <div class="columns fields">
          <Text
            label="Tokens a month"
            type="number"
            min={0}
            placeholder="The plan's"
            hint="Empty it to follow the plan."
            {...bind("quota")}
          />
          <Text
            label="Messages a minute from one address"
            type="number"
            min={1}
            max={10_000}
            required
            {...bind("rate")}
          />
        </div>
      </Card>
    </Form>
  );
}
