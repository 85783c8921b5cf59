import type { Schemas } from "@maquette/sdk";
import { Blocks, Bot, CircleAlert, CopyPlus, Download, Hourglass } from "lucide";
import { useLocation, useRoute } from "preact-iso";
import { useEffect } from "preact/hooks";
import { newAgent } from "../agents/AgentsPage";
import { NotFoundPage } from "../public/NotFoundPage";
import { api } from "../state/api";
import { useResource } from "../state/resource";
import { atLeast, user } from "../state/session";
import { ActionButton, Button, LinkButton } from "../ui/Button";
import { Facts, Time } from "../ui/data";
import { bytes } from "../ui/format";
import { Empty } from "../ui/Load";
import { Badges, Notice, Status } from "../ui/Notice";
import { Card, Page, PageOf, Tabs } from "../ui/Page";
import { toast } from "../ui/toast";
import { AppearanceTab } from "./AppearanceTab";
import { AvatarSettings } from "./AvatarSettings";
import { InspectionTab } from "./InspectionTab";
import { OptimizeTab } from "./OptimizeTab";
import { Playground } from "./Playground";
import { RenderStudio } from "./RenderStudio";
import { processed } from "./upload";
import { ValidationTab } from "./ValidationTab";

type Asset = Schemas["Asset"];

export const AvatarPage = () => <Avatar mine />;

export const PublicAvatarPage = () => <Avatar mine={false} />;

function Avatar({ mine }: { mine: boolean }) {
  const { id = "", tab = "" } = useRoute().params;
  const resource = useResource(["avatar", id], () => api.getAvatar({ id }));
  const back = mine ? (["/dashboard/avatars", "Avatars"] as const) : (["/gallery", "Gallery"] as const);
  const editing = mine && atLeast("editor");
  const tabs = {
    "": "Viewer",
    inspection: "Inspection",
    validation: "Validation",
    render: "Render studio",
    ...(editing && { appearance: "Appearance", optimize: "Optimize", settings: "Settings" }),
  };

  useEffect(() => {
    if (resource.data?.status !== "processing") return;
    const leaving = new AbortController();
    processed(resource.data, leaving.signal).then(resource.set, () => leaving.signal.aborted || resource.reload());
    return () => leaving.abort();
  }, [resource.data]);

  function content(avatar: Asset) {
    if (tab === "settings") return <AvatarSettings avatar={avatar} onSaved={resource.set} />;
    if (avatar.status === "processing") {
      return (
        <Empty icon={Hourglass} title="Reading the model">
          This page changes by itself when a worker has finished.
        </Empty>
      );
    }
    if (tab === "validation") return <ValidationTab avatar={avatar} />;
    if (avatar.status === "failed") {
      return (
        <Empty icon={CircleAlert} title="This file cannot be used">
          {avatar.failure?.message}
        </Empty>
      );
    }
    if (tab === "inspection") return <InspectionTab avatar={avatar} />;
    if (tab === "render") return <RenderStudio avatar={avatar} />;
    if (tab === "appearance") return <AppearanceTab avatar={avatar} onSaved={resource.set} />;
    if (tab === "optimize") return <OptimizeTab avatar={avatar} />;
    return (
      <Playground key={avatar.updated_at} avatarId={avatar.id}>
        <About avatar={avatar} />
      </Playground>
    );
  }

  if (!Object.hasOwn(tabs, tab)) return <NotFoundPage />;
  return (
    <PageOf resource={resource} kind="Avatar" back={back}>
      {(avatar) => (
        <Page
          title={avatar.name}
          back={back}
          actions={avatar.status === "ready" && <Actions avatar={avatar} mine={mine} />}
        >
          <Tabs base={`${back[0]}/${id}`} current={tab} tabs={tabs} />
          {avatar.failure && avatar.status === "ready" && (
            <Notice tone="warn">
              The latest upload failed, so version {avatar.version} stays. {avatar.failure.message}
            </Notice>
          )}
          {content(avatar)}
        </Page>
      )}
    </PageOf>
  );
}

function Actions({ avatar, mine }: { avatar: Asset; mine: boolean }) {
  const { route, url } = useLocation();
  async function copy() {
    const made = await api.copyAvatar({ id: avatar.id, body: {} });
    toast("Copied to your avatars.");
    route(`/dashboard/avatars/${made.id}`);
  }
  return (
    <>
      {avatar.model_url && (
        <LinkButton icon={Download} href={avatar.model_url} download={`${avatar.slug}.glb`}>
          GLB
        </LinkButton>
      )}
      {!user.value && (
        <LinkButton look="primary" href={`/login?next=${encodeURIComponent(url)}`}>
          Sign in to use it
        </LinkButton>
      )}
      {atLeast("editor") && !mine && (
        <ActionButton look="primary" icon={CopyPlus} action={copy}>
          Copy to my avatars
        </ActionButton>
      )}
      {atLeast("editor") && mine && (
        <>
          <Button icon={Bot} onClick={() => newAgent(route, avatar)}>
            New agent
          </Button>
          <LinkButton look="primary" icon={Blocks} href={`/dashboard/widgets/new?avatar=${avatar.id}`}>
            Embed
          </LinkButton>
        </>
      )}
    </>
  );
}

function About({ avatar }: { avatar: Asset }) {
  return (
    <Card title="About">
      {avatar.description && (
        <p class="prose" dir="auto">
          {avatar.description}
        </p>
      )}
      {avatar.tags.length > 0 && <Badges of={avatar.tags} />}
      <Facts
        of={{
          Visibility: <Status of={avatar.visibility} />,
          Size: bytes(avatar.size_bytes),
          Changed: <Time of={avatar.updated_at} />,
          Id: <code>{avatar.id}</code>,
        }}
      />
      {avatar.license_restricted && <Notice tone="warn">This model's licence forbids passing it on.</Notice>}
    </Card>
  );
}
