import type { Schemas } from "@maquette/sdk";
import { UserPlus } from "lucide";
import { api, everything } from "../state/api";
import { useAction, useDraft } from "../state/hooks";
import { type Resource, useResource } from "../state/resource";
import { atLeast, loadSession, type Role, ROLES, user, workspace } from "../state/session";
import { useConfig, useMembers } from "../state/shared";
import { Button } from "../ui/Button";
import { Table, Time } from "../ui/data";
import { confirmed, DialogForm, openDialog, RemoveButton, showSecret } from "../ui/Dialog";
import { Select, Text } from "../ui/fields";
import { words } from "../ui/format";
import { Load } from "../ui/Load";
import { Badge } from "../ui/Notice";
import { Card, Page } from "../ui/Page";
import { toast } from "../ui/toast";

type Member = Schemas["Member"];

const RIGHTS: Record<Role, string> = {
  viewer: "Reads and renders",
  editor: "Also uploads, changes and deletes",
  admin: "Also manages members, keys and providers",
  owner: "Also makes owners and deletes the workspace",
};

/** Nobody grants a role above their own, or touches the holder of one. */
const grantable = () => ROLES.filter(atLeast);
const manages = (member: Member) => atLeast("admin") && atLeast(member.role);

export function MembersPage() {
  const id = workspace.value?.id ?? "";
  const members = useMembers(id);
  const invitations = useResource(["invitations", id], async () =>
    atLeast("admin")
      ? everything(
          (query) => api.listInvitations({ id, query }),
          (page) => page.invitations,
        )
      : [],
  );
  const { run } = useAction();
  const isMe = (member: Member) => member.id === user.value?.id;

  async function changeRole(member: Member, role: Role) {
    try {
      if (
        isMe(member) &&
        !(await confirmed(`Become ${role}?`, "You cannot take your present role back yourself.", "Change my role"))
      ) {
        return;
      }
      await api.changeRole({ id, user_id: member.id, body: { role } });
      toast(`${member.display_name} is now ${role}.`);
      if (isMe(member)) await loadSession(id);
    } finally {
      members.reload();
    }
  }

  const remove = (member: Member) => api.removeMember({ id, user_id: member.id }).then(members.reload);
  const invite = () =>
    openDialog("Invite someone", (close) => <Invite id={id} close={close} onMade={invitations.reload} />);
  return (
    <Page
      title="Members"
      lead="The people who share this workspace."
      actions={
        atLeast("admin") && (
          <Button look="primary" icon={UserPlus} onClick={invite}>
            Invite
          </Button>
        )
      }
    >
      <Card>
        <Load of={members}>
          {(rows) => (
            <Table
              rows={rows}
              columns={{
                Member: (it) => (
                  <>
                    <strong>
                      <bdi>{it.display_name}</bdi>
                    </strong>{" "}
                    {isMe(it) && <Badge>You</Badge>}
                    <small>{it.email ?? it.wallet_address}</small>
                  </>
                ),
                Role: (it) =>
                  manages(it) ? (
                    <Select
                      bare
                      label={`Role of ${it.display_name}`}
                      options={grantable()}
                      value={it.role}
                      onChange={(role) => void run(() => changeRole(it, role))}
                    />
                  ) : (
                    words(it.role)
                  ),
                Joined: (it) => <Time of={it.created_at} />,
              }}
              actions={(it) =>
                manages(it) &&
                !isMe(it) && (
                  <RemoveButton
                    verb="Remove"
                    name={it.display_name}
                    consequence="Their keys and connected apps in this workspace stop working."
                    action={() => remove(it)}
                  />
                )
              }
            />
          )}
        </Load>
      </Card>
      {invitations.data?.length !== 0 && !invitations.loading && <Invitations id={id} list={invitations} />}
      <Card title="Roles">
        <ul class="columns narrow">
          {ROLES.map((role) => (
            <li key={role}>
              <h3>{words(role)}</h3>
              <small>{RIGHTS[role]}</small>
            </li>
          ))}
        </ul>
      </Card>
    </Page>
  );
}

function Invitations({ id, list }: { id: string; list: Resource<Schemas["Invitation"][]> }) {
  const withdraw = (invitation_id: string) => api.withdrawInvitation({ id, invitation_id }).then(list.reload);
  return (
    <Card title="Invited">
      <Load of={list}>
        {(rows) => (
          <Table
            rows={rows}
            columns={{
              Email: (it) => it.email,
              Role: (it) => words(it.role),
              Expires: (it) => <Time of={it.expires_at} />,
            }}
            actions={(it) => (
              <RemoveButton
                verb="Withdraw"
                name={`the invitation of ${it.email}`}
                consequence="Its link stops working."
                action={() => withdraw(it.id)}
              />
            )}
          />
        )}
      </Load>
    </Card>
  );
}

function Invite({ id, close, onMade }: { id: string; close: () => void; onMade: () => void }) {
  const { values, bind } = useDraft({ email: "", role: "editor" as Role });
  const mailed = useConfig().data?.mail;
  async function invite() {
    const { url, email } = await api.invite({ id, body: values });
    onMade();
    const next = mailed
      ? `It has also been mailed to ${email}.`
      : `This instance sends no mail, so pass the link on to ${email} yourself.`;
    showSecret(
      "The invitation is ready",
      "Invitation link",
      url ?? "",
      <p class="soft">{next} It works for seven days.</p>,
    );
  }
  return (
    <DialogForm close={close} verb="Invite" action={invite}>
      <Text label="Email" type="email" required {...bind("email")} />
      <Select label="Role" options={grantable()} hint={`${RIGHTS[values.role]}.`} {...bind("role")} />
    </DialogForm>
  );
}
