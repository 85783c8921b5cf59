import type { Schemas } from "@maquette/sdk";
import { CloudUpload, Globe, Link, PersonStanding, SearchX } from "lucide";
import type { ComponentChildren } from "preact";
import { useLocation } from "preact-iso";
import { useState } from "preact/hooks";
import { api } from "../state/api";
import { useSettled } from "../state/hooks";
import { usePolling, useResource } from "../state/resource";
import { atLeast } from "../state/session";
import { Button, LinkButton } from "../ui/Button";
import { Pager, Tile, useWindow } from "../ui/data";
import { DialogForm, openDialog } from "../ui/Dialog";
import { useWindowDrop } from "../ui/Dropzone";
import { Search, Segments, Text } from "../ui/fields";
import { bytes, orMore, plural } from "../ui/format";
import { Empty, Load } from "../ui/Load";
import { Badge, Status } from "../ui/Notice";
import { Page } from "../ui/Page";
import { Uploader } from "./upload";

type Asset = Schemas["Asset"];

export function AvatarTile({ avatar, mine }: { avatar: Asset; mine: boolean }) {
  const state = avatar.status === "ready" ? avatar.visibility : avatar.status;
  return (
    <Tile
      href={`${mine ? "/dashboard/avatars" : "/gallery"}/${avatar.id}`}
      name={avatar.name}
      picture={avatar.thumbnail_url}
      note={bytes(avatar.size_bytes)}
      badge={mine ? <Status of={state} /> : avatar.built_in && <Badge tone="accent">Starter</Badge>}
    />
  );
}

/** A searchable list of avatars. With `onPick` it is small, and its tiles are buttons. */
function Shelf({ mine, empty, onPick }: { mine: boolean; empty: ComponentChildren; onPick?: (avatar: Asset) => void }) {
  const [typed, setTyped] = useState("");
  const q = useSettled(typed.trim()) || undefined;
  const window = useWindow(onPick ? 6 : 20, q);
  const query = { mine, q, ...window.query };
  const list = useResource(["avatars", query], () => api.listAvatars({ query }));
  usePolling(list, list.data?.avatars.some(({ status }) => status === "processing") ?? false, 4);
  if (list.data?.total === 0 && !typed && !q && !list.loading) return <>{empty}</>;
  return (
    <div class="stack">
      <div class="row apart">
        <Search label="Search by name or tag" value={typed} onChange={setTyped} />
        <small role="status">{list.data && orMore(plural(list.data.total, "avatar"), list.data.total_exact)}</small>
      </div>
      <Load of={list} tiles>
        {({ avatars, total, total_exact }) => (
          <>
            {total === 0 && (
              <Empty icon={SearchX} title="No avatar matches">
                Try fewer words, or other ones.
              </Empty>
            )}
            <ul class={onPick ? "tiles small" : "tiles"}>
              {avatars.map((avatar) =>
                onPick ? (
                  avatar.status === "ready" && (
                    <Tile
                      key={avatar.id}
                      name={avatar.name}
                      picture={avatar.thumbnail_url}
                      onClick={() => onPick(avatar)}
                    />
                  )
                ) : (
                  <AvatarTile key={avatar.id} avatar={avatar} mine={mine} />
                ),
              )}
            </ul>
            <Pager window={window} total={total} exact={total_exact} />
          </>
        )}
      </Load>
    </div>
  );
}

const NOTHING_PUBLIC = (
  <Empty icon={Globe} title="Nothing is public yet">
    The starter avatars appear here once a worker has run.
  </Empty>
);

export function GalleryPage() {
  return (
    <Page title="Gallery" lead="The public avatars of this instance. Open one to move it, render it or take a copy.">
      <Shelf mine={false} empty={NOTHING_PUBLIC} />
    </Page>
  );
}

export function LibraryPage() {
  const { route } = useLocation();
  const show = (avatar: Asset) => route(`/dashboard/avatars/${avatar.id}`);
  const editing = atLeast("editor");
  const upload = (dropped?: File[]) =>
    openDialog("Upload an avatar", () => <Uploader dropped={dropped} onReady={show} />);
  useWindowDrop((files) => editing && upload(files));
  return (
    <Page
      title="Avatars"
      lead="The models of this workspace. Each is checked, converted to GLB and drawn as it arrives."
      actions={
        editing && (
          <>
            <Button
              icon={Link}
              onClick={() => openDialog("Import from a URL", (close) => <ImportForm close={close} onStored={show} />)}
            >
              From a URL
            </Button>
            <Button look="primary" icon={CloudUpload} onClick={() => upload()}>
              Upload
            </Button>
          </>
        )
      }
    >
      <Shelf
        mine
        empty={
          <Empty
            icon={PersonStanding}
            title="No avatars yet"
            action={<LinkButton href="/gallery">Browse the gallery</LinkButton>}
          >
            {editing
              ? "Drop a model of your own here, or copy a public one."
              : "An editor of this workspace can upload one."}
          </Empty>
        }
      />
    </Page>
  );
}

function ImportForm({ close, onStored }: { close: () => void; onStored: (avatar: Asset) => void }) {
  const [url, setUrl] = useState("");
  return (
    <DialogForm close={close} verb="Import" action={async () => onStored(await api.createAvatar({ body: { url } }))}>
      <Text
        label="Address of the file"
        type="url"
        required
        placeholder="https://example.com/avatar.vrm"
        value={url}
        onChange={setUrl}
      />
    </DialogForm>
  );
}

function Picker({ onPick }: { onPick: (avatar: Asset) => void }) {
  const [source, setSource] = useState("mine");
  const none = (
    <Empty icon={PersonStanding} title="No avatars of your own yet">
      Pick one from the gallery, or upload a file.
    </Empty>
  );
  return (
    <>
      <Segments
        bare
        label="Where from"
        options={[["mine", "My avatars"], "gallery", "upload"]}
        value={source}
        onChange={setSource}
      />
      {source === "upload" ? (
        <Uploader onReady={onPick} />
      ) : (
        <Shelf
          key={source}
          mine={source === "mine"}
          onPick={onPick}
          empty={source === "mine" ? none : NOTHING_PUBLIC}
        />
      )}
    </>
  );
}

export function pickAvatar(onPick: (avatar: Asset) => void, title = "Choose an avatar"): void {
  openDialog(title, (close) => (
    <Picker
      onPick={(avatar) => {
        close();
        onPick(avatar);
      }}
    />
  ));
}
