import type { Schemas } from "@maquette/sdk";
import type { Draft } from "../state/hooks";
import { Checks, Text } from "../ui/fields";

export type Webhook = Schemas["Webhook"];
type Event = Webhook["events"][number];

const EVENTS: Record<Event, string> = {
  "avatar.ready": "An uploaded avatar can be used",
  "avatar.failed": "An uploaded avatar could not be read",
  "animation.ready": "An uploaded animation can be used",
  "animation.failed": "An uploaded animation could not be read",
  "job.ended": "A job succeeded, failed or was cancelled",
  "agent.registered": "An agent was registered on a chain",
  "agent.unregistered": "The chain no longer shows an agent's registration",
};

export const NEW_WEBHOOK = { url: "", description: "", events: Object.keys(EVENTS) as Event[] };

export function WebhookFields({ draft: { bind } }: { draft: Pick<Draft<typeof NEW_WEBHOOK>, "bind"> }) {
  return (
    <>
      <Text
        label="Endpoint URL"
        type="url"
        required
        maxLength={2000}
        placeholder="https://example.com/hooks/maquette"
        {...bind("url")}
      />
      <Text label="Description" maxLength={200} placeholder="Optional" {...bind("description")} />
      <Checks label="Events" options={Object.entries(EVENTS) as [Event, string][]} {...bind("events")} />
    </>
  );
}
