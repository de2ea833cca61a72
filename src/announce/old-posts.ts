// What a run says about the posts that it has recorded as old, and how to announce one anyway.
import type { PostRecord } from "../ledger/ledger.ts";
import { count } from "../runtime/text.ts";
import type { Run } from "./run.ts";
import type { Intake } from "./take-in.ts";

/** After the account's past toots are mapped: a post that has one needs no advice. */
export function explainOldPosts({ report, account }: Run, { isFirstRun, firstSight, archive }: Intake): void {
  const isOld = ({ channels }: PostRecord): boolean => channels[account]?.state === "old";
  const advice = (records: readonly PostRecord[]): string => {
    const newest = records.findLast(({ date }) => date) ?? records.at(-1);
    if (!newest || !isOld(newest)) return "";
    return ` To announce the newest${newest.title && `, "${newest.title}",`} run once with post-url: ${newest.urls[0]}`;
  };
  if (isFirstRun || firstSight.length > 0) {
    const mapped = firstSight.filter((record) => !isOld(record)).length;
    const withToots = mapped > 0 ? `, ${mapped} of them with a toot already` : "";
    report.isFirstRun = true;
    report.note(
      `First run: ${count(firstSight.length, "post")} recorded as old${withToots}. Posts published from now on get a toot.${advice(firstSight)}`,
    );
  }
  if (archive.length > 0) {
    report.warn(
      `${count(archive.length, "post")} over 30 days old came into the feed, and got no toot.${advice(archive)}`,
    );
  }
}
