/** Plays one humanoid's clip on another: each bone turns from its T-pose as the source's does. */
import {
  AnimationClip,
  AnimationMixer,
  Group,
  LinearInterpolant,
  MathUtils,
  Quaternion,
  QuaternionKeyframeTrack,
  Vector3,
  VectorKeyframeTrack,
  type Object3D,
} from "three";
import type { Asset } from "./asset";
import { takeBindPose } from "./bind-pose";
import { facing, findBones, positionOf, SIDES, turnOf } from "./bones";
import type { Bones, Motion } from "./rigging";
import { posedPoints } from "./survey";

const KEYS_A_SECOND = 24;
const MOST_ARM_ROOM = MathUtils.degToRad(50);
const OF_AN_ARM = /^(left|right)(?:UpperArm|LowerArm|Hand|Thumb|Index|Middle|Ring|Little)/;
const MOST_KEYS = 120 * KEYS_A_SECOND;

/** A skeleton as it stands in a T-pose, facing +Z. */
export class TPose {
  readonly bones: Bones;
  readonly stage: Quaternion;
  readonly turns = new Map<Object3D, Quaternion>();
  readonly hips: Vector3;
  readonly legLength: number;
  /** Radians from the vertical at which a hanging arm clears the body. */
  readonly armRoom: number;
  /** The file's own rotations, each node before its children. */
  readonly rest = new Map<Object3D, Quaternion>();
  readonly intoHipsParent;

  /** Measures a model at rest, whose scene's parent is turned by `stage`. */
  constructor(asset: Asset, bones: Bones, stage: Quaternion) {
    const { scene } = asset;
    this.bones = bones;
    this.stage = stage;
    scene.traverse((node) => this.rest.set(node, node.quaternion.clone()));
    takeBindPose(asset, bones.hips);
    for (const side of SIDES) {
      const out = new Vector3(side === "left" ? 1 : -1, 0, 0);
      const chains = [
        [out, "UpperArm", "LowerArm", "Hand", "MiddleProximal"],
        [new Vector3(0, -1, 0), "UpperLeg", "LowerLeg", "Foot"],
      ] as const;
      for (const [direction, ...joints] of chains) {
        joints.forEach((joint, i) => aim(bones[side + joint], bones[side + joints[i + 1]], direction));
      }
    }
    for (const node of Object.values(bones)) if (node) this.turns.set(node, turnOf(node));
    this.hips = positionOf(bones.hips);
    this.legLength = positionOf(bones.leftUpperLeg).distanceTo(positionOf(bones.leftFoot));
    this.armRoom = armRoomOf(scene, bones);
    this.intoHipsParent = bones.hips?.parent?.matrixWorld.clone().invert();
    this.rest.forEach((rotation, node) => node.quaternion.copy(rotation));
  }
}

function armRoomOf(scene: Object3D, bones: Bones): number {
  const shoulder = positionOf(bones.leftUpperArm);
  const length = shoulder.distanceTo(positionOf(bones.leftHand));
  const angles = posedPoints(scene)
    .filter(({ y }) => shoulder.y - y > length / 2 && shoulder.y - y < length)
    .map(({ x, y }) => Math.atan2(x + length / 12 - shoulder.x, shoulder.y - y));
  return Math.min(Math.max(0, ...angles), MOST_ARM_ROOM);
}

/** The turn that keeps a lowered arm of the source out of a wider body. */
function spread(bones: Bones, side: string, room: number): Quaternion {
  const sign = side === "left" ? 1 : -1;
  const arm = positionOf(bones[`${side}LowerArm`])
    .sub(positionOf(bones[`${side}UpperArm`]))
    .normalize();
  const lacking = Math.max(0, room - Math.asin(MathUtils.clamp(sign * arm.x, -1, 1)));
  return new Quaternion().setFromAxisAngle(new Vector3(0, 0, sign), lacking * MathUtils.smoothstep(-arm.y, 0.3, 0.8));
}

function aim(bone: Object3D | undefined, next: Object3D | undefined, direction: Vector3): void {
  if (!bone?.parent || !next) return;
  const swing = new Quaternion().setFromUnitVectors(positionOf(next).sub(positionOf(bone)).normalize(), direction);
  bone.quaternion.copy(turnOf(bone.parent).invert().multiply(swing).multiply(turnOf(bone)));
}

export function retarget(source: Asset, name: string, target: TPose): Motion {
  const clip = source.clips.find((candidate) => candidate.duration > 0);
  const bones = findBones(source);
  if (!clip || !bones.hips) throw new Error(`The file of "${name}" has no clip for a humanoid.`);
  const stage = new Group();
  stage.quaternion.copy(facing(bones));
  stage.add(source.scene);
  const from = new TPose(source, bones, stage.quaternion);
  const pairs = new Map(
    Object.entries(target.bones).flatMap(([bone, node]) => (node && bones[bone] ? [[node, bones[bone]]] : [])),
  );
  const arms = new Map(Object.entries(target.bones).map(([bone, node]) => [node, OF_AN_ARM.exec(bone)?.[1]]));
  const faces = Object.values(source.json.extensions?.VRMC_vrm_animation?.expressions ?? {})
    .flatMap((group) => Object.entries(group))
    .map(([expression, at]) => ({ expression, node: source.nodes[at?.node ?? -1], weights: [] as number[] }));

  const steps = Math.min(Math.ceil(clip.duration * KEYS_A_SECOND), MOST_KEYS);
  const times = Float32Array.from({ length: steps + 1 }, (_, step) => (clip.duration * step) / steps);
  const rotations = new Map([...pairs.keys()].map((node) => [node, [] as number[]]));
  const hips: number[] = [];
  const mixer = new AnimationMixer(source.scene);
  mixer.clipAction(clip).play();
  for (const seconds of times) {
    mixer.setTime(Math.min(seconds, clip.duration - 1e-4));
    const spreads = new Map<string | undefined, Quaternion>(
      SIDES.map((side) => [side, spread(bones, side, target.armRoom)]),
    );
    const world = new Map<Object3D | null, Quaternion>();
    for (const [node, rest] of target.rest) {
      const parent = world.get(node.parent) ?? target.stage;
      const leader = pairs.get(node);
      const turn = leader
        ? turnOf(leader).multiply(from.turns.get(leader)!.clone().invert()).multiply(target.turns.get(node)!)
        : parent.clone().multiply(rest);
      const outwards = leader && spreads.get(arms.get(node));
      if (outwards) turn.premultiply(outwards);
      world.set(node, turn);
      rotations.get(node)?.push(...parent.clone().invert().multiply(turn).normalize().toArray());
    }
    const travel = positionOf(bones.hips)
      .sub(from.hips)
      .multiplyScalar(target.legLength / from.legLength || 0);
    hips.push(...travel.add(target.hips).applyMatrix4(target.intoHipsParent!).toArray());
    for (const { node, weights } of faces) weights.push(node?.position.x ?? 0);
  }

  const tracks = [
    ...[...rotations].map(([node, values]) => new QuaternionKeyframeTrack(`${node.uuid}.quaternion`, times, values)),
    new VectorKeyframeTrack(`${target.bones.hips!.uuid}.position`, times, hips),
  ];
  const face: Motion["face"] = new Map();
  for (const { expression, weights } of faces) {
    const line = new LinearInterpolant(times, new Float32Array(weights), 1);
    face.set(expression, (seconds) => line.evaluate(seconds)[0]!);
  }
  return { name, builtIn: true, clip: new AnimationClip(name, clip.duration, tracks), stage: target.stage, face };
}
