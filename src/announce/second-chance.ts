// When a post that was left out is judged again. Lifting a filter announces nothing; a change to the post may. Pure.
import type { Delivery, Ledger, PostRecord } from "../ledger/ledger.ts";
import { digest } from "../runtime/digest.ts";
import { DAY } from "../runtime/time.ts";
import type { Wording } from "../compose/wording.ts";
import type { Sighting } from "./recognise.ts";

/** For this long, a post that one step has found new is new to the others. */
export const FRESH = 7 * DAY;

/** The step that judges. */
export interface Judge {
  readonly ledger: Ledger;
  readonly account: string;
  readonly now: number;
  /** The workflow run, whose other steps may have judged a post just now. */
  readonly workflowRun?: string;
  readonly filter?: string;
}

/** A digest of `include` and `exclude`, if there are any. */
export function filterOf({ include, exclude }: Pick<Wording, "include" | "exclude">): string | undefined {
  return include.length + exclude.length > 0 ? digest(include, exclude) : undefined;
}

/** Whether it may pass though the feed shows it as before. */
export function mayPassUnchanged(record: PostRecord, own: Delivery | undefined, judge: Judge): boolean {
  if (own?.state !== "filtered" || own.fromFirstRun) return false;
  if (own.silenced || own.run.startsWith(`${judge.workflowRun}-`)) return true;
  // Another step's filter left it out, and this step's was in use before the post came.
  const seen = Date.parse(record.firstSeen);
  const inUseSince = Date.parse(judge.ledger.accounts[judge.account]?.filters?.[judge.filter ?? ""] ?? "");
  return own.filter !== judge.filter && inUseSince < seen && judge.now - seen < FRESH;
}

export function getsSecondChance({ post, moved }: Sighting, record: PostRecord, own: Delivery, judge: Judge): boolean {
  if (own.dropped || mayPassUnchanged(record, own, judge)) return true;
  if (own.state !== "filtered" || own.fromFirstRun || own.filter !== judge.filter) return false;
  const wasUndated = record.date?.startsWith("0001") === true && (post.published?.getUTCFullYear() ?? 1) > 1;
  return moved === true || wasUndated || String(post.tags) !== String(record.tags);
}
