import {
  Blocks,
  BookOpen,
  Bot,
  Building2,
  ChartColumn,
  Clapperboard,
  Compass,
  Cpu,
  Globe,
  House,
  type IconNode,
  KeyRound,
  ListChecks,
  LogOut,
  Menu,
  Moon,
  PersonStanding,
  Plug,
  Rotate3d,
  ScrollText,
  Sun,
  SunMoon,
  Users,
  Webhook,
  X,
} from "lucide";
import type { ComponentChildren } from "preact";
import { useLocation } from "preact-iso";
import { useEffect, useState } from "preact/hooks";
import { mayLeave } from "../state/hooks";
import { theme } from "../state/preferences";
import { atLeast, enterWorkspace, signOut, user, workspace, workspaces } from "../state/session";
import { ActionButton, Button, LinkButton } from "../ui/Button";
import { Select } from "../ui/fields";
import { Icon } from "../ui/Icon";

const MENU: Record<string, [href: string, label: string, icon: IconNode][]> = {
  "": [
    ["/dashboard", "Overview", House],
    ["/dashboard/avatars", "Avatars", PersonStanding],
    ["/dashboard/animations", "Animations", Clapperboard],
    ["/dashboard/agents", "Agents", Bot],
    ["/dashboard/widgets", "Widgets", Blocks],
    ["/gallery", "Gallery", Globe],
    ["/discover", "Discover", Compass],
    ["/app", "Viewer", Rotate3d],
  ],
  Activity: [
    ["/dashboard/usage", "Usage", ChartColumn],
    ["/dashboard/jobs", "Jobs", ListChecks],
    ["/dashboard/audit", "Audit log", ScrollText],
  ],
  Developers: [
    ["/dashboard/keys", "API keys", KeyRound],
    ["/dashboard/apps", "Connected apps", Plug],
    ["/dashboard/webhooks", "Webhooks", Webhook],
    ["/docs", "API reference", BookOpen],
  ],
  Settings: [
    ["/dashboard/providers", "Provider keys", Cpu],
    ["/dashboard/members", "Members", Users],
    ["/dashboard/workspaces", "Workspaces", Building2],
  ],
};

export const FOR_ADMINS = /^\/dashboard\/(audit|webhooks)\b/;

const current = (path: string, href: string) =>
  path === href || (href !== "/dashboard" && path.startsWith(`${href}/`)) ? "page" : undefined;

function Brand({ href }: { href: string }) {
  return (
    <a class="brand" href={href}>
      <img src="/static/icon.svg" alt="" width="26" height="26" />
      Maquette
    </a>
  );
}

function ThemeButton() {
  const [icon, next] = ({ system: [SunMoon, "dark"], dark: [Moon, "light"], light: [Sun, "system"] } as const)[
    theme.value
  ];
  return (
    <Button
      look="quiet"
      icon={icon}
      label={`Theme: ${theme.value}. Change to ${next}`}
      onClick={() => (theme.value = next)}
    />
  );
}

export function MemberFrame({ children }: { children: ComponentChildren }) {
  const { path, route } = useLocation();
  const [open, setOpen] = useState(false);
  useEffect(() => setOpen(false), [path]);
  const [, redraw] = useState({});
  const name = user.value?.display_name ?? "";
  const change = (id: string) => {
    // The list then shows the present workspace again.
    if (!mayLeave()) return redraw({});
    // One workspace's avatar is not found in another, but the list of avatars is.
    if (path.startsWith("/dashboard")) route(path.split("/").slice(0, 3).join("/"));
    enterWorkspace(id);
  };
  return (
    <div class="shell">
      <header class={open ? "side open" : "side"} onKeyDown={(event) => event.key === "Escape" && setOpen(false)}>
        <div class="side-content">
          <div class="side-top">
            <Brand href="/dashboard" />
            <button class="button quiet square" aria-label="Menu" aria-expanded={open} onClick={() => setOpen(!open)}>
              <Icon of={open ? X : Menu} />
            </button>
          </div>
          <div class="side-menu">
            {workspace.value && (
              <Select
                bare
                label="Workspace"
                value={workspace.value.id}
                onChange={change}
                options={workspaces.value.map((it) => [it.id, it.name])}
              />
            )}
            <nav aria-label="Main">
              {Object.entries(MENU).map(([group, links]) => (
                <div key={group}>
                  {group && <p>{group}</p>}
                  {links
                    .filter(([href]) => atLeast("admin") || !FOR_ADMINS.test(href))
                    .map(([href, label, icon]) => (
                      <a key={href} href={href} aria-current={current(path, href)}>
                        <Icon of={icon} />
                        {label}
                      </a>
                    ))}
                </div>
              ))}
            </nav>
            <div class="person">
              <a href="/dashboard/account">
                <span class="unseen">Account:</span>
                <span class="initial" aria-hidden="true">
                  {[...name.toUpperCase()][0]}
                </span>
                <bdi class="clip">{name}</bdi>
              </a>
              <ThemeButton />
              <ActionButton look="quiet" icon={LogOut} label="Sign out" action={() => signOut()} />
            </div>
          </div>
        </div>
      </header>
      {children}
    </div>
  );
}

export function VisitorFrame({ children }: { children: ComponentChildren }) {
  const { path } = useLocation();
  const links = { "/gallery": "Gallery", "/discover": "Discover", "/app": "Viewer", "/docs": "API reference" };
  return (
    <div class="site">
      <header>
        <Brand href="/" />
        <nav aria-label="Main">
          {Object.entries(links).map(([href, label]) => (
            <a key={href} class="button quiet" href={href} aria-current={current(path, href)}>
              {label}
            </a>
          ))}
        </nav>
        <div class="row">
          <ThemeButton />
          <LinkButton href="/login">Sign in</LinkButton>
        </div>
      </header>
      {children}
      <footer>
        <span>Maquette gives AI agents a body.</span>
        <span>
          <a href="/docs">API reference</a>
          <a href="/openapi.json">OpenAPI</a>
        </span>
      </footer>
    </div>
  );
}
