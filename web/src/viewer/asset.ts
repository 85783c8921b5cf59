import {
  VRMLoaderPlugin,
  type VRMExpressionManager,
  type VRMNodeConstraintManager,
  type VRMSpringBoneManager,
} from "@pixiv/three-vrm";
import {
  Group,
  LoadingManager,
  Mesh,
  SkinnedMesh,
  Texture,
  type AnimationClip,
  type Material,
  type Object3D,
  type WebGLRenderer,
} from "three";
import type { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";
import { DRACO_GLTF_CONFIG, DRACOLoader } from "three/addons/loaders/DRACOLoader.js";
import { GLTFLoader, type GLTF } from "three/addons/loaders/GLTFLoader.js";
import { Ktx2Loader } from "./ktx2";

/** A model's bytes, and where the files that it names are. */
export interface ModelFile {
  bytes: ArrayBuffer;
  folder?: string;
  /** Gives the URL of a file that was dropped with it. */
  sibling?: (uri: string) => string;
}

type Index = { node?: number } | undefined;

/** The parts of a file's JSON that are read here. */
interface Json {
  meshes?: { primitives: { targets?: unknown[] }[] }[];
  materials?: unknown[];
  textures?: unknown[];
  skins?: { joints: number[] }[];
  extensions?: {
    VRM?: { humanoid?: { humanBones?: { bone: string; node: number }[] } };
    VRMC_vrm?: { humanoid?: { humanBones?: Record<string, Index> } };
    VRMC_vrm_animation?: {
      humanoid?: { humanBones?: Record<string, Index> };
      expressions?: Record<string, Record<string, Index>>;
    };
  };
}

/** A file as three.js holds it. */
export interface Asset {
  scene: Object3D;
  /** By their indices in the file. */
  nodes: Object3D[];
  clips: AnimationClip[];
  json: Json;
  expressions?: VRMExpressionManager;
  constraints?: VRMNodeConstraintManager;
  springs?: VRMSpringBoneManager;
}

/** Reads the parts of a VRM that we use, each by itself: a file with a flawed humanoid still has its hair and face. */
class TolerantVrm extends VRMLoaderPlugin {
  override async afterRoot(gltf: GLTF): Promise<void> {
    const parts = [this.expressionPlugin, this.springBonePlugin, this.nodeConstraintPlugin, this.mtoonMaterialPlugin];
    await Promise.allSettled(parts.map((part) => part.afterRoot(gltf)));
  }
}

/** The real one compiles its WebAssembly when it is imported, which a strict page would refuse for every model. */
const meshopt: Partial<typeof MeshoptDecoder> = {
  supported: true,
  async decodeGltfBufferAsync(...values) {
    const { MeshoptDecoder } = await import("three/addons/libs/meshopt_decoder.module.js");
    return MeshoptDecoder.decodeGltfBufferAsync(...values);
  },
};

export async function parseAsset(file: ModelFile, renderer: WebGLRenderer): Promise<Asset> {
  // The decoders fetch their code from beside this script, and only for a file that needs them.
  const draco = new DRACOLoader().setDecoderPath(DRACO_GLTF_CONFIG).setWorkerLimit(2);
  const ktx2 = new Ktx2Loader().setWorkerLimit(2).detectSupport(renderer);
  ktx2.locate = file.sibling;
  const manager = new LoadingManager();
  if (file.sibling) manager.setURLModifier(file.sibling);
  try {
    const gltf = await new GLTFLoader(manager)
      .setDRACOLoader(draco)
      .setKTX2Loader(ktx2)
      .setMeshoptDecoder(meshopt as typeof MeshoptDecoder)
      .register((parser) => new TolerantVrm(parser))
      .parseAsync(file.bytes, file.folder ?? "");
    const scene = gltf.scene ?? new Group();
    // Bounds are those of the rest pose, which a clip leaves.
    meshesIn(scene).forEach((mesh) => (mesh.frustumCulled = false));
    return {
      scene,
      nodes: await gltf.parser.getDependencies("node"),
      clips: gltf.animations,
      json: gltf.parser.json,
      expressions: gltf.userData.vrmExpressionManager ?? undefined,
      constraints: gltf.userData.vrmNodeConstraintManager ?? undefined,
      springs: gltf.userData.vrmSpringBoneManager ?? undefined,
    };
  } finally {
    draco.dispose();
    ktx2.dispose();
  }
}

/** Everything below a node that is drawn: meshes, and lines and points, which have the same members. */
export function meshesIn(root: Object3D): Mesh[] {
  const meshes: Mesh[] = [];
  root.traverse((object) => {
    if ("geometry" in object && "material" in object) meshes.push(object as Mesh);
  });
  return meshes;
}

export function materialsIn(root: Object3D): Material[] {
  return [...new Set(meshesIn(root).flatMap((mesh) => mesh.material))];
}

/** The primitives of one node's own mesh. */
export function primitivesOf(asset: Asset, node: Object3D | undefined): Mesh[] {
  const parts = node ? [node, ...node.children.filter((child) => !asset.nodes.includes(child))] : [];
  return parts.filter((part) => part instanceof Mesh);
}

export function countsOf({ scene, json }: Asset) {
  const geometries = meshesIn(scene)
    .filter((mesh) => mesh.isMesh)
    .map((mesh) => mesh.geometry);
  const vertices = geometries.map((geometry) => geometry.attributes.position?.count ?? 0);
  return {
    triangles: geometries.reduce(
      (sum, geometry, i) => sum + Math.floor((geometry.index?.count ?? vertices[i]!) / 3),
      0,
    ),
    vertices: vertices.reduce((sum, count) => sum + count, 0),
    meshes: json.meshes?.length ?? 0,
    materials: json.materials?.length ?? 0,
    textures: json.textures?.length ?? 0,
    joints: new Set(json.skins?.flatMap((skin) => skin.joints)).size,
  };
}

export function release(root: Object3D): void {
  for (const mesh of meshesIn(root)) {
    mesh.geometry.dispose();
    if (mesh instanceof SkinnedMesh) mesh.skeleton.dispose();
  }
  for (const material of materialsIn(root)) {
    const uniforms = (material as { uniforms?: Record<string, { value: unknown }> }).uniforms ?? {};
    for (const value of [...Object.values(material), ...Object.values(uniforms).map((uniform) => uniform.value)]) {
      if (value instanceof Texture) value.dispose();
    }
    material.dispose();
  }
}
