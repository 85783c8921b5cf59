import type { Schemas } from "@maquette/sdk";
import { CloudUpload } from "lucide";
import { useLocation } from "preact-iso";
import { api, etagOf } from "../state/api";
import { useDraft } from "../state/hooks";
import { useResource } from "../state/resource";
import { Button } from "../ui/Button";
import { Pager, Table, Time, useWindow } from "../ui/data";
import { openDialog, RemoveButton } from "../ui/Dialog";
import { Text } from "../ui/fields";
import { Form } from "../ui/Form";
import { bytes, listOf } from "../ui/format";
import { Load } from "../ui/Load";
import { Badge, Status } from "../ui/Notice";
import { Card } from "../ui/Page";
import { toast } from "../ui/toast";
import { VisibilityField } from "../ui/VisibilityField";
import { mindingLicense } from "./license";
import { Pins } from "./Pins";
import { Uploader } from "./upload";

type Asset = Schemas["Asset"];

interface Props {
  avatar: Asset;
  onSaved: (avatar: Asset) => void;
}

export function AvatarSettings({ avatar, onSaved }: Props) {
  const { route } = useLocation();
  const remove = async () => {
    await api.deleteAvatar({ id: avatar.id });
    toast("Avatar deleted.");
    route("/dashboard/avatars");
  };
  return (
    <div class="stack">
      <Card title="Details">
        <Details avatar={avatar} onSaved={onSaved} />
      </Card>
      <Versions avatar={avatar} onSaved={onSaved} />
      <Pins avatar={avatar} />
      <Card
        title="Delete this avatar"
        lead="Its files, renders and public URLs go at once."
        actions={
          <RemoveButton
            worded
            name={avatar.name}
            consequence="Agents and widgets that wear it lose their body."
            action={remove}
          />
        }
      />
    </div>
  );
}

function Details({ avatar, onSaved }: Props) {
  const { values, bind, dirty, reset } = useDraft({
    name: avatar.name,
    slug: avatar.slug,
    description: avatar.description,
    visibility: avatar.visibility,
    tags: avatar.tags.join(", "),
  });
  async function save() {
    const body = { ...values, tags: listOf(values.tags) };
    const ifMatch = etagOf(avatar);
    onSaved(await mindingLicense((extra) => api.updateAvatar({ id: avatar.id, ifMatch, body: { ...body, ...extra } })));
    reset();
    toast("Saved.");
  }
  return (
    <Form verb="Save" action={save} dirty={dirty}>
      <div class="columns">
        <Text label="Name" required maxLength={120} {...bind("name")} />
        <Text label="Slug" required maxLength={64} {...bind("slug")} />
      </div>
      <Text label="Description" rows={3} maxLength={2000} {...bind("description")} />
      <div class="columns">
        <Text label="Tags" hint="Separated by commas." {...bind("tags")} />
        <VisibilityField publicly="Anyone can find it in the gallery, and download it." {...bind("visibility")} />
      </div>
    </Form>
  );
}

function Versions({ avatar, onSaved }: Props) {
  const { id } = avatar;
  const window = useWindow(10);
  const list = useResource(["versions", id, avatar.version, window.query], () =>
    api.listAvatarVersions({ id, query: window.query }),
  );
  const upload = () =>
    openDialog("Upload a new version", (close) => (
      <Uploader
        versionOf={id}
        onReady={(saved) => {
          close();
          onSaved(saved);
        }}
      />
    ));
  const remove = (version: number) => api.deleteAvatarVersion({ id, version }).then(list.reload);
  return (
    <Card
      title="Versions"
      lead="A new file keeps the avatar's id and URLs."
      actions={
        <Button icon={CloudUpload} onClick={upload}>
          New version
        </Button>
      }
    >
      <Load of={list}>
        {({ versions, total }) => (
          <>
            <Table
              rows={versions}
              columns={{
                File: (it) => (
                  <>
                    {it.filename || avatar.name}
                    <small>Version {it.version}</small>
                  </>
                ),
                State: (it) =>
                  it.current ? (
                    <Badge tone="good">Current</Badge>
                  ) : it.status === "ready" ? (
                    <Badge>Earlier</Badge>
                  ) : (
                    <Status of={it.status} />
                  ),
                Size: (it) => bytes(it.size_bytes),
                Uploaded: (it) => <Time of={it.created_at} />,
              }}
              actions={(it) =>
                !it.current && (
                  <RemoveButton
                    name={`version ${it.version}`}
                    consequence="Its storage is freed."
                    action={() => remove(it.version)}
                  />
                )
              }
            />
            <Pager window={window} total={total} />
          </>
        )}
      </Load>
    </Card>
  );
}
