import { Plus, Webhook as WebhookIcon } from "lucide";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { Button } from "../ui/Button";
import { Table, Time } from "../ui/data";
import { DialogForm, openDialog, showSecret } from "../ui/Dialog";
import { Listing, useList } from "../ui/Listing";
import { Empty } from "../ui/Load";
import { Badges, Status } from "../ui/Notice";
import { Page } from "../ui/Page";
import { NEW_WEBHOOK, type Webhook, WebhookFields } from "./WebhookFields";

export function WebhooksPage() {
  const list = useList(["webhooks"], 20, (query) => api.listWebhooks({ query }));
  const create = (
    <Button
      look="primary"
      icon={Plus}
      onClick={() => openDialog("New webhook", (close) => <NewWebhook close={close} onMade={list.reload} />)}
    >
      New webhook
    </Button>
  );
  return (
    <Page
      title="Webhooks"
      lead="Your server is told when an upload is ready or a job has ended. Each call is signed, and retried for three days."
      actions={list.data?.total !== 0 && create}
    >
      <Listing
        of={list}
        card
        empty={
          <Empty icon={WebhookIcon} title="No webhooks yet" action={create}>
            Any Standard Webhooks library can verify the calls.
          </Empty>
        }
      >
        {({ webhooks }) => (
          <Table
            rows={webhooks}
            columns={{
              Endpoint: (it) => (
                <>
                  <a href={`/dashboard/webhooks/${it.id}`}>
                    <strong>{it.url}</strong>
                  </a>
                  <small dir="auto">{it.description}</small>
                </>
              ),
              Events: (it) => <Badges of={it.events} />,
              State: (it) => <Status of={it.enabled ? "enabled" : "disabled"} />,
              Made: (it) => <Time of={it.created_at} />,
            }}
          />
        )}
      </Listing>
    </Page>
  );
}

export function showSigningSecret(title: string, { secret }: Webhook): void {
  showSecret(title, "Signing secret", secret ?? "");
}

function NewWebhook({ close, onMade }: { close: () => void; onMade: () => void }) {
  const draft = useDraft(NEW_WEBHOOK);
  async function create() {
    showSigningSecret("The webhook is ready", await api.createWebhook({ body: draft.values }));
    onMade();
  }
  return (
    <DialogForm close={close} verb="Create webhook" action={create}>
      <WebhookFields draft={draft} />
    </DialogForm>
  );
}
