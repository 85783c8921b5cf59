import { unzipSync, zipSync } from "three/addons/libs/fflate.module.js";
import { baseName } from "./folder";

const MOST_ENTRIES = 10_000;
const CODE_PAGES = ["shift_jis", "gbk", "euc-kr", "ibm866", "windows-1250"];

/** A name without the UTF-8 flag arrives as Latin-1. It is UTF-8 after all, or in one of the code pages. */
function spellingsOf(name: string): string[] {
  const codes = Array.from(name, (letter) => letter.charCodeAt(0));
  if (codes.some((code) => code > 255)) return [name];
  const read = (encoding: string) => new TextDecoder(encoding).decode(Uint8Array.from(codes));
  return read("utf-8").includes("\uFFFD") ? [...new Set([name, ...CODE_PAGES.map(read)])] : [read("utf-8")];
}

/** Unpacks a ZIP, within the limits that an upload has. An entry is given once for each way to read its name. */
export async function unzip(zip: File): Promise<File[]> {
  let [entries, room] = [0, Math.min(2 ** 30, 32 * 2 ** 20 + 100 * zip.size)];
  try {
    const unpacked = unzipSync(new Uint8Array(await zip.arrayBuffer()), {
      filter({ name, originalSize, compression }) {
        if (++entries > MOST_ENTRIES) throw new Error("It has more than 10,000 entries.");
        if ((room -= originalSize) < 0) throw new Error("Its files are too large.");
        if (compression !== 0 && compression !== 8) throw new Error("It is encrypted, or not packed with Deflate.");
        return !/\/$|(^|\/)__MACOSX\//.test(name);
      },
    });
    return Object.entries(unpacked).flatMap(([name, bytes]) => {
      const content = new Blob([bytes as BlobPart]);
      return spellingsOf(name).map((spelling) => new File([content], spelling));
    });
  } catch (error) {
    const cause = error instanceof Error && !("code" in error) ? error.message : "It is damaged or encrypted.";
    throw new Error(`${baseName(zip.name)} cannot be unpacked. ${cause} Drop its folder instead.`, { cause: error });
  }
}

/** Packs a model and its files, uncompressed, under the name of their folder or of the model. */
export async function zip(files: File[]): Promise<File> {
  const entries = await Promise.all(files.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())]));
  const { name = "model" } = files.find((file) => /\.(glb|gltf|vrma?|fbx)$/i.test(file.name)) ?? {};
  const title = name.replace(/\/.*|\.[^./]*$/s, "");
  return new File([zipSync(Object.fromEntries(entries), { level: 0 }) as BlobPart], `${title}.zip`);
}
