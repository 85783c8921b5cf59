import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { optionsOf, type Option } from "../../element/cards";
import { runsOf } from "../../element/markdown";
import { canListen, canRecord } from "../../element/microphone";
import { IconButton } from "../controls";
import { talks, useStageEvent } from "../stage";
import type { FormProps } from "../types";

const LONGEST_MESSAGE = 4000;

interface Line {
  from: "user" | "assistant" | "failure";
  text: string;
  /** Whether the user said it during a reply, whose words come when it has been cut. */
  early?: boolean;
}

function withLine(lines: Line[], line: Line): Line[] {
  const last = lines.at(-1);
  // A call that cannot start tells of it by an event, and by its promise.
  if (line.from === "failure" && last?.from === "failure" && last.text === line.text) return lines;
  if (line.from !== "assistant") return [...lines, line];
  const early = lines.filter((earlier) => earlier.early).map(({ from, text }) => ({ from, text }));
  return [...lines.filter((earlier) => !earlier.early), ...(line.text ? [line] : []), ...early];
}

const formatted = (reply: string) => runsOf(reply).map(({ tag: Tag, text }) => (Tag ? <Tag>{text}</Tag> : text));

const plain = (text: string): Option => ({ label: text, value: text });

const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : "Something went wrong. Please try again.";

export function TalkingAgent({ widget, stage }: FormProps) {
  const { config } = widget;
  const name = widget.agent?.name ?? widget.name;
  const [lines, setLines] = useState<Line[]>([]);
  const [draft, setDraft] = useState("");
  const [waiting, setWaiting] = useState(false);
  const [partial, setPartial] = useState("");
  const [listening, setListening] = useState(false);
  const [calling, setCalling] = useState(false);
  const [filming, setFilming] = useState(false);
  const [thinking, setThinking] = useState(false);
  const [options, setOptions] = useState<Option[]>();
  const log = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const add = (from: Line["from"], text: string) => {
    if (from === "user") setOptions([]);
    else setPartial("");
    setLines((before) => withLine(before, { from, text, early: from === "user" && (thinking || !!partial) }));
  };

  useStageEvent(stage, "brain:message", ({ role, content }) => role === "assistant" && add(role, content));
  useStageEvent(stage, "brain:thinking", (brain) => setThinking(brain.thinking));
  useStageEvent(stage, "brain:cards", ({ cards }) => setOptions(optionsOf(cards)));
  useStageEvent(stage, "voice:call", ({ active }) => setCalling(active));
  useStageEvent(stage, "webcam:change", ({ active }) => setFilming(active));
  useStageEvent(stage, "agent:error", ({ message }) => calling && add("failure", message));
  useStageEvent(stage, "brain:stream", ({ content }) => setPartial(content));
  useStageEvent(stage, "voice:transcript", ({ text }) => (calling ? add("user", text) : listening && setDraft(text)));
  useLayoutEffect(() => log.current?.scrollTo({ top: log.current.scrollHeight }), [lines, waiting, partial, options]);

  async function send(text: string) {
    if (waiting || !text.trim()) return;
    add("user", text.trim());
    setDraft("");
    // In a call the user may cut in at any time.
    setWaiting(!calling);
    try {
      await stage.ask(text.trim());
    } catch (error) {
      add("failure", messageOf(error));
      setDraft((typed) => typed || text);
    }
    setWaiting(false);
  }

  async function dictate() {
    if (listening) return stage.stop();
    setListening(true);
    const heard = await stage.listen().catch((error) => void add("failure", messageOf(error)));
    setListening(false);
    return send(heard ?? "");
  }

  const call = () => (calling ? stage.endCall() : stage.startCall()).catch((error) => add("failure", messageOf(error)));
  // In a call, a failure comes as an event.
  const film = () => (filming ? stage.stopWebcam() : stage.startWebcam()).catch(() => {});

  if (!talks(widget)) {
    return (
      <section class="panel idle">
        <p>There is no agent to talk to yet.</p>
      </section>
    );
  }
  const offered = options ?? config.suggestions?.map(plain) ?? [];
  const greeting = config.greeting ?? `Hi, I'm ${name}. Ask me anything.`;
  return (
    <section class="panel" aria-label="Chat">
      <div class="log" role="log" aria-label="Conversation" tabIndex={0} ref={log}>
        {[...(greeting ? [{ from: "assistant", text: greeting }] : []), ...lines].map(({ from, text }, index) => (
          <p key={index} class={from} dir="auto">
            {from !== "failure" && <span class="unseen">{from === "user" ? "You" : name}: </span>}
            {from === "assistant" ? formatted(text) : text}
          </p>
        ))}
        {/* A screen reader is told the reply once, when it is whole. */}
        {(waiting || thinking || partial) && (
          <p class="assistant dots" dir="auto" aria-hidden="true">
            {partial ? formatted(partial) : [0, 1, 2].map((dot) => <i key={dot} />)}
          </p>
        )}
        {offered.length > 0 && (
          <div class="suggestions">
            {offered.map(({ label, value }, index) => (
              <button type="button" key={index} dir="auto" onClick={() => (field.current?.focus(), send(value))}>
                {label}
              </button>
            ))}
          </div>
        )}
      </div>
      {/* No <form>: a sandbox without allow-forms does not even fire its submit event. */}
      <div class="composer">
        <input
          ref={field}
          aria-label="Message"
          dir="auto"
          autocomplete="off"
          enterKeyHint="send"
          maxLength={LONGEST_MESSAGE}
          placeholder={listening || calling ? "Listening…" : (config.placeholder ?? "Write a message")}
          value={draft}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onKeyDown={(event) => event.key === "Enter" && !event.isComposing && send(event.currentTarget.value)}
        />
        {(config.microphone ?? true) && canListen() && !calling && (
          <IconButton
            icon="microphone"
            label={listening ? "Stop listening" : "Dictate"}
            class={listening ? "filled" : ""}
            onPress={dictate}
          />
        )}
        {config.webcam && calling && (
          <IconButton
            icon="webcam"
            label={filming ? "Turn the camera off" : "Turn the camera on"}
            class={filming ? "filled" : ""}
            onPress={film}
          />
        )}
        {(config.microphone ?? true) && canRecord() && (
          <IconButton
            icon={calling ? "close" : "call"}
            label={calling ? "End the call" : "Start a voice call"}
            class={calling ? "calling" : ""}
            onPress={call}
          />
        )}
        <IconButton
          icon="send"
          label="Send"
          class="filled"
          inactive={waiting || !draft.trim()}
          onPress={() => send(draft)}
        />
      </div>
    </section>
  );
}
