import {
  Box3,
  GridHelper,
  Matrix4,
  NeutralToneMapping,
  Raycaster,
  Scene,
  SkeletonHelper,
  SkinnedMesh,
  Vector2,
  Vector3,
  WebGLRenderer,
  type Object3D,
} from "three";
import type { Hit, ModelInfo, Point, ScreenPoint, View } from "../element/types";
import { Actor } from "./actor";
import { countsOf, materialsIn, meshesIn, parseAsset, release, type Asset, type ModelFile } from "./asset";
import { Cover } from "./cover";
import { Demeanour } from "./demeanour";
import { fit, pointsOf } from "./lens";
import { Lighting } from "./lighting";
import { Orbit } from "./orbit";
import type { Playback } from "./playback";
import { castShadow } from "./shadow";
import { outlinesOf, survey } from "./survey";

/** How the model is shown. */
export interface Look {
  view: View;
  fov: number;
  environment: string;
  exposure: number;
  /** Degrees a second. */
  rotation: number;
  controls: boolean;
  shadow: boolean;
  wireframe: boolean;
  skeleton: boolean;
  grid: boolean;
  /** Whether the user asks for reduced motion. */
  still: boolean;
}

/** A model, and what comes with it. */
export interface Parts {
  file: ModelFile;
  playback?: Playback;
  /** Gives the built-in clips by name, for a humanoid that has no playback file. */
  clips: () => Promise<(readonly [string, ModelFile])[]>;
}

type Extra = "shadow" | "skeleton" | "grid";

/** Draws one model on a canvas. It draws only while something changes and somebody can see it. */
export class Viewer {
  readonly demeanour = new Demeanour();
  actor?: Actor;
  readonly #canvas: HTMLCanvasElement;
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #lighting = new Lighting();
  readonly #orbit: Orbit;
  readonly #cover: Cover;
  readonly #extras = new Map<Extra, Object3D>();
  readonly #bounds = new Box3();
  readonly #observers: (ResizeObserver | IntersectionObserver)[];
  readonly #drawn: () => void;
  readonly #software: boolean;
  #look: Look;
  #view?: View;
  #onScreen = true;
  #request = 0;
  #last = 0;
  #hurryUntil = 0;

  constructor(canvas: HTMLCanvasElement, context: WebGL2RenderingContext, look: Look, drawn: () => void) {
    this.#canvas = canvas;
    this.#look = look;
    this.#drawn = drawn;
    this.#renderer = new WebGLRenderer({ canvas, context });
    this.#renderer.setClearAlpha(0);
    this.#renderer.toneMapping = NeutralToneMapping;
    const driver = context.getExtension("WEBGL_debug_renderer_info");
    this.#software = /swiftshader|llvmpipe|software/i.test(
      context.getParameter(driver?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER),
    );
    this.#orbit = new Orbit(canvas, () => this.wake());
    this.#cover = new Cover(this.#renderer, this.#scene, () => this.wake());
    this.#observers = [
      new ResizeObserver(() => this.#resize()),
      new IntersectionObserver((entries) => {
        this.#onScreen = entries.at(-1)!.isIntersecting;
        this.wake();
      }),
    ];
    this.#observers.forEach((observer) => observer.observe(canvas));
    canvas.addEventListener("webglcontextrestored", () => this.wake());
    canvas.addEventListener("pointermove", () => (this.#hurryUntil = performance.now() + 1000));
  }

  /** Reads a model and puts it on the stage, unless `signal` says that another is wanted by then. */
  async show({ file, playback, clips }: Parts, signal: AbortSignal): Promise<ModelInfo> {
    const asset = await this.parse(file);
    const counts = countsOf(asset);
    const rigging = playback?.rigging(asset) ?? survey(asset);
    const actor = new Actor(asset, rigging);
    for (const { bytes, node, matrix } of playback?.accessories ?? []) {
      const { scene } = await this.parse({ bytes });
      const bone = asset.nodes[node];
      scene.matrixAutoUpdate = false;
      scene.matrix.fromArray(matrix);
      if (!bone) scene.matrix.premultiply(new Matrix4().makeRotationFromQuaternion(rigging.stage).invert());
      (bone ?? actor.root).add(scene);
    }
    if (rigging.humanoid && !playback) {
      for (const [name, clip] of await clips()) actor.learn(name, await this.parse(clip));
    }
    signal.throwIfAborted();
    actor.loop(actor.builtIn("idle"));
    actor.settle(this.demeanour);
    rigging.framings ??= outlinesOf(actor.root, rigging);
    if (!rigging.framings.full) throw new Error("It has nothing to draw.");

    this.clear();
    this.actor = actor;
    this.#bounds.setFromPoints(pointsOf(rigging.framings.full));
    this.#scene.add(actor.root);
    this.#lighting.adopt(actor.root);
    this.restyle(this.#look);
    this.#resize();
    this.#frame(false);
    return {
      humanoid: rigging.humanoid,
      clips: rigging.motions.map(({ name, builtIn, clip }) => ({ name, builtIn, duration: clip.duration })),
      poses: rigging.poses.map(({ name }) => name),
      expressions: rigging.expressions ?? actor.vocabulary.list(),
      counts,
    };
  }

  parse(file: ModelFile): Promise<Asset> {
    return parseAsset(file, this.#renderer);
  }

  clear(): void {
    this.actor?.interrupt();
    this.actor = undefined;
    this.#view = undefined;
    release(this.#scene);
    this.#scene.clear();
    this.#extras.clear();
    this.#cover.forget();
  }

  restyle(look: Look): void {
    const framed = ({ view, fov, shadow }: Look) => JSON.stringify([view, fov, shadow]);
    const reframe = framed(look) !== framed(this.#look);
    const startsTurning = look.rotation !== 0 && this.#look.rotation === 0;
    this.#look = look;
    this.#lighting.set(look.environment, look.exposure);
    this.#orbit.configure(look.controls, look.still ? 0 : look.rotation, !look.still && !this.#software);
    const root = this.actor?.root;
    if (!root) return;
    for (const material of materialsIn(root)) Object.assign(material, { wireframe: look.wireframe });
    this.#toggle("shadow", () => castShadow(this.#renderer, this.#scene, this.#bounds));
    this.#toggle("skeleton", () => new SkeletonHelper(root));
    this.#toggle("grid", () => {
      const grid = new GridHelper(3 * this.#radius, 12, 0x888888, 0x888888);
      this.#bounds.getCenter(grid.position).setY(this.#bounds.min.y);
      return grid;
    });
    if (reframe) this.#view = undefined;
    if (reframe || (startsTurning && !this.#orbit.moved)) this.#frame(true);
    this.wake();
  }

  setView(view: View | undefined): void {
    this.#view = view && (view.position ? view : { framing: this.#look.view.framing, ...view });
    this.#frame(true);
  }

  getView(): { position: Point; target: Point } {
    const { position, target } = this.#orbit.stand;
    return { position: position.toArray(), target: target.toArray() };
  }

  /** A point as far away as the camera, moved towards a place in the window. */
  towards(clientX?: number, clientY?: number): Vector3 {
    const { position, target } = this.#orbit.stand;
    if (clientX === undefined || clientY === undefined) return position;
    const { x, y } = this.#normalized(clientX, clientY).clampScalar(-3, 3);
    const aside = new Vector3(x * this.#orbit.camera.aspect, y, 0).multiplyScalar(0.3 * position.distanceTo(target));
    return position.add(aside.applyQuaternion(this.#orbit.camera.quaternion));
  }

  /** A point before the model's waist, as if it looked at itself or at something that it held. */
  ahead(): Vector3 {
    return this.#bounds.getCenter(new Vector3()).add(new Vector3(0, 0, this.#radius));
  }

  pick(clientX: number, clientY: number): Hit | null {
    if (!this.actor) return null;
    const meshes = meshesIn(this.actor.root).filter((mesh) => mesh.isMesh);
    for (const mesh of meshes) if (mesh instanceof SkinnedMesh) mesh.computeBoundingSphere();
    const caster = new Raycaster();
    caster.setFromCamera(this.#normalized(clientX, clientY), this.#orbit.camera);
    const [hit] = caster.intersectObjects(meshes, false);
    if (!hit?.face) return null;
    const normal = hit.face.normal.clone().transformDirection(hit.object.matrixWorld);
    if (normal.dot(caster.ray.direction) > 0) normal.negate();
    return { point: hit.point.toArray(), normal: normal.toArray() };
  }

  project(point: Point): ScreenPoint {
    const { x, y, z } = new Vector3(...point).project(this.#orbit.camera);
    const { clientWidth, clientHeight } = this.#canvas;
    const visible = Math.max(...[x, y, z].map(Math.abs)) <= 1;
    return {
      x: ((x + 1) / 2) * clientWidth,
      y: ((1 - y) / 2) * clientHeight,
      visible,
      occluded: visible && this.#cover.hides(new Vector3(...point), this.#orbit.camera, this.#radius),
    };
  }

  snapshot(): Promise<Blob> {
    this.draw();
    return new Promise((resolve, reject) =>
      this.#canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("There is no picture.")))),
    );
  }

  /** Has the next frame drawn, and more for as long as anything moves. */
  wake(): void {
    this.#request ||= requestAnimationFrame((now) => this.#tick(now));
  }

  draw(): void {
    this.#lighting.follow(this.#orbit.camera);
    this.#renderer.render(this.#scene, this.#orbit.camera);
    this.#drawn();
  }

  dispose(): void {
    cancelAnimationFrame(this.#request);
    this.clear();
    this.#observers.forEach((observer) => observer.disconnect());
    this.#orbit.dispose();
    this.#cover.dispose();
    this.#renderer.dispose();
    // A page may have only so many contexts, and garbage is collected too late.
    this.#renderer.getContext().getExtension("WEBGL_lose_context")?.loseContext();
  }

  get #radius(): number {
    return this.#bounds.getSize(new Vector3()).length() / 2 || 1;
  }

  #tick(now: number): void {
    this.#request = 0;
    const actor = this.actor;
    // A gesture goes on out of sight, because somebody waits for its end.
    if (!actor || (!this.#onScreen && !actor.gesturing)) return void (this.#last = 0);
    const lively = now < this.#hurryUntil || actor.gesturing || !!this.demeanour.mouth || this.#look.rotation !== 0;
    const framesASecond = (lively ? 60 : 30) / (this.#software ? 3 : 1);
    if (this.#last && now - this.#last < 1000 / framesASecond - 4) return this.wake();
    const seconds = this.#last ? Math.min((now - this.#last) / 1000, 0.5) : 1 / 60;
    const { still } = this.#look;
    const gesturing = actor.gesturing;
    const moving = this.#orbit.update(seconds);
    actor.update(seconds, this.demeanour, still);
    if (this.#onScreen) this.draw();
    const alive = !still && (actor.moving || !!actor.attention || !!actor.vocabulary.meaning("blink"));
    this.#last = moving || alive || gesturing || this.demeanour.busy ? now : 0;
    if (this.#last) this.wake();
  }

  #resize(): void {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    if (width === 0 || height === 0) return;
    const resized = width / height !== this.#orbit.camera.aspect;
    this.#renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, 2));
    this.#orbit.camera.aspect = width / height;
    if (resized && !this.#orbit.moved) this.#frame(false);
    this.#orbit.update(0);
    // Resizing has cleared the canvas, and the next frame would come after the page has been painted.
    if (this.#last) this.draw();
    this.wake();
  }

  #frame(glide: boolean): void {
    const { fov, rotation, shadow, still } = this.#look;
    const view = this.#view ?? this.#look.view;
    const framings = this.actor?.rigging.framings;
    const outline = framings?.[view.framing ?? "full"] ?? framings?.full;
    if (!outline) return;
    const shot = { ...view, fov, aspect: this.#orbit.camera.aspect, turning: rotation !== 0, grounded: shadow };
    this.#orbit.place(fit(outline, shot), this.#radius, glide && !still);
    this.wake();
  }

  #toggle(name: Extra, make: () => Object3D): void {
    if (this.#look[name] && !this.#extras.has(name)) {
      const made = make();
      this.#extras.set(name, made);
      this.#scene.add(made);
    }
    const extra = this.#extras.get(name);
    if (extra) extra.visible = this.#look[name];
  }

  #normalized(clientX: number, clientY: number): Vector2 {
    const { left, top, width, height } = this.#canvas.getBoundingClientRect();
    return new Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height);
  }
}
