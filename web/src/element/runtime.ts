/** What the element does once it is in view. three.js comes later still, and only where there is WebGL. */
import { flag, text } from "./attributes";
import { Body } from "./body";
import { Brain } from "./brain";
import { optionsOf } from "./cards";
import { Chat } from "./chat";
import { readDropped } from "./download";
import { Call } from "./live/call";
import { Link } from "./live/link";
import { canListen, canRecord, transcribe } from "./microphone";
import type { Profile } from "./profile";
import { Failure } from "./server";
import type { Surroundings } from "./shell";
import { Speaker } from "./speaker";
import type { Card, Commands, Findings, LookTarget, ModelInfo, SpeakOptions, View } from "./types";
import { Visit } from "./visit";
import { Voice } from "./voice";
import { wholeSentences } from "./words";

const TARGETS: LookTarget[] = ["camera", "user", "model", "center"];
const AMPLITUDE_MILLIS = 250;
const LONGEST_WAVE_SECONDS = 60;

function words(value: unknown, what: string): string {
  if (typeof value === "string" && value.trim()) return value.trim();
  throw new Failure("INVALID_INPUT", `${what} must be a string that is not empty.`);
}

function share(value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value)) return Math.min(Math.max(value, 0), 1);
  throw new Failure("INVALID_INPUT", "A weight must be a number from 0 to 1.");
}

export class Session implements Commands {
  readonly body: Body;
  readonly live: Link;
  readonly #around: Surroundings;
  readonly #speaker: Speaker;
  readonly #chat: Chat;
  #profile: Profile = {};
  #brain?: Brain;
  #turns: Promise<unknown> = Promise.resolve();
  #interruption = new AbortController();
  #listening?: AbortController;
  #call?: Call;
  #answering = 0;
  #muted = false;
  #dictated = false;
  #voiceChoice?: string;
  #quiet = 0;

  constructor(around: Surroundings) {
    this.#around = around;
    this.body = new Body(around);
    this.live = new Link(around, this.body);
    this.#speaker = new Speaker(this.body, around);
    // Nothing would show that the microphone or the camera is on.
    around.frame.onFolded = () => (this.#call?.end(), this.#listening?.abort());
    // The chat shows each failure itself.
    const send = (message: string) => void this.say(message).catch(() => {});
    this.#chat = new Chat(around, {
      send,
      stop: () => void this.stop(),
      listen: (on) =>
        on
          ? void this.listen().then(
              (heard) => heard && send(heard),
              () => {},
            )
          : this.#listening?.abort(),
      call: (on) => void (on ? this.startCall() : this.endCall()).catch(() => {}),
      film: (on) => void (on ? this.startWebcam() : this.stopWebcam()).catch(() => {}),
      mute: (on) => {
        this.#muted = on;
        this.update();
      },
    });
  }

  async open(profile: Profile): Promise<ModelInfo | null> {
    const { host, frame, emit } = this.#around;
    const chats = !!profile.chats && !flag(host, "sandbox");
    const before = this.#profile;
    this.#profile = profile;
    if (profile.agentId !== before.agentId || profile.widgetId !== before.widgetId || chats !== !!this.#brain) {
      await this.clearConversation();
      this.#brain = chats ? new Brain(this.#around, profile, this) : undefined;
    }
    if (!profile.chats && !profile.manifest && text(host, "brain")) {
      console.warn("<agent-3d> chats only with an agent-id or a widget-id. A model id in brain has no effect.");
    }
    this.#chooseVoice();
    await this.#admit();
    if (profile !== this.#profile) return null;
    this.live.open(profile, this.#brain?.visit);
    this.update();
    if (this.#answering > 0) {
      this.body.feel("patience", 0.4);
      this.body.feel("curiosity", 0.3);
    }
    if (!(await this.body.load(profile))) return null;
    if (profile.model || profile.poster || profile.chats) emit("agent:ready", { name: frame.name, model: this.body.info });
    return this.body.info;
  }

  update(): void {
    const { host } = this.#around;
    const silent = this.#muted || !flag(host, "voice", true);
    if (silent && !this.#speaker.silent) this.#speaker.hush();
    this.#speaker.silent = silent;
    if (this.#voiceChoice !== text(host, "voice")) this.#chooseVoice();
    this.body.update();
    this.live.update(silent);
    if (!this.#mayRecord) this.#call?.end();
    this.#call?.silence(silent);
    this.#chat.update({
      shown: !!this.#brain && !flag(host, "kiosk") && text(host, "mode") !== "view",
      answering: this.#answering > 0,
      listening: !!this.#listening,
      muted: this.#muted,
      microphone: this.#hasMicrophone,
      calling: this.#mayRecord ? !!this.#call : undefined,
      filming: this.#call?.isFilming || (this.#call && flag(host, "webcam") ? false : undefined),
    });
  }

  /** A skill may listen only to somebody who has chosen to speak here, since it can send their words anywhere. */
  get lendsMicrophone(): boolean {
    return this.#dictated && this.#hasMicrophone;
  }

  dispose(): void {
    this.#call?.end();
    void this.stop();
    this.live.close();
    this.#profile = {};
    this.#brain = undefined;
    this.#chat.remove();
    this.body.dispose();
  }

  async say(message: string): Promise<void> {
    await this.ask(message);
    await this.#performed();
  }

  async ask(message: string): Promise<string> {
    const brain = this.#agent;
    const content = words(message, "A message");
    if (this.#call?.isOpen) {
      this.#told(content);
      return this.#call.ask(content);
    }
    const { signal } = this.#interruption;
    this.#answering++;
    const turn = this.#turns.then(() => (signal.aborted ? "" : this.#turn(brain, content, signal)));
    this.#turns = turn.catch(() => {});
    void this.#turns.then(async () => {
      await this.#performed();
      this.#answering--;
      this.update();
    });
    return turn;
  }

  async speak(line: string, options?: SpeakOptions): Promise<void> {
    await this.#speaker.speak(words(line, "The text"), options?.voice);
  }

  async listen(): Promise<string> {
    const { emit } = this.#around;
    this.#listening?.abort();
    const listening = (this.#listening = new AbortController());
    // The microphone would hear the avatar.
    this.#speaker.hush();
    this.body.busy("listening", true);
    this.body.feel("curiosity", 0.3);
    this.update();
    try {
      const heard = await transcribe(this.#language, listening.signal, (partial) => {
        this.#chat.draft(partial);
        emit("voice:transcript", { text: partial, final: false });
      });
      this.#dictated ||= !!heard;
      if (heard) this.#chat.draft("");
      if (heard) emit("voice:transcript", { text: heard, final: true });
      return heard;
    } catch (error) {
      throw this.#report(error);
    } finally {
      if (this.#listening === listening) this.#listening = undefined;
      this.body.busy("listening", !!this.#listening);
      this.update();
    }
  }

  async startCall(): Promise<void> {
    const { emit, frame } = this.#around;
    const brain = this.#agent;
    if (this.#call) return;
    if (!this.#mayRecord) throw new Failure("MICROPHONE_UNAVAILABLE", "This page may not use the microphone.");
    void this.stop();
    const call: Call = (this.#call = new Call({
      ...{ brain, emit, frame, body: this.body, speaker: this.#speaker, chat: this.#chat, language: this.#language },
      voice: () => (flag(this.#around.host, "voice", true) ? this.#speaker.voice : undefined),
      heard: (said) => {
        emit("voice:transcript", { text: said, final: true });
        this.#told(said);
      },
      offer: (cards) => this.offer(cards),
      report: (failure) => this.#report(failure),
      filming: (active) => {
        this.update();
        emit("webcam:change", { active });
      },
      ended: () => {
        this.#call = undefined;
        // A message that is typed next must find the last reply cut.
        this.#turns = Promise.all([this.#turns, call.closed]);
        this.update();
        emit("voice:call", { active: false });
      },
    }));
    this.update();
    emit("voice:call", { active: true });
    await call.start().catch((error) => {
      if (this.#call !== call) return;
      call.end();
      throw this.#report(error);
    });
  }

  async endCall(): Promise<void> {
    const call = this.#call;
    call?.end();
    await call?.closed;
  }

  async startWebcam(): Promise<void> {
    if (!this.#call) throw new Failure("NO_CALL", "The agent sees the camera only in a call. Start one first.");
    await this.#call.startWebcam().catch((error) => Promise.reject(this.#report(error)));
  }

  async stopWebcam(): Promise<void> {
    this.#call?.stopWebcam();
  }

  offer(cards: Card[]): void {
    this.#chat.offer(optionsOf(cards));
    this.#around.emit("brain:cards", { cards });
  }

  async stop(): Promise<void> {
    this.#call?.interrupt();
    this.#interruption.abort();
    this.#interruption = new AbortController();
    this.#listening?.abort();
    this.#speaker.hush();
    this.body.stop();
  }

  async clearConversation(): Promise<void> {
    this.#call?.end();
    await this.stop();
    this.#brain?.conversation.forget();
    this.#chat.clear();
  }

  async wave(options?: { duration?: number }): Promise<void> {
    const seconds = options?.duration;
    if (seconds !== undefined && !(seconds > 0 && seconds <= LONGEST_WAVE_SECONDS)) {
      throw new Failure("INVALID_INPUT", `A wave's duration must be above 0 and at most ${LONGEST_WAVE_SECONDS} seconds.`);
    }
    if (this.body.shown?.actor?.find("wave")) await this.body.play("wave", seconds ? { loop: true, seconds } : {});
  }

  async play(clip: string | File, options?: { loop?: boolean }): Promise<void> {
    if (clip instanceof File) await this.body.learn(clip.name, await readDropped([clip], this.#interruption.signal));
    const name = clip instanceof File ? clip.name : words(String(clip ?? ""), "A clip's name");
    await this.body.play(name, { loop: options?.loop });
  }

  async lookAt(target: LookTarget): Promise<void> {
    if (!TARGETS.includes(target)) {
      throw new Failure("INVALID_INPUT", `The target must be one of ${TARGETS.join(", ")}.`);
    }
    this.body.lookAt(target);
  }

  async expressEmotion(trigger: string, weight = 1): Promise<void> {
    this.body.feel(words(trigger, "An emotion"), share(weight));
  }

  async validate(findings?: Findings): Promise<Findings> {
    const { errors, warnings = 0 } = findings ?? (await this.body.findings());
    if (![errors, warnings].every((count) => Number.isInteger(count) && count >= 0)) {
      throw new Failure("INVALID_INPUT", "errors and warnings must be counts.");
    }
    if (errors > 0) this.body.feel("concern", 0.6);
    else this.body.feel("celebration", 0.5);
    this.#around.emit("agent:validate", { errors, warnings });
    return { errors, warnings };
  }

  async setExpression(name: string, weight = 1): Promise<void> {
    this.body.express(words(name, "An expression"), share(weight));
  }

  async sendAmplitude(amplitude: number): Promise<void> {
    const shapes = new Map([["aa", share(amplitude)]]);
    this.body.mouth(() => shapes);
    clearTimeout(this.#quiet);
    this.#quiet = window.setTimeout(() => this.body.mouth(), AMPLITUDE_MILLIS);
  }

  async setView(view?: View): Promise<void> {
    const numbers = [view?.yaw, view?.pitch, view?.zoom, ...(view?.position ?? []), ...(view?.target ?? [])];
    if (numbers.some((value) => value !== undefined && !Number.isFinite(value)) || (view?.zoom ?? 1) <= 0) {
      throw new Failure("INVALID_INPUT", "A view's angles and points must be numbers, and its zoom above 0.");
    }
    this.body.shown?.setView(view);
  }

  async snapshot(): Promise<Blob> {
    if (!this.body.shown) throw new Failure("NO_PICTURE", "No model is shown in 3D.");
    return this.body.shown.snapshot();
  }

  get #agent(): Brain {
    if (this.#brain) return this.#brain;
    throw new Failure(
      "NO_AGENT",
      "There is nobody to talk to. Give the element an agent-id or the widget-id of a talking agent.",
    );
  }

  get #language(): string {
    const ofPage = this.#around.host.lang || document.documentElement.lang;
    return this.#profile.manifest?.voice?.stt?.language ?? (ofPage || navigator.language);
  }

  get #mayRecord(): boolean {
    const allowed = flag(this.#around.host, "microphone", true);
    return allowed && this.#profile.manifest?.voice?.stt?.provider !== "none" && canRecord();
  }

  get #hasMicrophone(): boolean {
    return this.#mayRecord && canListen();
  }

  #told(content: string): void {
    this.#chat.offer([]);
    this.#chat.add("user", content);
    this.#around.emit("brain:message", { role: "user", content });
  }

  #chooseVoice(): void {
    const { agentId, manifest } = this.#profile;
    const settings = manifest?.voice?.tts;
    this.#voiceChoice = text(this.#around.host, "voice");
    const provider = /^(browser|server)$/.exec(this.#voiceChoice ?? "")?.[0] ?? settings?.provider;
    this.#speaker.voice = new Voice({ ...settings, provider }, this.#brain && { visit: this.#brain.visit, agentId });
  }

  /** A page that the embed policy refuses gets no body either. Any other trouble shows when somebody chats. */
  async #admit(): Promise<void> {
    const { agentId, widgetId } = this.#profile;
    const bound = agentId && !widgetId && !flag(this.#around.host, "sandbox");
    const visit = this.#brain?.visit ?? (bound ? new Visit(this.#around, this.#profile) : undefined);
    await visit?.admit().catch((error) => {
      if (Failure.of(error).code !== "EMBED_POLICY_DENIED") return;
      this.#brain = undefined;
      this.#around.frame.update({ name: this.#profile.name });
      this.update();
      throw error;
    });
  }

  #performed(): Promise<unknown> {
    return Promise.all([this.#speaker.finished, this.#brain?.acting]);
  }

  async #turn(brain: Brain, content: string, signal: AbortSignal): Promise<string> {
    const { emit } = this.#around;
    let thinking = false;
    const think = (on: boolean) => {
      if (thinking === on) return;
      this.body.busy("thinking", (thinking = on));
      emit("brain:thinking", { thinking });
    };
    this.#speaker.hush();
    this.update();
    this.#told(content);
    const bubble = this.#chat.reply();
    let reply = "";
    let spoken = 0;
    const speakTo = (end: number) => void this.#speaker.speak(reply.slice(spoken, (spoken = end)).trim());
    think(true);
    this.body.feel("curiosity", 0.3);
    try {
      await brain.answer(content, signal, (more) => {
        reply += /\s$/.test(reply) && more === " " ? "" : more;
        if (!reply.trim()) return;
        think(false);
        bubble.write(reply.trim());
        emit("brain:stream", { content: reply.trim() });
        speakTo(spoken + wholeSentences(reply.slice(spoken)));
      });
      speakTo(reply.length);
    } catch (error) {
      if (signal.aborted) return reply.trim();
      if (!reply) this.#chat.restore(content);
      throw this.#report(error);
    } finally {
      bubble.end();
      think(false);
    }
    emit("brain:message", { role: "assistant", content: reply.trim() });
    return reply.trim();
  }

  #report(error: unknown): Failure {
    const failure = Failure.of(error, "NETWORK_ERROR");
    this.#chat.add("problem", failure.message);
    this.body.feel("concern", 0.5);
    this.#around.emit("agent:error", { code: failure.code, message: failure.message });
    return failure;
  }
}
