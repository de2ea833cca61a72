import type { ChildProcess } from "node:child_process";

/** One clock for the sandbox and the processes under test. It runs as usual, and skips ahead whenever all of them sleep. */
export class Timekeeper {
  offset = 0;
  /** Off, sleeps take their real time. */
  skips = true;
  #sleeps = new Map<ChildProcess, Map<number, number>>();
  #alarms: { at: number; ring: () => void }[] = [];
  #timer?: NodeJS.Timeout;

  now = () => Date.now() + this.offset;

  advance(milliseconds: number) {
    this.offset += milliseconds;
    for (const child of this.#sleeps.keys()) this.#tell(child);
    this.#tick();
  }

  /** Runs `ring` once this much time has passed for a process that sleeps. */
  after(milliseconds: number, ring: () => void) {
    this.#alarms.push({ at: this.now() + milliseconds, ring });
  }

  attach(child: ChildProcess) {
    const sleeps = new Map<number, number>();
    this.#sleeps.set(child, sleeps);
    this.#tell(child);
    child.on("message", ({ id, until }: { id: number; until?: number }) => {
      if (until === undefined) sleeps.delete(id);
      else sleeps.set(id, until);
      this.#tick();
    });
    child.on("exit", () => {
      this.#sleeps.delete(child);
      this.#tick();
    });
  }

  killAll() {
    for (const child of this.#sleeps.keys()) child.kill("SIGKILL");
  }

  #tell(child: ChildProcess, id?: number) {
    // A process that has just been killed cannot be told.
    child.send({ id, offset: this.offset }, () => {});
  }

  #tick() {
    clearTimeout(this.#timer);
    const all = [...this.#sleeps.values()];
    const next = Math.min(...all.flatMap((sleeps) => [...sleeps.values()]));
    if (next === Infinity) return;
    if (this.skips && all.every((sleeps) => sleeps.size > 0)) {
      this.offset += Math.max(0, Math.ceil(next - this.now()));
      // A process that sleeps on may have a request under way, and would take the answer's date for a wrong clock.
      for (const child of this.#sleeps.keys()) this.#tell(child);
    }

    const due = this.#alarms.filter(({ at }) => at <= this.now());
    this.#alarms = this.#alarms.filter((alarm) => !due.includes(alarm));
    for (const { ring } of due) ring();
    for (const [child, sleeps] of this.#sleeps) {
      for (const [id, until] of sleeps) if (until <= this.now() && sleeps.delete(id)) this.#tell(child, id);
    }
    const later = Math.min(...all.flatMap((sleeps) => [...sleeps.values()]));
    if (later < Infinity) this.#timer = setTimeout(() => this.#tick(), later - this.now());
  }
}
