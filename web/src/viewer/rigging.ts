import type { VRMExpressionBind } from "@pixiv/three-vrm";
import type { AnimationClip, Object3D, Quaternion, Vector3 } from "three";
import type { Framing } from "../element/types";

/** By VRM 1.0's names. */
export type Bones = Partial<Record<string, Object3D>>;

/** Weights by the names of expressions. */
export type Weights = Map<string, number>;

/** A clip, with what it asks of the face. */
export interface Motion {
  name: string;
  builtIn: boolean;
  clip: AnimationClip;
  /** The turn that makes the model face +Z while it plays. */
  stage: Quaternion;
  face: Map<string, (seconds: number) => number>;
  /** Degrees to the model's left, and up. */
  eyes?: (seconds: number) => ArrayLike<number>;
}

/** A small movement that can be scaled and added to any clip. */
export interface Nudge {
  degrees: number;
  shifts: { node: Object3D; translation: Vector3; rotation: Quaternion }[];
  face: Record<string, number>;
}

export type NudgeName = "turn" | "raise" | "tilt" | "lean" | "eyesLeft" | "eyesRight" | "eyesUp" | "eyesDown";

export type Group = "blink" | "lookAt" | "mouth";

export interface MorphBind {
  /** A primitive's live weights. */
  influences: number[];
  index: number;
  weight: number;
}

/** A VRM expression, or one made of morphs. */
export interface Shape {
  name: string;
  binary?: boolean;
  overrides?: Record<Group, string>;
  morphs: MorphBind[];
  materials?: VRMExpressionBind[];
  /** The jaw bone, where that is what opens the mouth. */
  turns?: { node: Object3D; rotation: Quaternion }[];
}

/** What a name means: shapes, each with its weight when the name has full weight. */
export type Meaning = [Shape, number][];

/** What the camera must hold, and the side from which it looks unless told. */
export interface Outline {
  points: ArrayLike<number>;
  yaw: number;
  pitch: number;
}

/** All that is known of how to move one model: baked by the server, or else worked out here. */
export interface Rigging {
  humanoid: boolean;
  bones: Bones;
  stage: Quaternion;
  motions: Motion[];
  /** Clips of one frame. */
  poses: Motion[];
  nudges: Partial<Record<NudgeName, Nudge>>;
  meanings: Map<string, Meaning>;
  expressions?: string[];
  framings?: Partial<Record<Framing, Outline>>;
}
