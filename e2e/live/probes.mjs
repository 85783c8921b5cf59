// A viewer whose clocks a test turns by hand, so that no result depends on the machine's speed.
import { heard, visit } from "../support/element.mjs";
import { browser, pageWith, pictures, push, reaches, second } from "./cluster.mjs";

/**
 * For a page's start. It notes the `sockets`, the types of what is `sent` and `received`, and the `peaks` of the sound
 * that is sent. Messages whose type matches `loses` never arrive, and `detour` spoils the address.
 */
export function tapSockets() {
  Object.assign(window, { sockets: [], sent: [], received: [], peaks: [] });
  window.WebSocket = class extends WebSocket {
    constructor(url) {
      super(url + (window.detour ?? ""));
      window.sockets.push(this);
      this.addEventListener("message", (event) => {
        const { type } = JSON.parse(event.data);
        if (window.loses?.test(type)) event.stopImmediatePropagation();
        else window.received.push(type);
      });
    }
    send(data) {
      if (typeof data === "string") window.sent.push(JSON.parse(data).type);
      else window.peaks.push(Math.max(...data));
      super.send(data);
    }
  };
}

/** For a page's start: `figure()` reads the scene, which three.js shows to its developer tools. */
function tapScene() {
  const scenes = [];
  const tools = (window.__THREE_DEVTOOLS__ = new EventTarget());
  tools.addEventListener("observe", ({ detail }) => detail.isScene && scenes.push(detail));
  window.figure = () => {
    const [bones, facings, morphs] = [{}, {}, {}];
    const read = (node) => {
      bones[node.name] = node.quaternion.toArray();
      const { x, y, z } = node.position.clone().set(0, 0, 1).transformDirection(node.matrixWorld);
      facings[node.name] = { yaw: (Math.atan2(x, z) * 180) / Math.PI, pitch: (Math.asin(y) * 180) / Math.PI };
      for (const [name, at] of Object.entries(node.morphTargetDictionary ?? {})) {
        morphs[name] = Math.max(morphs[name] ?? 0, node.morphTargetInfluences[at]);
      }
    };
    scenes.forEach((scene) => scene.traverse(read));
    return { bones, facings, morphs };
  };
}

function withoutPainting() {
  WebGL2RenderingContext.prototype.drawElements = () => {};
}

/** Opens a viewer whose time stands at `now`. `pass` lets seconds go by in frames of 0.1 s, and gives the figure. */
export async function watch(t, id, { now = Date.now(), prepare = [], attributes = 'mode="view"' } = {}) {
  const context = await browser.newContext({ viewport: { width: 340, height: 360 } });
  await context.clock.install({ time: now - 3_600_000 });
  await context.clock.pauseAt(now);
  const url = pageWith(second, `agent-id="${id}" ${attributes} width="320" height="340"`);
  const opened = await visit(t, context, url, {
    prepare: [tapScene, ...(pictures ? [] : [withoutPainting]), ...prepare],
    reducedMotion: "no-preference",
  });
  t.after(() => context.close());
  const { page } = opened;
  await Promise.all([heard(page, "agent:ready"), heard(page, "live:state")]);
  return {
    ...opened,
    /** Pushes a state, and waits until it has arrived, and with it all that was sent before. */
    tell: async (state = {}) => reaches(page, "seq", (await push(id, "state", state)).seq),
    async pass(seconds) {
      for (let frame = 0; frame < Math.round(10 * seconds); frame++) await page.clock.fastForward(100);
      return page.evaluate(() => window.figure());
    },
  };
}
