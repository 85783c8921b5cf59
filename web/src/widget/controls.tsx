const ICONS = {
  pause: "M9 6v12M15 6v12",
  play: "M8 5.5v13l10.5-6.5z",
  previous: "m14.5 6-6 6 6 6",
  next: "m9.5 6 6 6-6 6",
  close: "M6.5 6.5l11 11M17.5 6.5l-11 11",
  send: "M12 19V5M6 11l6-6 6 6",
  microphone: "M9 6a3 3 0 0 1 6 0v5a3 3 0 0 1-6 0zM5.5 11a6.5 6.5 0 0 0 13 0M12 17.5V21",
  call: "M4 10v4M8 7v10M12 4v16M16 8v8M20 10v4",
  webcam: "M5.5 6.5h7a2 2 0 0 1 2 2v7a2 2 0 0 1-2 2h-7a2 2 0 0 1-2-2v-7a2 2 0 0 1 2-2zM14.5 10.5l6-3v9l-6-3",
  sound: "M4 9.5v5h3.5L12 18.5v-13L7.5 9.5zM15.5 9a4 4 0 0 1 0 6M18 6.5a7.5 7.5 0 0 1 0 11",
  muted: "M4 9.5v5h3.5L12 18.5v-13L7.5 9.5zM16 9.5l5 5M21 9.5l-5 5",
};

interface Props {
  icon: keyof typeof ICONS;
  label: string;
  onPress: () => void;
  class?: string;
  /** It keeps the focus, which a disabled button would drop. */
  inactive?: boolean;
}

export function IconButton({ icon, label, onPress, inactive, class: kind = "" }: Props) {
  return (
    <button
      type="button"
      class={`icon ${kind}`}
      aria-label={label}
      title={label}
      aria-disabled={inactive}
      onClick={() => inactive || onPress()}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d={ICONS[icon]} />
      </svg>
    </button>
  );
}

/** Steps through `count` things, counted from 0. */
export function Pager({
  at,
  count,
  noun,
  onTurn,
}: {
  at: number;
  count: number;
  noun: string;
  onTurn: (to: number) => void;
}) {
  return (
    <div class="pager">
      <IconButton icon="previous" label={`Previous ${noun}`} inactive={at === 0} onPress={() => onTurn(at - 1)} />
      <span>
        {at + 1} of {count}
      </span>
      <IconButton icon="next" label={`Next ${noun}`} inactive={at === count - 1} onPress={() => onTurn(at + 1)} />
    </div>
  );
}
