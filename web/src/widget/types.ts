import type { Agent3DElement, Framing, ModelInfo, Point } from "../element";

export type WidgetType = "turntable" | "animation-gallery" | "talking-agent" | "passport" | "hotspot-tour";

type Optional<Members> = { [Name in keyof Members]?: Members[Name] | null };

export type Hotspot = Optional<{ title: string; text: string }> & { position: number[] };

export type Config = Optional<{
  theme: string;
  background: string;
  accent: string;
  environment: string;
  preset: string;
  exposure: number;
  shadow: boolean;
  framing: Framing;
  yaw: number;
  pitch: number;
  zoom: number;
  camera_controls: boolean;
  auto_rotate: boolean;
  auto_rotate_speed: number;
  show_name: boolean;
  clip: string;
  clips: string[];
  default_clip: string;
  loop: boolean;
  page_size: number;
  greeting: string;
  placeholder: string;
  suggestions: string[];
  voice: boolean;
  microphone: boolean;
  webcam: boolean;
  owner_name: string;
  tagline: string;
  hotspots: Hotspot[];
}>;

/** A widget as the API gives it, or a draft of one, which has no `id`. */
export type Widget = { type: WidgetType; name: string; config: Config } & Optional<{
  id: string;
  description: string;
  avatar_id: string;
  agent_id: string;
  avatar: { model_url: string; thumbnail_url?: string | null };
  agent: { name: string; description: string; created_at: string } & Optional<{
    chain_id: number;
    chain_agent_id: number | string;
    creator_address: string;
  }>;
  created_at: string;
}>;

/** What each of the five forms is drawn from. */
export interface FormProps {
  widget: Widget;
  stage: Agent3DElement;
  /** Undefined while it loads, and null where only the poster can be shown. */
  model: ModelInfo | null | undefined;
}

export const pointOf = ({ position: [x = 0, y = 0, z = 0] }: Hotspot): Point => [x, y, z];
