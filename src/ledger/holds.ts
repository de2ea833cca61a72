// A held post is neither sent nor forgotten. It is stored as "old" with a mark, so that earlier releases leave it alone.
import type { Delivery, PostRecord } from "./ledger.ts";
import { findFormat } from "./records.ts";

export const HOLD_REASONS = {
  backdated: "it is over 30 days old and dated between two known posts: a slow draft, or an import",
  "same-time": "it has the exact date and time of a post that has just left the feed, and nothing else in common",
  "unknown-feed": "its feed has no known post left, which looks like a change of addresses",
  approval: "require-approval is on",
} as const;

export type HoldKind = keyof typeof HOLD_REASONS;

export function isHoldKind(text: string): text is HoldKind {
  return Object.hasOwn(HOLD_REASONS, text);
}

/** A post's standing hold. After a change of account, only the later account's entry counts. */
export function holdOf({ channels }: PostRecord): Delivery | undefined {
  const entries = Object.entries(channels);
  const isReplaced = (key: string, { at }: Delivery): boolean =>
    entries.some(([other, later]) => findFormat(other) === findFormat(key) && !later.held && later.at > at);
  return entries.find(([key, delivery]) => delivery.held && !isReplaced(key, delivery))?.[1];
}

/** How the owner ends a hold, as commands. The two addresses are also inputs of the action. */
export function answersTo({ urls: [url] }: PostRecord, { held, twin }: Pick<Delivery, "held" | "twin">): string {
  const address = forShell(url);
  const announce = `To announce it: tootback announce --post-url ${address}`;
  if (twin) return `If it is that post: tootback move ${forShell(twin)} ${address}\n${announce}`;
  if (held === "unknown-feed") return `If it has moved: tootback move OLD ${address}\n${announce}`;
  return `${announce}\nTo leave it out: tootback announce --skip-url ${address}`;
}

export function forShell(address: string): string {
  return /^[\w:/.%~+=,@-]+$/.test(address) ? address : `'${address.replaceAll("'", "%27")}'`;
}
