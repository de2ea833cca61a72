// Most runs find the feeds exactly as an earlier run took them in. They need not be parsed and compared again.
import { accountRecord, isPending } from "../ledger/records.ts";
import { digest } from "../runtime/digest.ts";
import { VERSION } from "../runtime/version.ts";
import { editableToot } from "./editable.ts";
import type { FeedCopy } from "./listing.ts";
import { ownRecords } from "./queue.ts";
import { judgeOf, type Run } from "./run.ts";
import { mayPassUnchanged } from "./second-chance.ts";

/** With the number of records, so that one which the owner has deleted from the ledger is missed. */
function markOf(run: Run, copies: readonly FeedCopy[]): string {
  return digest(
    VERSION,
    copies.map(({ fingerprint }) => fingerprint),
    ownRecords(run).length,
  );
}

/** Whether reading the feeds' posts could change nothing. */
export function isUnchanged(run: Run, copies: readonly FeedCopy[]): boolean {
  const { settings, state, account, feeds } = run;
  const { takenIn, pastTootsMapped } = accountRecord(state.ledger, account);
  if (settings.postUrl !== undefined || !feeds.every((feed) => pastTootsMapped.includes(feed))) return false;
  const judge = judgeOf(run);
  const needsItsPost = ownRecords(run).some((record) => {
    const own = record.channels[account];
    const isWaiting = Object.values(record.channels).some(isPending);
    return isWaiting || mayPassUnchanged(record, own, judge) || (settings.syncEdits && editableToot(own, judge.now));
  });
  return !needsItsPost && takenIn?.[feeds.join(" ")] === markOf(run, copies);
}

/** Only along with other changes: the mark alone is not worth a write. */
export function markTakenIn(run: Run, copies: readonly FeedCopy[]): void {
  if (!run.state.hasChanges()) return;
  const record = accountRecord(run.state.ledger, run.account);
  record.takenIn = { ...record.takenIn, [run.feeds.join(" ")]: markOf(run, copies) };
}
