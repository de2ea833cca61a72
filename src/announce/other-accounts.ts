// What the other accounts' entries for a post mean for an account that has none. Pure.
import { holdOf, isHoldKind } from "../ledger/holds.ts";
import type { Delivery, PostRecord } from "../ledger/ledger.ts";
import { accountDeliveries, findFormat, formatOf, isPending } from "../ledger/records.ts";
import { FRESH } from "./reconsider.ts";
import { hold, type Verdict } from "./verdict.ts";

export function inheritedHold(record: PostRecord): Verdict | undefined {
  const { held, twin, reason = "" } = holdOf(record) ?? {};
  return held ? { state: "old", reason, marks: { held, twin } } : undefined;
}

/** The doubt that a step had of a post which it filtered out. Once the post is recorded, no other step could see it. */
export function recordedDoubt(record: PostRecord): Verdict | undefined {
  const { doubt, twin } = accountDeliveries(record).find((other) => other.doubt) ?? {};
  if (doubt === undefined) return undefined;
  if (isHoldKind(doubt)) return hold(doubt, twin);
  return { state: "old", reason: "it came into view at the feed's old end", kind: "archive" };
}

/**
 * An account that joins takes over just what is still unsent. Where it follows an account on its own network, that
 * one's queue counts, whatever the other networks have sent.
 */
export function takeOver(record: PostRecord, account: string, requireApproval: boolean): Verdict | undefined {
  const all = Object.entries(record.channels).filter(([key]) => findFormat(key));
  const onSameNetwork = all.filter(([key]) => findFormat(key) === formatOf(account));
  const others = onSameNetwork.length > 0 ? onSameNetwork : all;
  const [takenFrom, waiting] = others.find(([, other]) => isPending(other)) ?? [];
  if (!waiting || others.some(([, { state }]) => state === "announced")) return undefined;
  if (requireApproval && !waiting.wasHeld && !waiting.requested) return hold("approval");
  return { state: "queued", reason: "it was waiting when the account joined", takenFrom };
}

export function isFresh({ feeds, firstSeen }: PostRecord, now: number): boolean {
  return feeds.length > 0 && now - Date.parse(firstSeen) < FRESH;
}

/** Whether an account took the post for new, whatever it did with it then. */
export function tookForNew({ state, held, fromFirstRun }: Delivery): boolean {
  return held !== undefined || (state !== "old" && !fromFirstRun);
}
