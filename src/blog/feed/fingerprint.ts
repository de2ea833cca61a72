import { createHash } from "node:crypto";

const HEAD = 16 * 1024;
const FIRST_ENTRY = /<(?:entry|item)[\s>]/;
const BUILD_TIME = /<(updated|lastBuildDate|pubDate|dc:date)>[^<]*<\/\1>/g;

/** Equal for two copies of a feed that differ at most in the time of the build, which stands above the entries. */
export function fingerprintOf(bytes: Buffer, ...context: readonly (string | undefined)[]): string {
  const start = bytes.toString("latin1", 0, HEAD);
  const head = start.slice(0, Math.max(0, start.search(FIRST_ENTRY)));
  return createHash("sha256")
    .update(JSON.stringify([context, head.replace(BUILD_TIME, "")]))
    .update(bytes.subarray(head.length))
    .digest("hex");
}
