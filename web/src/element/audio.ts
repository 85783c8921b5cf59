let shared: AudioContext | undefined;

/** Gives the page's one audio context, unless the browser lets this page make no sound yet. */
export async function runningAudio(patienceSeconds = 0.5): Promise<AudioContext | undefined> {
  const context = (shared ??= new AudioContext());
  if (context.state !== "running") {
    // While sound is forbidden, `resume` waits for the user.
    await Promise.race([context.resume(), new Promise((resolve) => setTimeout(resolve, patienceSeconds * 1000))]);
  }
  return context.state === "running" ? context : undefined;
}
