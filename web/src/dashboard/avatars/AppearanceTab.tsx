import type { Schemas } from "@maquette/sdk";
import { Plus, Trash2 } from "lucide";
import { api, etagOf } from "../state/api";
import { type Bound, useDraft, useSettled } from "../state/hooks";
import { Button } from "../ui/Button";
import { Colour, Group, Segments, Select, Slider, Text } from "../ui/fields";
import { Form } from "../ui/Form";
import { words } from "../ui/format";
import { Card } from "../ui/Page";
import { toast } from "../ui/toast";
import { appearanceOf, asTyped, previewOf, type Worn, wornOf } from "./appearance";
import { useWorn } from "./AvatarChoice";
import { pickAvatar } from "./Library";
import { mindingLicense } from "./license";
import { FRAMINGS } from "./Playground";
import { useRender } from "./render";
import { RenderView } from "./RenderView";
import { useInspection } from "./reports";

type Asset = Schemas["Asset"];

const MOST_ACCESSORIES = 16;

/** Colours and accessories, with the server's own picture of them before they are saved. */
export function AppearanceTab({ avatar, onSaved }: { avatar: Asset; onSaved: (avatar: Asset) => void }) {
  const { id } = avatar;
  const { values, bind, change, dirty, reset } = useDraft(asTyped(avatar.appearance));
  const view = useDraft({ framing: "full" as (typeof FRAMINGS)[number], yaw: 0 });
  const render = useRender({ id, format: "webp", query: useSettled({ ...previewOf(values), ...view.values }) });
  const bones = Object.keys(useInspection(avatar).data?.rig.bones ?? {});
  const { worn } = values;

  async function save() {
    const [ifMatch, appearance] = [etagOf(avatar), appearanceOf(values)];
    onSaved(await mindingLicense((extra) => api.updateAvatar({ id, ifMatch, body: { appearance, ...extra } })));
    reset();
    toast("Saved. Every render and embed now shows it.");
  }
  const add = () =>
    pickAvatar((it) => change({ worn: [...worn, wornOf({ avatar_id: it.id })] }), "Choose an accessory");

  return (
    <div class="split wide watched">
      <div class="stack pinned">
        <RenderView bare render={render} name={avatar.name} />
        <div class="columns fields">
          <Segments label="Framing" options={FRAMINGS} {...view.bind("framing")} />
          <Slider label="Turn" min={-180} max={180} step={15} unit="°" {...view.bind("yaw")} />
        </div>
      </div>
      <Form verb="Save" action={save} dirty={dirty}>
        <Card title="Colours" lead="Each keeps the detail of the model's own texture.">
          <div class="columns narrow">
            <Colour label="Hair" {...bind("hair")} />
            <Colour label="Skin" {...bind("skin")} />
            <Colour label="Eyes" {...bind("eyes")} />
          </div>
        </Card>
        <Card title="Accessories" lead="Other models, fixed to a bone. Whoever can see this avatar sees them too.">
          {worn.map((it, index) => (
            <Accessory
              key={`${index} ${it.avatar_id}`}
              bones={bones}
              value={it}
              onChange={(changed) => change({ worn: worn.with(index, changed) })}
              onRemove={() => change({ worn: worn.toSpliced(index, 1) })}
            />
          ))}
          <div class="row">
            <Button icon={Plus} disabled={worn.length >= MOST_ACCESSORIES} onClick={add}>
              Add an accessory
            </Button>
          </div>
        </Card>
      </Form>
    </div>
  );
}

function Accessory({ value, onChange, onRemove, bones }: Bound<Worn> & { onRemove: () => void; bones: string[] }) {
  const { data: model, error } = useWorn(value.avatar_id);
  const name = model?.name ?? (error === undefined ? "Accessory" : "A model that is no longer there");
  const bind = <Name extends keyof Worn>(member: Name): Bound<Worn[Name]> => ({
    value: value[member],
    onChange: (changed) => onChange({ ...value, [member]: changed }),
  });
  return (
    <div class="spot stack tight" role="group" aria-label={name}>
      <div class="row">
        <strong class="grow clip" dir="auto">
          {name}
        </strong>
        <Button look="quiet" icon={Trash2} label={`Take off ${name}`} onClick={onRemove} />
      </div>
      <div class="columns narrow">
        {bones.length > 0 ? (
          <Select label="Bone" options={bones.map((bone) => [bone, words(bone)])} {...bind("bone")} />
        ) : (
          <Text label="Bone" placeholder="A node's name" {...bind("bone")} />
        )}
        <Text label="Scale" type="number" step="any" min={0.0001} required {...bind("scale")} />
      </div>
      <Triple label="Position in metres" axes={["Left", "Up", "Forward"]} {...bind("position")} />
      <Triple label="Rotation in degrees" axes={["Pitch", "Yaw", "Roll"]} {...bind("rotation")} />
    </div>
  );
}

function Triple({ label, axes, value, onChange }: Bound<string[]> & { label: string; axes: string[] }) {
  return (
    <Group label={label}>
      <div class="triple">
        {axes.map((axis, at) => (
          <Text
            key={axis}
            label={axis}
            type="number"
            step="any"
            value={value[at] ?? ""}
            onChange={(text) => onChange(value.with(at, text))}
          />
        ))}
      </div>
    </Group>
  );
}
