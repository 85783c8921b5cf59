import type { Schemas } from "@maquette/sdk";
import { useEffect, useRef, useState } from "preact/hooks";
import { baseName } from "../files/folder";
import { api, explain } from "../state/api";
import { useAction } from "../state/hooks";
import { useUsage } from "../state/shared";
import { Button } from "../ui/Button";
import { Bar } from "../ui/data";
import { Dropzone } from "../ui/Dropzone";
import { bytes } from "../ui/format";
import { Notice } from "../ui/Notice";

type Asset = Schemas["Asset"];

/** Where a file goes: to a new avatar, a new animation, or a new version of the avatar `versionOf`. */
interface Target {
  kind?: keyof typeof KINDS;
  versionOf?: string;
}

const KINDS = {
  avatar: {
    create: api.createAvatar,
    remove: api.deleteAvatar,
    title: "Drop a model here, or choose one",
    formats: "GLB, VRM, FBX or ZIP, or a glTF with its files or folder",
  },
  animation: {
    create: api.createAnimation,
    remove: api.deleteAnimation,
    title: "Drop an animation here, or choose one",
    formats: "VRMA, or a GLB or FBX with a clip",
  },
};

/** Waits for a worker to have read an upload. The server holds each request until then, or for a while. */
export async function processed(asset: Asset, signal?: AbortSignal): Promise<Asset> {
  const read = asset.id.startsWith("anim_") ? api.getAnimation : api.getAvatar;
  let latest = asset;
  while (latest.status === "processing") latest = await read({ id: asset.id, query: { wait: 25 }, signal });
  return latest;
}

/** Sends a file, or several as one ZIP, and follows it until it can be shown. */
export function useUpload(onReady: (asset: Asset) => void, { kind = "avatar", versionOf }: Target) {
  const { busy, error, run } = useAction(true);
  const [progress, setProgress] = useState({ name: "", sent: 0 });
  const stopping = useRef(new AbortController());
  useEffect(() => () => stopping.current.abort(), []);

  async function send(files: File[], most = Infinity) {
    stopping.current = new AbortController();
    const { signal } = stopping.current;
    const only = files.length === 1 ? files[0] : undefined;
    const size = files.reduce((sum, file) => sum + file.size, 0);
    if (size > most) {
      throw new Error(`${only?.name ?? "That"} has ${bytes(size)}, and your plan takes files of up to ${bytes(most)}.`);
    }
    setProgress({ name: "", sent: 0 });
    const file = only ? new File([only], baseName(only.name)) : await (await import("../files/zip")).zip(files);
    const onProgress = (sent: number) => setProgress({ name: file.name, sent });
    onProgress(0);
    const call = { form: { file }, onProgress, signal };
    const stored = await (versionOf ? api.uploadAvatarVersion({ id: versionOf, ...call }) : KINDS[kind].create(call));
    onProgress(1);
    const asset = await processed(stored, signal);
    if (!asset.failure) return onReady(asset);
    // A file that cannot be read would only take a place in the library and the plan.
    if (!versionOf) await KINDS[kind].remove({ id: asset.id });
    throw new Error(`${file.name} cannot be used. ${asset.failure.message}`);
  }

  return {
    ...progress,
    busy,
    error: stopping.current.signal.aborted ? undefined : error,
    start: (files: File[], most?: number) => void run(() => send(files, most)),
    cancel: () => stopping.current.abort(),
  };
}

export function UploadStatus({ of: upload }: { of: ReturnType<typeof useUpload> }) {
  if (upload.error !== undefined) return <Notice tone="bad">{explain(upload.error)}</Notice>;
  if (!upload.busy) return null;
  const sending = upload.sent < 1;
  return (
    <div class="stack tight">
      <div class="row apart">
        <strong class="clip grow">{upload.name}</strong>
        {sending && (
          <Button look="quiet" onClick={upload.cancel}>
            Cancel
          </Button>
        )}
      </div>
      <Bar label="Upload" share={sending ? upload.sent : undefined} />
      <small role="status">{sending ? `Uploading: ${Math.floor(upload.sent * 100)}%` : "Checking the file"}</small>
    </div>
  );
}

interface Props extends Target {
  /** Files to begin with. */
  dropped?: File[];
  onReady: (asset: Asset) => void;
}

export function Uploader({ dropped, onReady, ...target }: Props) {
  const upload = useUpload(onReady, target);
  const { title, formats } = KINDS[target.kind ?? "avatar"];
  const usage = useUsage();
  const most = usage.data?.max_file_bytes;
  useEffect(() => void (dropped && !usage.loading && upload.start(dropped, most)), [usage.loading]);
  if (upload.busy) {
    return (
      <div class="card">
        <UploadStatus of={upload} />
      </div>
    );
  }
  return (
    <div class="stack tight">
      <Dropzone
        multiple
        title={title}
        hint={`${formats}${most ? `, up to ${bytes(most)}` : ""}`}
        onFiles={(files) => upload.start(files, most)}
      />
      <UploadStatus of={upload} />
    </div>
  );
}
