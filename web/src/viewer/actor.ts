import { MToonMaterial } from "@pixiv/three-vrm";
import {
  AnimationClip,
  AnimationMixer,
  Group,
  LoopOnce,
  LoopRepeat,
  MathUtils,
  Quaternion,
  Vector2,
  Vector3,
  type AnimationAction,
  type Object3D,
} from "three";
import type { Angles } from "../element/types";
import { materialsIn, type Asset } from "./asset";
import { positionOf } from "./bones";
import type { Demeanour } from "./demeanour";
import { add, Face, groupOf } from "./face";
import { retarget, TPose } from "./retarget";
import type { Motion, NudgeName, Rigging, Weights } from "./rigging";
import { Vocabulary } from "./vocabulary";

const FADE_SECONDS = 0.35;
/** Gestures that come faster than they fade would pile up. */
const MOST_BLENDED = 5;
const SPRING_STEP = 1 / 60;
const HEAD_SHARE = 0.6;
const HEAD_RANGE = new Vector2(65, 35);
/** The degrees that VRM's gaze presets stand for, on a model that has no such expressions and turns its eyes instead. */
const GLANCES = new Map([
  ["lookLeft", new Vector2(30, 0)],
  ["lookRight", new Vector2(-30, 0)],
  ["lookUp", new Vector2(0, 30)],
  ["lookDown", new Vector2(0, -30)],
]);

interface Playing {
  motion: Motion;
  action: AnimationAction;
  /** Whether it is the loop, and not a gesture. */
  usual: boolean;
  /** Its weight when the present fade began. */
  from: number;
}

/** A clip that is being played in place of the loop. */
interface Act {
  ended: Promise<void>;
  /** Tells whether it was still going on. */
  end(): boolean;
}

/** One model on the stage. Each frame is made in VRM's order: body, gaze, expressions, constraints, springs. */
export class Actor {
  readonly root = new Group();
  readonly rigging: Rigging;
  readonly vocabulary: Vocabulary;
  /** The point that it looks at. Without one, its clips say where. */
  attention?: () => Vector3;
  /** Angles from its front that stand in for `attention`: where it looks, and how it holds its head. */
  aim: { gaze?: Angles | null; head?: Angles | null } = {};
  /** How long the changes of clip take, until it is back at its loop. */
  fadeSeconds?: number;
  readonly #asset: Asset;
  readonly #face: Face;
  readonly #mixer: AnimationMixer;
  readonly #toons: MToonMaterial[];
  readonly #tPose?: TPose;
  readonly #playing = new Set<Playing>();
  readonly #nudged = new Map<Object3D, [Vector3, Quaternion]>();
  readonly #gaze = new Vector2();
  readonly #head = new Vector2();
  #loop?: Motion;
  #once?: { playing: Playing; left: number; ended: () => void };
  #wanted?: Playing;
  /** How far the present fade has come, from 0 to 1. */
  #faded = 1;

  constructor(asset: Asset, rigging: Rigging) {
    this.#asset = asset;
    this.rigging = rigging;
    this.root.quaternion.copy(rigging.stage);
    this.root.add(asset.scene);
    this.#tPose = rigging.humanoid ? new TPose(asset, rigging.bones, rigging.stage) : undefined;
    this.vocabulary = new Vocabulary(asset, rigging.meanings);
    this.#face = new Face(this.vocabulary);
    this.#mixer = new AnimationMixer(asset.scene);
    this.#toons = materialsIn(asset.scene).filter((material) => material instanceof MToonMaterial);
  }

  /** Whether a clip moves it. */
  get moving(): boolean {
    return this.#playing.size > 0;
  }

  get gesturing(): boolean {
    return !!this.#once;
  }

  /** Adds a clip of another file, in place of one added under that name. It does nothing to a model that is no humanoid. */
  learn(name: string, source: Asset): void {
    if (!this.#tPose) return;
    const motion = retarget(source, name, this.#tPose);
    const { motions } = this.rigging;
    const earlier = motions.findIndex((known) => known.builtIn && known.name === name);
    motions[earlier < 0 ? motions.length : earlier] = motion;
  }

  builtIn(name: string): Motion | undefined {
    return this.rigging.motions.find((motion) => motion.builtIn && motion.name === name);
  }

  /** Finds a clip or a pose by its name, by that in any case and without an exporter's prefix, or by its index. */
  find(name: string): Motion | undefined {
    const { motions, poses } = this.rigging;
    const plain = (text: string) => text.replace(/^.*\|/, "").toLowerCase();
    return (
      motions.find((motion) => motion.name === name) ??
      motions.find((motion) => plain(motion.name) === plain(name)) ??
      poses.find((pose) => pose.name === plain(name).replace(/[_ ]/g, "-")) ??
      (/^\d+$/.test(name) ? motions.filter((motion) => !motion.builtIn)[Number(name)] : undefined)
    );
  }

  canExpress(name: string): boolean {
    return !!this.vocabulary.meaning(name) || (GLANCES.has(name) && !!this.rigging.nudges.eyesLeft?.shifts.length);
  }

  /** Sets what it does when it does nothing else. */
  loop(motion: Motion | undefined): void {
    this.#loop = motion;
  }

  /** Plays a clip for a time, or until another takes its place. One that does not repeat holds its last frame. */
  perform(motion: Motion, seconds: number, repeats: boolean): Act {
    this.interrupt();
    const playing = this.#start(motion, repeats, false);
    return {
      ended: new Promise((ended) => (this.#once = { playing, left: seconds, ended })),
      end: () => this.#once?.playing === playing && (this.interrupt(), true),
    };
  }

  interrupt(): void {
    this.#once?.ended();
    this.#once = undefined;
  }

  /** Takes the first pose at once, and lets hair and cloth come to rest in it. */
  settle(demeanour: Demeanour): void {
    this.update(0, demeanour, true);
    this.#asset.springs?.reset();
    for (let step = 0; step < 45; step++) this.#asset.springs?.update(SPRING_STEP);
  }

  /** @param still holds the loop at its present frame, for reduced motion */
  update(seconds: number, demeanour: Demeanour, still: boolean): void {
    this.#face.clear();
    // The mixer writes only what has changed, so it must find its own values again.
    this.#nudged.forEach(([position, rotation], node) => {
      node.position.copy(position);
      node.quaternion.copy(rotation);
    });
    this.#nudged.clear();
    this.#blend(seconds, still);

    const face = demeanour.step(seconds, !still);
    const eyes = this.#cues(face, !!demeanour.mouth);
    for (const [name, degrees] of GLANCES) {
      if (!this.vocabulary.meaning(name)) eyes.addScaledVector(degrees, face.get(name) ?? 0);
    }
    this.#look(seconds, still, eyes, face);
    for (const [name, degrees] of Object.entries(demeanour.bearing)) {
      this.#nudge(name as NudgeName, still ? 0 : degrees, face);
    }
    this.#face.show(face);

    this.root.updateMatrixWorld(true);
    this.#asset.constraints?.update();
    const steps = still && !this.#once ? 0 : Math.min(4, Math.round(seconds / SPRING_STEP) || 1);
    for (let step = 0; step < steps; step++) this.#asset.springs?.update(Math.min(seconds / steps, 2 * SPRING_STEP));
    for (const toon of this.#toons) toon.update(still ? 0 : seconds);
  }

  #start(motion: Motion, repeats: boolean, usual: boolean): Playing {
    if (this.#playing.size >= MOST_BLENDED) {
      const [least, next] = [...this.#playing].sort((one, other) => one.action.weight - other.action.weight);
      next!.action.weight += least!.action.weight;
      this.#drop(least!);
    }
    // A clip of its own, so that a gesture that is made again fades from where it was.
    const action = this.#mixer.clipAction(new AnimationClip(motion.name, motion.clip.duration, motion.clip.tracks));
    Object.assign(action, { loop: repeats ? LoopRepeat : LoopOnce, clampWhenFinished: true });
    const playing = { motion, action: action.setEffectiveWeight(0).play(), usual, from: 0 };
    this.#playing.add(playing);
    return playing;
  }

  #drop(playing: Playing): void {
    this.#mixer.uncacheClip(playing.action.stop().getClip());
    this.#playing.delete(playing);
  }

  /** Fades the wanted clip in and all others out. Their weights keep their sum, or the file's T-pose would show through. */
  #blend(seconds: number, still: boolean): void {
    const loop = this.#loop;
    const wanted =
      this.#once?.playing ??
      (loop && ([...this.#playing].find(({ usual, motion }) => usual && motion === loop) ?? this.#start(loop, true, true)));
    if (wanted !== this.#wanted) {
      [this.#wanted, this.#faded] = [wanted, 0];
      this.#playing.forEach((playing) => (playing.from = playing.action.weight));
    }
    const fade = this.fadeSeconds ?? FADE_SECONDS;
    this.#faded = still || fade === 0 ? 1 : Math.min(1, this.#faded + seconds / fade);
    for (const playing of this.#playing) {
      const { action, from } = playing;
      action.setEffectiveWeight(MathUtils.lerp(from, Number(playing === wanted), MathUtils.smoothstep(this.#faded, 0, 1)));
      if (playing.usual) action.paused = still;
      if (playing !== wanted && this.#faded === 1) this.#drop(playing);
    }
    if (!this.#once && this.#faded === 1) this.fadeSeconds = undefined;
    this.#mixer.update(seconds);
    this.root.quaternion.copy(wanted?.motion.stage ?? this.rigging.stage);
    if (this.#once && (this.#once.left -= seconds) <= 0) this.interrupt();
  }

  /** Adds what the clips ask of the face, and gives the angles that they ask of the eyes. */
  #cues(face: Weights, speaking: boolean): Vector2 {
    const eyes = new Vector2();
    const feeling = Math.min(
      1,
      [...face].reduce((sum, [name, weight]) => sum + (groupOf(name) ? 0 : weight), 0),
    );
    for (const { motion, action } of this.#playing.values()) {
      const weight = action.getEffectiveWeight();
      for (const [name, curve] of motion.face) {
        const group = groupOf(name);
        if (name === "blink" || (group === "mouth" && speaking)) continue;
        add(face, name, curve(action.time) * weight * (group ? 1 : 1 - feeling));
      }
      if (motion.eyes) eyes.addScaledVector(new Vector2().fromArray(motion.eyes(action.time)), weight);
    }
    return eyes;
  }

  #look(seconds: number, still: boolean, eyes: Vector2, face: Weights): void {
    const wanted = new Vector2();
    const { gaze, head: held } = this.aim;
    if (gaze) wanted.set(gaze.yaw, gaze.pitch);
    else if (held && !this.attention) wanted.set(held.yaw, held.pitch);
    else if (this.attention) {
      const way = this.attention().sub(positionOf(this.rigging.bones.head));
      wanted
        .set(Math.atan2(way.x, way.z), Math.atan2(way.y, Math.hypot(way.x, way.z)))
        .multiplyScalar(MathUtils.RAD2DEG);
      // A target that passes behind the head is let go of, or the head would snap round.
      wanted.multiplyScalar(1 - MathUtils.smoothstep(Math.abs(wanted.x), 80, 150));
    }
    const ease = still ? 1 : 1 - Math.exp(-6 * seconds);
    const turned = held
      ? new Vector2(held.yaw, held.pitch)
      : wanted.clone().multiplyScalar(this.rigging.nudges.eyesLeft ? HEAD_SHARE : 1);
    const head = this.#head.lerp(turned.clamp(HEAD_RANGE.clone().negate(), HEAD_RANGE), ease);
    this.#gaze.lerp(wanted, ease);
    eyes.add(this.#gaze).sub(head).clampScalar(-30, 30);
    this.#nudge("turn", head.x, face);
    this.#nudge("raise", head.y, face);
    this.#nudge(eyes.x > 0 ? "eyesLeft" : "eyesRight", Math.abs(eyes.x), face);
    this.#nudge(eyes.y > 0 ? "eyesUp" : "eyesDown", Math.abs(eyes.y), face);
  }

  #nudge(name: NudgeName, degrees: number, face: Weights): void {
    const nudge = this.rigging.nudges[name];
    if (!nudge || Math.abs(degrees) < 0.01) return;
    const amount = degrees / nudge.degrees;
    for (const { node, translation, rotation } of nudge.shifts) {
      if (!this.#nudged.has(node)) this.#nudged.set(node, [node.position.clone(), node.quaternion.clone()]);
      node.position.addScaledVector(translation, amount);
      node.quaternion.multiply(new Quaternion().slerp(rotation, amount)).normalize();
    }
    for (const [expression, weight] of Object.entries(nudge.face)) add(face, expression, weight * amount);
  }
}
