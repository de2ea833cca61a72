import { Http } from "./http.ts";
import type { Clock } from "../runtime/clock.ts";
import type { Log } from "../runtime/log.ts";

/** All that a run needs from the outside world. */
export interface Runtime {
  readonly clock: Clock;
  readonly http: Http;
  readonly log: Log;
  /** Aborts when the process is asked to stop. Sleeps and requests then end with `Interrupted`. */
  readonly stop: AbortSignal;
  /** A copy that ignores `stop`, so that a cancelled run can still record what it sent. */
  uninterruptible(): Runtime;
}

export function createRuntime(clock: Clock, log: Log, stop: AbortSignal = new AbortController().signal): Runtime {
  const interruptible: Clock = {
    now: () => clock.now(),
    sleep: (milliseconds, signal) => clock.sleep(milliseconds, signal ? AbortSignal.any([signal, stop]) : stop),
  };
  return {
    clock: interruptible,
    http: new Http(interruptible, stop),
    log,
    stop,
    uninterruptible: () => createRuntime(clock, log),
  };
}
