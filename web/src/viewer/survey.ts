/** Works out, more roughly than the server, how to move and frame a file that it has not seen. */
import { Box3, InstancedMesh, MathUtils, Matrix4, Quaternion, Vector3, type Object3D } from "three";
import type { Framing } from "../element/types";
import { meshesIn, type Asset } from "./asset";
import { facing, findBones, isHumanoid, positionOf, turnOf } from "./bones";
import { ownMotions } from "./playback";
import type { Bones, Nudge, Outline, Rigging } from "./rigging";
import { authoredMeanings } from "./vocabulary";

const MOST_POINTS = 20_000;
const DEGREES = 15;

/** The asset must not have been turned yet. */
export function survey(asset: Asset): Rigging {
  const found = findBones(asset);
  const humanoid = isHumanoid(found);
  const bones = humanoid ? found : { head: found.head };
  const halfTurn = asset.json.extensions?.VRM ? 1 : 0;
  const stage = humanoid ? facing(bones) : new Quaternion(0, halfTurn, 0, 1 - halfTurn);
  return {
    humanoid,
    bones,
    stage,
    motions: ownMotions(asset, () => stage),
    poses: [],
    nudges: nudgesOf(bones, stage),
    meanings: authoredMeanings(asset),
  };
}

function nudgesOf(bones: Bones, stage: Quaternion): Rigging["nudges"] {
  const about = (axis: [number, number, number], nodes: (Object3D | undefined)[], share: number, face = {}): Nudge => ({
    degrees: DEGREES,
    face,
    shifts: nodes
      .filter((node) => node !== undefined)
      .map((node) => {
        const local = new Vector3(...axis).applyQuaternion(turnOf(node).premultiply(stage).invert());
        return {
          node,
          translation: new Vector3(),
          rotation: new Quaternion().setFromAxisAngle(local, MathUtils.degToRad(DEGREES * share)),
        };
      }),
  });
  const head = (axis: [number, number, number]) => about(axis, [bones.neck, bones.head], bones.neck ? 0.5 : 1);
  const eyes = (axis: [number, number, number], expression: string) =>
    about(axis, [bones.leftEye, bones.rightEye], 0.3, bones.leftEye ? {} : { [expression]: 0.5 });
  return {
    turn: head([0, 1, 0]),
    raise: head([-1, 0, 0]),
    tilt: head([0, 0, 1]),
    lean: about([1, 0, 0], [bones.spine], 1),
    eyesLeft: eyes([0, 1, 0], "lookLeft"),
    eyesRight: eyes([0, -1, 0], "lookRight"),
    eyesUp: eyes([-1, 0, 0], "lookUp"),
    eyesDown: eyes([1, 0, 0], "lookDown"),
  };
}

/** Some of the vertices that are drawn, where they are now. */
export function posedPoints(root: Object3D): Vector3[] {
  root.updateMatrixWorld(true);
  const drawn = meshesIn(root).map((mesh) => {
    const { index, attributes } = mesh.geometry;
    return {
      mesh,
      index,
      count: index?.count ?? attributes.position?.count ?? 0,
      copies: mesh instanceof InstancedMesh ? mesh.count : 1,
    };
  });
  const stride = Math.ceil(drawn.reduce((sum, { count, copies }) => sum + count * copies, 0) / MOST_POINTS);
  const points: Vector3[] = [];
  for (const { mesh, index, count, copies } of drawn) {
    for (let at = 0; at < count * copies; at += stride) {
      const vertex = index ? index.getX(at % count) : at % count;
      const point = new Vector3().fromBufferAttribute(mesh.geometry.attributes.position!, vertex);
      if (mesh.isMesh) mesh.getVertexPosition(vertex, point);
      if (mesh instanceof InstancedMesh) point.applyMatrix4(mesh.getMatrixAt(Math.floor(at / count), new Matrix4()));
      if (Number.isFinite(point.applyMatrix4(mesh.matrixWorld).lengthSq())) points.push(point);
    }
  }
  return points;
}

/** Frames a model that stands in its first pose. */
export function outlinesOf(root: Object3D, { humanoid, bones }: Rigging): Partial<Record<Framing, Outline>> {
  const points = posedPoints(root);
  if (points.length === 0) return {};
  const box = new Box3().setFromPoints(points);
  const size = box.getSize(new Vector3());
  const chin = humanoid ? positionOf(bones.head) : box.getCenter(new Vector3()).setY(box.max.y - size.y / 3);
  const head = box.max.y - chin.y;
  const waist = humanoid ? positionOf(bones.leftUpperLeg).y : box.max.y - size.y / 2;
  const flat = size.z <= 0.12 * Math.min(size.x, size.y);
  const [yaw, pitch] = humanoid || flat ? [0, 0] : [30, size.y <= 0.12 * Math.min(size.x, size.z) ? 50 : 15];
  const above = (height: number, reach = Infinity): Outline => {
    const kept = points.filter((point) => point.y >= height && Math.abs(point.x - chin.x) <= reach);
    return { points: (kept.length > 2 ? kept : points).flatMap((point) => point.toArray()), yaw, pitch };
  };
  return {
    full: above(-Infinity),
    upper: above(waist),
    portrait: above(Math.max(waist, chin.y - head), head),
    head: above(chin.y - 0.15 * head, head),
  };
}
