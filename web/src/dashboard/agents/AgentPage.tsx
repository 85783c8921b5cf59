import { Blocks } from "lucide";
import { useRoute } from "preact-iso";
import { IdentityTab } from "../identity/IdentityTab";
import { NotFoundPage } from "../public/NotFoundPage";
import { api } from "../state/api";
import { useResource } from "../state/resource";
import { atLeast } from "../state/session";
import { LinkButton } from "../ui/Button";
import { Page, PageOf, Tabs } from "../ui/Page";
import { ActionLog } from "./ActionLog";
import { AgentEditor } from "./AgentEditor";
import { Conversations } from "./Conversations";
import { EmbedPolicyTab } from "./EmbedPolicyTab";
import { LivePanel } from "./LivePanel";
import { MemoryBrowser } from "./MemoryBrowser";
import { PrivacyTab } from "./PrivacyTab";
import { SkillsTab } from "./SkillsTab";

const BACK = ["/dashboard/agents", "Agents"] as const;

const TABS = {
  "": ["Editor", AgentEditor],
  live: ["Live", LivePanel],
  memory: ["Memory", MemoryBrowser],
  conversations: ["Conversations", Conversations],
  skills: ["Skills", SkillsTab],
  embed: ["Embed policy", EmbedPolicyTab],
  identity: ["Identity", IdentityTab],
  actions: ["Action log", ActionLog],
  privacy: ["Privacy", PrivacyTab],
} as const;

const LABELS = Object.fromEntries(Object.entries(TABS).map(([tab, [label]]) => [tab, label]));

export function AgentPage() {
  const { id = "", tab = "" } = useRoute().params;
  const resource = useResource(["agent", id], () => api.getAgent({ id }));
  if (!Object.hasOwn(TABS, tab)) return <NotFoundPage />;
  const [, Tab] = TABS[tab as keyof typeof TABS];
  return (
    <PageOf resource={resource} kind="Agent" back={BACK}>
      {(agent) => (
        <Page
          title={agent.name}
          back={BACK}
          actions={
            atLeast("editor") && (
              <LinkButton icon={Blocks} href={`/dashboard/widgets/new?agent=${id}`}>
                Make a widget
              </LinkButton>
            )
          }
        >
          <Tabs base={`${BACK[0]}/${id}`} current={tab} tabs={LABELS} />
          <Tab agent={agent} onSaved={resource.set} />
        </Page>
      )}
    </PageOf>
  );
}
