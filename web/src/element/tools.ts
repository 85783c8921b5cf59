/** Acts out the calls of the agent's built-in tools. */
import type { ToolCall } from "./conversation";
import { make } from "./frame";
import type { Surroundings } from "./shell";
import type { Commands, LookTarget } from "./types";

const SWITCHES: Record<string, string> = {
  setWireframe: "wireframe",
  setSkeleton: "skeleton",
  setGrid: "grid",
  setAutoRotate: "auto-rotate",
};

/** @param still leaves out gestures, which a user who asks for reduced motion has not asked for */
export async function actOut(
  { name, args }: ToolCall,
  { host }: Surroundings,
  commands: Commands,
  still: boolean,
): Promise<unknown> {
  const value = String(args.value);
  switch (name) {
    case "wave":
      return still || commands.wave({ duration: Number(args.duration_ms) / 1000 || undefined });
    case "play_clip":
      return still || commands.play(String(args.name), { loop: args.loop as boolean | undefined });
    case "lookAt":
      return commands.lookAt(args.target as LookTarget);
    case "setExpression":
      return commands.setExpression(String(args.name), args.weight as number | undefined);
    case "speak":
      return commands.speak(String(args.text));
    case "setBgColor":
      return host.setAttribute("background", value);
    case "setTransparentBg":
      return host.setAttribute("background", args.value ? "transparent" : "Canvas");
    case "setEnvironment":
      return host.setAttribute("environment", value);
    case "loadModel":
      return host.load(String(args.url));
    case "runValidation":
      return commands.validate();
    case "takeScreenshot": {
      const href = URL.createObjectURL(await commands.snapshot());
      make("a", { href, download: "avatar.png" }).click();
      return setTimeout(() => URL.revokeObjectURL(href), 60_000);
    }
    default:
      // Any other is for the page, which has been told of it.
      return Object.hasOwn(SWITCHES, name) && host.setAttribute(SWITCHES[name]!, args.value ? "" : "off");
  }
}
