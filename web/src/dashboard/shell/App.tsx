import { LocationProvider, Route, Router, useLocation } from "preact-iso";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { JobsPage } from "../activity/JobsPage";
import { UsagePage } from "../activity/UsagePage";
import { AgentPage } from "../agents/AgentPage";
import { AgentsPage } from "../agents/AgentsPage";
import { AnimationsPage } from "../animations/AnimationsPage";
import { AvatarPage, PublicAvatarPage } from "../avatars/AvatarPage";
import { GalleryPage, LibraryPage } from "../avatars/Library";
import { DiscoverPage } from "../identity/DiscoverPage";
import { EntryPage } from "../public/EntryPage";
import { HomePage } from "../public/HomePage";
import { ForAdminsPage, NotFoundPage } from "../public/NotFoundPage";
import { ViewerPage } from "../public/ViewerPage";
import { AccountPage } from "../settings/AccountPage";
import { AppsPage } from "../settings/AppsPage";
import { AuditPage } from "../settings/AuditPage";
import { KeysPage } from "../settings/KeysPage";
import { MembersPage } from "../settings/MembersPage";
import { ProvidersPage } from "../settings/ProvidersPage";
import { WorkspacesPage } from "../settings/WorkspacesPage";
import { OverviewPage } from "../start/OverviewPage";
import { StartPage } from "../start/StartPage";
import { sessionLapsed } from "../state/api";
import { useResource } from "../state/resource";
import { atLeast, loadSession, user, workspace } from "../state/session";
import { closeDialogs, Dialogs } from "../ui/Dialog";
import { Failed } from "../ui/Load";
import { Toasts } from "../ui/toast";
import { WebhookPage } from "../webhooks/WebhookPage";
import { WebhooksPage } from "../webhooks/WebhooksPage";
import { NewWidgetPage, WidgetPage } from "../widgets/WidgetPage";
import { WidgetsPage } from "../widgets/WidgetsPage";
import { FOR_ADMINS, MemberFrame, VisitorFrame } from "./frames";
import { Redirect } from "./Redirect";

/** The paths that the server answers with this app. A link to any other is left to the browser. */
const OURS = /^\/($|(app|gallery|discover|login|register|dashboard)($|[/?]))/;

const ROUTES = {
  "/": HomePage,
  "/login": EntryPage,
  "/register": EntryPage,
  "/app": ViewerPage,
  "/gallery": GalleryPage,
  "/gallery/:id/:tab?": PublicAvatarPage,
  "/discover": DiscoverPage,
  "/dashboard": OverviewPage,
  "/dashboard/start": StartPage,
  "/dashboard/avatars": LibraryPage,
  "/dashboard/avatars/:id/:tab?": AvatarPage,
  "/dashboard/animations": AnimationsPage,
  "/dashboard/agents": AgentsPage,
  "/dashboard/agents/:id/:tab?": AgentPage,
  "/dashboard/widgets": WidgetsPage,
  "/dashboard/widgets/new": NewWidgetPage,
  "/dashboard/widgets/:id/:tab?": WidgetPage,
  "/dashboard/usage": UsagePage,
  "/dashboard/jobs": JobsPage,
  "/dashboard/audit": AuditPage,
  "/dashboard/webhooks": WebhooksPage,
  "/dashboard/webhooks/:id/:tab?": WebhookPage,
  "/dashboard/keys": KeysPage,
  "/dashboard/providers": ProvidersPage,
  "/dashboard/apps": AppsPage,
  "/dashboard/members": MembersPage,
  "/dashboard/workspaces": WorkspacesPage,
  "/dashboard/account": AccountPage,
};

/** What an account may open when it has no workspace, or a suspended one. */
const WITHOUT_WORKSPACE = /^\/dashboard\/(workspaces|account)$/;

export function App({ signedOut }: { signedOut: boolean }) {
  const session = useResource(["session"], async () => {
    if (!signedOut) await loadSession(new URLSearchParams(location.search).get("workspace") ?? undefined);
    return true;
  });
  return (
    <LocationProvider scope={OURS}>
      {session.error !== undefined && (
        <main>
          <Failed error={session.error} retry={session.reload} />
        </main>
      )}
      {session.data && <Frame />}
      <Dialogs />
      <Toasts />
    </LocationProvider>
  );
}

function Frame() {
  const { path } = useLocation();
  // The address without its tab.
  const page = /^\/(gallery|dashboard\/[^/]+)\/[^/]+/.exec(path)?.[0] ?? path;
  useArrival(page);
  const Around = user.value ? MemberFrame : VisitorFrame;
  return (
    <>
      <a class="button skip" href="#content">
        Skip to the content
      </a>
      <Around>
        <main id="content" tabIndex={-1}>
          <Content key={`${workspace.value?.id} ${page}`} />
        </main>
      </Around>
    </>
  );
}

/** It starts afresh for each workspace and each thing, so that no draft passes from one to the next. */
function Content() {
  const { path, url } = useLocation();
  const [crash, recover] = useErrorBoundary(reportError) as [unknown, () => void];
  const signIn = `/login?next=${encodeURIComponent(url)}`;
  const lapsed = sessionLapsed.value && user.value !== undefined;
  useEffect(() => void (lapsed && location.assign(signIn)), [lapsed]);
  if (crash) return <Failed error={crash} retry={recover} />;
  if (path.startsWith("/dashboard")) {
    if (!user.value) return <Redirect to={signIn} />;
    if (workspace.value?.suspended !== false && !WITHOUT_WORKSPACE.test(path)) {
      return <Redirect to="/dashboard/workspaces" />;
    }
    if (FOR_ADMINS.test(path) && !atLeast("admin")) return <ForAdminsPage />;
  }
  return (
    <Router>
      {[
        ...Object.entries(ROUTES).map(([pattern, page]) => <Route key={pattern} path={pattern} component={page} />),
        <Route key="other" default component={NotFoundPage} />,
      ]}
    </Router>
  );
}

/** On a new page, the keyboard and screen readers start at its content. A change of tab leaves them where they are. */
function useArrival(page: string): void {
  const first = useRef(true);
  useEffect(() => {
    if (!first.current) {
      closeDialogs();
      document.querySelector("main")?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    first.current = false;
  }, [page]);
}
