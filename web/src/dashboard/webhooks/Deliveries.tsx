import type { Schemas } from "@maquette/sdk";
import { History, RefreshCw, Send } from "lucide";
import { useState } from "preact/hooks";
import { api } from "../state/api";
import { usePolling, useResource } from "../state/resource";
import { ActionButton, Button } from "../ui/Button";
import { FeedPager, Table, Time, useTrail } from "../ui/data";
import { DialogForm, openDialog } from "../ui/Dialog";
import { Select } from "../ui/fields";
import { duration, plural } from "../ui/format";
import { Empty, Load } from "../ui/Load";
import { Status } from "../ui/Notice";
import { Card } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { toast } from "../ui/toast";
import type { Webhook } from "./WebhookFields";

type Delivery = Schemas["WebhookDelivery"];

const answerOf = (attempt: Schemas["WebhookAttempt"]) => attempt.error ?? `HTTP ${attempt.response_status}`;

/** A retry may be hours away, which is not worth polling for. */
const isDue = ({ status, next_attempt_at: next }: Delivery) =>
  status === "pending" && (!next || Date.parse(next) < Date.now() + 60_000);

export function Deliveries({ webhook: { id, enabled } }: { webhook: Webhook }) {
  const [status, setStatus] = useState<Delivery["status"] | "">("");
  const trail = useTrail(status);
  const query = { status: status || undefined, cursor: trail.cursor, limit: 20 };
  const log = useResource(["deliveries", id, query], () => api.listWebhookDeliveries({ id, query }));
  usePolling(log, log.data?.deliveries.some(isDue) ?? false, 2);
  const recover = () =>
    openDialog("Resend what failed", (close) => <Recover id={id} close={close} onQueued={log.reload} />);
  const details = (delivery: Delivery) =>
    openDialog(delivery.type, (close) => <Details delivery={delivery} close={close} onQueued={log.reload} />);
  return (
    <div class="stack">
      <div class="row apart">
        <div class="row">
          <Select
            bare
            label="Status"
            options={[["", "Every status"], "pending", "succeeded", "failed"]}
            value={status}
            onChange={setStatus}
          />
          <Button icon={RefreshCw} label="Refresh" onClick={log.reload} />
        </div>
        <div class="row">
          <Button icon={History} disabled={!enabled} onClick={recover}>
            Resend failed
          </Button>
          <ActionButton look="primary" icon={Send} action={() => api.testWebhook({ id }).then(log.reload)}>
            Send a test
          </ActionButton>
        </div>
      </div>
      <Load of={log}>
        {({ deliveries, cursor }) =>
          deliveries.length === 0 ? (
            <Empty icon={Send} title={`No ${status} deliveries`}>
              Each event is listed here for 30 days, with what your server answered.
            </Empty>
          ) : (
            <Card>
              <Table
                rows={deliveries}
                columns={{
                  Event: (it) => (
                    <>
                      <strong>{it.type}</strong>
                      <small>
                        <code>{it.event_id}</code>
                      </small>
                    </>
                  ),
                  Status: (it) => <Status of={it.status} />,
                  "Last answer": ({ attempts }) => attempts.slice(-1).map(answerOf),
                  "Next attempt": (it) => <Time of={it.next_attempt_at} otherwise="None" />,
                  Queued: (it) => <Time of={it.created_at} />,
                }}
                actions={(it) => (
                  <Button label={`Details of ${it.id}`} onClick={() => details(it)}>
                    Details
                  </Button>
                )}
              />
              <FeedPager trail={trail} next={cursor} />
            </Card>
          )
        }
      </Load>
    </div>
  );
}

interface Resending {
  close: () => void;
  onQueued: () => void;
}

function Details({ delivery, close, onQueued }: Resending & { delivery: Delivery }) {
  const again = () => api.redeliverWebhook({ id: delivery.webhook_id, delivery_id: delivery.id }).then(onQueued);
  return (
    <DialogForm close={close} verb="Send again" action={again}>
      <Snippet label="Payload" text={JSON.stringify(delivery.payload, null, 2)} />
      <ol class="entries" aria-label="Attempts">
        {delivery.attempts.map((attempt, index) => (
          <li key={attempt.at} class="stack tight">
            <div class="row apart">
              <strong>
                Attempt {index + 1}: {answerOf(attempt)}
              </strong>
              <small>
                <Time of={attempt.at} />, in {duration(attempt.duration_ms)}
              </small>
            </div>
            {attempt.response_body && <code class="prose soft">{attempt.response_body}</code>}
          </li>
        ))}
      </ol>
    </DialogForm>
  );
}

function Recover({ id, close, onQueued }: Resending & { id: string }) {
  const [days, setDays] = useState("7");
  async function recover() {
    const since = new Date(Date.now() - Number(days) * 86_400_000).toISOString();
    const { queued } = await api.recoverWebhook({ id, body: { since } });
    toast(`Queued ${plural(queued, "delivery", "deliveries")}.`);
    onQueued();
  }
  return (
    <DialogForm close={close} verb="Resend" action={recover}>
      <Select
        label="Events of the last"
        hint="Those that never reached your server are sent again."
        options={[
          ["1", "Day"],
          ["7", "7 days"],
          ["30", "30 days"],
        ]}
        value={days}
        onChange={setDays}
      />
    </DialogForm>
  );
}
