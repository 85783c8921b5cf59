import type { Schemas } from "@maquette/sdk";
import { Brain, Download, Pencil, Plus, SearchX, Upload } from "lucide";
import { baseName } from "../files/folder";
import { api, explain } from "../state/api";
import { useAction, useDraft, useSettled } from "../state/hooks";
import { useResource } from "../state/resource";
import { atLeast } from "../state/session";
import { ActionButton, Button } from "../ui/Button";
import { Bar, Pager, Time, useWindow } from "../ui/data";
import { DialogForm, openDialog, RemoveButton } from "../ui/Dialog";
import { Dropzone } from "../ui/Dropzone";
import { Search, Select, Slider, Switch, Text } from "../ui/fields";
import { listOf, plural, some, words } from "../ui/format";
import { Empty, Load } from "../ui/Load";
import { Badge, Notice } from "../ui/Notice";
import { Card } from "../ui/Page";
import { saveFile } from "../ui/Snippet";
import { toast } from "../ui/toast";
import type { AgentTabProps } from "./manifest";
import { recordsPath } from "./PrivacyTab";

type Memory = Schemas["Memory"];

const TYPES = ["user", "feedback", "project", "reference"] as const;

export function MemoryBrowser({ agent: { id } }: AgentTabProps) {
  const { values, bind, change } = useDraft({ q: "", type: "" as Memory["type"] | "", subject: "" });
  const filters = {
    q: useSettled(values.q.trim()) || undefined,
    type: values.type || undefined,
    subject: values.subject || undefined,
  };
  const window = useWindow(20, filters);
  const query = { agent_id: id, ...filters, ...window.query };
  const list = useResource(["memories", query], () => api.listMemories({ query }));
  const { reload } = list;
  const editing = atLeast("editor");
  const edit = (memory?: Memory) =>
    openDialog(memory ? "Edit a memory" : "Add a memory", (close) => (
      <MemoryForm agentId={id} memory={memory} close={close} onSaved={reload} />
    ));
  const importFiles = () =>
    openDialog("Import memories", (close) => (
      <Import
        agentId={id}
        onDone={() => {
          close();
          reload();
        }}
      />
    ));

  const entry = (memory: Memory) => (
    <li key={memory.id} class="row apart">
      <div class="stack tight grow">
        {memory.name && <strong dir="auto">{memory.name}</strong>}
        <p class="prose" dir="auto">
          {memory.content}
        </p>
        <div class="row small soft">
          <Badge tone="accent">{memory.tier === "summary" ? "Summary" : words(memory.type)}</Badge>
          {memory.shared && <Badge tone="good">Shared</Badge>}
          {memory.tags.map((tag) => (
            <Badge key={tag}>{tag}</Badge>
          ))}
          {memory.subject && (
            <button class="link" onClick={() => change({ subject: memory.subject ?? "" })}>
              About {memory.subject}
            </button>
          )}
          <Time of={memory.updated_at} />
          {typeof memory.score === "number" && <span>· {Math.round(memory.score * 100)}% match</span>}
        </div>
      </div>
      {editing && (
        <div>
          <Button look="quiet" icon={Pencil} label="Edit this memory" onClick={() => edit(memory)} />
          <RemoveButton
            verb="Forget"
            name="this memory"
            consequence={memory.content.slice(0, 200)}
            action={() => api.deleteMemory({ id: memory.id }).then(reload)}
          />
        </div>
      )}
    </li>
  );

  return (
    <div class="stack">
      <div class="row apart">
        <div class="row grow">
          <Search label="Search by meaning or words" {...bind("q")} />
          <Select bare label="Type" options={[["", "Every type"], ...TYPES]} {...bind("type")} />
        </div>
        <div class="row">
          <ActionButton icon={Download} action={async () => saveFile(await api.exportMemories({ id }), "memories.zip")}>
            Export
          </ActionButton>
          {editing && (
            <Button icon={Upload} onClick={importFiles}>
              Import
            </Button>
          )}
          {editing && (
            <Button look="primary" icon={Plus} label="Add a memory" onClick={() => edit()}>
              Add
            </Button>
          )}
        </div>
      </div>
      {values.subject && (
        <Notice>
          Only memories about {values.subject}.{" "}
          <button class="link" onClick={() => change({ subject: "" })}>
            Show all
          </button>
          , or <a href={recordsPath(id, values.subject)}>export or erase their records</a>.
        </Notice>
      )}
      <Load of={list}>
        {({ memories, total }) => {
          if (total > 0) {
            return (
              <Card>
                <ul class="entries">{memories.map(entry)}</ul>
                <Pager window={window} total={total} />
              </Card>
            );
          }
          return Object.values(filters).some(Boolean) ? (
            <Empty icon={SearchX} title="No memory matches">
              Try other words, or another type.
            </Empty>
          ) : (
            <Empty icon={Brain} title="Nothing remembered yet">
              The agent saves what it learns as it talks. You can also teach it facts that every visitor may hear.
            </Empty>
          );
        }}
      </Load>
    </div>
  );
}

function MemoryForm({
  agentId,
  memory,
  close,
  onSaved,
}: {
  agentId: string;
  memory?: Memory;
  close: () => void;
  onSaved: () => void;
}) {
  const { values, bind } = useDraft({
    content: memory?.content ?? "",
    type: memory?.type ?? "reference",
    tags: memory?.tags.join(", ") ?? "",
    subject: memory?.subject ?? "",
    salience: memory?.salience ?? 0.5,
    shared: memory?.shared ?? false,
  });
  async function save() {
    // Saving replaces a memory whole, so what has no field here is sent back.
    const { id, client_id, context, conversation_id, expires_at, name, tier } = memory ?? {};
    const kept = { id, client_id, context, conversation_id, expires_at, name, tier };
    await api.upsertMemory({
      body: {
        ...kept,
        ...values,
        agent_id: agentId,
        tags: listOf(values.tags),
        subject: values.subject.trim() || undefined,
      },
    });
    onSaved();
  }
  return (
    <DialogForm close={close} verb="Save" action={save}>
      <Text label="What to remember" required rows={4} {...bind("content")} />
      <div class="columns fields">
        <Select label="Type" options={TYPES} {...bind("type")} />
        <Slider label="Importance" min={0} max={1} step={0.05} {...bind("salience")} />
        <Text label="Tags" placeholder="Separated by commas" {...bind("tags")} />
        <Text label="About" placeholder="An end user's id, if any" {...bind("subject")} />
      </div>
      <Switch label="Shared" hint="Every visitor's conversation may recall it." {...bind("shared")} />
    </DialogForm>
  );
}

function Import({ agentId, onDone }: { agentId: string; onDone: () => void }) {
  const { busy, error, run } = useAction(true);
  async function send(file: File[]) {
    const { created, updated, skipped } = await api.importMemories({ id: agentId, form: { file } });
    toast(`Added ${plural(created, "memory", "memories")}${updated > 0 ? ` and changed ${updated}` : ""}.`);
    // An export's index is no memory, and no loss.
    const left = skipped.filter((name) => baseName(name) !== "MEMORY.md");
    if (left.length > 0) toast(`Skipped: ${some(left)}`, "warn");
    onDone();
  }
  if (busy) return <Bar label="Importing" />;
  return (
    <>
      <Dropzone
        multiple
        title="Drop files here, or choose them"
        hint="Markdown with front matter, or a ZIP of such files"
        onFiles={(files) => void run(() => send(files))}
      />
      {error !== undefined && <Notice tone="bad">{explain(error)}</Notice>}
    </>
  );
}
