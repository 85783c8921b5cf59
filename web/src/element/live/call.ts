import type { Brain } from "../brain";
import type { ToolCall } from "../conversation";
import { canListen, transcribe } from "../microphone";
import { Failure } from "../server";
import type { Card } from "../types";
import { openMicrophone } from "./capture";
import type { Piece } from "./playout";
import { Reply, type Hall } from "./reply";
import { connect } from "./socket";

/** Sound that the network cannot take at once is dropped, as it would come too late to be answered. */
const MOST_UNSENT_BYTES = 256_000;

/** Codes with which the server ends a call that nothing is wrong with. */
const QUIET_ENDS = ["IDLE_TIMEOUT", "DURATION_LIMIT"];

type Message =
  | { type: "ready"; transcription: boolean }
  | { type: "configured" | "speech_started" | "speech_stopped" | "utility" | "truncated" }
  | { type: "transcript"; text: string }
  | { type: "reply"; reply: number; conversation_id: string | null }
  | { type: "content"; reply: number; text: string }
  | { type: "sentence"; reply: number; text: string; audio: boolean }
  | ({ type: "audio"; reply: number } & Piece)
  | ({ type: "tool_call"; reply: number } & ToolCall)
  | { type: "cards"; reply: number; cards: Card[] }
  | { type: "done"; reply: number; conversation_id: string | null }
  | { type: "interrupted"; reply: number; spoken: string }
  | { type: "error"; reply?: number; code: string; error: string };

export interface Caller extends Hall {
  brain: Brain;
  language: string;
  heard(text: string): void;
  offer(cards: Card[]): void;
  report(failure: Failure): void;
  ended(): void;
}

/** A spoken conversation over the conversation socket, in which the user may cut in. */
export class Call {
  readonly #caller: Caller;
  readonly #life = new AbortController();
  #socket?: WebSocket;
  #reply?: Reply;
  #asked?: (reply: Reply | undefined) => void;
  #transcribes!: (can: boolean) => void;
  #dictation = new AbortController();
  #silent = false;

  constructor(caller: Caller) {
    this.#caller = caller;
  }

  get isOpen(): boolean {
    return !!this.#socket;
  }

  async start(): Promise<void> {
    const { brain, language, body } = this.#caller;
    const { signal } = this.#life;
    const ready = new Promise<boolean>((resolve) => (this.#transcribes = resolve));
    const ears = await openMicrophone(signal);
    const open = async (renewed: boolean) =>
      connect<Message>(await brain.visit.socketUrl("conversation", renewed), signal, {
        message: (message) => this.#receive(message),
        closed: (failure) => this.end(QUIET_ENDS.includes(failure.code) ? undefined : failure),
      });
    const socket = await open(false).catch((error) => {
      if (Failure.of(error).code !== "UNAUTHORIZED") throw error;
      return open(true);
    });
    const transcribes = await ready;
    signal.throwIfAborted();
    if (!transcribes && !canListen()) {
      throw new Failure("MICROPHONE_UNAVAILABLE", "Neither this browser nor the server can transcribe. Please type.");
    }
    this.#socket = socket;
    // On its own, as a conversation that has been deleted would take the rest of the settings with it.
    if (brain.conversation.id) this.#send({ type: "configure", conversation_id: brain.conversation.id });
    this.#send({
      type: "configure",
      context: brain.context(),
      profile: /^[a-z]{2,3}(-\w{1,8}){0,3}$/i.test(language) ? { language } : undefined,
      input: { sample_rate: ears.rate },
    });
    body.busy("listening", true);
    if (transcribes) ears.start((pcm) => socket.bufferedAmount < MOST_UNSENT_BYTES && socket.send(pcm));
    else this.#dictate().catch((error) => this.end(Failure.of(error)));
  }

  /** Sends typed words, and gives the reply's when it is over. */
  async ask(text: string): Promise<string> {
    this.interrupt();
    this.#asked?.(undefined);
    this.#send({ type: "text", text });
    const reply = await new Promise<Reply | undefined>((resolve) => (this.#asked = resolve));
    return (await reply?.over) ?? "";
  }

  interrupt(): void {
    const reply = this.#reply;
    if (!reply || reply.isOver) return;
    this.#send({ type: "interrupt", reply: reply.number, ...reply.position });
    reply.hush();
  }

  silence(on: boolean): void {
    this.#silent = on;
    this.#reply?.silence(on);
  }

  end(failure?: Failure): void {
    if (this.#life.signal.aborted) return;
    this.interrupt();
    this.#life.abort();
    this.#dictation.abort();
    this.#reply?.cut();
    this.#asked?.(undefined);
    this.#transcribes?.(false);
    this.#caller.body.busy("listening", false);
    if (failure) this.#caller.report(failure);
    this.#caller.ended();
  }

  #send(message: object): void {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  /** The browser's recognition would hear the avatar, so the two take turns. */
  async #dictate(): Promise<void> {
    while (!this.#life.signal.aborted) {
      const { signal } = (this.#dictation = new AbortController());
      const text = await transcribe(this.#caller.language, signal, () => {});
      if (text && !signal.aborted) {
        this.#caller.heard(text);
        await this.ask(text);
      }
      await this.#reply?.over;
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
  }

  #receive(message: Message): void {
    const { brain } = this.#caller;
    if ("conversation_id" in message) brain.conversation.id = message.conversation_id ?? brain.conversation.id;
    if (message.type === "ready") this.#transcribes(message.transcription);
    else if (message.type === "transcript" && message.text) this.#caller.heard(message.text);
    else if (message.type === "reply") this.#begin(message.reply);
    else if (message.type === "cards") this.#caller.offer(message.cards);
    else if (message.type === "error") this.#failed(message);
    else if ("reply" in message && message.reply === this.#reply?.number) this.#add(this.#reply, message);
  }

  #begin(number: number): void {
    this.#reply?.cut();
    this.#dictation.abort();
    this.#reply = new Reply(number, this.#caller, this.#silent);
    this.#asked?.(this.#reply);
    this.#asked = undefined;
  }

  #add(reply: Reply, message: Message): void {
    if (message.type === "content") reply.write(message.text);
    else if (message.type === "audio") reply.play(message);
    else if (message.type === "sentence" && !message.audio) reply.say(message.text);
    else if (message.type === "done") void reply.finish();
    else if (message.type === "tool_call") this.#use(reply, message);
    else if (message.type === "interrupted") {
      // The server has gone by its own clock, and this one knows better.
      if (!reply.isOver) this.#send({ type: "interrupt", reply: reply.number, ...reply.position });
      reply.cut(message.spoken);
    }
  }

  /** The server takes each result when it is there, and goes on with the last. */
  #use(reply: Reply, call: ToolCall): void {
    void this.#caller.brain
      .use(call, reply.signal)
      ?.then((result) => reply.signal.aborted || this.#send({ type: "tool_results", results: [result] }));
  }

  #failed({ code, error, reply }: Extract<Message, { type: "error" }>): void {
    // Without the server's voice the reply goes on in the browser's.
    if (code.startsWith("TTS_") || QUIET_ENDS.includes(code)) return;
    if (code === "NOT_FOUND" && reply === undefined) return this.#caller.brain.conversation.forget();
    // A reply may fail before it has been announced.
    if (reply !== undefined && reply === this.#reply?.number) void this.#reply.finish();
    else this.#asked?.(undefined);
    this.#caller.report(new Failure(code, error));
  }
}
