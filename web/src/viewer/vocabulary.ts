/** Finds what an expression's name means on a model, by the server's own recipes. */
import { VRMExpressionMorphTargetBind, type VRMExpression, type VRMExpressionBind } from "@pixiv/three-vrm";
import type { Mesh } from "three";
import recipeText from "../../../avatar-kit/src/main/resources/dev/maquette/kit/rig/expressions.txt?raw";
import { meshesIn, type Asset } from "./asset";
import type { Meaning, MorphBind, Shape } from "./rigging";

interface Word {
  name: string;
  section: string;
  recipes: { standIn: boolean; terms: [key: string, weight: number][] }[];
}

const WORDS = new Map<string, Word>();
let section = "";
for (const line of recipeText.split(/\r?\n/)) {
  section = /^\[(\w+)]/.exec(line)?.[1] ?? section;
  const [, name, recipes] = /^(\w+) = (.+)/.exec(line) ?? [];
  if (!name || !recipes) continue;
  const word = WORDS.get(name.toLowerCase()) ?? { name, section, recipes: [] };
  WORDS.set(name.toLowerCase(), word);
  for (const recipe of recipes.split("|")) {
    const terms = recipe.replace("~", "").split(",");
    word.recipes.push({
      standIn: recipe.includes("~"),
      terms: terms.map((term) => term.trim().split(" ")).map(([key, weight]) => [key!, Number(weight ?? 1)]),
    });
  }
}

/** A morph's name without an exporter's prefix, case or separators, and with its side last. */
function keyOf(name: string): string {
  const plain = name
    .normalize("NFKC")
    .replace(/^.*(?=Fcl_)|^.*vrc[._ ]?|^.*[.:|](?=[^.:|]*[A-Za-z]{2}|v_|[aiueo]$)|\.\d+$/gi, "");
  const words = (plain.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[左右]|[^\p{ASCII}左右]+/gu) ?? []).map((word) =>
    word.toLowerCase(),
  );
  const side = words.findLast((word) => /^(l|left|左|r|right|右)$/.test(word));
  const key = words.filter((word) => word !== side).join("");
  return side ? `${key}.${/^[l左]/.test(side) ? "l" : "r"}` : key;
}

/** three.js takes the names from a mesh's extras alone, and VRM 0.x has them in a primitive's. */
function morphsOf({ geometry, morphTargetDictionary }: Mesh): [name: string, index: number][] {
  const own: unknown = geometry.userData.targetNames;
  return Object.entries(morphTargetDictionary ?? {}).map(([name, index]) => [
    Array.isArray(own) && name === String(index) ? String(own[index] ?? name) : name,
    index,
  ]);
}

export function materialBinds(expression: VRMExpression | null | undefined): VRMExpressionBind[] {
  return expression?.binds.filter((bind) => !(bind instanceof VRMExpressionMorphTargetBind)) ?? [];
}

/** A VRM's own expressions, for when the server has not said what they are. */
export function authoredMeanings(asset: Asset): Map<string, Meaning> {
  const shapeOf = (expression: VRMExpression): Shape => ({
    name: expression.expressionName,
    binary: expression.isBinary,
    overrides: { blink: expression.overrideBlink, lookAt: expression.overrideLookAt, mouth: expression.overrideMouth },
    morphs: expression.binds
      .filter((bind) => bind instanceof VRMExpressionMorphTargetBind)
      .flatMap(({ primitives, index, weight }) =>
        primitives.flatMap(({ morphTargetInfluences: influences }) =>
          influences ? [{ influences, index, weight }] : [],
        ),
      ),
    materials: materialBinds(expression),
  });
  const bound = asset.expressions?.expressions.filter((expression) => expression.binds.length > 0) ?? [];
  return new Map(bound.map((expression) => [expression.expressionName, [[shapeOf(expression), 1]]]));
}

export class Vocabulary {
  readonly #known: Map<string, Meaning>;
  readonly #byName = new Map<string, MorphBind[]>();
  readonly #byKey = new Map<string, MorphBind[]>();
  readonly #found = new Map<string, Meaning | undefined>();

  constructor(asset: Asset, known: Map<string, Meaning>) {
    this.#known = known;
    for (const mesh of meshesIn(asset.scene)) {
      for (const [name, index] of morphsOf(mesh)) {
        const bind = { influences: mesh.morphTargetInfluences!, index, weight: 1 };
        const key = keyOf(name);
        this.#byName.set(name, [...(this.#byName.get(name) ?? []), bind]);
        this.#byKey.set(key, [...(this.#byKey.get(key) ?? []), bind]);
      }
    }
  }

  /** The presets, moods and custom expressions that the model has more than a stand-in for. */
  list(): string[] {
    const listed = (word: Word) =>
      word.section === "visemes" ? /^(aa|ih|ou|ee|oh)$/.test(word.name) : word.section !== "synonyms";
    const names = [...WORDS.values()].filter(listed).map((word) => word.name);
    return [...new Set([...names.filter((name) => this.#find(name, [], false)), ...this.#known.keys()])];
  }

  meaning(name: string): Meaning | undefined {
    if (!this.#found.has(name)) this.#found.set(name, this.#find(name, [], true));
    return this.#found.get(name);
  }

  #find(name: string, enclosing: Word[], standIns: boolean): Meaning | undefined {
    const word = WORDS.get(name.toLowerCase().replace(/^(viseme_|vrc\.v_)/, ""));
    const ofMorphs = (morphs?: MorphBind[]): Meaning | undefined => morphs && [[{ name, morphs }, 1]];
    const own = this.#known.get(name) ?? ofMorphs(this.#byName.get(name)) ?? this.#known.get(word?.name ?? name);
    const respelled = ofMorphs(this.#keyed(keyOf(name)));
    if (own || !word || enclosing.includes(word) || (respelled && word.section === "synonyms")) return own ?? respelled;
    for (const { terms } of word.recipes.filter((recipe) => standIns || !recipe.standIn)) {
      const parts = terms.map(([key, weight]): Meaning | undefined => {
        if (key.startsWith("@")) {
          return this.#find(key.slice(1), [...enclosing, word], standIns)?.map(([shape, share]) => [
            shape,
            share * weight,
          ]);
        }
        const morphs = this.#keyed(key);
        return morphs && [[{ name: word.name, morphs }, weight]];
      });
      if (parts[0]) return parts.flatMap((part) => part ?? []);
    }
    return respelled;
  }

  #keyed(key: string): MorphBind[] | undefined {
    const found = this.#byKey.get(key) ?? [".l", ".r"].flatMap((side) => this.#byKey.get(key + side) ?? []);
    return found.length > 0 ? found : undefined;
  }
}
