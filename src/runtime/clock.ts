import timers from "node:timers/promises";
import { Interrupted } from "./errors.ts";

export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  /** Rejects with `Interrupted` once `signal` aborts. */
  sleep(milliseconds: number, signal?: AbortSignal): Promise<void>;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  async sleep(milliseconds, signal) {
    try {
      await timers.setTimeout(Math.max(0, milliseconds), undefined, { signal });
    } catch {
      throw new Interrupted();
    }
  },
};
