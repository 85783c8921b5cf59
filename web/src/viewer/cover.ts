/** Tells which points the model hides. A ray would skin every vertex on the CPU, so this reads small depth maps. */
import {
  DoubleSide,
  GreaterDepth,
  LessDepth,
  MeshDepthMaterial,
  PerspectiveCamera,
  RGBADepthPacking,
  Vector3,
  WebGLRenderTarget,
  type Scene,
  type WebGLRenderer,
} from "three";

const SIDE = 192;
/** How old the maps may be after the camera has moved, and after only the model has. */
const MILLIS = { camera: 150, model: 1000 };
/** A point lies on the surface within this share of the model's radius, as a body sways. */
const SKIN = 0.05;
/** A point that was put inside the model counts as hidden only this far on the way through it. */
const THROUGH = 0.65;

export class Cover {
  readonly #renderer: WebGLRenderer;
  readonly #scene: Scene;
  readonly #camera = new PerspectiveCamera();
  readonly #target = new WebGLRenderTarget(SIDE, SIDE);
  readonly #material = new MeshDepthMaterial({ depthPacking: RGBADepthPacking, side: DoubleSide });
  readonly #nearest = new Uint8Array(4 * SIDE * SIDE);
  readonly #farthest = new Uint8Array(4 * SIDE * SIDE);
  readonly #askAgain: () => void;
  #takenAt = -Infinity;
  #timer = 0;

  /** @param askAgain is called when an answer that came from an old view can be bettered */
  constructor(renderer: WebGLRenderer, scene: Scene, askAgain: () => void) {
    this.#renderer = renderer;
    this.#scene = scene;
    this.#askAgain = askAgain;
  }

  hides(point: Vector3, camera: PerspectiveCamera, radius: number): boolean {
    this.#follow(camera);
    const seen = point.clone().applyMatrix4(this.#camera.matrixWorldInverse);
    const { x, y } = seen.clone().applyMatrix4(this.#camera.projectionMatrix);
    const [column, row] = [Math.floor(((x + 1) / 2) * SIDE), Math.floor(((y + 1) / 2) * SIDE)];
    // One free texel nearby is enough, or a point on the outline would flicker.
    return [-1, 0, 1].every((up) =>
      [-1, 0, 1].every((right) => {
        const front = this.#distance(this.#nearest, column + right, row + up);
        const back = this.#distance(this.#farthest, column + right, row + up);
        return -seen.z - front > Math.max(SKIN * radius, THROUGH * (back - front));
      }),
    );
  }

  forget(): void {
    this.#takenAt = -Infinity;
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#target.dispose();
    this.#material.dispose();
  }

  #follow(camera: PerspectiveCamera): void {
    const same =
      camera.matrixWorld.equals(this.#camera.matrixWorld) &&
      camera.projectionMatrix.equals(this.#camera.projectionMatrix);
    const left = this.#takenAt + (same ? MILLIS.model : MILLIS.camera) - performance.now();
    clearTimeout(this.#timer);
    if (left <= 0) this.#take(camera);
    else if (!same) this.#timer = window.setTimeout(this.#askAgain, left);
  }

  #take(camera: PerspectiveCamera): void {
    const [renderer, scene] = [this.#renderer, this.#scene];
    this.#camera.copy(camera, false);
    // The model is the scene's only group. The shadow and the overlays hide nothing.
    const others = scene.children.filter((child) => child.visible && child.type !== "Group");
    others.forEach((child) => (child.visible = false));
    scene.overrideMaterial = this.#material;
    renderer.setRenderTarget(this.#target);
    for (const [pixels, depthFunc, start] of [
      [this.#farthest, GreaterDepth, 0],
      [this.#nearest, LessDepth, 1],
    ] as const) {
      this.#material.depthFunc = depthFunc;
      renderer.state.buffers.depth.setClear(start);
      renderer.render(scene, this.#camera);
      renderer.readRenderTargetPixels(this.#target, 0, 0, SIDE, SIDE, pixels);
    }
    renderer.setRenderTarget(null);
    scene.overrideMaterial = null;
    others.forEach((child) => (child.visible = true));
    this.#takenAt = performance.now();
  }

  /** Along the camera's axis. It is NaN, which passes no comparison, where nothing was drawn. */
  #distance(pixels: Uint8Array, column: number, row: number): number {
    if (Math.min(column, row) < 0 || Math.max(column, row) >= SIDE) return NaN;
    const at = 4 * (row * SIDE + column);
    const depth = pixels[at]! / 2 ** 8 + pixels[at + 1]! / 2 ** 16 + pixels[at + 2]! / 2 ** 24;
    return depth ? -new Vector3(0, 0, 2 * depth - 1).applyMatrix4(this.#camera.projectionMatrixInverse).z : NaN;
  }
}
