import type { Motion, Weights } from "../viewer/rigging";
import type { ModelFile } from "../viewer/asset";
import type { Look, Viewer } from "../viewer/viewer";
import { flag, number, point, text } from "./attributes";
import { download, readDropped } from "./download";
import { make } from "./frame";
import { beside, type Profile } from "./profile";
import { Failure, request } from "./server";
import type { Surroundings } from "./shell";
import type { Findings, Framing, LiveGesture, LiveState, LookTarget, ModelInfo } from "./types";

const BUILT_INS = ["idle", "wave", "nod", "shake", "talk", "think", "celebrate"];
const MOST_CLICK_PIXELS = 5;

/** A wink is a gesture of the face alone. */
const WINKS = new Map([
  ["wink", "blinkLeft"],
  ["wink-left", "blinkLeft"],
  ["wink-right", "blinkRight"],
]);

export const isWink = (gesture: LiveGesture | null) => !!gesture && WINKS.has(gesture.name);

/** A feeling leaves this much of itself to a face that speaks. */
const FEELING_IN_SPEECH = 0.7;

export type Activity = "speaking" | "thinking" | "listening";

/** How a clip is played. */
interface Cue {
  loop?: boolean;
  /** How long it lasts, in place of its own length or of no end. */
  seconds?: number;
  fade?: number;
  /** Ends it, unless another has taken its place. */
  signal?: AbortSignal;
}

function lookOf(element: Element, { look }: Profile, still: boolean): Look {
  const host = { getAttribute: (name: string) => element.getAttribute(name) ?? look?.[name]?.toString() ?? null };
  return {
    view: {
      framing: text(host, "framing") as Framing | undefined,
      yaw: number(host, "yaw"),
      pitch: number(host, "pitch"),
      zoom: number(host, "zoom", 0.1, 20),
      position: point(host, "camera-position"),
      target: point(host, "camera-target"),
    },
    fov: number(host, "fov", 1, 150) ?? 30,
    environment: text(host, "environment") ?? "studio",
    exposure: number(host, "exposure", -10, 10) ?? 0,
    rotation: number(host, "auto-rotate", -720, 720) ?? (flag(host, "auto-rotate") ? 30 : 0),
    controls: flag(host, "controls", true),
    shadow: flag(host, "shadow"),
    wireframe: flag(host, "wireframe"),
    skeleton: flag(host, "skeleton"),
    grid: flag(host, "grid"),
    still,
  };
}

/** A read past the end of the bytes says nothing to a person. */
const causeOf = (error: unknown) =>
  error instanceof RangeError ? "Its file is cut short or damaged." : Failure.of(error).message;

/** The avatar in the element. Where there is no WebGL, or no model, whatever it is asked to do does nothing. */
export class Body {
  info: ModelInfo | null = null;
  readonly #around: Surroundings;
  readonly #canvas = make("canvas", { role: "img", part: "canvas" });
  readonly #context = this.#canvas.getContext("webgl2", { alpha: true, antialias: true });
  readonly #reduced = matchMedia("(prefers-reduced-motion: reduce)");
  readonly #life = new AbortController();
  /** A chat, a call and a live state may all speak at once, and each must end only its own part. */
  readonly #activities = new Map<unknown, Activity>();
  readonly #mouths = new Map<unknown, () => Weights>();
  readonly #asked: Weights = new Map();
  #viewer?: Viewer;
  #loading = new AbortController();
  #profile: Profile = {};
  #looped?: { motion: Motion };
  #cues = 0;
  #animation?: string;
  #live?: LiveState;
  #gesture?: LiveGesture & { began: number };
  #gesturing = new AbortController();
  #gaze: LookTarget = "center";
  #pointer: [x?: number, y?: number] = [];

  constructor(around: Surroundings) {
    this.#around = around;
    const { signal } = this.#life;
    const canvas = this.#canvas;
    let down = [0, 0];
    canvas.onpointerdown = (event) => (down = [event.clientX, event.clientY]);
    canvas.onclick = ({ clientX, clientY }) => {
      const hit =
        Math.hypot(clientX - down[0]!, clientY - down[1]!) <= MOST_CLICK_PIXELS && this.shown?.pick(clientX, clientY);
      if (hit) around.emit("agent:pick", hit);
    };
    canvas.addEventListener("webglcontextlost", () => around.frame.live(false), { signal });
    canvas.addEventListener("webglcontextrestored", () => around.frame.live(!!this.shown), { signal });
    this.#reduced.addEventListener("change", () => this.update(), { signal });
    addEventListener("pointermove", (event) => (this.#pointer = [event.clientX, event.clientY]), {
      signal,
      passive: true,
    });
    if (this.#context) around.frame.stage.prepend(canvas);
  }

  /** The viewer, while it shows a model. */
  get shown(): Viewer | undefined {
    return this.#viewer?.actor ? this.#viewer : undefined;
  }

  get still(): boolean {
    return this.#reduced.matches;
  }

  /** Shows a profile's model. It gives false when a later call has taken its place. */
  async load(profile: Profile): Promise<boolean> {
    this.#loading.abort();
    const { signal } = (this.#loading = new AbortController());
    const { frame } = this.#around;
    this.#profile = profile;
    this.info = null;
    this.#looped = undefined;
    this.#viewer?.clear();
    frame.live(false);
    frame.progress();
    if (!profile.model || !this.#context) {
      if (profile.model && !profile.poster && !text(this.#around.host, "poster")) {
        frame.notice("This browser cannot show 3D: WebGL 2 is missing or switched off.");
      }
      return true;
    }
    frame.progress(0);
    try {
      this.info = await this.#show(profile.model, this.#context, signal);
    } catch (error) {
      if (signal.aborted) return false;
      throw error instanceof Failure
        ? error
        : new Failure("INVALID_MODEL", `The model could not be read. ${causeOf(error)}`);
    }
    this.update();
    this.#viewer!.draw();
    frame.progress();
    frame.live(true);
    if (this.#gesture?.loop || this.#gesture?.duration) this.#gesticulate();
    return true;
  }

  update(): void {
    const { host, frame } = this.#around;
    this.#canvas.setAttribute("aria-label", `${frame.name}, in 3D`);
    if (this.#animation !== text(host, "animation")) this.#looped = undefined;
    this.#animation = text(host, "animation");
    this.#viewer?.restyle(lookOf(host, this.#profile, this.still));
    this.#direct();
  }

  busy(activity: Activity, on: boolean, owner: unknown = activity): void {
    if (on) this.#activities.set(owner, activity);
    else this.#activities.delete(owner);
    this.#direct();
  }

  mouth(shapes?: () => Weights, owner?: unknown): void {
    if (shapes) this.#mouths.set(owner, shapes);
    else this.#mouths.delete(owner);
    this.#direct();
  }

  feel(trigger: string, weight: number): void {
    this.#viewer?.demeanour.feel(trigger, weight);
    this.#viewer?.wake();
    this.#around.emit("agent:emote", { trigger, weight });
  }

  express(name: string, weight: number): void {
    if (name === "neutral") this.#asked.clear();
    else if (this.shown?.actor?.canExpress(name)) this.#asked.set(name, weight);
    else if (this.shown) {
      throw new Failure(
        "INVALID_INPUT",
        `The model has no expression "${name}". It has: ${this.info?.expressions.join(", ") || "none"}.`,
      );
    }
    this.#direct();
  }

  lookAt(target: LookTarget): void {
    this.#gaze = target;
    this.#direct();
  }

  follow(state: LiveState | undefined): void {
    this.#live = state;
    this.#direct();
  }

  /** Makes a live gesture that began `age` seconds ago, or with none ends the last. */
  gesture(gesture: LiveGesture | null, age = 0): void {
    const wink = gesture && WINKS.get(gesture.name);
    if (wink) {
      this.#viewer?.demeanour.wink(wink, gesture.duration ?? undefined);
      this.#viewer?.wake();
      return;
    }
    this.#gesture = gesture ? { ...gesture, began: performance.now() / 1000 - age } : undefined;
    this.#gesticulate();
  }

  /** Fits the clip of another file to this body, to be played by that name. */
  async learn(name: string, file: ModelFile): Promise<void> {
    const viewer = this.shown;
    const actor = viewer?.actor;
    if (!actor) return;
    if (!actor.rigging.humanoid) throw new Failure("INVALID_INPUT", "Only a humanoid can play another file's clip.");
    try {
      actor.learn(name, await viewer.parse(file));
    } catch (error) {
      throw Failure.of(error, "INVALID_MODEL");
    }
  }

  /** Reads what the server's validator found in the stored avatar that is shown. */
  async findings(): Promise<Findings> {
    const { server } = this.#around;
    const { model, avatarId } = this.#profile;
    const ours = typeof model === "string" && model.startsWith(`${server.url}/api/`);
    const id = ours && (avatarId ?? /\/api\/avatars\/([\w-]+)\//.exec(model)?.[1]);
    if (!id) throw new Failure("NO_REPORT", "Only a stored avatar that you may read has a validation report.");
    return (await server.call(`/api/avatars/${id}/validation`)).json();
  }

  async play(name: string, { loop, seconds, fade, signal }: Cue = {}): Promise<void> {
    const cue = ++this.#cues;
    const viewer = this.shown;
    const actor = viewer?.actor;
    if (!actor) return;
    const linked = this.#profile.animations?.find((clip) => clip.name === name);
    if (linked && !actor.builtIn(name)) {
      await this.learn(name, await download(new URL(linked.url, document.baseURI).href, {}));
      if (cue !== this.#cues || signal?.aborted || actor !== viewer.actor) return;
    }
    const motion = actor.find(name);
    if (!motion) {
      throw new Failure(
        "INVALID_INPUT",
        `The model has no clip "${name}". It has: ${this.info?.clips.map((clip) => clip.name).join(", ") || "none"}.`,
      );
    }
    this.#around.emit("agent:gesture", { name: motion.name, duration: motion.clip.duration });
    actor.fadeSeconds = fade;
    const repeats = loop ?? linked?.loop ?? false;
    const looped = repeats && !seconds ? { motion } : undefined;
    const act = looped ? undefined : actor.perform(motion, seconds ?? motion.clip.duration, repeats);
    signal?.addEventListener("abort", () => {
      if (looped && this.#looped === looped) this.#looped = undefined;
      else if (!act?.end()) return;
      actor.fadeSeconds = fade;
      this.#direct();
    });
    if (looped) {
      actor.interrupt();
      this.#looped = looped;
    }
    this.#direct();
    if (!act) return;
    // A hidden tab draws no frames. Nobody must wait for it to be shown, nor then see what is long over.
    const overdue = setTimeout(act.end, ((seconds ?? motion.clip.duration) + 2) * 1000);
    await act.ended;
    clearTimeout(overdue);
  }

  stop(): void {
    this.#cues++;
    this.shown?.actor?.interrupt();
    this.#looped = undefined;
    this.#direct();
  }

  dispose(): void {
    this.#life.abort();
    this.#loading.abort();
    this.#viewer?.dispose();
    this.#canvas.remove();
    this.#around.frame.live(false);
    this.#around.frame.progress();
  }

  #gesticulate(): void {
    this.#gesturing.abort();
    const { signal } = (this.#gesturing = new AbortController());
    if (!this.#gesture || this.still) return;
    const { name, loop, fade, duration, began } = this.#gesture;
    const seconds = duration ? began + duration - performance.now() / 1000 : undefined;
    if (seconds !== undefined && seconds <= 0) return;
    this.play(name, { loop, seconds, fade, signal }).catch((error) => {
      console.warn(`<agent-3d> ${Failure.of(error).message}`);
    });
  }

  async #show(model: string | File[], context: WebGL2RenderingContext, signal: AbortSignal): Promise<ModelInfo> {
    const { host, frame, server, emit } = this.#around;
    const unneeded = new AbortController();
    signal.addEventListener("abort", () => unneeded.abort());
    const playbackUrl = typeof model === "string" ? beside(model, "playback") : undefined;
    const ours = playbackUrl?.startsWith(`${server.url}/api/`);
    const init = ours
      ? server.credentials(playbackUrl!.includes("/api/agents/") ? text(host, "token") : undefined)
      : {};
    const file = Array.isArray(model)
      ? readDropped(model, signal)
      : download(model, { ...init, signal: unneeded.signal }, (loaded, total) => {
          frame.progress(total && loaded / total);
          emit("agent:progress", { loaded, total });
        });
    file.catch(() => {});
    // A model whose playback file cannot be had is shown as any other file is.
    const baked = playbackUrl
      ? request(playbackUrl, { ...init, signal })
          .then((response) => response.arrayBuffer())
          .catch(() => undefined)
      : undefined;
    const [{ Viewer, Playback }, bytes] = await Promise.all([import("../viewer"), baked]);
    const playback = bytes && Playback.read(bytes);
    const dyed = playback?.model;
    if (dyed) unneeded.abort();
    const parts = { file: dyed ? { bytes: dyed } : await file, playback, clips: () => this.#builtIns(signal) };
    signal.throwIfAborted();
    this.#viewer ??= new Viewer(this.#canvas, context, lookOf(host, this.#profile, this.still), () => emit("agent:frame", null));
    return this.#viewer.show(parts, signal);
  }

  async #builtIns(signal: AbortSignal) {
    const { host, server } = this.#around;
    const clips = await Promise.allSettled(
      (flag(host, "sandbox") ? [] : BUILT_INS).map(
        async (name) =>
          [
            name,
            await download(`${server.url}/api/animations/anim_${name}/model.glb`, { signal, credentials: "omit" }),
          ] as const,
      ),
    );
    return clips.flatMap((clip) => (clip.status === "fulfilled" ? [clip.value] : []));
  }

  /** Tells the actor what follows from the attributes and from what is going on. */
  #direct(): void {
    const viewer = this.shown;
    const actor = viewer?.actor;
    if (!actor) return;
    const live = this.#live;
    const doing = new Set([...this.#activities.values(), live?.state === "working" ? "thinking" : live?.state]);
    const chosen = this.#looped?.motion ?? (this.#animation ? actor.find(this.#animation) : undefined);
    const usual = actor.builtIn(
      this.still ? "idle" : doing.has("speaking") ? "talk" : doing.has("thinking") ? "think" : "idle",
    );
    actor.loop(chosen ?? usual ?? (this.still ? undefined : actor.find("idle")));
    const attends = this.#gaze === "center" && (doing.has("speaking") || doing.has("listening"));
    const gaze = attends || live?.look === "camera" ? "camera" : this.#gaze;
    actor.aim = { gaze: live?.look === "camera" ? null : live?.look, head: live?.head };
    actor.attention =
      gaze === "user"
        ? () => viewer.towards(...this.#pointer)
        : gaze === "camera"
          ? () => viewer.towards()
          : gaze === "model"
            ? () => viewer.ahead()
            : undefined;
    const mouths = [...this.#mouths.values()];
    viewer.demeanour.mouth = mouths.length > 0 ? () => new Map(mouths.flatMap((shapes) => [...shapes()])) : undefined;
    const { held } = viewer.demeanour;
    held.clear();
    for (const entry of text(this.#around.host, "expression")?.split(",") ?? []) {
      const [, name, weight] = /^\s*(.*?)(?::\s*([\d.]+))?\s*$/s.exec(entry)!;
      held.set(name!, Number(weight ?? 1) || 0);
    }
    if (live && live.emotion !== "neutral") {
      held.set(live.emotion, live.intensity * (doing.has("speaking") ? FEELING_IN_SPEECH : 1));
    }
    this.#asked.forEach((weight, name) => held.set(name, weight));
    viewer.wake();
  }
}
