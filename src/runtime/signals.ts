import { SECOND } from "./time.ts";

// A runner follows its SIGINT with SIGTERM after 7.5 seconds.
const GRACE = 7 * SECOND;

/** Aborts on SIGINT or SIGTERM, and ends the process if it has not wound down in time. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"] as const) {
    process.once(name, () => {
      controller.abort();
      setTimeout(() => process.exit(1), GRACE).unref();
    });
  }
  return controller.signal;
}
