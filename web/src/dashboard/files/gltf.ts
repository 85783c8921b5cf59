import { baseName, findFile } from "./folder";

/** The parts of a glTF's JSON that are read or changed here. */
interface Json {
  buffers?: { uri?: string }[];
  images?: { uri?: string }[];
  textures?: { source?: number; extensions?: Record<string, { source?: number }> }[];
  materials?: { pbrMetallicRoughness?: object; extensions?: { KHR_materials_pbrSpecularGlossiness?: Glossy } }[];
  meshes?: unknown[];
  animations?: unknown[];
}

interface Glossy {
  diffuseFactor?: number[];
  diffuseTexture?: object;
  glossinessFactor?: number;
}

export interface Linked {
  /** A GLB, then the files that it names. */
  files: [File, ...File[]];
  /** Whether it is an animation with no body of its own. */
  bodiless: boolean;
  /** The textures that did not come with it. */
  missing: string[];
}

const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;

function textOf(bytes: Uint8Array): string {
  const wide = bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "";
  const text = new TextDecoder(wide || "utf-8").decode(bytes);
  return (text.includes("\uFFFD") && !wide ? new TextDecoder("windows-1252").decode(bytes) : text).replace(/\0+$/, "");
}

/** Gives the JSON, and the chunks that follow it in a GLB. */
async function split(model: File): Promise<[Json, Blob]> {
  const head = new DataView(await model.slice(0, 20).arrayBuffer());
  const binary = head.byteLength === 20 && head.getUint32(0, true) === GLB_MAGIC;
  const [start, end] = binary ? [20, 20 + head.getUint32(12, true)] : [0, model.size];
  const total = binary ? head.getUint32(8, true) : end;
  if (total > model.size) throw new Error("It is cut short. Download or export it again.");
  return [JSON.parse(textOf(new Uint8Array(await model.slice(start, end).arrayBuffer()))), model.slice(end, total)];
}

function joined(text: string, chunks: Blob, name: string): File {
  const json = new TextEncoder().encode(text);
  const padding = " ".repeat(-json.length & 3);
  const length = json.length + padding.length;
  return new File(
    [Uint32Array.of(GLB_MAGIC, 2, 20 + length + chunks.size, length, JSON_CHUNK), json, padding, chunks],
    name,
  );
}

/** three.js no longer reads specular-glossiness, and would draw such a model as white metal. */
function keepDiffuse(json: Json): void {
  for (const material of json.materials ?? []) {
    const glossy = material.extensions?.KHR_materials_pbrSpecularGlossiness;
    if (!glossy) continue;
    material.pbrMetallicRoughness = {
      baseColorFactor: glossy.diffuseFactor,
      baseColorTexture: glossy.diffuseTexture,
      metallicFactor: 0,
      roughnessFactor: Math.max(0.5, 1 - (glossy.glossinessFactor ?? 1)),
    };
  }
}

/** Ties a glTF to its files, as the server does. Each gets a name of its own, since the element knows no folders. */
export async function link(model: File, files: File[]): Promise<Linked> {
  const [json, chunks] = await split(model);
  const named: File[] = [];
  const lost = (resource: { uri?: string }) => {
    if (resource.uri === undefined || resource.uri.startsWith("data:")) return false;
    const file = findFile(files, model, resource.uri);
    if (!file) return true;
    resource.uri = `${named.length}${/\.\w+$/.exec(file.name)?.[0] ?? ""}`;
    named.push(new File([file], resource.uri));
    return false;
  };
  const buffer = json.buffers?.find(lost);
  if (buffer) throw new Error(`It needs ${buffer.uri}. Drop them together, or drop their folder.`);
  const missing = json.images?.filter(lost) ?? [];
  const blank = (index: number) => {
    const texture = json.textures?.[index];
    const sources = [...Object.values(texture?.extensions ?? {}), texture].map((it) => it?.source);
    return missing.includes(json.images?.[sources.find((source) => source !== undefined) ?? -1] ?? {});
  };
  keepDiffuse(json);
  const text = JSON.stringify(json, (key, value) =>
    key.endsWith("Texture") && blank(value?.index) ? undefined : value,
  );
  return {
    files: [joined(text, chunks, baseName(model.name)), ...named],
    bodiless: !json.meshes?.length && !!json.animations?.length,
    missing: missing.map(({ uri = "" }) => uri),
  };
}
