import { createHash } from "node:crypto";

/** A short fingerprint from which the parts cannot be recovered. */
export function digest(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 16);
}
