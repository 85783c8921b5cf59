import { Camera, Light, LoadingManager, Mesh, MeshStandardMaterial, type MeshPhongMaterial, type Texture } from "three";
import { GLTFExporter } from "three/addons/exporters/GLTFExporter.js";
import { FBXLoader } from "three/addons/loaders/FBXLoader.js";
import { TGALoader } from "three/addons/loaders/TGALoader.js";
import { baseName, findFile } from "./folder";

/** Gives a texture if its picture has loaded. The exporter cannot turn a TGA's bare pixels over, so they are drawn. */
function loaded(texture: Texture | null): Texture | null {
  const image = texture?.image as { width: number; height: number; data?: Uint8Array | null } | null | undefined;
  if (!texture || !image?.width || image.data === null) return null;
  if (image.data) {
    const canvas = new OffscreenCanvas(image.width, image.height);
    canvas.getContext("2d")?.putImageData(new ImageData(Uint8ClampedArray.from(image.data), image.width), 0, 0);
    texture.image = canvas;
  }
  return texture;
}

function physical(old: MeshPhongMaterial): MeshStandardMaterial {
  const [map, emissiveMap] = [loaded(old.map), loaded(old.emissiveMap)];
  return new MeshStandardMaterial({
    name: old.name,
    // In FBX a texture takes the colour's place.
    color: map ? 0xffffff : old.color,
    map,
    normalMap: loaded(old.normalMap),
    emissive: emissiveMap ? 0xffffff : old.emissive.multiplyScalar(old.emissiveMap ? 0 : old.emissiveIntensity),
    emissiveMap,
    roughness: 0.8,
    vertexColors: old.vertexColors,
    opacity: old.opacity,
    transparent: old.opacity < 1,
    alphaTest: old.alphaMap ? 0.5 : 0,
  });
}

/** Makes a GLB of an FBX, in metres. `missing` names the textures that did not come with it. */
export async function fromFbx(model: File, files: File[]): Promise<{ glb: File; missing: string[] }> {
  const [urls, missing]: [string[], string[]] = [[], []];
  const manager = new LoadingManager().setURLModifier((uri) => {
    const embedded = /^(blob|data):/.test(uri);
    const file = embedded ? undefined : findFile(files, model, uri);
    if (!embedded && !file) missing.push(uri);
    const url = file ? URL.createObjectURL(file) : embedded ? uri : "data:,";
    urls.push(url);
    return url;
  });
  manager.addHandler(/\.tga$/i, new TGALoader(manager));
  const pictures = new Promise<void>((done) => (manager.onLoad = done));
  try {
    // Counted as an item itself, the file makes the manager end even when it has no texture.
    manager.itemStart(model.name);
    const root = new FBXLoader(manager).parse(await model.arrayBuffer(), "");
    manager.itemEnd(model.name);
    await pictures;

    root.scale.setScalar((root.userData.unitScaleFactor ?? 1) / 100);
    const materials = new Map<MeshPhongMaterial, MeshStandardMaterial>();
    const convert = (old: MeshPhongMaterial) => materials.get(old) ?? materials.set(old, physical(old)).get(old);
    root.traverse((node) => {
      node.userData = {};
      node.visible = !(node instanceof Light || node instanceof Camera);
      if (!(node instanceof Mesh)) return;
      node.material = Array.isArray(node.material) ? node.material.map(convert) : convert(node.material);
    });
    const animations = root.animations.filter((clip) => clip.duration > 0);
    for (const clip of animations) clip.name = clip.name.replace(/^.*\|/, "");
    const glb = await new GLTFExporter().parseAsync(root, { binary: true, animations, maxTextureSize: 4096 });
    return { glb: new File([glb as ArrayBuffer], baseName(model.name)), missing: [...new Set(missing)] };
  } finally {
    urls.forEach((url) => URL.revokeObjectURL(url));
  }
}
