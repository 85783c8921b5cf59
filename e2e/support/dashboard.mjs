// A user at the dashboard, and the checks that every one of its pages must pass.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { scratch } from "./processes.mjs";

const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 390, height: 760 };

/** A folder in which to keep pictures of each audited page, to look at. */
const pictures = process.env.MAQUETTE_SCREENSHOTS;

/** What `audit` has found. It goes on past a fault, so that one run shows them all. */
export const findings = [];

/** Opens a fresh profile. Whatever its console calls an error gathers in `errors`, a breach of the CSP included. */
export async function newUser(browser, baseURL) {
  const permissions = ["clipboard-read", "clipboard-write"];
  // Drawing 3D in software is most of the tests' time, and it goes by the pixel.
  const screen = { viewport: DESKTOP, deviceScaleFactor: pictures ? 1 : 0.5, reducedMotion: "reduce" };
  const context = await browser.newContext({ baseURL, permissions, ...screen });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const errors = [];
  page.on(
    "console",
    (message) => message.type() === "error" && errors.push(`${message.text()} ${message.location().url}`),
  );
  page.on("pageerror", (error) => errors.push(error.stack));
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return window.flat && kind.startsWith("webgl") ? null : getContext.call(this, kind, ...rest);
    };
  });
  return { page, errors };
}

/** Until the next page load, new 3D views find no WebGL. */
export const switchWebGL = (page, on) => page.evaluate((flat) => void (window.flat = flat), !on);

/** Spares the time of the 3D views that a test only passes, unless there are pictures to be kept. */
export const spare3D = (page) => switchWebGL(page, Boolean(pictures));

/** Moves within the app, as a link does. */
export async function go(page, path) {
  await page.evaluate((to) => {
    history.pushState(null, "", to);
    dispatchEvent(new PopStateEvent("popstate"));
  }, path);
  await settled(page);
}

/** Waits until nothing is loading, twice over, as one answer may start the next request. */
export async function settled(page) {
  await page.evaluate(async () => {
    const loading = () =>
      !document.querySelector("h1, #widget") ||
      document.querySelector("[aria-busy=true]") ||
      (!window.flat && [...document.querySelectorAll("agent-3d")].some((stage) => !stage.model));
    for (let quiet = 0, deadline = Date.now() + 60_000; quiet < 2; quiet = loading() ? 0 : quiet + 1) {
      if (Date.now() > deadline) throw new Error(`${location.pathname} is still loading.`);
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 20)));
    }
  });
}

async function violations(page, runOnly) {
  if (!(await page.evaluate(() => window.axe !== undefined))) await page.evaluate(`${axe.source};0`);
  const found = await page.evaluate(async (only) => {
    const options = { iframes: false, preload: false, resultTypes: ["violations"], ...(only && { runOnly: only }) };
    // The menu is the same on every page, so a document has it checked once.
    const exclude = window.menuChecked && !only ? [".side nav"] : [];
    window.menuChecked = true;
    return (await window.axe.run({ exclude }, options)).violations;
  }, runOnly);
  return found
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}

async function keep(page, name) {
  if (!pictures) return;
  mkdirSync(pictures, { recursive: true });
  await page.evaluate(() => scrollTo(0, 0));
  // A 3D view draws again only once it is back in sight.
  await settled(page);
  await page.waitForFunction(() => !document.querySelector(".picture.waiting"));
  await page.screenshot({
    path: join(pictures, `${name}.png`),
    fullPage: (await page.locator("dialog").count()) === 0,
  });
}

/** Checks what is on the screen with axe, on a desktop and then on a phone in the dark, where it must also fit. */
export async function audit(page, name) {
  await settled(page);
  const found = await violations(page);
  await keep(page, name);
  await page.emulateMedia({ colorScheme: "dark" });
  await keep(page, `${name}.dark`);
  await page.setViewportSize(PHONE);
  await keep(page, `${name}.phone`);
  const changeable = [
    "color-contrast",
    "link-in-text-block",
    "scrollable-region-focusable",
    "button-name",
    "link-name",
  ];
  found.push(...(await violations(page, changeable)));
  if ((await page.evaluate(() => document.documentElement.scrollWidth)) > PHONE.width) {
    found.push("It is wider than a phone.");
  }
  findings.push(...found.map((fault) => `${name}: ${fault}`));
  await page.setViewportSize(DESKTOP);
  await page.emulateMedia({ colorScheme: "light" });
}

/** Gives the share of a 3D view that its model covers. */
export function coverage(element) {
  return element.evaluate(async (stage) => {
    const pen = new OffscreenCanvas(64, 64).getContext("2d");
    pen.drawImage(await createImageBitmap(await stage.snapshot()), 0, 0, 64, 64);
    return pen.getImageData(0, 0, 64, 64).data.filter((alpha, at) => at % 4 === 3 && alpha === 255).length / 64 ** 2;
  });
}

/** Does something, and gives the name of the clip that a 3D view then begins. The clip is stopped. */
export async function clipAfter(element, act) {
  await element.evaluate((stage) => {
    window.played = new Promise((resolve) => stage.addEventListener("agent:gesture", resolve, { once: true }));
  });
  await act();
  return element.evaluate(async (stage) => {
    const { detail } = await Promise.race([window.played, new Promise((_, late) => setTimeout(late, 60_000))]);
    await stage.stop();
    return detail.name;
  });
}

/** Drags files or folders from the desktop onto an element. */
export async function dropPaths(target, files) {
  await target.scrollIntoViewIfNeeded();
  const { x, y } = await target.boundingBox();
  const devtools = await target.page().context().newCDPSession(target.page());
  const drag = { x: x + 5, y: y + 5, data: { items: [], files, dragOperationsMask: 1 } };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await devtools.send("Input.dispatchDragEvent", { type, ...drag });
  }
  await devtools.detach();
}

const desktop = scratch();
process.on("exit", () => rmSync(desktop, { recursive: true }));

export function drop(target, name, bytes) {
  writeFileSync(join(desktop, name), bytes);
  return dropPaths(target, [join(desktop, name)]);
}
