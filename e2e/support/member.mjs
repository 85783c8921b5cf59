// One process of a cluster, which a test may stop, kill, freeze and start again.
import { Command, until } from "./processes.mjs";

function signal(pids, name) {
  for (const pid of pids) {
    try {
      process.kill(pid, name);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }
}

export class Member {
  #earlier = "";
  #frozen = [];

  /** `isReady(member)` is asked until it is true. `line` and `settings` may be changed before a start. */
  constructor({ name, line, settings = {}, isReady, stopSignal = "SIGTERM" }) {
    Object.assign(this, { name, line, settings, isReady, stopSignal });
  }

  get pid() {
    return this.command.child.pid;
  }

  get running() {
    return this.command?.running ?? false;
  }

  /** What it has printed, over all its starts. */
  get log() {
    return this.#earlier + (this.command?.output ?? "");
  }

  async start() {
    this.#earlier = this.log;
    this.command = new Command(this.line, this.settings);
    await until(`${this.name} is ready`, () => {
      if (!this.running) throw new Error(`${this.name} did not start:\n${this.command.output}`);
      return this.isReady(this);
    });
    return this;
  }

  /** Asks it to stop, and waits until it has. */
  async stop() {
    this.thaw();
    if (this.running) signal([this.pid], this.stopSignal);
    await this.command?.exited;
  }

  /** With `children`, as when its machine fails. Without, they are left to notice by themselves. */
  async kill9({ children = false } = {}) {
    if (this.running) {
      this.freeze({ children });
      signal(this.#frozen.splice(0), "SIGKILL");
    }
    await this.command?.exited;
  }

  /** For when this process exits, and can wait for nothing. */
  abandon() {
    this.thaw();
    if (this.running) signal([this.pid], this.stopSignal === "SIGINT" ? "SIGINT" : "SIGKILL");
  }

  /** Its sockets stay open, and nothing answers on them. */
  freeze({ children = false } = {}) {
    signal([this.pid], "SIGSTOP");
    this.#frozen = [this.pid, ...(children ? this.command.descendants() : [])];
    signal(this.#frozen, "SIGSTOP");
  }

  thaw() {
    signal(this.#frozen.splice(0), "SIGCONT");
  }
}
