import { type IconNode, Search as SearchIcon } from "lucide";
import type { ComponentChildren } from "preact";
import { useId, useMemo } from "preact/hooks";
import type { Bound } from "../state/hooks";
import { words } from "./format";
import { Icon } from "./Icon";

interface Labelled {
  label: string;
  hint?: ComponentChildren;
  /** Keeps the label for screen readers only. */
  bare?: boolean;
}

type Ties = { id: string; "aria-describedby": string | undefined };

function Field({
  label,
  hint,
  bare,
  reading,
  children,
}: Labelled & { reading?: string; children: (ties: Ties) => ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <div class={bare ? "unseen" : "label"}>
        <label for={id}>{label}</label>
        {reading && <span aria-hidden="true">{reading}</span>}
      </div>
      {children({ id, "aria-describedby": hint ? `${id}-hint` : undefined })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface TextProps extends Labelled, Bound<string> {
  type?: "text" | "email" | "password" | "url" | "number";
  rows?: number;
  required?: boolean;
  placeholder?: string;
  minLength?: number;
  maxLength?: number;
  min?: number;
  max?: number;
  step?: number | "any";
  autocomplete?: string;
}

export function Text({ label, hint, bare, onChange, rows, type = "text", autocomplete = "off", ...rest }: TextProps) {
  const onInput = (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value);
  const shared = { ...rest, class: "input", dir: "auto", autocomplete, onInput } as const;
  return (
    <Field label={label} hint={hint} bare={bare}>
      {(ties) =>
        rows ? <textarea {...shared} {...ties} rows={rows} /> : <input {...shared} {...ties} type={type as "text"} />
      }
    </Field>
  );
}

/** A value that names itself, or a value and its label. */
export type Option<Value extends string> = Value | readonly [Value, string];

const pairs = <Value extends string>(options: readonly Option<Value>[]) =>
  options.map((option) => (typeof option === "string" ? ([option, words(option)] as const) : option));

type ChoiceProps<Value extends string> = Labelled & Bound<Value> & { options: readonly Option<NoInfer<Value>>[] };

export function Select<Value extends string>({ value, onChange, options, ...labelled }: ChoiceProps<Value>) {
  const offered = pairs(options);
  // A value that was set through the API stays, even if it is not on offer here.
  if (!offered.some(([option]) => option === value)) offered.push([value, value]);
  return (
    <Field {...labelled}>
      {(ties) => (
        <select
          {...ties}
          class="input"
          value={value}
          onChange={(event) => onChange(event.currentTarget.value as Value)}
        >
          {offered.map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Group({ label, hint, bare, children }: Labelled & { children: ComponentChildren }) {
  return (
    <fieldset class="field">
      <legend class={bare ? "unseen" : "label"}>{label}</legend>
      {children}
      {hint && <small>{hint}</small>}
    </fieldset>
  );
}

export function Segments<Value extends string>({ value, onChange, options, ...labelled }: ChoiceProps<Value>) {
  const name = useId();
  return (
    <Group {...labelled}>
      <div class="segments">
        {pairs(options).map(([option, text]) => (
          <label key={option}>
            <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
            {text}
          </label>
        ))}
      </div>
    </Group>
  );
}

export interface Described {
  title: string;
  text: string;
  icon?: IconNode;
}

export function Cards<Value extends string>({
  value,
  onChange,
  options,
  ...labelled
}: Labelled & Bound<Value> & { options: Record<Value, Described> }) {
  const name = useId();
  return (
    <Group {...labelled}>
      <div class="options">
        {Object.entries<Described>(options).map(([option, { title, text, icon }]) => (
          <label key={option} class="option">
            <input type="radio" name={name} checked={option === value} onChange={() => onChange(option as Value)} />
            {icon && <Icon of={icon} />}
            <strong>{title}</strong>
            <small>{text}</small>
          </label>
        ))}
      </div>
    </Group>
  );
}

export function Switch({ label, hint, value, onChange, box }: Labelled & Bound<boolean> & { box?: boolean }) {
  return (
    <label class="check">
      <input
        type="checkbox"
        role={box ? undefined : "switch"}
        checked={value}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

/** Any number of the options, in the options' order. */
export function Checks<Value extends string>({
  value,
  onChange,
  options,
  ...labelled
}: Labelled & Bound<Value[]> & { options: (readonly [Value, string?])[] }) {
  const toggle = (changed: Value, on: boolean) =>
    onChange(options.map(([option]) => option).filter((option) => (option === changed ? on : value.includes(option))));
  return (
    <Group {...labelled}>
      {options.map(([option, hint]) => (
        <Switch
          box
          key={option}
          label={option}
          hint={hint}
          value={value.includes(option)}
          onChange={(on) => toggle(option, on)}
        />
      ))}
    </Group>
  );
}

export function Slider({
  value,
  onChange,
  min,
  max,
  step = 1,
  unit = "",
  ...labelled
}: Labelled & Bound<number> & { min: number; max: number; step?: number; unit?: string }) {
  return (
    <Field {...labelled} reading={`${value}${unit}`}>
      {(ties) => (
        <input
          {...ties}
          type="range"
          min={min}
          max={max}
          step={step}
          value={value}
          onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
        />
      )}
    </Field>
  );
}

/** A CSS colour as the colour picker takes it, if it is an opaque one. */
function hexOf(colour: string): string | undefined {
  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  if (!pen || !CSS.supports("color", colour)) return undefined;
  pen.fillStyle = colour;
  return /^#[\da-f]{6}$/.exec(pen.fillStyle)?.[0];
}

/** Any CSS colour, typed or picked. Empty means the default. */
export function Colour({
  value,
  onChange,
  placeholder = "Default",
  ...labelled
}: Labelled & Bound<string> & { placeholder?: string }) {
  const onInput = (event: { currentTarget: HTMLInputElement }) => onChange(event.currentTarget.value);
  const hex = useMemo(() => hexOf(value), [value]);
  const invalid = value !== "" && !CSS.supports("color", value);
  return (
    <Field {...labelled}>
      {(ties) => (
        <div class="colour">
          <input
            class={hex ? "input" : "input unset"}
            type="color"
            aria-label={`Pick: ${labelled.label}`}
            value={hex ?? "#ffffff"}
            onInput={onInput}
          />
          <input
            {...ties}
            class="input"
            value={value}
            placeholder={placeholder}
            aria-invalid={invalid}
            maxLength={100}
            spellcheck={false}
            onInput={onInput}
          />
        </div>
      )}
    </Field>
  );
}

export function Search({ label, value, onChange }: { label: string } & Bound<string>) {
  return (
    <div class="search">
      <Icon of={SearchIcon} />
      <input
        class="input"
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={200}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </div>
  );
}
