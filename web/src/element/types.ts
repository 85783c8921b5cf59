/** A point in the model's own world space, as the render parameters have it: Y up, facing +Z. */
export type Point = [x: number, y: number, z: number];

/** A stored avatar, under the names that the API gives its fields. */
export interface StoredBody {
  model_url: string;
  thumbnail_url?: string | null;
  /** Clips in files of their own, as an agent has them. */
  animations?: { name: string; url: string; loop?: boolean | null }[];
}

/** A URL, a stored avatar, a file, or a `.gltf` with the files that it names. */
export type BodySource = string | StoredBody | File | File[];

export interface ClipInfo {
  name: string;
  duration: number;
  /** True for the server's clips, false for the file's own. */
  builtIn: boolean;
}

export interface ModelInfo {
  humanoid: boolean;
  clips: ClipInfo[];
  /** Poses that play as clips do. Only a stored humanoid has them. */
  poses: string[];
  expressions: string[];
  counts: Record<"triangles" | "vertices" | "meshes" | "materials" | "textures" | "joints", number>;
}

export type Framing = "full" | "upper" | "portrait" | "head";

/** Where the camera is. `position` and `target` replace the framing, the angles and the zoom. */
export interface View {
  framing?: Framing;
  yaw?: number;
  pitch?: number;
  zoom?: number;
  position?: Point;
  target?: Point;
}

/** CSS pixels from the element's top left corner. */
export interface ScreenPoint {
  x: number;
  y: number;
  /** Whether the point is inside the picture. */
  visible: boolean;
  /** Whether the model is in front of it. While the camera moves, this may lag by a few frames. */
  occluded: boolean;
}

export interface Hit {
  point: Point;
  normal: Point;
}

/** How many faults a validator found, as in the API's report. */
export interface Findings {
  errors: number;
  warnings: number;
}

export type LookTarget = "camera" | "user" | "model" | "center";

export interface SpeakOptions {
  /** A voice of the speech provider's, or the name of one of the browser's. */
  voice?: string;
}

/** Degrees to the model's own left, and up. */
export interface Angles {
  yaw: number;
  pitch: number;
}

export interface LiveGesture {
  name: string;
  loop: boolean;
  /** Seconds of cross-fade. */
  fade: number;
  /** Seconds for which it lasts, in place of its own length. */
  duration: number | null;
  /** The `seq` of the state that set it. */
  at: number;
}

/** What a program has last told an agent's body to do. */
export interface LiveState {
  seq: number;
  state: "idle" | "listening" | "thinking" | "speaking" | "working";
  emotion: string;
  intensity: number;
  text: string | null;
  text_duration: number | null;
  /** The `seq` of the state that set the text. */
  text_at: number;
  look: Angles | "camera" | null;
  head: Angles | null;
  gesture: LiveGesture | null;
  progress: number | null;
}

/** Something that an orchestration server has the agent show. */
export interface Card {
  id: string;
  type: string;
  data: { options?: { label: string; value?: string | null }[] };
}

/** What the element dispatches, by the `detail` of each. All but `agent:frame` bubble. */
export interface AgentEvents {
  "agent:progress": { loaded: number; total: number };
  /** `model` is null where only the poster can be shown. */
  "agent:ready": { name: string; model: ModelInfo | null };
  "agent:error": { code: string; message: string };
  /** A picture was drawn: the time to move whatever `project` placed. */
  "agent:frame": null;
  /** A click or tap, as opposed to a drag, landed on the model. */
  "agent:pick": Hit;
  "agent:gesture": { name: string; duration: number };
  "agent:emote": { trigger: string; weight: number };
  "agent:validate": Findings;
  "brain:thinking": { thinking: boolean };
  /** The reply so far. */
  "brain:stream": { content: string };
  "brain:message": { role: "user" | "assistant"; content: string };
  /** These replace any cards before them. */
  "brain:cards": { cards: Card[] };
  "live:state": LiveState;
  "live:closed": { code: string; message: string; retrying: boolean };
  "voice:call": { active: boolean };
  "webcam:change": { active: boolean };
  "skill:tool-called": { tool: string; args: Record<string, unknown> };
  "skill:done": { tool: string; result: unknown };
  "skill:error": { tool: string; error: string };
  "voice:speech-start": { text: string };
  "voice:speech-end": { text: string };
  "voice:transcript": { text: string; final: boolean };
}

export type AgentEventMap = { [Name in keyof AgentEvents]: CustomEvent<AgentEvents[Name]> };

/** What needs the loaded body. Called earlier, each loads it and waits. */
export interface Commands {
  /** Sends a message, and ends when the reply has been spoken and acted out. */
  say(text: string): Promise<void>;
  /** Sends a message, and gives the reply's text as soon as it is complete. */
  ask(text: string): Promise<string>;
  /** Has the avatar speak these very words. */
  speak(text: string, options?: SpeakOptions): Promise<void>;
  /** Gives what the microphone hears next. */
  listen(): Promise<string>;
  /** Opens the microphone for a spoken conversation, in which the user may cut in. */
  startCall(): Promise<void>;
  endCall(): Promise<void>;
  /** Lets the agent see the user whenever they speak or write, until the call ends. */
  startWebcam(): Promise<void>;
  stopWebcam(): Promise<void>;
  /** Ends the reply, the speech and the clip that are under way. */
  stop(): Promise<void>;
  clearConversation(): Promise<void>;
  /** Waves once, or for `duration` seconds. */
  wave(options?: { duration?: number }): Promise<void>;
  /**
   * Plays one of the model's clips, a built-in one, or that of a VRMA or GLB file. It ends with the clip; with `loop`,
   * as soon as that starts.
   */
  play(clip: string | File, options?: { loop?: boolean }): Promise<void>;
  lookAt(target: LookTarget): Promise<void>;
  /** Adds to an emotion, which then fades. */
  expressEmotion(trigger: string, weight?: number): Promise<void>;
  /** Has the avatar take a validator's findings to heart: these, or else the server's for a stored avatar. */
  validate(findings?: Findings): Promise<Findings>;
  /** Holds an expression or a morph until it is set to 0. */
  setExpression(name: string, weight?: number): Promise<void>;
  /** Opens the mouth by 0 to 1, for audio that the page plays itself. */
  sendAmplitude(amplitude: number): Promise<void>;
  /** Glides the camera to a view; with none, back to that of the attributes. */
  setView(view?: View): Promise<void>;
  /** Gives the present picture as a PNG. */
  snapshot(): Promise<Blob>;
}

/** What can be asked of the picture. Each gives null until there is one. */
export interface Queries {
  getView(): { position: Point; target: Point } | null;
  /** Finds the surface under a point of the window, such as a pointer event's `clientX` and `clientY`. */
  pick(clientX: number, clientY: number): Hit | null;
  project(point: Point): ScreenPoint | null;
}

export interface Agent3DElement extends HTMLElement, Commands, Queries {
  readonly model: ModelInfo | null;
  readonly liveState: LiveState | null;
  /** Shows this in place of what the attributes name. It gives null where there is no WebGL. */
  load(source: BodySource): Promise<ModelInfo | null>;

  addEventListener<Name extends keyof AgentEventMap>(
    type: Name,
    listener: (event: AgentEventMap[Name]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener<Name extends keyof HTMLElementEventMap>(
    type: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
  removeEventListener<Name extends keyof AgentEventMap>(
    type: Name,
    listener: (event: AgentEventMap[Name]) => void,
  ): void;
  removeEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | EventListenerOptions,
  ): void;
}

/** A flag is on when present, unless it says `false` or `off`. */
type Flag = boolean | "" | "true" | "false" | "off";

/** Every attribute may change at any time. */
export interface AgentAttributes {
  /** The URL of a GLB, glTF or VRM. */
  body?: string;
  poster?: string;
  "avatar-id"?: string;
  "agent-id"?: string;
  /** With it, `agent-id` is the id of an ERC-8004 token on this chain. */
  "chain-id"?: string | number;
  "widget-id"?: string;
  manifest?: string;
  /** A model id, or the URL of a manifest. */
  brain?: string;
  name?: string;
  /** Goes to the agent as untrusted context of the page. */
  instructions?: string;
  /** A visitor token that the page got itself. */
  token?: string;
  /** On by default: it follows its agent's live state. An agent's id has any body follow that agent. */
  live?: Flag | `agnt_${string}`;
  /** A live token, for a private agent. */
  "live-token"?: string;
  /** On by default: the live state's speech bubble and progress are shown. */
  captions?: Flag;
  /** Uses the signed-in user's cookie, in this workspace. It works on the instance's own pages only. */
  "workspace-id"?: string;

  /** `view` has no chat; `embed` is `inline` and fills its parent. */
  mode?: "inline" | "floating" | "view" | "chat" | "embed";
  position?: "bottom-right" | "bottom-left" | "top-right" | "top-left";
  width?: string | number;
  height?: string | number;
  theme?: "light" | "dark" | "auto";
  accent?: string;
  greeting?: string;
  placeholder?: string;
  /** Hides the built-in chat. */
  kiosk?: Flag;
  eager?: Flag;
  /** Loads the body, and makes no other call. */
  sandbox?: Flag;
  /** On by default: replies are spoken. `browser` or `server` says by which, whatever the manifest does. */
  voice?: Flag | "browser" | "server";
  /** On by default, where the browser can transcribe. */
  microphone?: Flag;
  /** Offers a button for the user's camera during a call. */
  webcam?: Flag;

  background?: string;
  environment?: "studio" | "outdoor" | "sunset" | "none";
  exposure?: string | number;
  shadow?: Flag;
  framing?: Framing;
  yaw?: string | number;
  pitch?: string | number;
  zoom?: string | number;
  /** `x,y,z` */
  "camera-position"?: string;
  "camera-target"?: string;
  fov?: string | number;
  /** Degrees a second; 30 when empty. */
  "auto-rotate"?: Flag | number | `${number}`;
  /** On by default: dragging, the wheel and the arrow keys move the camera. */
  controls?: Flag;
  /** A clip to loop in place of `idle`. */
  animation?: string;
  /** As the render parameter: `happy`, or `happy:0.6,blink:1`. */
  expression?: string;
  wireframe?: Flag;
  skeleton?: Flag;
  grid?: Flag;
}

declare global {
  interface HTMLElementTagNameMap {
    "agent-3d": Agent3DElement;
  }
}
