/** The script of a widget's frame. */
import { serveParent } from "./bridge";
import { mountWidget, type Widget } from "./mount";
import { visitorOf } from "./visitor";

interface Start {
  /** Null until the server has been told which pages are around the frame. */
  widget: (Widget & { id: string }) | null;
  token: string | null;
  restricted: boolean;
}

const host = document.getElementById("widget") as HTMLElement;
/** A token's id may have more digits than a number holds. */
const exact = (key: string, value: unknown, context?: { source?: string }) =>
  key === "chain_agent_id" && typeof value === "number" ? (context?.source ?? value) : value;
const { widget, token, restricted } = JSON.parse(host.dataset.start ?? "", exact) as Start;
const address = new URL(location.href);
const told = address.searchParams.get("ancestors");

/** The origins of the pages around the frame, nearest first. Some browsers tell only of the one that loaded it. */
function ancestors() {
  if (parent === window) return [];
  if (location.ancestorOrigins) return [...location.ancestorOrigins];
  const referrer = document.referrer && new URL(document.referrer).origin;
  return referrer && referrer !== address.origin ? [referrer] : (told?.split(",").filter(Boolean) ?? []);
}

const pages = ancestors();
const unchecked = pages.some((page) => page !== address.origin) && told !== pages.join();

if (!widget || (restricted && unchecked)) {
  address.searchParams.set("ancestors", pages.join());
  location.replace(address);
} else {
  const visitor = token ? await visitorOf(widget.id, pages[0], token) : null;
  const { stage } = mountWidget(host, widget, { token: visitor?.token });
  host.replaceChildren();
  stage.addEventListener("brain:message", () => visitor?.remember());
  serveParent(stage, pages[0], restricted);
}
