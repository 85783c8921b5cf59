/** The element itself. It shows the poster at once, and fetches the rest of its code when it comes into view. */
import { flag, type Name } from "./attributes";
import { Frame } from "./frame";
import { findProfile, type Profile } from "./profile";
import type { Session } from "./runtime";
import { Failure, Server } from "./server";
import type { AgentEvents, BodySource, Commands, ModelInfo, Point } from "./types";

export interface Home {
  server: string;
  runtime: () => Promise<typeof import("./runtime")>;
}

/** What the element lends to its session. */
export interface Surroundings {
  host: HTMLElement & { load(source: BodySource): Promise<unknown> };
  frame: Frame;
  server: Server;
  emit<Event extends keyof AgentEvents>(name: Event, detail: AgentEvents[Event]): void;
}

const SOURCES = "body avatar-id agent-id chain-id widget-id manifest brain workspace-id sandbox".split(" ");
const OTHERS =
  "live live-token captions webcam " +
  "poster name token mode width height theme accent greeting placeholder kiosk eager voice microphone background environment exposure shadow " +
  "framing yaw pitch zoom camera-position camera-target fov auto-rotate controls animation expression wireframe skeleton grid";

// An object and not a list, so that the compiler notices a command that is missing.
const COMMANDS: Record<keyof Commands, 0> = {
  say: 0,
  ask: 0,
  speak: 0,
  listen: 0,
  startCall: 0,
  endCall: 0,
  startWebcam: 0,
  stopWebcam: 0,
  stop: 0,
  clearConversation: 0,
  wave: 0,
  play: 0,
  lookAt: 0,
  expressEmotion: 0,
  validate: 0,
  setExpression: 0,
  sendAmplitude: 0,
  setView: 0,
  snapshot: 0,
};

export function define(home: Home): void {
  if (customElements.get("agent-3d")) return;

  class Agent3D extends HTMLElement {
    static readonly observedAttributes = [...SOURCES, ...OTHERS.split(" ")];

    readonly #frame = new Frame(this);
    readonly #server = new Server(home.server, this);
    readonly #watcher = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && this.#wake(),
      { rootMargin: "200px" },
    );
    #given?: BodySource;
    #profile?: Promise<Profile>;
    #starting?: Promise<Session>;
    #session?: Session;
    #opening?: Promise<ModelInfo | null>;
    #awake = false;
    #queued = false;
    #failed = false;

    static {
      for (const name of Object.keys(COMMANDS) as (keyof Commands)[]) {
        Object.assign(this.prototype, {
          async [name](this: Agent3D, ...values: unknown[]) {
            return Reflect.apply((await this.#opened())[name], this.#session, values);
          },
        });
      }
    }

    get model(): ModelInfo | null {
      return this.#session?.body.info ?? null;
    }

    get liveState() {
      return this.#session?.live.state ?? null;
    }

    getView() {
      return this.#session?.body.shown?.getView() ?? null;
    }

    pick(clientX: number, clientY: number) {
      return this.#session?.body.shown?.pick(clientX, clientY) ?? null;
    }

    project(point: Point) {
      return this.#session?.body.shown?.project(point) ?? null;
    }

    async load(source: BodySource): Promise<ModelInfo | null> {
      this.#given = source;
      this.#profile = this.#opening = undefined;
      await this.#opened();
      return (await this.#opening) ?? null;
    }

    connectedCallback(): void {
      this.#watcher.observe(this.#frame.stage);
      this.#refreshSoon();
    }

    disconnectedCallback(): void {
      // An element that is only moved comes back in the same task.
      setTimeout(() => {
        if (this.isConnected) return;
        this.#watcher.disconnect();
        this.#session?.dispose();
        this.#starting = this.#session = this.#opening = undefined;
        this.#awake = false;
      });
    }

    attributeChangedCallback(name: Name, before: string | null, after: string | null): void {
      if (before === after) return;
      // A page often has its token only after the element has been refused for the lack of one.
      if (SOURCES.includes(name) || (name === "token" && (this.#failed || !before))) this.#profile = this.#opening = undefined;
      if (name === "body" || name === "avatar-id") this.#given = undefined;
      this.#refreshSoon();
    }

    #wake(): void {
      this.#awake = true;
      this.#watcher.disconnect();
      this.#refreshSoon();
    }

    /** Attributes that are set together take effect together. */
    #refreshSoon(): void {
      if (this.#queued) return;
      this.#queued = true;
      queueMicrotask(() => {
        this.#queued = false;
        if (!this.isConnected) return;
        this.#frame.update();
        this.#session?.update();
        this.#profile ??= this.#find();
        if (this.#awake || flag(this, "eager")) this.#opening ??= this.#open(this.#profile);
      });
    }

    #find(): Promise<Profile> {
      const found = findProfile(this, this.#server, this.#given);
      this.#failed = false;
      this.#frame.notice();
      found.then(
        (profile) => found === this.#profile && this.#frame.update(profile),
        (error) => found === this.#profile && this.#fail(error),
      );
      return found;
    }

    #open(profile: Promise<Profile>): Promise<ModelInfo | null> {
      const opening = (async () => {
        const [session, found] = await Promise.all([(this.#starting ??= this.#start()), profile]);
        return profile === this.#profile && session === this.#session ? session.open(found) : null;
      })();
      opening.catch(async (error) => {
        const [found] = await Promise.allSettled([profile]);
        // The profile's own failure has been told already.
        if (found.status === "fulfilled" && opening === this.#opening) this.#fail(error);
      });
      return opening;
    }

    async #start(): Promise<Session> {
      const { Session } = await home.runtime();
      this.#session?.dispose();
      this.#session = new Session({
        host: this,
        frame: this.#frame,
        server: this.#server,
        emit: (name, detail) => this.#emit(name, detail),
      });
      if (!this.isConnected) this.disconnectedCallback();
      return this.#session;
    }

    /** Gives the session once it has opened what the element names now. A body that failed does not stop a chat. */
    async #opened(): Promise<Session> {
      this.#wake();
      for (let awaited; ;) {
        await Promise.resolve();
        if (!this.isConnected) throw new Failure("NOT_CONNECTED", "The <agent-3d> element is not in a document.");
        if (this.#opening && awaited === this.#opening) break;
        awaited = this.#opening;
        await awaited?.catch(() => {});
      }
      await this.#profile;
      return this.#starting!;
    }

    #fail(error: unknown): void {
      const { code, message } = Failure.of(error);
      this.#failed = true;
      this.#frame.progress();
      this.#frame.notice(message);
      this.#emit("agent:error", { code, message });
    }

    #emit<Event extends keyof AgentEvents>(name: Event, detail: AgentEvents[Event]): void {
      this.dispatchEvent(new CustomEvent(name, { detail, bubbles: name !== "agent:frame", composed: true }));
    }
  }

  customElements.define("agent-3d", Agent3D);
}
