/** A file may be saved in the middle of a clip. Only the pose that its mesh was modelled in then shows what is straight. */
import { Matrix4, Quaternion, SkinnedMesh, Vector3, type Object3D } from "three";
import { meshesIn, type Asset } from "./asset";
import { positionOf, turnOf } from "./bones";

/** Radians by which a joint may differ from its bind pose and still be in it. */
const ALIKE = 0.02;

/** Turns the joints of the largest skin that has the hips into its bind pose. A VRM's rest pose is to be believed. */
export function takeBindPose({ scene, json }: Asset, hips: Object3D | undefined): void {
  if (!hips || json.extensions?.VRM || json.extensions?.VRMC_vrm) return;
  const [inverses] = meshesIn(scene)
    .filter((mesh) => mesh instanceof SkinnedMesh)
    .map(({ skeleton }) => new Map<Object3D, Matrix4>(skeleton.bones.map((bone, at) => [bone, skeleton.boneInverses[at]!])))
    .filter((skin) => skin.has(hips))
    .sort((one, other) => other.size - one.size);
  if (!inverses) return;
  hips.updateWorldMatrix(true, false);
  const meshToWorld = hips.matrixWorld.clone().multiply(inverses.get(hips)!);
  const bound = new Map([...inverses].map(([joint, inverse]) => [joint, inverse.clone().invert().premultiply(meshToWorld)]));
  const posed = [...bound].some(([joint, matrix]) => turnIn(matrix).angleTo(turnOf(joint)) > ALIKE);
  if (!posed || !keepsOffsets(bound)) return;

  const squaring = squaringOf(turnIn(meshToWorld));
  hips.traverse((joint) => {
    const matrix = bound.get(joint);
    if (matrix) joint.quaternion.copy(turnOf(joint.parent!).invert().multiply(squaring).multiply(turnIn(matrix)));
  });
}

function turnIn(matrix: Matrix4): Quaternion {
  const turn = new Quaternion();
  matrix.decompose(new Vector3(), turn, new Vector3());
  return turn;
}

/** Whether the matrices belong to this skeleton: a clip turns joints, but leaves each where its parent holds it. */
function keepsOffsets(bound: Map<Object3D, Matrix4>): boolean {
  let [total, changed] = [0, 0];
  for (const [joint, matrix] of bound) {
    const above = joint.parent && bound.get(joint.parent);
    if (!above) continue;
    const resting = positionOf(joint).sub(positionOf(joint.parent!)).applyQuaternion(turnOf(joint.parent!).invert());
    const offset = new Vector3().setFromMatrixPosition(matrix).sub(new Vector3().setFromMatrixPosition(above));
    total += resting.length();
    changed += offset.applyQuaternion(turnIn(above).invert()).distanceTo(resting);
  }
  return changed < 0.25 * total;
}

/** The hips may be turned too, and meshes are modelled along the axes. Gives the turn that puts one back on them. */
function squaringOf(turn: Quaternion): Quaternion {
  const squaring = new Quaternion();
  for (const axis of [new Vector3(0, 1, 0), new Vector3(1, 0, 0)]) {
    const way = axis.applyQuaternion(turn).applyQuaternion(squaring);
    const sizes = way.toArray().map(Math.abs);
    const most = sizes.indexOf(Math.max(...sizes));
    const nearest = new Vector3().setComponent(most, Math.sign(way.getComponent(most)));
    squaring.premultiply(new Quaternion().setFromUnitVectors(way, nearest));
  }
  return squaring;
}
