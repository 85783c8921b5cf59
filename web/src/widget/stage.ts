/** Turns a widget's settings into the attributes of its `<agent-3d>`. */
import { useLayoutEffect } from "preact/hooks";
import type { Agent3DElement, AgentEvents } from "../element";
import { lookOfWidget } from "./look";
import type { Widget } from "./types";

/** Who chats: a visitor by their token, or in a preview the signed-in member of a workspace. */
export interface Talker {
  token?: string | null;
  workspaceId?: string | null;
}

export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

export const turns = ({ type, config }: Widget) => config.auto_rotate ?? type === "turntable";

export const talks = (widget: Widget) => widget.type === "talking-agent" && Boolean(widget.agent_id && widget.agent);

export function stageAttributes(widget: Widget, talker: Talker, paused: boolean, muted: boolean) {
  const { type, config } = widget;
  const chats = talks(widget);
  const degrees = ((config.auto_rotate_speed ?? 0.5) * 180) / Math.PI;
  return {
    mode: "embed",
    kiosk: true,
    eager: true,
    // For dictation: the frame's own words are English, but its visitor's need not be.
    lang: navigator.language,
    name: widget.agent?.name ?? widget.name,
    body: widget.avatar?.model_url,
    poster: widget.avatar?.thumbnail_url,
    "widget-id": chats && talker.token ? widget.id : null,
    "agent-id": chats && !talker.token ? widget.agent_id : null,
    token: talker.token,
    "workspace-id": talker.workspaceId,
    voice: (config.voice ?? true) && !muted,
    background: "transparent",
    ...lookOfWidget(widget),
    controls: config.camera_controls ?? true,
    "auto-rotate": turns(widget) && !paused ? degrees : null,
    animation: type === "turntable" ? config.clip : null,
  };
}

/** Sets only what differs, as some attributes start the model's load anew. */
export function setAttributes(stage: Agent3DElement, attributes: Record<string, unknown>) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined) stage.removeAttribute(name);
    else if (stage.getAttribute(name) !== String(value)) stage.setAttribute(name, String(value));
  }
}

export function useStageEvent<Name extends keyof AgentEvents>(
  stage: Agent3DElement,
  name: Name,
  listener: (detail: AgentEvents[Name]) => void,
) {
  useLayoutEffect(() => {
    const hear = (event: Event) => listener((event as CustomEvent<AgentEvents[Name]>).detail);
    stage.addEventListener(name as string, hear);
    return () => stage.removeEventListener(name as string, hear);
  });
}
