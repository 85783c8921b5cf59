// One program pushes to many viewers, through Maquette and through a bare relay in turn.
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import { cpuTime, stop } from "../rendering/processes.mjs";
import { freePort } from "../rendering/service.mjs";
import { percentile, report, round } from "../serving/figures.mjs";

const A_SECOND = 30;
const ROUNDS = 3;
const WARM_UP_SECONDS = 15;
const MOST_TIMES_THE_RELAY = 3;

/** A whole state, so that the relay's viewers get as many bytes as ours. @param {number} number */
const update = (number) =>
  JSON.stringify({
    type: "state", seq: number, ts: Date.now(), state: "speaking", emotion: "happy", intensity: 0.8, text: `#${number}#`,
    text_duration: null, look: "camera", head: { yaw: number % 30, pitch: 5 }, gesture: null, progress: null,
  });

/** @param {string} url @param {Record<string, string>} headers @param {(data: Buffer) => void} hear */
async function connect(url, headers, hear) {
  const socket = new WebSocket(url, { headers }).on("message", hear);
  await once(socket, "open");
  return socket;
}

/**
 * Connects the viewers and the program to one server.
 * @param {{viewer: string, agent: string, headers: Record<string, string>, pid: number}} server @param {number} count
 */
async function audience({ viewer, agent, headers, pid }, count) {
  /** @type {number[]} */
  const sentAt = [];
  const tally = { delays: /** @type {number[]} */ ([]), due: 0, cpu: 0 };
  const sockets = [await connect(agent, headers, (data) => console.error(String(data)))];
  while (sockets.length <= count) {
    let last = -1;
    sockets.push(
      await connect(viewer, {}, (data) => {
        const number = Number(/#(\d+)#/.exec(data.toString("latin1"))?.[1]);
        // A repeat, or an update that comes after a later one, counts as lost.
        if (number > last) tally.delays.push(performance.now() - sentAt[(last = number)]);
      }),
    );
  }
  return {
    /** Pushes by the clock, whether or not the last update has arrived. @param {number} seconds */
    async push(seconds) {
      const [start, cpu] = [performance.now(), cpuTime(pid)];
      for (let step = 0; step < seconds * A_SECOND; step++) {
        const due = start + (step * 1000) / A_SECOND;
        if (due > performance.now()) await sleep(due - performance.now());
        sockets[0].send(update(sentAt.push(performance.now()) - 1));
        tally.due += count;
      }
      for (let waits = 0; tally.delays.length < tally.due && waits < 200; waits++) await sleep(50);
      tally.cpu += cpuTime(pid) - cpu;
    },
    forget: () => Object.assign(tally, { delays: [], due: 0, cpu: 0 }),
    figures: () => ({
      delivered: tally.delays.length,
      lost: tally.due - tally.delays.length,
      "p50 ms": round(percentile(tally.delays, 0.5), 1),
      "p99 ms": round(percentile(tally.delays, 0.99), 1),
      "CPU µs each": round((1000 * tally.cpu) / tally.due, 1),
    }),
    close: () => sockets.forEach((socket) => socket.terminate()),
  };
}

/**
 * @param {{base: string, headers: Record<string, string>, pid: number}} service
 * @param {{viewers: number, seconds: number}} size
 * @returns {Promise<boolean>} whether the target is met
 */
export async function measureFanOut({ base, headers, pid }, { viewers, seconds }) {
  const made = await fetch(`${base}/api/agents`, {
    method: "POST",
    headers: { ...headers, "content-type": "application/json" },
    body: JSON.stringify({ name: "Aria", visibility: "public" }),
  });
  const sockets = `${base.replace("http", "ws")}/api/agents/${(await made.json()).id}/ws`;
  const port = await freePort();
  const relay = fork(new URL("relay.mjs", import.meta.url), [String(port)]);
  try {
    await once(relay, "message");
    const bare = `ws://127.0.0.1:${port}`;
    const sides = [
      await audience({ viewer: `${sockets}/viewer`, agent: `${sockets}/agent`, headers, pid }, viewers),
      await audience({ viewer: `${bare}/viewer`, agent: `${bare}/agent`, headers: {}, pid: Number(relay.pid) }, viewers),
    ];
    await sides[0].push(WARM_UP_SECONDS);
    await sides[1].push(WARM_UP_SECONDS / 5);
    const cold = sides[0].figures();
    sides.forEach((side) => side.forget());
    for (let turn = 0; turn < 2 * ROUNDS; turn++) await sides[turn % 2].push(seconds / ROUNDS);
    sides.forEach((side) => side.close());

    const [ours, theirs] = sides.map((side) => side.figures());
    const ratio = round(ours["p99 ms"] / theirs["p99 ms"]);
    return report(
      `${A_SECOND} updates a second to ${viewers} viewers`,
      { Maquette: ours, "ws relay": theirs, "Maquette, warming up": cold },
      `none lost, and a p99 within ${MOST_TIMES_THE_RELAY} times the relay's (it is ${ratio})`,
      ours.lost + cold.lost === 0 && ratio <= MOST_TIMES_THE_RELAY,
    );
  } finally {
    await stop(relay);
  }
}
