import type { Schemas } from "@maquette/sdk";
import { Plus, Puzzle } from "lucide";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { useResource } from "../state/resource";
import { atLeast } from "../state/session";
import { Button } from "../ui/Button";
import { Time } from "../ui/data";
import { DialogForm, openDialog, RemoveButton, showSecret } from "../ui/Dialog";
import { Dropzone } from "../ui/Dropzone";
import { Segments, Select, Text } from "../ui/fields";
import { Form } from "../ui/Form";
import { listOf } from "../ui/format";
import { Empty, Load } from "../ui/Load";
import { Badge, Badges, Notice } from "../ui/Notice";
import { Card } from "../ui/Page";
import { toast } from "../ui/toast";
import type { AgentTabProps } from "./manifest";

const EXAMPLE =
  "---\nname: opening-hours\ndescription: Answers questions about when we are open\n---\nWe are open from 9 to 5 on weekdays.";

export function SkillsTab({ agent, onSaved }: AgentTabProps) {
  const { id } = agent;
  const list = useResource(["skills", id, agent.skill_policy], () => api.listSkills({ id }));
  const { reload } = list;
  const editing = atLeast("editor");
  const install = () =>
    openDialog("Install a skill", (close) => <Install agentId={id} close={close} onInstalled={reload} />);
  const entry = (skill: Schemas["Skill"]) => (
    <li key={skill.name} class="stack tight">
      <div class="row apart">
        <div class="grow">
          <h3>
            {skill.name} {!skill.active && <Badge tone="warn">Source not allowed</Badge>}
          </h3>
          <p class="soft" dir="auto">
            {skill.description}
          </p>
        </div>
        {editing && (
          <RemoveButton
            verb="Remove"
            name={skill.name}
            consequence="The agent loses its instructions and tools."
            action={() => api.removeSkill({ id, name: skill.name }).then(reload)}
          />
        )}
      </div>
      {skill.tools.length > 0 && <Badges of={skill.tools.map((tool) => tool.name)} />}
      <details>
        <summary>Instructions</summary>
        <p class="prose small" dir="auto">
          {skill.instructions}
        </p>
      </details>
      <small>
        Installed <Time of={skill.installed_at} />
        {skill.source_url && ` from ${skill.source_url}`}
        {skill.endpoint_url && `. Its tools are posted to ${skill.endpoint_url}`}
      </small>
    </li>
  );
  return (
    <div class="split">
      <Card
        title="Skills"
        lead="A skill adds instructions, and tools that run at your endpoint or in a sandbox in the browser."
        actions={
          editing && (
            <Button look="primary" icon={Plus} onClick={install}>
              Install
            </Button>
          )
        }
      >
        <Load of={list}>
          {({ skills, not_installed: missing }) => (
            <>
              {missing.length > 0 && (
                <Notice tone="warn">The manifest names skills that are not installed: {missing.join(", ")}</Notice>
              )}
              {skills.length > 0 ? (
                <ul class="entries">{skills.map(entry)}</ul>
              ) : (
                <Empty icon={Puzzle} title="No skills yet">
                  It can already wave, play clips, show expressions and remember.
                </Empty>
              )}
            </>
          )}
        </Load>
      </Card>
      <Card title="Where skills may come from">
        <Sources agent={agent} onSaved={onSaved} />
      </Card>
    </div>
  );
}

function Sources({ agent, onSaved }: AgentTabProps) {
  const { values, bind, dirty, reset } = useDraft({
    trust: agent.skill_policy?.trust ?? "owned-only",
    urls: agent.skill_policy?.allowed_urls?.join("\n") ?? "",
  });
  async function save() {
    onSaved(
      await api.updateAgent({
        id: agent.id,
        body: { skill_policy: { trust: values.trust, allowed_urls: listOf(values.urls, /\s+/) } },
      }),
    );
    reset();
    toast("Saved.");
  }
  return (
    <Form verb="Save" action={save} dirty={dirty} readOnly={!atLeast("editor")}>
      <Select
        label="Trusted sources"
        options={[
          ["owned-only", "Uploads only"],
          ["whitelist", "Uploads and listed URLs"],
          ["any", "Any public URL"],
        ]}
        {...bind("trust")}
      />
      {values.trust === "whitelist" && (
        <Text label="Allowed URLs" rows={3} hint="One a line. Each allows what lies under it." {...bind("urls")} />
      )}
    </Form>
  );
}

function toolsOf(json: string): unknown[] | undefined {
  try {
    return json.trim() ? (JSON.parse(json) as unknown[]) : undefined;
  } catch (error) {
    throw new Error(`The tools are not valid JSON: ${(error as Error).message}`, { cause: error });
  }
}

function Install({ agentId: id, close, onInstalled }: { agentId: string; close: () => void; onInstalled: () => void }) {
  const { values, bind, change } = useDraft({
    source: "write",
    text: "",
    tools: "",
    url: "",
    endpoint: "",
    file: undefined as File | undefined,
  });
  function send() {
    const endpoint_url = values.endpoint || undefined;
    if (values.source === "write") {
      return api.installSkill({ id, body: { skill_md: values.text, tools: toolsOf(values.tools), endpoint_url } });
    }
    if (values.source === "url") return api.installSkill({ id, body: { url: values.url, endpoint_url } });
    if (!values.file) throw new Error("Choose the skill's ZIP first.");
    return api.installSkill({ id, form: { file: values.file, endpoint_url } });
  }
  async function install() {
    const { endpoint_secret: secret } = await send();
    onInstalled();
    if (secret) showSecret("The skill is installed", "The key that signs calls to your endpoint", secret);
  }
  return (
    <DialogForm close={close} verb="Install" action={install}>
      <Segments
        bare
        label="Source"
        options={[
          ["write", "Write it"],
          ["file", "Upload a ZIP"],
          ["url", "From a URL"],
        ]}
        {...bind("source")}
      />
      {values.source === "write" && (
        <>
          <Text label="SKILL.md" required rows={6} placeholder={EXAMPLE} {...bind("text")} />
          <Text label="tools.json" rows={2} placeholder="Optional" {...bind("tools")} />
        </>
      )}
      {values.source === "file" && (
        <Dropzone
          title={values.file?.name ?? "Drop a ZIP here, or choose one"}
          hint="With SKILL.md, and tools.json if it has tools"
          onFiles={([file]) => change({ file })}
        />
      )}
      {values.source === "url" && <Text label="Address of the ZIP or folder" type="url" required {...bind("url")} />}
      <Text
        label="Endpoint"
        type="url"
        placeholder="Optional"
        hint="Calls of its tools are posted here, signed."
        {...bind("endpoint")}
      />
    </DialogForm>
  );
}
