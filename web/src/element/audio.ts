let shared: AudioContext | undefined;

/** Gives the page's one audio context, which runs as soon as the browser lets this page make sound. */
export function audioContext(): AudioContext {
  if (shared) return shared;
  const context = (shared = new AudioContext());
  // Safari lets it start only while a click or a key is being handled.
  for (const type of ["click", "keydown"]) {
    addEventListener(type, () => context.state === "running" || void context.resume(), { capture: true });
  }
  return context;
}

/** Gives that context, unless the page may make no sound yet. */
export async function runningAudio(patienceSeconds = 0.5): Promise<AudioContext | undefined> {
  const context = audioContext();
  if (context.state !== "running") {
    // While sound is forbidden, `resume` waits for the user.
    await Promise.race([context.resume(), new Promise((resolve) => setTimeout(resolve, patienceSeconds * 1000))]);
  }
  return context.state === "running" ? context : undefined;
}
