// Makes what the 3D view can draw of whatever the platform takes. Each decoder is fetched by the first file that needs it.
import { some } from "../ui/format";
import { baseName } from "./folder";
import { link } from "./gltf";

export interface Opened {
  name: string;
  /** A GLB and its files. An animation has none. */
  body?: File[];
  clip?: File;
  warnings: string[];
}

/** In the order in which one is picked from several, as on the server. */
const KINDS = ["vrm", "gltf", "fbx", "vrma", "zip"] as const;
const MOST_BYTES = 500 * 2 ** 20;

async function kindOf(file: File, alone: boolean): Promise<(typeof KINDS)[number] | undefined> {
  const start = new TextDecoder("latin1").decode(await file.slice(0, 64).arrayBuffer());
  const extension = /\.(\w+)$/.exec(file.name)?.[1]?.toLowerCase();
  if (start.startsWith("PK\x03\x04")) return "zip";
  if (start.startsWith("Kaydara FBX Binary")) return "fbx";
  const json = /^[^ -~]*[ \s]*\{/.test(start) && (alone || extension === "gltf");
  if (!start.startsWith("glTF") && !json) return undefined;
  return extension === "vrm" || extension === "vrma" ? extension : "gltf";
}

/** @param depth how many ZIPs may still be opened: Sketchfab packs one inside another */
export async function openFiles(files: File[], depth = 2): Promise<Opened> {
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) throw new Error("That is more than 500 MiB.");
  const kinds = await Promise.all(files.map((file) => kindOf(file, files.length === 1)));
  const models = KINDS.flatMap((kind) =>
    files
      .filter((_, at) => kinds[at] === kind && (kind !== "zip" || depth > 0))
      .sort((one, other) => other.size - one.size)
      .map((file) => ({ kind, file })),
  );
  const [first, ...others] = models;
  if (!first) {
    const what = files.length === 1 && files[0] ? `${baseName(files[0].name)} is not` : "None of these files is";
    throw new Error(`${what} a model. Bring a GLB, glTF, VRM, VRMA or binary FBX, or a ZIP of one.`);
  }
  if (first.kind === "zip") {
    const { unzip } = await import("./zip");
    return openFiles([...(await unzip(first.file)), ...files.filter((file) => file !== first.file)], depth - 1);
  }

  const name = baseName(first.file.name);
  try {
    const converted = first.kind === "fbx" ? await (await import("./fbx")).fromFbx(first.file, files) : undefined;
    const linked = await link(converted?.glb ?? first.file, files);
    const clip = linked.bodiless ? linked.files[0] : others.find(({ kind }) => kind === "vrma")?.file;
    const unshown = others.filter(({ kind, file }) => kind !== "zip" && file !== clip && file.size !== first.file.size);
    const warnings = [
      listed("These textures did not come with it", [...(converted?.missing ?? []), ...linked.missing]),
      listed(
        "Not shown",
        unshown.map(({ file }) => baseName(file.name)),
      ),
    ];
    return { name, body: linked.bodiless ? undefined : linked.files, clip, warnings: warnings.flat() };
  } catch (error) {
    throw new Error(`${name} cannot be shown. ${(error as Error).message}`, { cause: error });
  }
}

function listed(what: string, names: string[]): string[] {
  return names.length === 0 ? [] : [`${what}: ${some(names)}.`];
}
