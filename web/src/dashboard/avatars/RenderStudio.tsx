import type { Schemas } from "@maquette/sdk";
import { Download, RotateCcw } from "lucide";
import { api, everything } from "../state/api";
import { type Draft, useDraft, useSettled } from "../state/hooks";
import { useResource } from "../state/resource";
import { workspace } from "../state/session";
import { useBuiltInAnimations } from "../state/shared";
import { Button, LinkButton } from "../ui/Button";
import { Colour, type Option, Segments, Select, Slider, Switch } from "../ui/fields";
import { words } from "../ui/format";
import { Card } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { FRAMINGS } from "./Playground";
import { type RenderRequest, useRender } from "./render";
import { RenderView } from "./RenderView";
import { type Inspection, useInspection } from "./reports";

const POSES = [
  "rest",
  "t",
  "a",
  "wave",
  "point",
  "present",
  "thumbs-up",
  "peace",
  "cheer",
  "shrug",
  "bow",
  "hands-on-hips",
  "thinking",
  "arms-crossed",
  "sit",
  "walk",
  "run",
];

/** The server's defaults, which the URL leaves out. `motion` is a parameter and its value, such as `pose=wave`. */
const DEFAULTS = {
  format: "png" as RenderRequest["format"],
  size: "512",
  motion: "",
  time: 0,
  expression: "",
  framing: "full",
  yaw: 0,
  pitch: 0,
  zoom: 1,
  environment: "studio",
  exposure: 0,
  shading: "lit",
  background: "",
  shadow: false,
  turntable: false,
  hair_color: "",
  skin_color: "",
  eye_color: "",
};
type Settings = typeof DEFAULTS;

const isClip = (motion: string) => /^(clip|animation)=/.test(motion);

function requestOf(id: string, { format, motion, ...settings }: Settings): RenderRequest {
  const halfTyped = (name: string, value: unknown) =>
    /_color$|^background$/.test(name) && !CSS.supports("color", String(value));
  const changed = Object.entries(settings).filter(
    ([name, value]) => value !== DEFAULTS[name as keyof Settings] && !halfTyped(name, value),
  );
  const query: Record<string, unknown> = Object.fromEntries(changed);
  const [, parameter, value] = /^(\w+)=(.*)$/s.exec(motion) ?? [];
  if (parameter) query[parameter] = value;
  if (!isClip(motion)) delete query.time;
  return { id, format, query };
}

export function RenderStudio({ avatar }: { avatar: Schemas["Asset"] }) {
  const draft = useDraft(DEFAULTS);
  const request = requestOf(avatar.id, useSettled(draft.values));
  const render = useRender(request);
  const secret = avatar.visibility === "private";
  return (
    <div class="split watched">
      <div class="stack pinned">
        <RenderView render={render} name={avatar.name} />
        <div class="row end">
          <Button icon={RotateCcw} disabled={!draft.dirty} onClick={draft.reset}>
            Reset
          </Button>
          {render.url && (
            <LinkButton look="primary" icon={Download} href={render.url} download={`${avatar.slug}.${request.format}`}>
              Download
            </LinkButton>
          )}
        </div>
        <Snippet label="Render URL" text={render.address} />
        {secret && (
          <details>
            <summary>This avatar is private, so the URL needs an API key</summary>
            <Snippet
              label="With curl"
              text={`curl -H "Authorization: Bearer $MAQUETTE_KEY" -o render.${request.format} '${render.address}'`}
            />
          </details>
        )}
      </div>
      <div class="stack">
        <Controls draft={draft} report={useInspection(avatar).data} />
      </div>
    </div>
  );
}

/** The built-in animations, and the workspace's own. */
function useAnimations(): Schemas["Asset"][] {
  const mine = useResource(["animations"], async () =>
    workspace.value
      ? everything(
          (query) => api.listAnimations({ query: { ...query, mine: true } }),
          (page) => page.animations,
        )
      : [],
  );
  return [...(useBuiltInAnimations().data ?? []), ...(mine.data ?? [])].filter((it) => it.status === "ready");
}

function Controls({ draft: { values, bind }, report }: { draft: Draft<Settings>; report: Inspection | undefined }) {
  const animations = useAnimations();
  const motions: Option<string>[] = [
    ["", "Default"],
    ...(report?.animations ?? []).map(({ name }, index) => [`clip=${index}`, `Clip: ${name || index}`] as const),
  ];
  if (report?.rig.humanoid) {
    motions.push(
      ...POSES.map((pose) => [`pose=${pose}`, pose.length === 1 ? `${words(pose)}-pose` : words(pose)] as const),
    );
    motions.push(
      ...animations.map(
        ({ id, slug, name, built_in }) => [`animation=${built_in ? slug : id}`, `Animation: ${name}`] as const,
      ),
    );
  }
  const clip = report?.animations.find((_, index) => values.motion === `clip=${index}`);
  return (
    <>
      <Card title="Pose and camera">
        <div class="columns narrow">
          <Select label="Pose or clip" options={motions} {...bind("motion")} />
          <Select label="Expression" options={[["", "None"], ...(report?.expressions ?? [])]} {...bind("expression")} />
        </div>
        {isClip(values.motion) && (
          <Slider label="Time" min={0} max={clip?.duration ?? 10} step={0.05} unit=" s" {...bind("time")} />
        )}
        <Segments label="Framing" options={FRAMINGS} {...bind("framing")} />
        <div class="columns narrow">
          <Slider label="Turn" min={-180} max={180} step={5} unit="°" {...bind("yaw")} />
          <Slider label="Height" min={-90} max={90} step={5} unit="°" {...bind("pitch")} />
          <Slider label="Zoom" min={0.5} max={4} step={0.1} unit="×" {...bind("zoom")} />
          <Slider label="Exposure" min={-3} max={3} step={0.25} {...bind("exposure")} />
        </div>
      </Card>
      <Card title="Look">
        <div class="columns narrow">
          <Select label="Light" options={["studio", "outdoor", "sunset", "none"]} {...bind("environment")} />
          <Select
            label="Shading"
            options={["lit", "albedo", "normals", "wireframe", "weights", "skeleton"]}
            {...bind("shading")}
          />
          <Colour label="Background" placeholder="None" {...bind("background")} />
          <Colour label="Hair" {...bind("hair_color")} />
          <Colour label="Skin" {...bind("skin_color")} />
          <Colour label="Eyes" {...bind("eye_color")} />
        </div>
        <Switch label="Ground shadow" {...bind("shadow")} />
      </Card>
      <Card title="File">
        <Segments
          label="Format"
          options={[
            ["png", "PNG"],
            ["jpg", "JPEG"],
            ["webp", "WebP"],
            ["gif", "GIF"],
            ["mp4", "MP4"],
          ]}
          {...bind("format")}
        />
        <Segments label="Pixels a side" options={["256", "512", "1024", "2048"]} {...bind("size")} />
        <Switch label="Turntable" hint="One full turn. A PNG or JPEG becomes a sprite sheet." {...bind("turntable")} />
      </Card>
    </>
  );
}
