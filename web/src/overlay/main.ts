/** The script of an agent's overlay: its body alone on a clear page, for OBS and other compositors. */
import "../element";
import type { StoredBody } from "../element";

/** The attributes that the page's address may set. */
const SETTABLE =
  "framing yaw pitch zoom fov environment exposure shadow background theme accent captions voice animation";

const host = document.getElementById("widget") as HTMLElement;
const { id, name, body } = JSON.parse(host.dataset.start ?? "") as { id: string; name: string; body: StoredBody };
const query = new URLSearchParams(location.search);
const stage = document.createElement("agent-3d");
const attributes = { name, live: id, mode: "embed", framing: "upper", controls: "off", eager: "" };
for (const [attribute, value] of Object.entries(attributes)) stage.setAttribute(attribute, value);
for (const [attribute, value] of query) {
  if (SETTABLE.split(" ").includes(attribute)) stage.setAttribute(attribute, value);
}
stage.setAttribute("live-token", query.get("token") ?? "");
host.replaceChildren(stage);
// The element shows a failure itself.
stage.load(body).catch(() => {});
