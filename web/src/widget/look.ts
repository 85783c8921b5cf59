import type { Widget } from "./types";

const PRESETS: Record<string, string> = { venice: "sunset", neutral: "studio" };

/** The attributes under which `<agent-3d>` shows a widget's model as the server draws its poster. */
export function lookOfWidget({ type, config }: Widget) {
  return {
    environment: config.environment ?? PRESETS[config.preset ?? ""] ?? config.preset,
    exposure: config.exposure,
    shadow: config.shadow ?? true,
    framing: config.framing ?? (type === "talking-agent" || type === "passport" ? "upper" : "full"),
    yaw: config.yaw,
    pitch: config.pitch,
    // Clips reach beyond the pose that is framed.
    zoom: config.zoom ?? (type === "animation-gallery" ? 0.8 : null),
  };
}
