// The channels beside Mastodon. Each has its own queue, and its trouble holds up no other.
import type { Channel } from "../networks/network.ts";
import type { OtherChannel } from "../notifiers/index.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { setDelivery } from "../ledger/records.ts";
import { Interrupted } from "../runtime/errors.ts";
import { DAY } from "../runtime/time.ts";
import { duePosts, type Selection, send } from "./deliver.ts";
import { announcementsOf, recordReceipt } from "./receipts.ts";
import type { Run } from "./run.ts";

/** A message that comes later than this after its toot would be old news. */
const STALE = 7 * DAY;

/** With `mastodonFailed`, messages go ahead of their toots. */
export async function deliverTo(
  other: OtherChannel,
  run: Run,
  selection: Selection,
  mastodonFailed: boolean,
): Promise<void> {
  const queue = duePosts(run, other.id, selection);
  const due = other.isIndex
    ? queue
    : queue.filter((record) =>
        isMessageDue(run, other.id, record, mastodonFailed || selection.picked.includes(record)),
      );
  const live = await selection.pages.pick(due, other.isIndex ? due.length : run.settings.maxPosts);
  if (live.length === 0) return;
  const channel = await other.open(run.runtime);
  if (channel.bundle && !run.settings.dryRun) await sendBundles(run, channel, live);
  else await send(run, channel, live);
}

function isMessageDue(run: Run, channel: string, record: PostRecord, tootHadItsTurn: boolean): boolean {
  const toot = record.channels[run.account];
  // What max-posts or min-interval holds back waits for its toot, which it links to.
  if (toot?.state === "queued") return tootHadItsTurn;
  if (toot?.state !== "announced" || run.now() - Date.parse(toot.at) < STALE) return true;
  setDelivery(record, channel, { state: "old", reason: "it could not be sent within a week" }, run);
  return false;
}

async function sendBundles(run: Run, channel: Channel, records: readonly PostRecord[]): Promise<void> {
  for (const bundle of channel.bundle?.(announcementsOf(run, records)) ?? []) {
    try {
      const receipt = await (await channel.prepare(bundle))("");
      for (const announcement of bundle) recordReceipt(run, channel, announcement, receipt, "sent");
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      for (const { record } of bundle)
        run.report.tell(record, "queued", "the next run tries again", { channel: channel.name });
      run.report.trouble(error);
    }
  }
}
