// Chooses what each channel is sent in this run.
import type { Channel } from "../networks/network.ts";
import { filterReason } from "../compose/filter.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { isAhead, tagsOf, timeOf } from "../ledger/records.ts";
import type { LivePages } from "./live-pages.ts";
import { Publisher } from "./publish.ts";
import { ownRecords, queueOf, roomForToots } from "./queue.ts";
import { announcementsOf, withoutExisting } from "./receipts.ts";
import type { Run } from "./run.ts";

export interface Selection {
  readonly pages: LivePages;
  /** Posts whose front matter cannot be read. */
  readonly held: ReadonlySet<PostRecord>;
  /** The posts whose turn for a toot came in this run. */
  picked: readonly PostRecord[];
}

/** The channel's queue, less the posts that must wait, with the requested one first. */
export function duePosts(run: Run, channel: string, { held }: Selection): PostRecord[] {
  const isRequested = (record: PostRecord): boolean => record.channels[channel]?.requested === true;
  const whyNotYet = (record: PostRecord): string | undefined => {
    if (held.has(record)) return "its front matter cannot be read";
    if (isRequested(record)) return undefined;
    if (isAhead(timeOf(record), run.now())) return `it is dated ${record.date?.slice(0, 10)}`;
    return filterReason({ url: record.urls[0], tags: tagsOf(record) }, run.settings);
  };
  const due = queueOf(run, channel).filter((record) => {
    const why = whyNotYet(record);
    if (why && channel === run.account) run.report.tell(record, "queued", why);
    return !why;
  });
  return due.sort((a, b) => Number(isRequested(b)) - Number(isRequested(a)));
}

async function openMastodon(run: Run): Promise<Channel> {
  const { MastodonChannel } = await import("../networks/mastodon/channel.ts");
  return new MastodonChannel(await run.mastodon(), run.settings, run.runtime, () => run.state.ledger.posts);
}

/** A run that died may have sent these. Their toots are mapped first, whatever has become of the posts since. */
export async function lookForClaimed(run: Run): Promise<void> {
  const claimed = ownRecords(run).filter(({ channels }) => channels[run.account]?.state === "claimed");
  if (claimed.length > 0) await withoutExisting(run, await openMastodon(run), announcementsOf(run, claimed));
}

export async function deliverToots(run: Run, selection: Selection): Promise<void> {
  const due = duePosts(run, run.account, selection);
  const { room, why } = roomForToots(run);
  for (const [place, record] of due.entries())
    run.report.tell(record, "queued", place < room ? "the run ended before its turn" : why);
  if (due.length === 0 || room === 0) return;
  // Before the wait for pages, and before any write: a refused token changes nothing.
  const channel = await openMastodon(run);
  selection.picked = await selection.pages.pick(due, room);
  await send(run, channel, selection.picked);
}

export async function send(run: Run, channel: Channel, records: readonly PostRecord[]): Promise<void> {
  if (records.length === 0) return;
  if (!run.settings.dryRun) return new Publisher(run, channel).publish(records);
  for (const announcement of await withoutExisting(run, channel, announcementsOf(run, records))) {
    const why = announcement.record.channels[channel.id]?.reason ?? "";
    run.report.tell(announcement.record, "would send", why, {
      channel: channel.name,
      message: channel.describe(announcement),
    });
  }
}
