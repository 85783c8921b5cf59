import type { Schemas } from "@maquette/sdk";
import { Plug, Plus, RefreshCw, Server } from "lucide";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { atLeast } from "../state/session";
import { usePublicUrl } from "../state/shared";
import { ActionButton, Button } from "../ui/Button";
import { Table, Time } from "../ui/data";
import { confirmed, DialogForm, openDialog, RemoveButton, showSecret } from "../ui/Dialog";
import { Checks, Text } from "../ui/fields";
import { listOf } from "../ui/format";
import { Listing, useList } from "../ui/Listing";
import { Empty } from "../ui/Load";
import { Badges } from "../ui/Notice";
import { Card, Page } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { CLIENT_SCOPES, type Scope } from "./scopes";

export function AppsPage() {
  const list = useList(["apps"], 20, (query) => api.listConnectedApps({ query }));
  const base = usePublicUrl();
  return (
    <Page title="Connected apps" lead="Assistants and other apps that have been allowed into this workspace.">
      <Card
        title="Connect an assistant"
        lead="Add this address to any MCP client. It sends you here to sign in and choose what it may do."
      >
        <Snippet label="MCP server" text={`${base}/api/mcp`} />
      </Card>
      <Card title="Allowed apps">
        <Listing
          of={list}
          empty={
            <Empty icon={Plug} title="No app is connected">
              Each app that you allow appears here, and can be cut off at any time.
            </Empty>
          }
        >
          {({ apps }) => (
            <Table
              rows={apps}
              columns={{
                App: (app) => (
                  <>
                    <strong>
                      <bdi>{app.name}</bdi>
                    </strong>
                    <small>{app.redirect_uri}</small>
                  </>
                ),
                Scopes: (app) => <Badges of={app.scopes} />,
                "Last used": (app) => <Time of={app.last_used_at} />,
              }}
              actions={({ id, name }) => (
                <RemoveButton
                  verb="Disconnect"
                  name={name}
                  consequence="Its tokens stop working at once."
                  action={() => api.revokeConnectedApp({ id }).then(list.reload)}
                />
              )}
            />
          )}
        </Listing>
      </Card>
      {atLeast("admin") && <Clients />}
    </Page>
  );
}

const showClient = ({ name, client_id: id, client_secret: secret }: Schemas["OAuthClient"]) =>
  showSecret(`The secret of ${name}`, "Client secret", secret ?? "", <Snippet label="Client id" text={id} />);

function Clients() {
  const list = useList(["clients"], 20, (query) => api.listOAuthClients({ query }));
  const { reload } = list;
  const create = () => openDialog("New OAuth client", (close) => <NewClient close={close} onMade={reload} />);
  const actions = ({ id, name }: Schemas["OAuthClient"]) => {
    const renew = async () =>
      (await confirmed(`Replace the secret of ${name}?`, "The present secret stops working.", "Replace")) &&
      showClient(await api.replaceOAuthClientSecret({ id }));
    return (
      <>
        <ActionButton look="quiet" icon={RefreshCw} label={`Replace the secret of ${name}`} action={renew} />
        <RemoveButton
          name={name}
          consequence="Its tokens stop working at once."
          action={() => api.deleteOAuthClient({ id }).then(reload)}
        />
      </>
    );
  };
  return (
    <Card
      title="Your OAuth clients"
      lead="For your own servers, and for apps that cannot register themselves."
      actions={
        <Button icon={Plus} onClick={create}>
          New client
        </Button>
      }
    >
      <Listing
        of={list}
        empty={
          <Empty icon={Server} title="No clients">
            Most MCP clients need none.
          </Empty>
        }
      >
        {({ clients }) => (
          <Table
            rows={clients}
            columns={{
              Client: (client) => (
                <>
                  <strong>{client.name}</strong>
                  <small>
                    <code>{client.client_id}</code>
                  </small>
                </>
              ),
              Scopes: (client) => <Badges of={client.scopes} />,
              Made: (client) => <Time of={client.created_at} />,
            }}
            actions={actions}
          />
        )}
      </Listing>
    </Card>
  );
}

function NewClient({ close, onMade }: { close: () => void; onMade: () => void }) {
  const { values, bind } = useDraft({ name: "", redirects: "", scopes: ["avatars:read"] as Scope[] });
  async function create() {
    const { name, scopes, redirects } = values;
    showClient(await api.createOAuthClient({ body: { name, scopes, redirect_uris: listOf(redirects, /\s+/) } }));
    onMade();
  }
  return (
    <DialogForm close={close} verb="Create client" action={create}>
      <Text label="Name" required maxLength={100} {...bind("name")} />
      <Text
        label="Redirect URIs"
        rows={2}
        hint="One a line. Leave it empty unless members are to sign in to it."
        {...bind("redirects")}
      />
      <Checks label="Scopes" options={CLIENT_SCOPES} {...bind("scopes")} />
    </DialogForm>
  );
}
