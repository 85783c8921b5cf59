import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { runsOf } from "../../element/markdown";
import { canListen } from "../../element/microphone";
import { IconButton } from "../controls";
import { talks, useStageEvent } from "../stage";
import type { FormProps } from "../types";

const LONGEST_MESSAGE = 4000;

interface Line {
  from: "user" | "assistant" | "failure";
  text: string;
}

const formatted = (reply: string) => runsOf(reply).map(({ tag: Tag, text }) => (Tag ? <Tag>{text}</Tag> : text));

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
  const log = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const add = (from: Line["from"], text: string) => {
    setPartial("");
    setLines((before) => [...before, { from, text }]);
  };

  useStageEvent(stage, "brain:message", ({ role, content }) => role === "assistant" && content && add(role, content));
  useStageEvent(stage, "brain:stream", ({ content }) => setPartial(content));
  useStageEvent(stage, "voice:transcript", ({ text }) => listening && setDraft(text));
  useLayoutEffect(() => log.current?.scrollTo({ top: log.current.scrollHeight }), [lines, waiting, partial]);

  async function send(text: string) {
    if (waiting || !text.trim()) return;
    add("user", text.trim());
    setDraft("");
    setWaiting(true);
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

  if (!talks(widget)) {
    return (
      <section class="panel idle">
        <p>There is no agent to talk to yet.</p>
      </section>
    );
  }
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
        {waiting && (
          <p class="assistant dots" dir="auto" aria-hidden="true">
            {partial ? formatted(partial) : [0, 1, 2].map((dot) => <i key={dot} />)}
          </p>
        )}
        {!lines.length && Boolean(config.suggestions?.length) && (
          <div class="suggestions">
            {config.suggestions?.map((text, index) => (
              <button type="button" key={index} dir="auto" onClick={() => (field.current?.focus(), send(text))}>
                {text}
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
          placeholder={listening ? "Listening…" : (config.placeholder ?? "Write a message")}
          value={draft}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onKeyDown={(event) => event.key === "Enter" && !event.isComposing && send(event.currentTarget.value)}
        />
        {(config.microphone ?? true) && canListen() && (
          <IconButton
            icon="microphone"
            label={listening ? "Stop listening" : "Dictate"}
            class={listening ? "filled" : ""}
            onPress={dictate}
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
