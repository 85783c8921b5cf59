import type { Schemas } from "@maquette/sdk";
import { Clapperboard, CloudUpload, Pencil, Play } from "lucide";
import { useRef, useState } from "preact/hooks";
import { AvatarChoice } from "../avatars/AvatarChoice";
import { Uploader } from "../avatars/upload";
import { api, explain } from "../state/api";
import { usePolling } from "../state/resource";
import { atLeast } from "../state/session";
import { STARTER, useBuiltInAnimations } from "../state/shared";
import { Button } from "../ui/Button";
import { askName, openDialog, RemoveButton } from "../ui/Dialog";
import { useWindowDrop } from "../ui/Dropzone";
import { bytes, words } from "../ui/format";
import { Listing, useList } from "../ui/Listing";
import { Empty, Load } from "../ui/Load";
import { Badge, Status } from "../ui/Notice";
import { Card, Page } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { Stage } from "../ui/Stage";
import { toast } from "../ui/toast";

type Asset = Schemas["Asset"];

export function AnimationsPage() {
  const list = useList(["animations"], 10, (query) => api.listAnimations({ query: { ...query, mine: true } }));
  usePolling(list, list.data?.animations.some(({ status }) => status === "processing") ?? false, 4);
  const builtIn = useBuiltInAnimations();
  const [avatarId, setAvatarId] = useState(STARTER);
  const [playing, setPlaying] = useState<{ animation: Asset; clip: File }>();
  const wanted = useRef<Asset>(undefined);
  const preview = useRef<HTMLElement>(null);
  const editing = atLeast("editor");

  function play(animation: Asset) {
    wanted.current = animation;
    preview.current?.scrollIntoView({ block: "nearest" });
    api.downloadAnimationModel({ id: animation.id }).then(
      (blob) => wanted.current === animation && setPlaying({ animation, clip: new File([blob], animation.name) }),
      (error: unknown) => toast(explain(error), "bad"),
    );
  }

  const upload = (dropped?: File[]) =>
    openDialog("Upload an animation", (close) => (
      <Uploader
        kind="animation"
        dropped={dropped}
        onReady={(animation) => {
          close();
          list.reload();
          play(animation);
        }}
      />
    ));

  useWindowDrop((files) => editing && upload(files));

  function entry(animation: Asset) {
    const { id, name, status } = animation;
    async function rename(text: string) {
      const renamed = await api.updateAnimation({ id, body: { name: text } });
      list.reload();
      if (playing?.animation.id === id) setPlaying({ ...playing, animation: renamed });
    }
    async function remove() {
      await api.deleteAnimation({ id });
      list.reload();
      if (playing?.animation.id === id) setPlaying(undefined);
    }
    return (
      <li key={id} class="line">
        <Button icon={Play} label={`Play ${name}`} disabled={status !== "ready"} onClick={() => play(animation)} />
        <div class="grow">
          <strong class="clip" dir="auto" title={name}>
            {name}
          </strong>
          <small>{animation.failure?.message ?? bytes(animation.size_bytes)}</small>
        </div>
        {status !== "ready" && <Status of={status} />}
        {editing && (
          <div>
            <Button
              look="quiet"
              icon={Pencil}
              label={`Rename ${name}`}
              onClick={() => askName("Rename the animation", "Rename", name, rename)}
            />
            <RemoveButton name={name} consequence="Render URLs that name it stop working." action={remove} />
          </div>
        )}
      </li>
    );
  }

  const named = playing && (playing.animation.built_in ? playing.animation.slug : playing.animation.id);
  return (
    <Page
      title="Animations"
      lead="Each plays on any humanoid avatar, whatever its rig."
      actions={
        editing && (
          <Button look="primary" icon={CloudUpload} onClick={() => upload()}>
            Upload
          </Button>
        )
      }
    >
      <div class="split wide">
        <section class="stack pinned" aria-label="Preview" ref={preview}>
          <Stage avatar-id={avatarId} clip={playing?.clip}>
            <Badge>{playing?.animation.name ?? "Choose an animation"}</Badge>
          </Stage>
          {named && (
            <Snippet
              label="Render it"
              text={api.url("renderAvatar", { id: avatarId, format: "mp4", query: { animation: named } })}
            />
          )}
        </section>
        <div class="stack">
          <Card title="Yours">
            <Listing
              of={list}
              empty={
                <Empty icon={Clapperboard} title="No animations yet">
                  Upload a VRMA, or a GLB or FBX with a clip, such as one from Mixamo.
                </Empty>
              }
            >
              {({ animations }) => <ul class="entries">{animations.map(entry)}</ul>}
            </Listing>
          </Card>
          <Card title="Built in">
            <Load of={builtIn}>
              {(all) => (
                <div class="columns narrow clips">
                  {all.map((it) => (
                    <Button key={it.id} icon={Play} label={`Play ${it.name}`} onClick={() => play(it)}>
                      {words(it.name)}
                    </Button>
                  ))}
                </div>
              )}
            </Load>
          </Card>
          <Card>
            <AvatarChoice label="Played on" value={avatarId} onChange={setAvatarId} />
          </Card>
        </div>
      </div>
    </Page>
  );
}
