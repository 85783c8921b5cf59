import { RefreshCw } from "lucide";
import { useLocation, useRoute } from "preact-iso";
import { NotFoundPage } from "../public/NotFoundPage";
import { api, etagOf } from "../state/api";
import { useDraft } from "../state/hooks";
import { useResource } from "../state/resource";
import { ActionButton } from "../ui/Button";
import { confirmed, RemoveButton } from "../ui/Dialog";
import { Switch } from "../ui/fields";
import { Form } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { Card, Page, PageOf, Tabs } from "../ui/Page";
import { toast } from "../ui/toast";
import { Deliveries } from "./Deliveries";
import { type Webhook, WebhookFields } from "./WebhookFields";
import { showSigningSecret } from "./WebhooksPage";

const BACK = ["/dashboard/webhooks", "Webhooks"] as const;
const TABS = { "": "Deliveries", settings: "Settings" };

export function WebhookPage() {
  const { id = "", tab = "" } = useRoute().params;
  const resource = useResource(["webhook", id], () => api.getWebhook({ id }));
  if (!Object.hasOwn(TABS, tab)) return <NotFoundPage />;
  return (
    <PageOf resource={resource} kind="Webhook" back={BACK}>
      {(webhook) => (
        <Page title={webhook.description || "Webhook"} lead={<code>{webhook.url}</code>} back={BACK}>
          <Tabs base={`${BACK[0]}/${id}`} current={tab} tabs={TABS} />
          {!webhook.enabled && (
            <Notice tone="warn">It gets no events. {webhook.disabled_reason}</Notice>
          )}
          {tab === "" ? <Deliveries webhook={webhook} /> : <Settings webhook={webhook} onSaved={resource.set} />}
        </Page>
      )}
    </PageOf>
  );
}

function Settings({ webhook, onSaved }: { webhook: Webhook; onSaved: (webhook: Webhook) => void }) {
  const { route } = useLocation();
  const { id, url, description, events, enabled } = webhook;
  const draft = useDraft({ url, description, events, enabled });

  async function save() {
    onSaved(await api.updateWebhook({ id, ifMatch: etagOf(webhook), body: draft.values }));
    draft.reset();
    toast("Saved.");
  }

  async function replaceSecret() {
    const text = "For a day, each call is signed with both the old secret and the new one.";
    if (!(await confirmed("Replace the signing secret?", text, "Replace"))) return;
    const changed = await api.rotateWebhookSecret({ id, body: {} });
    onSaved(changed);
    showSigningSecret("Your new secret", changed);
  }

  async function remove() {
    await api.deleteWebhook({ id });
    toast("Webhook deleted.");
    route(BACK[0]);
  }

  return (
    <div class="stack">
      <Card title="Endpoint">
        <Form verb="Save" action={save} dirty={draft.dirty}>
          <WebhookFields draft={draft} />
          <Switch label="Enabled" hint="What happens while it is off is never sent." {...draft.bind("enabled")} />
        </Form>
      </Card>
      <Card
        title="Signing secret"
        lead="Your server verifies each call with it."
        actions={
          <ActionButton icon={RefreshCw} action={replaceSecret}>
            Replace the secret
          </ActionButton>
        }
      />
      <Card
        title="Delete this webhook"
        lead="Its delivery log goes with it."
        actions={<RemoveButton worded name="this webhook" consequence="Nothing more is sent to it." action={remove} />}
      />
    </div>
  );
}
