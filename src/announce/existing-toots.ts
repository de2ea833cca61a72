// The toots that posts have without our sending one: by the owner's rows, and at first sight from the account's past.
import { followOwnersRows, hasUnrecordedRows } from "../ledger/owners-rows.ts";
import { accountRecord, addOnce } from "../ledger/records.ts";
import type { Listing } from "./listing.ts";
import { ownRecords } from "./queue.ts";
import type { Run } from "./run.ts";

export async function mapExistingToots(run: Run, listings: readonly Listing[]): Promise<void> {
  const { state, account, report, runtime } = run;
  const records = ownRecords(run);
  const mayHaveRows = listings.length > 0 || hasUnrecordedRows(state);
  for (const record of mayHaveRows ? followOwnersRows(state, records, account, run) : []) {
    report.tell(record, "mapped", "posts.csv names its toot", { link: record.channels[account]?.statusUrl });
  }
  const { pastTootsMapped } = accountRecord(state.ledger, account);
  const unmapped = listings.filter(({ key }) => !pastTootsMapped.includes(key));
  const incomplete = records.filter(({ channels }) => {
    const own = channels[account];
    return own?.statusId !== undefined && !own.statusUrl && !own.notOnServer;
  });
  if (unmapped.length === 0 && incomplete.length === 0) return;

  const { blogRoots, fillInToots, mapPastToots } = await import("./past-toots.ts");
  const session = await run.mastodon();
  if (unmapped.length > 0) {
    const adopted = await mapPastToots(state, session, unmapped.flatMap(blogRoots), { author: run, log: runtime.log });
    for (const { record, statusUrl } of adopted) {
      report.tell(record, "mapped", "the account has tooted it before", { link: statusUrl });
    }
    addOnce(accountRecord(state.ledger, account).pastTootsMapped, ...unmapped.map(({ key }) => key));
  }
  await fillInToots(state, incomplete, session, run);
}
