import { execFileSync } from "node:child_process";

/** Vitest's global setup. The tests run dist/, so it is built first and they cannot pass on stale code. */
export function setup() {
  execFileSync(process.execPath, ["scripts/bundle.js"], { stdio: "inherit" });
}
