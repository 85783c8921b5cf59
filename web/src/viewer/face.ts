import type { VRMExpressionBind } from "@pixiv/three-vrm";
import { Quaternion, type Object3D } from "three";
import type { Group, Shape, Weights } from "./rigging";
import type { Vocabulary } from "./vocabulary";

export function groupOf(name: string): Group | undefined {
  if (/^blink(Left|Right)?$/.test(name)) return "blink";
  if (/^look(Up|Down|Left|Right)$/.test(name)) return "lookAt";
  return /^(aa|ih|ou|ee|oh)$/.test(name) ? "mouth" : undefined;
}

export function add(weights: Weights, name: string, weight: number): void {
  if (weight > 0.001) weights.set(name, (weights.get(name) ?? 0) + weight);
}

/** Lays expressions over whatever a clip has done to the morphs, by VRM 1.0's rules for binary ones and overrides. */
export class Face {
  readonly #vocabulary: Vocabulary;
  #undo: [influences: number[], index: number, before: number][] = [];
  #turned: [node: Object3D, before: Quaternion][] = [];
  #tinted: VRMExpressionBind[] = [];

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  clear(): void {
    for (const [influences, index, before] of this.#undo.reverse()) influences[index] = before;
    for (const [node, before] of this.#turned.reverse()) node.quaternion.copy(before);
    this.#tinted.forEach((bind) => bind.clearAppliedWeight());
    this.#undo = [];
    this.#turned = [];
    this.#tinted = [];
  }

  show(weights: Weights): void {
    const active = new Map<Shape, number>();
    for (const [name, weight] of weights) {
      for (const [shape, share] of this.#vocabulary.meaning(name) ?? []) {
        active.set(shape, (active.get(shape) ?? 0) + Math.min(weight, 1) * share);
      }
    }
    active.forEach((weight, shape) => active.set(shape, shape.binary ? Number(weight > 0.5) : Math.min(weight, 1)));
    for (const [shape, asked] of active) {
      const left = 1 - suppression(groupOf(shape.name), active);
      const weight = shape.binary && left < 1 ? 0 : asked * left;
      if (weight > 0) this.#bind(shape, weight);
    }
  }

  #bind(shape: Shape, weight: number): void {
    for (const { influences, index, weight: full } of shape.morphs) {
      const before = influences[index] ?? 0;
      this.#undo.push([influences, index, before]);
      influences[index] = Math.min(before + weight * full, Math.max(1, before, full));
    }
    for (const { node, rotation } of shape.turns ?? []) {
      this.#turned.push([node, node.quaternion.clone()]);
      node.quaternion.multiply(new Quaternion().slerp(rotation, weight));
    }
    for (const bind of shape.materials ?? []) {
      bind.applyWeight(weight);
      this.#tinted.push(bind);
    }
  }
}

function suppression(group: Group | undefined, active: Map<Shape, number>): number {
  let sum = 0;
  for (const [other, weight] of active) {
    const rule = group && weight > 0 && groupOf(other.name) !== group && other.overrides?.[group];
    sum += rule === "block" ? 1 : rule === "blend" ? weight : 0;
  }
  return Math.min(sum, 1);
}
