/** Gets a model's bytes, from a URL or from dropped files. */
import type { ModelFile } from "../viewer/asset";
import { Failure, request } from "./server";

/** The largest file of any plan. */
const MOST_BYTES = 500 * 2 ** 20;

function requireSmall(bytes: number): void {
  if (bytes > MOST_BYTES) throw new Failure("FILE_TOO_LARGE", "The model is larger than 500 MiB.");
}

function checked(file: ModelFile, name: string): ModelFile {
  const start = new TextDecoder().decode(file.bytes.slice(0, 64)).trimStart();
  if (start.startsWith("glTF") || start.startsWith("{")) return file;
  const advice = /^(PK|Kaydara)/.test(start) ? " Upload a ZIP or an FBX as an avatar, which converts it." : "";
  throw new Failure("INVALID_MODEL", `${name} is not a GLB, glTF or VRM file.${advice}`);
}

/** An on-chain agent's model is a stranger's, whose links would tell them who looks at it. */
const RELAYED = /\/api\/erc8004\/\d+\/\d+\/model$/;

function onlyInside(uri: string): string {
  if (/^(data|blob):/.test(uri)) return uri;
  throw new Failure("INVALID_MODEL", "This model needs files from elsewhere, which are not loaded.");
}

export async function download(
  url: string,
  init: RequestInit,
  progress?: (loaded: number, total: number) => void,
): Promise<ModelFile> {
  const response = await request(url, init);
  const total = Number(response.headers.get("Content-Length"));
  requireSmall(total);
  let loaded = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, out) {
      requireSmall((loaded += chunk.length));
      progress?.(loaded, total >= loaded ? total : 0);
      out.enqueue(chunk);
    },
  });
  const chunks: Uint8Array[] = [];
  await response.body?.pipeThrough(counter).pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
  const bytes = await new Blob(chunks as BlobPart[]).arrayBuffer();
  const path = (response.url || url).replace(/[?#].*/s, "");
  const links = RELAYED.test(path) ? { sibling: onlyInside } : { folder: path.replace(/[^/]*$/, "") };
  return checked({ bytes, ...links }, path.startsWith("data:") ? "The data" : path);
}

/** Reads the first model among files. The URLs of the others last until `signal` ends them. */
export async function readDropped(files: File[], signal: AbortSignal): Promise<ModelFile> {
  const model = files.find((file) => /\.(glb|gltf|vrm)$/i.test(file.name)) ?? files[0];
  if (!model) throw new Failure("INVALID_INPUT", "There is no file to show.");
  requireSmall(files.reduce((sum, file) => sum + file.size, 0));
  const plain = (path: string) =>
    path
      .replace(/^.*[/\\]/, "")
      .normalize()
      .toLowerCase();
  const sibling = (uri: string) => {
    if (/^(data|blob):/.test(uri)) return uri;
    const spellings = [
      uri,
      uri.replace(/(%[\da-f]{2})+/gi, (escaped) => new URLSearchParams(`=${escaped}`).get("")!),
    ].map(plain);
    const file = files.find(({ name }) => spellings.includes(plain(name)));
    if (!file) throw new Failure("INVALID_MODEL", `${model.name} needs ${uri}. Drop both together.`);
    const url = URL.createObjectURL(file);
    signal.addEventListener("abort", () => URL.revokeObjectURL(url));
    return url;
  };
  return checked({ bytes: await model.arrayBuffer(), sibling }, model.name);
}
