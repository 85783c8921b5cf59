/** Maps the skeleton of a file that the server has not seen: by its VRM data, or else by the usual bone names. */
import { Quaternion, Vector3, type Object3D } from "three";
import type { Asset } from "./asset";
import type { Bones } from "./rigging";

export const SIDES = ["left", "right"] as const;

const LIMBS = ["UpperArm", "LowerArm", "Hand", "UpperLeg", "LowerLeg", "Foot"];
const REQUIRED = ["hips", "spine", "head", ...SIDES.flatMap((side) => LIMBS.map((limb) => side + limb))];

/** Earlier spellings win: a rig with an `upperleg` may call its shin `leg`. */
const SPELLINGS: Record<string, string[]> = {
  hips: ["hips", "pelvis", "hip"],
  neck: ["neck", "neck1", "neck01"],
  head: ["head"],
  Shoulder: ["shoulder", "clavicle", "collar"],
  UpperArm: ["upperarm", "arm"],
  LowerArm: ["lowerarm", "forearm", "elbow"],
  Hand: ["hand", "wrist"],
  UpperLeg: ["upperleg", "upleg", "thigh"],
  LowerLeg: ["lowerleg", "calf", "shin", "knee", "leg"],
  Foot: ["foot", "ankle"],
  Toes: ["toebase", "toes", "toe", "ball"],
  Eye: ["eye"],
};
for (const finger of ["Thumb", "Index", "Middle", "Ring", "Little"]) {
  const joints = finger === "Thumb" ? ["Metacarpal", "Proximal", "Distal"] : ["Proximal", "Intermediate", "Distal"];
  const names = finger === "Little" ? ["pinky", "little"] : [finger.toLowerCase()];
  joints.forEach((joint, i) => {
    SPELLINGS[finger + joint] = names.flatMap((name) => [`hand${name}${i + 1}`, `${name}0${i + 1}`, `${name}${i + 1}`]);
  });
}

function keyOf(node: Object3D): string {
  const name = String(node.userData.name ?? node.name).replace(
    /^.*[:|]|^(mixamorig\d*|DEF-|J_Bip_(C_)?|CC_Base_|Bip0*1)|_\d{3,}$/gi,
    "",
  );
  const words = (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
  const side = words.find((word) => /^(l|left|r|right)$/.test(word));
  return (side ? `${side[0]} ` : "") + words.filter((word) => word !== side).join("");
}

function byNames(asset: Asset): Bones {
  const joints = new Set(asset.json.skins?.flatMap((skin) => skin.joints));
  const named = new Map<string, Object3D>();
  for (const node of asset.nodes.filter((_, index) => joints.size === 0 || joints.has(index))) {
    if (!named.has(keyOf(node))) named.set(keyOf(node), node);
  }
  const bones: Bones = {};
  for (const [bone, spellings] of Object.entries(SPELLINGS)) {
    for (const side of /^[A-Z]/.test(bone) ? SIDES : [""]) {
      const found = spellings.map((spelling) => named.get(side ? `${side[0]} ${spelling}` : spelling)).find(Boolean);
      if (found) bones[side + bone] = found;
    }
  }
  // Spines are named and numbered in every way, but they all lie between the hips and the neck.
  const trunk: Object3D[] = [];
  let above = (bones.neck ?? bones.head)?.parent;
  for (; above && above !== bones.hips; above = above.parent) trunk.unshift(above);
  if (above) {
    [bones.spine, bones.chest, bones.upperChest] = [trunk[0], trunk[1], trunk.length > 2 ? trunk.at(-1) : undefined];
  }
  return bones;
}

export function findBones(asset: Asset): Bones {
  const { VRM, VRMC_vrm, VRMC_vrm_animation } = asset.json.extensions ?? {};
  const listed = (VRMC_vrm ?? VRMC_vrm_animation)?.humanoid?.humanBones;
  if (listed) {
    return Object.fromEntries(Object.entries(listed).map(([bone, at]) => [bone, asset.nodes[at?.node ?? -1]]));
  }
  // VRM 0.x counts the thumb's joints from one further out.
  const renamed = (bone: string) =>
    bone.replace("ThumbProximal", "ThumbMetacarpal").replace("ThumbIntermediate", "ThumbProximal");
  const legacy = VRM?.humanoid?.humanBones;
  return legacy
    ? Object.fromEntries(legacy.map(({ bone, node }) => [renamed(bone), asset.nodes[node]]))
    : byNames(asset);
}

export function positionOf(node: Object3D | undefined): Vector3 {
  return node?.getWorldPosition(new Vector3()) ?? new Vector3();
}

export const turnOf = (node: Object3D) => node.getWorldQuaternion(new Quaternion());

/** Whether the bones are a whole body on two legs, in one hierarchy. */
export function isHumanoid(bones: Bones): boolean {
  const below = (node: Object3D | null | undefined, top: Object3D | undefined): boolean =>
    !!node && (node === top || below(node.parent, top));
  if (!REQUIRED.every((bone) => bones[bone]) || !below(bones.leftFoot, bones.leftUpperLeg)) return false;
  const trunk = positionOf(bones.head).sub(positionOf(bones.hips));
  return trunk.angleTo(positionOf(bones.leftUpperLeg).sub(positionOf(bones.leftFoot))) < 0.9;
}

/**
 * The turn about the vertical that makes a body, which must be in its file's own space, face +Z. As on the server, a
 * slight turn away from an axis is the pose's, and stays.
 */
export function facing(bones: Bones): Quaternion {
  const across = (limb: string) => positionOf(bones[`left${limb}`]).sub(positionOf(bones[`right${limb}`]));
  const left = across("UpperArm").add(across("UpperLeg"));
  const angle = Math.atan2(left.z, left.x);
  const square = Math.round(angle / (Math.PI / 2)) * (Math.PI / 2);
  return new Quaternion().setFromAxisAngle(new Vector3(0, 1, 0), Math.cos(angle - square) > 0.975 ? square : angle);
}
