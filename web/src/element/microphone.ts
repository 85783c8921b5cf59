import { Failure } from "./server";

/** The part of Web Speech's recognition that is used, which TypeScript's library does not describe. */
interface Recognition {
  lang: string;
  interimResults: boolean;
  onresult: (event: { results: ArrayLike<ArrayLike<{ transcript: string }>> }) => void;
  onerror: (event: { error: string }) => void;
  onend: () => void;
  start(): void;
  stop(): void;
}

export const BLOCKED = "The microphone is blocked. Allow it for this site, and try again.";
export const MISSING = "No microphone was found.";

const PROBLEMS: Record<string, string> = {
  "not-allowed": BLOCKED,
  "audio-capture": MISSING,
  "language-not-supported": "This browser cannot transcribe the agent's language.",
};

function recognizer(): (new () => Recognition) | undefined {
  return Reflect.get(window, "SpeechRecognition") ?? Reflect.get(window, "webkitSpeechRecognition");
}

/** A page with no origin is never given the microphone. */
export function canRecord(): boolean {
  return isSecureContext && window.origin !== "null";
}

export function canListen(): boolean {
  return !!recognizer() && canRecord();
}

/** Gives what is said until the speaker pauses, or until `signal` asks for what there is so far. */
export function transcribe(language: string, signal: AbortSignal, heard: (text: string) => void): Promise<string> {
  const Recognizer = recognizer();
  if (!Recognizer || !canListen()) {
    throw new Failure("MICROPHONE_UNAVAILABLE", "This browser cannot transcribe speech on this page.");
  }
  return new Promise((resolve, reject) => {
    const recognition = Object.assign(new Recognizer(), { lang: language, interimResults: true });
    let text = "";
    recognition.onresult = ({ results }) =>
      heard(
        (text = Array.from(results, (result) => result[0]?.transcript)
          .join("")
          .trim()),
      );
    recognition.onerror = ({ error }) => {
      if (error === "no-speech" || error === "aborted") return;
      reject(
        new Failure(
          "MICROPHONE_UNAVAILABLE",
          PROBLEMS[error] ?? "The browser's speech recognition is not available. Please type instead.",
        ),
      );
    };
    recognition.onend = () => resolve(text);
    signal.addEventListener("abort", () => recognition.stop());
    recognition.start();
  });
}
