import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import "../../element";
import type { Agent3DElement, AgentAttributes, AgentEventMap, BodySource, ModelInfo } from "../../element/types";
import { explain, workspaceId } from "../state/api";
import { Notice } from "./Notice";

export interface Shown {
  element: Agent3DElement;
  model: ModelInfo | null;
}

interface Props extends AgentAttributes {
  /** A file or stored body, in place of an attribute that names one. */
  source?: BodySource;
  /** An animation to play on the body: over and over, or once where the user asks for less motion. */
  clip?: File;
  class?: string;
  onReady?: (shown: Shown) => void;
  children?: ComponentChildren;
}

export const asksForStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** The live 3D view on its backdrop. The element itself says why a model has failed to load. */
export function Stage({ source, clip, class: extra = "", onReady, children, ...attributes }: Props) {
  const stage = useRef<Agent3DElement>(null);
  const [model, setModel] = useState<ModelInfo | null>();
  const [refusal, setRefusal] = useState<{ clip: File; error: unknown }>();

  useLayoutEffect(() => {
    const element = stage.current;
    const ready = ({ detail }: AgentEventMap["agent:ready"]) => {
      setModel(detail.model);
      if (element) onReady?.({ element, model: detail.model });
    };
    element?.addEventListener("agent:ready", ready);
    return () => element?.removeEventListener("agent:ready", ready);
  }, [onReady]);

  useLayoutEffect(() => void (source && stage.current?.load(source).catch(() => undefined)), [source]);

  useEffect(() => {
    if (!clip || !model) return;
    stage.current?.play(clip, { loop: !asksForStillness() }).catch((error: unknown) => setRefusal({ clip, error }));
    return () => void stage.current?.stop().catch(() => undefined);
  }, [clip, model]);

  // Of a dropped file there is no picture, and the element says so. An agent may have no body at all.
  const pictured = model === null && attributes["avatar-id"];
  return (
    <div class={`stage ${extra}`}>
      <agent-3d ref={stage} mode="view" eager shadow workspace-id={workspaceId.value} {...attributes} />
      {children}
      {pictured && <Notice>This browser cannot draw in 3D. Turn WebGL on to move the model.</Notice>}
      {refusal && refusal.clip === clip && <Notice tone="bad">{explain(refusal.error)}</Notice>}
    </div>
  );
}
