import type { Schemas } from "@maquette/sdk";
import { Clapperboard, IdCard, MapPin, MessageCircle, Rotate3d } from "lucide";
import type { Described } from "../ui/fields";

export type Widget = Schemas["Widget"];
export type Config = Schemas["WidgetConfig"];

/** Each type of widget, with the settings that it alone takes. */
export const KINDS: Record<Widget["type"], Described & { own: (keyof Config)[] }> = {
  turntable: { title: "Turntable", text: "It turns slowly.", icon: Rotate3d, own: ["clip"] },
  "animation-gallery": {
    title: "Animation gallery",
    text: "Its clips, a press away.",
    icon: Clapperboard,
    own: ["clips", "default_clip", "loop", "page_size"],
  },
  "talking-agent": {
    title: "Talking agent",
    text: "An agent that chats.",
    icon: MessageCircle,
    own: ["greeting", "placeholder", "suggestions", "voice", "microphone", "webcam"],
  },
  passport: { title: "Passport", text: "A card of who it is.", icon: IdCard, own: ["owner_name", "tagline"] },
  "hotspot-tour": { title: "Hotspot tour", text: "Notes pinned to it.", icon: MapPin, own: ["hotspots"] },
};

/** Leaves out what is empty or belongs to another type. The draft keeps it, in case the user changes back. */
export function configFor(type: Widget["type"], config: Config): Config {
  const foreign: string[] = Object.entries(KINDS).flatMap(([other, { own }]) => (other === type ? [] : own));
  const suggestions = config.suggestions?.map((text) => text.trim()).filter(Boolean);
  const entries = Object.entries({ ...config, suggestions: suggestions?.length ? suggestions : undefined });
  return Object.fromEntries(entries.filter(([name, value]) => (value ?? "") !== "" && !foreign.includes(name)));
}

/** An update merges, so a setting that is no longer wanted is sent as null. */
export const replacing = (saved: Config, config: Config): Config => ({
  ...Object.fromEntries(Object.keys(saved).map((name) => [name, null])),
  ...config,
});
