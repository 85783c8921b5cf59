/** Reads the playback file that the engine bakes for a stored avatar. */
import {
  AnimationClip,
  LinearInterpolant,
  Quaternion,
  QuaternionKeyframeTrack,
  Vector3,
  VectorKeyframeTrack,
} from "three";
import { primitivesOf, type Asset } from "./asset";
import type { Group, Motion, Rigging, Shape } from "./rigging";
import { materialBinds } from "./vocabulary";

interface Span {
  offset: number;
  length: number;
}

interface BakedClip {
  name: string;
  duration: number;
  tracks: { node: number; path: "rotation" | "translation" | "scale"; values: Span }[];
  face: Record<string, Span>;
  eyes: Span;
}

interface BakedShape {
  name: string;
  binary: boolean;
  overrides: Record<Group, string>;
  morphs: { node: number; index: number; weight: number }[];
  materials: boolean;
}

interface Json {
  version: number;
  humanoid: boolean;
  bones: Record<string, number>;
  stage: number[];
  clip_stages: number[][];
  clips: BakedClip[];
  poses?: BakedClip[];
  nudges: Record<
    string,
    {
      degrees: number;
      shifts: { node: number; translation: number[]; rotation: number[] }[];
      face: Record<string, number>;
    }
  >;
  face: { listed: string[]; shapes: BakedShape[]; meanings: Record<string, { shape: number; weight: number }[]> };
  framings: Record<string, { points: Span; yaw: number; pitch: number }>;
  model?: Span;
  accessories: { model: Span; node: number; matrix: number[] }[];
}

const VERSION = 1;

function mapValues<From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

function evenTimes(count: number, duration: number): Float32Array {
  return Float32Array.from({ length: count }, (_, key) => (duration * key) / Math.max(1, count - 1));
}

/** The file's own clips, which differ in nothing but the way that the model is turned. */
export function ownMotions(asset: Asset, stageOf: (index: number) => Quaternion): Motion[] {
  return asset.clips.map((clip, index) => ({
    name: clip.name,
    builtIn: false,
    clip,
    stage: stageOf(index),
    face: new Map(),
  }));
}

export class Playback {
  readonly #file: ArrayBuffer;
  readonly #json: Json;
  readonly #start: number;

  /** Gives nothing for a file that is not of this release. */
  static read(file: ArrayBuffer): Playback | undefined {
    try {
      const playback = new Playback(file);
      return playback.#json.version === VERSION ? playback : undefined;
    } catch {
      return undefined;
    }
  }

  private constructor(file: ArrayBuffer) {
    const length = new DataView(file).getUint32(12, true);
    this.#file = file;
    this.#json = JSON.parse(new TextDecoder().decode(new Uint8Array(file, 20, length)));
    this.#start = 28 + length;
  }

  /** The model in its saved colours, when those are not the stored file's. */
  get model(): ArrayBuffer | undefined {
    return this.#json.model && this.#bytes(this.#json.model);
  }

  get accessories() {
    return this.#json.accessories.map(({ model, node, matrix }) => ({ bytes: this.#bytes(model), node, matrix }));
  }

  rigging(asset: Asset): Rigging {
    const json = this.#json;
    const stage = new Quaternion().fromArray(json.stage);
    const shapes = json.face.shapes.map((shape) => this.#shape(shape, asset));
    return {
      humanoid: json.humanoid,
      bones: mapValues(json.bones, (node) => asset.nodes[node]),
      stage,
      motions: [
        ...ownMotions(asset, (index) => new Quaternion().fromArray(json.clip_stages[index] ?? json.stage)),
        ...json.clips.map((clip) => this.#motion(clip, asset, stage)),
      ],
      poses: json.poses?.map((pose) => this.#motion(pose, asset, stage)) ?? [],
      nudges: mapValues(json.nudges, ({ degrees, shifts, face }) => ({
        degrees,
        face,
        shifts: shifts.map(({ node, translation, rotation }) => ({
          node: asset.nodes[node]!,
          translation: new Vector3().fromArray(translation),
          rotation: new Quaternion().fromArray(rotation),
        })),
      })),
      meanings: new Map(
        Object.entries(json.face.meanings).map(([name, shares]) => [
          name,
          shares.map(({ shape, weight }) => [shapes[shape]!, weight]),
        ]),
      ),
      expressions: json.face.listed,
      framings: mapValues(json.framings, (framing) => ({ ...framing, points: this.#floats(framing.points) })),
    };
  }

  #shape(shape: BakedShape, asset: Asset): Shape {
    return {
      ...shape,
      morphs: shape.morphs.flatMap(({ node, index, weight }) =>
        primitivesOf(asset, asset.nodes[node]).flatMap(({ morphTargetInfluences: influences }) =>
          influences && index < influences.length ? [{ influences, index, weight }] : [],
        ),
      ),
      turns: (shape.name === "aa" ? this.#json.nudges.jaw?.shifts : undefined)?.map(({ node, rotation }) => ({
        node: asset.nodes[node]!,
        rotation: new Quaternion().fromArray(rotation),
      })),
      materials: shape.materials ? materialBinds(asset.expressions?.getExpression(shape.name)) : [],
    };
  }

  #motion({ name, duration, tracks, face, eyes }: BakedClip, asset: Asset, stage: Quaternion): Motion {
    const curve = (span: Span, size: number) => {
      const values = this.#floats(span);
      const line = new LinearInterpolant(evenTimes(values.length / size, duration), values, size);
      return (seconds: number) => line.evaluate(seconds);
    };
    const keyed = tracks.map(({ node, path, values }) => {
      const target = asset.nodes[node]!.uuid;
      if (path === "rotation") {
        const shorts = new Int16Array(this.#bytes(values));
        const turns = new Float32Array(shorts.length);
        for (let at = 0; at < turns.length; at += 4) {
          new Quaternion().fromArray(shorts, at).normalize().toArray(turns, at);
        }
        return new QuaternionKeyframeTrack(`${target}.quaternion`, evenTimes(turns.length / 4, duration), turns);
      }
      const vectors = this.#floats(values);
      const property = path === "scale" ? "scale" : "position";
      return new VectorKeyframeTrack(`${target}.${property}`, evenTimes(vectors.length / 3, duration), vectors);
    });
    const cues = mapValues(face, (span) => {
      const weights = curve(span, 1);
      return (seconds: number) => weights(seconds)[0]!;
    });
    const clip = new AnimationClip(name, duration, keyed);
    return { name, builtIn: true, clip, stage, face: new Map(Object.entries(cues)), eyes: curve(eyes, 2) };
  }

  #bytes({ offset, length }: Span): ArrayBuffer {
    return this.#file.slice(this.#start + offset, this.#start + offset + length);
  }

  #floats(span: Span): Float32Array {
    return new Float32Array(this.#bytes(span));
  }
}
