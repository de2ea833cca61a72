// When a post that was left out is judged again. Lifting a filter announces nothing; a change to the post may. Pure.
import { isHugoUndated } from "../blog/post.ts";
import type { Wording } from "../compose/wording.ts";
import type { Delivery, Ledger } from "../ledger/ledger.ts";
import { isWaiting } from "../ledger/records.ts";
import { digest } from "../runtime/digest.ts";
import { DAY } from "../runtime/time.ts";
import type { MatchedPost } from "./match.ts";

/** How long a post that one step has found new counts as new for the other steps that share the gist. */
export const FRESH = 7 * DAY;

/** The workflow step that plans, for one of its accounts. */
export interface Step {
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

/** Whether the run has something to decide or send for this post, and so needs its source. */
export function needsAttention(matched: MatchedPost, step: Step): boolean {
  const { record, change } = matched;
  const own = record.channels[step.account];
  if (!own || change || isWaiting(record)) return true;
  return shouldReconsider(matched, own, step);
}

export function shouldReconsider({ post, record, change }: MatchedPost, own: Delivery, step: Step): boolean {
  if (own.dropped) return true;
  if (own.state !== "filtered" || own.fromFirstRun) return false;
  if (own.silenced || own.run.startsWith(`${step.workflowRun}-`)) return true;
  if (own.filter !== step.filter) {
    // Another step's filter left it out, and this step's was in use before the post came.
    const seen = Date.parse(record.firstSeen);
    const inUseSince = Date.parse(step.ledger.accounts[step.account]?.filters?.[step.filter ?? ""] ?? "");
    return inUseSince < seen && step.now - seen < FRESH;
  }
  const wasUndated = record.date?.startsWith("0001") === true && !isHugoUndated(post) && post.published !== undefined;
  return change === "moved" || wasUndated || String(post.tags) !== String(record.tags);
}
