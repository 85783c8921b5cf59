import { Link as LinkIcon, MessageSquare, RotateCcw, Volume2 } from "lucide";
import { useEffect, useRef, useState } from "preact/hooks";
import type { LiveState } from "../../element/types";
import { api, explain } from "../state/api";
import { atLeast } from "../state/session";
import { usePublicUrl } from "../state/shared";
import { ActionButton, Button } from "../ui/Button";
import { Group, Segments, Select, Slider, Switch, Text } from "../ui/fields";
import { words } from "../ui/format";
import { Badge, Notice } from "../ui/Notice";
import { Card } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { type Shown, Stage } from "../ui/Stage";
import { toast } from "../ui/toast";
import type { AgentTabProps } from "./manifest";

const STATES = ["idle", "listening", "thinking", "speaking", "working"] as const;
const EMOTIONS = (
  "neutral happy laugh excited proud playful relaxed curiosity surprised thinking confused skeptical determined " +
  "empathy concerned embarrassed sad frustrated angry"
).split(" ");
const A_YEAR = 365 * 86_400;

type Change = Partial<Omit<LiveState, "seq" | "gesture">> & { gesture?: string | null; type?: "reset" };

const AT_REST = {
  state: "idle",
  emotion: "neutral",
  intensity: 1,
  text: null,
  look: null,
  head: null,
  gesture: null,
  progress: null,
} satisfies Change;

/** Pushes changes one at a time. What a slider gives meanwhile goes in the next push, and is shown until it is back. */
function usePush(id: string) {
  const [unsent, setUnsent] = useState<Change>({});
  const queue = useRef<{ next?: Change; busy: boolean }>({ busy: false }).current;
  async function push(change: Change, confirmed: (state: LiveState) => void) {
    // A reset that has not left yet would take this change with it.
    queue.next = { ...queue.next, type: undefined, ...change };
    setUnsent((before) => ({ ...before, ...change }));
    if (queue.busy) return;
    queue.busy = true;
    for (let body; (body = queue.next); ) {
      queue.next = undefined;
      await api.pushLiveState({ id, body: body as never }).then(
        (state) => confirmed(state as LiveState),
        (error) => toast(explain(error), "bad"),
      );
    }
    queue.busy = false;
    setUnsent({});
  }
  return { unsent, push };
}

/** The agent as every viewer sees it, with the controls that a program has. */
export function LivePanel({ agent }: AgentTabProps) {
  const { id } = agent;
  const [shown, setShown] = useState<Shown>();
  const [live, setLive] = useState<LiveState>();
  const [connected, setConnected] = useState(false);
  const { unsent, push } = usePush(id);
  // The socket may have brought a newer state than the answer.
  const confirm = (state: LiveState) => setLive((known) => (connected && known && known.seq > state.seq ? known : state));
  const change = (some: Change) => void push(some, confirm);
  useEffect(() => {
    const listening = new AbortController();
    const hear = (state: LiveState | null | undefined) => state && (setLive(state), setConnected(true));
    hear(shown?.element.liveState);
    shown?.element.addEventListener("live:state", ({ detail }) => hear(detail), { signal: listening.signal });
    shown?.element.addEventListener("live:closed", () => setConnected(false), { signal: listening.signal });
    return () => listening.abort();
  }, [shown]);
  const clips = [...(shown?.model?.clips ?? []), ...agent.animations].map(({ name }) => name);
  clips.push(...(shown?.model?.poses ?? []));
  return (
    <div class="split">
      <div class="stack pinned">
        <Stage agent-id={id} framing="upper" shadow={false} onReady={setShown} />
        <div class="row apart">
          <small>Every page, widget and overlay with this agent shows the same.</small>
          <Badge tone={connected ? "good" : "plain"}>{connected ? "Live" : "Connecting"}</Badge>
        </div>
      </div>
      <div class="stack">
        {atLeast("editor") ? (
          <>
            <Speech id={id} change={change} />
            <Bearing now={{ ...AT_REST, ...live, ...unsent, gesture: null }} clips={clips} change={change} />
          </>
        ) : (
          <Notice>Your role lets you watch. An editor can drive the agent.</Notice>
        )}
        <Overlay agent={agent} />
      </div>
    </div>
  );
}

function Speech({ id, change }: { id: string; change: (some: Change) => void }) {
  const [text, setText] = useState("");
  async function speak() {
    const { warning } = await api.speakLive({ id, body: { text } });
    if (warning) toast(warning, "warn");
  }
  return (
    <Card title="Say something">
      <Text label="Words" bare rows={2} maxLength={2000} placeholder="Hello!" value={text} onChange={setText} />
      <div class="row">
        <ActionButton look="primary" icon={Volume2} disabled={!text.trim()} action={speak}>
          Speak
        </ActionButton>
        <Button icon={MessageSquare} disabled={!text.trim()} onClick={() => change({ text })}>
          Show as a bubble
        </Button>
      </div>
    </Card>
  );
}

interface BearingProps {
  now: Required<Pick<Change, keyof typeof AT_REST>>;
  clips: string[];
  change: (some: Change) => void;
}

function Bearing({ now, clips, change }: BearingProps) {
  const head = now.head ?? { yaw: 0, pitch: 0 };
  const percent = { min: 0, max: 100, unit: "%" };
  // A program may have pushed one that is not offered here.
  const emotions = [...new Set([...EMOTIONS, now.emotion])];
  const gestures = [...new Set([...clips.filter((name) => !/^(idle|talk)/.test(name)), "wink"])];
  return (
    <Card
      title="Face and body"
      actions={
        <Button icon={RotateCcw} onClick={() => change({ ...AT_REST, type: "reset" })}>
          Reset
        </Button>
      }
    >
      <div class="columns narrow">
        <Select label="State" options={STATES} value={now.state} onChange={(state) => change({ state })} />
        <Select label="Emotion" options={emotions} value={now.emotion} onChange={(emotion) => change({ emotion })} />
      </div>
      <Slider
        label="Intensity"
        {...percent}
        value={Math.round(100 * now.intensity)}
        onChange={(value) => change({ intensity: value / 100 })}
      />
      <div class="columns narrow">
        {(["yaw", "pitch"] as const).map((axis) => (
          <Slider
            key={axis}
            label={axis === "yaw" ? "Turn the head" : "Raise the head"}
            {...(axis === "yaw" ? { min: -35, max: 35 } : { min: -20, max: 20 })}
            unit="°"
            value={Math.round(head[axis])}
            onChange={(degrees) => change({ head: { ...head, [axis]: degrees } })}
          />
        ))}
      </div>
      <Segments
        label="Gaze"
        options={["free", "camera", "left", "right"]}
        value={!now.look ? "free" : now.look === "camera" ? "camera" : now.look.yaw < 0 ? "left" : "right"}
        onChange={(way) =>
          change({
            look: way === "free" ? null : way === "camera" ? way : { yaw: way === "left" ? -25 : 25, pitch: 0 },
          })
        }
      />
      <Group label="Gestures">
        <div class="row">
          {gestures.map((name) => (
            <Button key={name} onClick={() => change({ gesture: name })}>
              {words(name)}
            </Button>
          ))}
        </div>
      </Group>
      <Switch
        label="Show a progress bar"
        value={now.progress !== null}
        onChange={(on) => change({ progress: on ? 0.5 : null })}
      />
      {now.progress !== null && (
        <Slider
          label="Progress"
          {...percent}
          value={Math.round(100 * now.progress)}
          onChange={(value) => change({ progress: value / 100 })}
        />
      )}
    </Card>
  );
}

function Overlay({ agent: { id, visibility } }: Pick<AgentTabProps, "agent">) {
  const base = usePublicUrl();
  const [token, setToken] = useState<string>();
  const issue = async () =>
    setToken((await api.createLiveToken({ id, body: { sockets: ["viewer"], expires_in: A_YEAR } })).token);
  return (
    <Card title="Stream it" lead="Add the overlay to OBS as a browser source. Its background is clear.">
      {visibility !== "private" || token ? (
        <Snippet brief label="Overlay URL" text={`${base}/overlay/${id}${token ? `?token=${token}` : ""}`} />
      ) : (
        <div class="row">
          <ActionButton icon={LinkIcon} action={issue}>
            Make a private link
          </ActionButton>
        </div>
      )}
      {token && <small>Anyone with this link can watch. It works for as long as you stay signed in here.</small>}
    </Card>
  );
}
