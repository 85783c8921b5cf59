import { FRAMINGS } from "../avatars/Playground";
import type { Bound } from "../state/hooks";
import { Checks, Colour, Segments, Select, Slider, Switch, Text } from "../ui/fields";
import type { Config, Widget } from "./kinds";

/** Ties a field to one setting, which shows as `otherwise` while it is not set. */
type Setting = <Name extends keyof Config>(
  name: Name,
  otherwise: NonNullable<Config[Name]>,
) => Bound<NonNullable<Config[Name]>>;

export function settingsOf(config: Config, onChange: (config: Config) => void): Setting {
  return (name, otherwise) => ({
    value: config[name] ?? otherwise,
    onChange: (value) => onChange({ ...config, [name]: value }),
  });
}

interface Props {
  type: Widget["type"];
  setting: Setting;
}

export function LookSettings({ type, setting }: Props) {
  const turning = setting("auto_rotate", type === "turntable");
  return (
    <>
      <Segments label="Theme" options={["auto", "light", "dark"]} {...setting("theme", "auto")} />
      <div class="columns narrow">
        <Colour label="Background" {...setting("background", "")} />
        <Colour label="Accent" {...setting("accent", "")} />
      </div>
      <Segments
        label="Framing"
        options={FRAMINGS}
        {...setting("framing", type === "talking-agent" || type === "passport" ? "upper" : "full")}
      />
      <Switch label="Turn by itself" {...turning} />
      <details>
        <summary>Camera and light</summary>
        <div class="stack">
          {turning.value && (
            <Slider label="Speed of the turn" min={-2} max={2} step={0.1} {...setting("auto_rotate_speed", 0.5)} />
          )}
          <div class="columns narrow">
            <Slider label="Turn" min={-180} max={180} step={5} unit="°" {...setting("yaw", 0)} />
            <Slider label="Height" min={-90} max={90} step={5} unit="°" {...setting("pitch", 0)} />
            <Slider label="Zoom" min={0.5} max={4} step={0.1} unit="×" {...setting("zoom", 1)} />
            <Slider label="Exposure" min={-3} max={3} step={0.25} {...setting("exposure", 0)} />
          </div>
          <Select
            label="Light"
            options={["studio", "outdoor", "sunset", "none"]}
            {...setting("environment", "studio")}
          />
          <Switch label="Ground shadow" {...setting("shadow", true)} />
          <Switch label="Visitors may turn the model" {...setting("camera_controls", true)} />
          <Switch label="Show the name" {...setting("show_name", true)} />
        </div>
      </details>
    </>
  );
}

export function TypeSettings({ type, setting, clips }: Props & { clips: string[] }) {
  const choices = [["", "Default"] as const, ...clips.map((name) => [name, name] as const)];
  const suggestions = setting("suggestions", []);
  switch (type) {
    case "turntable":
      return <Select label="Clip to play" options={choices} {...setting("clip", "")} />;
    case "animation-gallery":
      return (
        <>
          <Checks label="Clips to offer" options={clips.map((name) => [name])} {...setting("clips", clips)} />
          <Select label="First clip" options={choices} {...setting("default_clip", "")} />
          <Switch label="Repeat each clip" {...setting("loop", true)} />
        </>
      );
    case "talking-agent":
      return (
        <>
          <Text
            label="Greeting"
            rows={2}
            maxLength={500}
            placeholder="Hi! Ask me anything."
            {...setting("greeting", "")}
          />
          <Text label="Hint in the message field" maxLength={100} {...setting("placeholder", "")} />
          <Text
            label="Suggested questions"
            rows={3}
            hint="One a line, up to four."
            value={suggestions.value.join("\n")}
            onChange={(text) => suggestions.onChange(text.split("\n"))}
          />
          <Switch label="Speak its answers" {...setting("voice", true)} />
          <Switch label="Offer the microphone" {...setting("microphone", true)} />
          <Switch label="Offer the camera in calls" {...setting("webcam", false)} />
        </>
      );
    default:
      return (
        <>
          <Text label="Tagline" maxLength={160} {...setting("tagline", "")} />
          <Text label="Run by" maxLength={100} placeholder="Your name or company" {...setting("owner_name", "")} />
        </>
      );
  }
}
