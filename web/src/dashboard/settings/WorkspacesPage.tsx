import type { Schemas } from "@maquette/sdk";
import { Building2, Download, LogOut, Pencil, Plus, Trash2 } from "lucide";
import { useState } from "preact/hooks";
import { api } from "../state/api";
import { atLeast, enterWorkspace, loadSession, user, workspace, workspaces } from "../state/session";
import { ActionButton, Button, LinkButton } from "../ui/Button";
import { Table } from "../ui/data";
import { askName, confirmed, DialogForm, openDialog } from "../ui/Dialog";
import { Text } from "../ui/fields";
import { words } from "../ui/format";
import { Empty } from "../ui/Load";
import { Badge, Notice } from "../ui/Notice";
import { Card, Page } from "../ui/Page";
import { toast } from "../ui/toast";

type Workspace = Schemas["Workspace"];

const refresh = () => loadSession(workspace.value?.id);

function actions(it: Workspace) {
  const { id, name, role } = it;
  const remove = () => openDialog(`Delete ${name}?`, (close) => <DeleteForm of={it} close={close} />);
  const rename = () =>
    askName("Rename the workspace", "Rename", name, (text) =>
      api.renameWorkspace({ id, body: { name: text } }).then(refresh),
    );
  const leave = async () =>
    (await confirmed(`Leave ${name}?`, "You will need a new invitation to come back.", "Leave")) &&
    api.removeMember({ id, user_id: user.value?.id ?? "" }).then(refresh);
  return (
    <>
      {id !== workspace.value?.id && (
        <Button label={`Open ${name}`} onClick={() => enterWorkspace(id)}>
          Open
        </Button>
      )}{" "}
      {(role === "admin" || role === "owner") && (
        <Button look="quiet" icon={Pencil} label={`Rename ${name}`} onClick={rename} />
      )}
      <ActionButton look="quiet" icon={LogOut} label={`Leave ${name}`} action={leave} />
      {role === "owner" && <Button look="quiet" icon={Trash2} label={`Delete ${name}`} onClick={remove} />}
    </>
  );
}

export function WorkspacesPage() {
  const create = () =>
    askName("New workspace", "Create workspace", "", async (name) =>
      loadSession((await api.createWorkspace({ body: { name } })).id),
    );
  const present = workspace.value;
  return (
    <Page
      title="Workspaces"
      lead="Each workspace has its own avatars, agents, members and plan."
      actions={
        <Button look="primary" icon={Plus} onClick={create}>
          New workspace
        </Button>
      }
    >
      {present?.suspended && (
        <Notice tone="warn">
          The operator of this instance has suspended {present.name}. Open another workspace, or ask them to resume it.
        </Notice>
      )}
      {workspaces.value.length === 0 ? (
        <Empty icon={Building2} title="You are in no workspace">
          Make one, or ask a colleague for an invitation.
        </Empty>
      ) : (
        <Card>
          <Table
            rows={workspaces.value}
            columns={{
              Workspace: (it) => (
                <>
                  <strong>
                    <bdi>{it.name}</bdi>
                  </strong>{" "}
                  {it.id === present?.id && <Badge tone="accent">Current</Badge>}{" "}
                  {it.suspended && <Badge tone="bad">Suspended</Badge>}
                  <small>
                    <code>{it.id}</code>
                  </small>
                </>
              ),
              "Your role": (it) => words(it.role),
              Plan: (it) => words(it.plan),
            }}
            actions={actions}
          />
        </Card>
      )}
      {present && !present.suspended && atLeast("admin") && (
        <Card
          title={`Export ${present.name}`}
          lead="One ZIP with all its records and files. Keys and other secrets are left out."
          actions={
            <LinkButton icon={Download} href={api.url("exportWorkspace", { id: present.id })} download="">
              Export
            </LinkButton>
          }
        />
      )}
    </Page>
  );
}

function DeleteForm({ of: { id, name }, close }: { of: Workspace; close: () => void }) {
  const [typed, setTyped] = useState("");
  async function remove() {
    if (typed.trim() !== name.trim()) throw new Error("That is not the workspace's name. Nothing was deleted.");
    await api.deleteWorkspace({ id });
    toast(`${name} is deleted.`);
    await refresh();
  }
  return (
    <DialogForm destructive close={close} verb="Delete for good" action={remove}>
      <Notice tone="warn">
        Its avatars, agents, memories, widgets and keys are erased, and its embeds stop working. This cannot be undone,
        so export it first if you may want any of it.
      </Notice>
      <Text label="Type its name to confirm" required placeholder={name} value={typed} onChange={setTyped} />
    </DialogForm>
  );
}
