/** All that the element shows before its 3D code has arrived: its box, the poster, progress and failures. */
import { text } from "./attributes";
import css from "./frame.css?inline";

function sheetOf(rules: string): CSSStyleSheet {
  // Unlike a <style>, this passes a page's Content Security Policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(rules);
  return sheet;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function icon(path: string): SVGElement {
  const [svg, line] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg!.setAttribute("viewBox", "0 0 24 24");
  svg!.setAttribute("aria-hidden", "true");
  line!.setAttribute("d", path);
  svg!.append(line!);
  return svg!;
}

/** By their rules, for all of the page's elements. */
const sheets = new Map<string, CSSStyleSheet>();

export class Frame {
  readonly root: ShadowRoot;
  readonly #poster = make("img", { class: "poster", part: "poster", alt: "", hidden: "", decoding: "async" });
  readonly #progress = make("div", { class: "progress", hidden: "" });
  readonly #notice = make("p", { class: "notice", part: "notice", role: "alert", hidden: "" });
  readonly stage = make("div", { class: "stage", part: "stage" }, this.#poster, this.#progress, this.#notice);
  readonly #title = make("span", { class: "title" });
  readonly #close = make("button", { type: "button", "aria-label": "Minimise" }, icon("m6 9 6 6 6-6"));
  readonly panel = make(
    "div",
    { class: "panel", part: "panel" },
    this.stage,
    make("div", { class: "bar" }, this.#title, this.#close),
  );
  readonly #launcher = make(
    "button",
    { class: "launcher", part: "launcher", type: "button" },
    icon("M21 12a8 8 0 0 1-11.6 7.1L4 20l1-4.6A8 8 0 1 1 21 12Z"),
  );
  /** Hears that a floating panel has been minimised. */
  onFolded?: () => void;
  readonly #own = sheetOf(":host {}");
  readonly #host: HTMLElement;
  #known: { name?: string; poster?: string } = {};

  constructor(host: HTMLElement) {
    this.#host = host;
    this.root = host.attachShadow({ mode: "open" });
    this.adopt(css);
    this.root.adoptedStyleSheets = [...this.root.adoptedStyleSheets, this.#own];
    this.root.append(this.panel, this.#launcher);
    this.#poster.onload = () => (this.#poster.hidden = false);
    this.#poster.onerror = () => (this.#poster.hidden = true);
    this.#close.onclick = () => this.#fold(true);
    this.#launcher.onclick = () => this.#fold(false);
    this.panel.onkeydown = (event) => {
      if (event.key === "Escape" && !event.isComposing && text(host, "mode") === "floating") this.#fold(true);
    };
    // On a phone an open panel would cover the page.
    this.panel.classList.toggle("folded", matchMedia("(max-width: 480px)").matches);
  }

  get name(): string {
    return text(this.#host, "name") ?? String(this.#known.name ?? "Avatar");
  }

  /** Adds a style sheet, unless it has it. */
  adopt(rules: string): void {
    const { root } = this;
    const sheet = sheets.get(rules) ?? sheetOf(rules);
    sheets.set(rules, sheet);
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  }

  /** Follows the attributes, and what has been learned of the agent. */
  update(known = this.#known): void {
    this.#known = known;
    const { style } = this.#own.cssRules[0] as CSSStyleRule;
    const set = (property: string, kind: string, value = "") =>
      style.setProperty(property, CSS.supports(kind, value) ? value : "");
    for (const side of ["width", "height"] as const) {
      set(`--${side}`, side, text(this.#host, side)?.replace(/^[\d.]+$/, "$&px"));
    }
    set("--backdrop", "color", text(this.#host, "background"));
    set("--agent-accent", "color", text(this.#host, "accent"));
    const poster = text(this.#host, "poster") ?? known.poster;
    if (!poster) this.#poster.hidden = true;
    if (!poster) this.#poster.removeAttribute("src");
    else if (poster !== this.#poster.getAttribute("src")) this.#poster.src = poster;
    this.#poster.alt = this.#title.textContent = this.name;
    this.#launcher.setAttribute("aria-label", `Open ${this.name}`);
  }

  /** Shows a share from 0 to 1, or nothing. */
  progress(share?: number): void {
    this.#progress.hidden = share === undefined;
    this.#progress.style.setProperty("--share", String(share ?? 0));
  }

  notice(message = ""): void {
    this.#notice.textContent = message;
    this.#notice.hidden = !message;
  }

  /** Lets the canvas take over from the poster, or the poster from the canvas. */
  live(live: boolean): void {
    this.stage.classList.toggle("live", live);
  }

  #fold(folded: boolean): void {
    this.panel.classList.toggle("folded", folded);
    if (folded) this.onFolded?.();
    (folded ? this.#launcher : (this.panel.querySelector("textarea") ?? this.#close)).focus();
  }
}
