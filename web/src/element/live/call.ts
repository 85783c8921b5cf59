import type { Brain } from "../brain";
import type { ToolCall } from "../conversation";
import type { Frame } from "../frame";
import { canListen, transcribe } from "../microphone";
import { Failure } from "../server";
import type { Card } from "../types";
import type { Voice } from "../voice";
import { openMicrophone } from "./capture";
import type { Piece } from "./playout";
import { Reply, type Hall } from "./reply";
import { connect } from "./socket";
import { Webcam } from "./webcam";

/** Sound that the network cannot take at once is dropped, as it would come too late to be answered. */
const MOST_UNSENT_BYTES = 256_000;

/** Codes with which the server ends a call that nothing is wrong with. */
const QUIET_ENDS = ["IDLE_TIMEOUT", "DURATION_LIMIT"];

/** How long the line is held after hanging up, for the server to say what of the reply was heard. */
const PARTING_MILLIS = 2000;
const SNAPSHOT_MILLIS = 1000;

type Message =
  | { type: "ready"; transcription: boolean }
  | { type: "configured" | "speech_started" | "speech_stopped" | "utility" | "truncated" }
  | { type: "transcript"; text: string }
  | { type: "reply"; reply: number; conversation_id: string | null; spontaneous: boolean }
  | { type: "content"; reply: number; text: string }
  | { type: "sentence"; reply: number; index: number; text: string; audio: boolean }
  | ({ type: "audio"; reply: number } & Piece)
  | ({ type: "tool_call"; reply: number } & ToolCall)
  | { type: "cards"; reply: number; cards: Card[] }
  | { type: "done"; reply: number; conversation_id: string | null }
  | { type: "interrupted"; reply: number; spoken: string }
  | { type: "error"; id?: string; reply?: number; code: string; error: string };

export interface Caller extends Hall {
  brain: Brain;
  frame: Frame;
  /** For the browser's recognition. The server's goes by the manifest. */
  language: string;
  /** None while the page has switched it off. */
  voice(): Voice | undefined;
  heard(text: string): void;
  offer(cards: Card[]): void;
  report(failure: Failure): void;
  filming(on: boolean): void;
  ended(): void;
}

/** A spoken conversation over the conversation socket, in which the user may cut in. */
export class Call {
  /** Ends when the line is closed, and the stored conversation has only what was heard. */
  readonly closed: Promise<unknown>;
  readonly #caller: Caller;
  readonly #life = new AbortController();
  /** Outlasts the call by a moment. */
  readonly #line = new AbortController();
  #socket?: WebSocket;
  #reply?: Reply;
  #asked?: (reply: Reply | undefined) => void;
  #transcribes!: (can: boolean) => void;
  #dictation = new AbortController();
  #webcam?: Webcam;
  #snapshots = 0;
  #silent = false;
  /** What the server was last told of the page, as JSON. */
  #configured = "";
  /** The messages of speech that was volunteered while the last reply was still being said. */
  #held?: Message[];

  constructor(caller: Caller) {
    this.#caller = caller;
    this.closed = new Promise((resolve) => this.#line.signal.addEventListener("abort", resolve));
  }

  get isOpen(): boolean {
    return !!this.#socket;
  }

  get isFilming(): boolean {
    return !!this.#webcam;
  }

  async start(): Promise<void> {
    const { brain, body } = this.#caller;
    const { signal } = this.#life;
    const ready = new Promise<boolean>((resolve) => (this.#transcribes = resolve));
    const ears = await openMicrophone(signal, (failure) => this.end(failure));
    const open = async (renewed: boolean) =>
      connect<Message>(await brain.visit.socketUrl("conversation", renewed), this.#line.signal, {
        message: (message) => this.#receive(message),
        // The server's own reasons have come as errors before.
        closed: (failure) => this.end(failure.code === "NETWORK_ERROR" ? failure : undefined),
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
    this.#configure({ sample_rate: ears.rate });
    body.busy("listening", true);
    if (!transcribes) {
      // A phone lets only one of the two have the microphone.
      ears.close();
      return void this.#dictate().catch((error) => this.end(Failure.of(error)));
    }
    ears.start((pcm) => {
      if (socket.bufferedAmount < MOST_UNSENT_BYTES) socket.send(this.#reply?.echoes ? pcm.fill(0) : pcm);
    });
  }

  async startWebcam(): Promise<void> {
    if (this.#webcam) return;
    const webcam = (this.#webcam = new Webcam(() => {
      this.#webcam = undefined;
      // One may have left just after the user stopped speaking, and would go with their next words.
      this.#send({ type: "clear_image" });
      this.#caller.filming(false);
    }));
    this.#caller.filming(true);
    await webcam.open(this.#caller.frame).catch((error) => {
      if (this.#webcam !== webcam) return;
      webcam.close();
      throw error;
    });
  }

  stopWebcam(): void {
    this.#webcam?.close();
  }

  /** Sends typed words, and gives the reply's when it is over. */
  async ask(text: string): Promise<string> {
    this.interrupt();
    this.#asked?.(undefined);
    this.#configure();
    this.#showUser();
    this.#send({ type: "text", text });
    const reply = await new Promise<Reply | undefined>((resolve) => (this.#asked = resolve));
    return (await reply?.over) ?? "";
  }

  interrupt(): void {
    const reply = this.#reply;
    if (!reply || reply.isOver) return;
    const unheard = this.#held?.splice(0) ?? [];
    const newest = unheard.findLast((message) => message.type === "reply");
    if (!newest) {
      this.#send({ type: "interrupt", reply: reply.number, ...reply.position });
      return reply.hush();
    }
    // The server can cut only its newest reply.
    this.#send({ type: "interrupt", reply: newest.reply, sentences: 0 });
    unheard.forEach((message) => message.type === "cards" && this.#caller.offer(message.cards));
    reply.cut();
  }

  silence(on: boolean): void {
    this.#silent = on;
    this.#reply?.silence(on);
    if (this.#socket) this.#configure();
  }

  end(failure?: Failure): void {
    if (this.#life.signal.aborted) return;
    const cutsReply = this.#reply?.isOver === false && this.#socket?.readyState === WebSocket.OPEN;
    this.interrupt();
    this.#life.abort();
    this.#dictation.abort();
    this.stopWebcam();
    clearInterval(this.#snapshots);
    if (cutsReply) setTimeout(() => this.#line.abort(), PARTING_MILLIS);
    else {
      this.#line.abort();
      this.#reply?.cut();
    }
    this.#asked?.(undefined);
    this.#transcribes?.(false);
    this.#caller.body.busy("listening", false);
    if (failure) this.#caller.report(failure);
    this.#caller.ended();
  }

  #send(message: object): void {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  #configure(input?: { sample_rate: number }): void {
    const voice = this.#caller.voice();
    const output = { audio: !!voice?.takesServers, own_voice: voice?.isMute === false };
    const page = { context: this.#caller.brain.context(), output };
    if (JSON.stringify(page) !== this.#configured) this.#send({ type: "configure", ...page, input });
    this.#configured = JSON.stringify(page);
  }

  #showUser(): void {
    const data = (this.#socket?.bufferedAmount ?? 0) < MOST_UNSENT_BYTES && this.#webcam?.snapshot();
    if (data) this.#send({ type: "image", id: "webcam", data });
  }

  /** Pictures leave only while the user speaks, and the reply gets the last. */
  #hearing(on: boolean): void {
    clearInterval(this.#snapshots);
    if (!on) return;
    // The server takes a reply that has no sound of its own for over, and would not stop it.
    this.interrupt();
    this.#configure();
    this.#showUser();
    this.#snapshots = window.setInterval(() => this.#showUser(), SNAPSHOT_MILLIS);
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
      do {
        await this.#reply?.over;
        await new Promise((resolve) => setTimeout(resolve, 250));
      } while (this.#reply?.isOver === false);
    }
  }

  #receive(message: Message): void {
    const { brain } = this.#caller;
    if (this.#life.signal.aborted) return this.#part(message);
    if (this.#holds(message)) return;
    if ("conversation_id" in message) brain.conversation.id = message.conversation_id ?? brain.conversation.id;
    if (message.type === "ready") this.#transcribes(message.transcription);
    else if (message.type === "transcript" && message.text) this.#caller.heard(message.text);
    else if (message.type.startsWith("speech_")) this.#hearing(message.type === "speech_started");
    else if (message.type === "reply") this.#begin(message.reply, message.spontaneous);
    else if (message.type === "cards") this.#caller.offer(message.cards);
    else if (message.type === "error") this.#failed(message);
    else if ("reply" in message && message.reply === this.#reply?.number) this.#add(this.#reply, message);
  }

  /** The server cannot know how long the browser's voice takes, so what it volunteers waits here for its turn. */
  #holds(message: Message): boolean {
    const last = this.#reply;
    if (!last || !("reply" in message) || (message.reply ?? 0) <= last.number) return false;
    if (!this.#held && message.type === "reply" && message.spontaneous && !last.isOver) {
      const held: Message[] = (this.#held = []);
      void last.over.then(() => {
        this.#held = undefined;
        held.forEach((waited) => this.#receive(waited));
      });
    }
    if (message.type === "reply" && !message.spontaneous && this.#held) last.cut();
    return !!this.#held?.push(message);
  }

  #part(message: Message): void {
    if (message.type === "interrupted") this.#reply?.cut(message.spoken);
    if (message.type === "truncated" && this.#reply?.isOver) this.#line.abort();
  }

  #begin(number: number, spontaneous: boolean): void {
    this.#reply?.cut();
    this.#dictation.abort();
    this.#reply = new Reply(number, this.#caller, this.#silent);
    if (spontaneous) return;
    this.#asked?.(this.#reply);
    this.#asked = undefined;
  }

  #add(reply: Reply, message: Message): void {
    if (message.type === "content") reply.write(message.text);
    else if (message.type === "audio") reply.play(message);
    else if (message.type === "sentence" && !message.audio) reply.say(message.text, message.index);
    else if (message.type === "done") void reply.finish();
    else if (message.type === "tool_call") this.#use(reply, message);
    else if (message.type === "interrupted") {
      // The server has gone by its own clock, and this one knows better.
      if (!reply.isOver && !reply.signal.aborted) this.#send({ type: "interrupt", reply: reply.number, ...reply.position });
      reply.cut(message.spoken);
    }
  }

  /** The server takes each result when it is there, and goes on with the last. */
  #use(reply: Reply, call: ToolCall): void {
    void this.#caller.brain
      .use(call, reply.signal)
      ?.then((result) => reply.signal.aborted || this.#send({ type: "tool_results", results: [result] }));
  }

  #failed({ id, code, error, reply }: Extract<Message, { type: "error" }>): void {
    // Without the server's voice the reply goes on in the browser's.
    if (code.startsWith("TTS_") || QUIET_ENDS.includes(code)) return;
    if (code === "NOT_FOUND" && reply === undefined) return this.#caller.brain.conversation.forget();
    if (id === "webcam") this.stopWebcam();
    else if (reply !== undefined && reply === this.#reply?.number) void this.#reply.finish();
    // A reply may fail before it has been announced.
    else this.#asked?.(undefined);
    this.#caller.report(new Failure(code, error));
  }
}
