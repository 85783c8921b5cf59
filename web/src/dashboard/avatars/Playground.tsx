import { Camera, RotateCcw } from "lucide";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { BodySource, Framing } from "../../element/types";
import { useDraft } from "../state/hooks";
import { ActionButton } from "../ui/Button";
import { Facts } from "../ui/data";
import { Segments, Select, Switch } from "../ui/fields";
import { words } from "../ui/format";
import { Card } from "../ui/Page";
import { saveFile } from "../ui/Snippet";
import { type Shown, Stage } from "../ui/Stage";

export const FRAMINGS = ["full", "upper", "portrait", "head"] as const;

interface Props {
  source?: BodySource;
  avatarId?: string;
  /** A dropped animation, which plays unless another is chosen. */
  clip?: File;
  /** Shows the browser's own counts, for a model that the server has not inspected. */
  counted?: boolean;
  children: ComponentChildren;
}

/** A live model, with the controls to try its clips and expressions. */
export function Playground({ source, avatarId, clip, counted, children }: Props) {
  const [shown, setShown] = useState<Shown>();
  const { values, bind, change } = useDraft({
    animation: "",
    expression: "",
    framing: "full" as Framing,
    environment: "studio" as "studio" | "outdoor" | "sunset",
    turning: false,
  });
  useEffect(() => change({ animation: "" }), [clip]);
  const model = shown?.model;
  return (
    <div class="split">
      <div class="stack pinned">
        <Stage
          source={source}
          avatar-id={avatarId}
          clip={values.animation ? undefined : clip}
          animation={values.animation || undefined}
          expression={values.expression || undefined}
          framing={values.framing}
          environment={values.environment}
          auto-rotate={values.turning ? 30 : undefined}
          onReady={setShown}
        />
        {model && (
          <div class="row apart">
            <small>Drag to turn, and scroll or pinch to zoom.</small>
            <div class="row">
              <ActionButton icon={RotateCcw} action={() => shown.element.setView()}>
                Reset view
              </ActionButton>
              <ActionButton icon={Camera} action={async () => saveFile(await shown.element.snapshot(), "snapshot.png")}>
                Snapshot
              </ActionButton>
            </div>
          </div>
        )}
      </div>
      <div class="stack">
        {children}
        {model && (
          <Card title="Try it">
            <div class="columns narrow">
              <Select
                label="Animation"
                options={[["", clip?.name ?? "Default"], ...model.clips.map(({ name }) => [name, name] as const)]}
                {...bind("animation")}
              />
              <Select
                label="Expression"
                options={[["", "None"], ...model.expressions.map((name) => [name, name] as const)]}
                {...bind("expression")}
              />
            </div>
            {model.humanoid && <Segments label="Framing" options={FRAMINGS} {...bind("framing")} />}
            <Segments label="Light" options={["studio", "outdoor", "sunset"]} {...bind("environment")} />
            <Switch label="Turn slowly" {...bind("turning")} />
          </Card>
        )}
        {model && counted && (
          <Card title="In this model">
            <Facts of={Object.fromEntries(Object.entries(model.counts).map(([name, value]) => [words(name), value]))} />
          </Card>
        )}
      </div>
    </div>
  );
}
