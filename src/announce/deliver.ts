// Chooses what each account and notifier is sent in this run. Each has its own queue.
import { filterReason } from "../compose/filter.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { accountDeliveries, isAhead, isPending, nameOf, setDelivery, tagsOf, timeOf } from "../ledger/records.ts";
import type { DeliveryChange } from "../ledger/records.ts";
import type { Sender } from "../networks/network.ts";
import type { Messenger, Notifier, SearchIndex } from "../notifiers/index.ts";
import { DAY, MINUTE } from "../runtime/time.ts";
import type { Facts } from "./facts.ts";
import type { LivePages } from "./live-pages.ts";
import { LONGEST_SCHEDULE } from "./plan.ts";
import { outgoingOf, recordExisting, recordReceipt } from "./receipts.ts";
import { attempt, keysOf, ownRecords, type Run, type RunAccount } from "./run.ts";
import { sendOnce } from "./send-once.ts";

/** A notifier's message that comes later than this after the announcement would be old news. */
const STALE = 7 * DAY;

/** A run that died may have sent these. They are searched for first, whatever has become of the posts since. */
export async function findClaimed(run: Run, account: RunAccount): Promise<void> {
  const claimed = ownRecords(run).filter(({ channels }) => channels[account.key]?.state === "claimed");
  if (claimed.length > 0) await recordExisting(run, await account.open(), outgoingOf(run, claimed));
}

export async function deliver(run: Run, account: RunAccount, facts: Facts, pages: LivePages): Promise<void> {
  const wait = (record: PostRecord, why: string): void => run.report.setOutcome(record, account.name, "queued", why);
  const due = duePosts(run, account.key, facts, wait);
  const { room, why } = roomFor(run, account.key);
  for (const [place, record] of due.entries()) wait(record, place < room ? "the run ended before its turn" : why);
  if (due.length === 0 || room === 0) return;
  // The login comes before the wait for pages, and before any write: refused credentials change nothing.
  const opened = await account.open();
  account.picked = await pages.pick(due, room);
  await send(run, opened, account.picked);
}

export async function notify(run: Run, notifier: Notifier, facts: Facts, pages: LivePages): Promise<void> {
  for (const key of keysOf(notifier, run)) {
    const due = duePosts(run, key, facts);
    if (notifier.kind === "index") await submit(run, notifier, key, await pages.pick(due, due.length));
    else {
      const ready: PostRecord[] = [];
      for (const record of due.filter((one) => !awaitsAnnouncement(run, one))) {
        const end = endOfMessage(run, notifier, record);
        if (end) setDelivery(record, key, end, run);
        else ready.push(record);
      }
      await send(run, notifier.senderFor(key), await pages.pick(ready, run.settings.maxPosts));
    }
  }
}

/** A queue, less the posts that must wait. Requested ones come first, and rejected ones last, so that they block none. */
function duePosts(run: Run, key: string, facts: Facts, wait?: (record: PostRecord, why: string) => void): PostRecord[] {
  const account = run.accounts.find((candidate) => candidate.key === key);
  const whyNotYet = (record: PostRecord): string | undefined => {
    // Its front matter may say that it is not to be sent.
    const { source, problem } = facts.sources.get(record) ?? {};
    if (problem ?? (source && account?.frontMatterIn(source).problem)) return "its front matter cannot be read";
    if (record.channels[key]?.requested) return undefined;
    if (timeOf(record) > run.now() + LONGEST_SCHEDULE)
      run.report.warn(
        `${nameOf(record)} is dated ${record.date?.slice(0, 10)}, and waits until then.\nTo fix: correct its date, or run once with post-url: ${record.urls[0]}`,
      );
    if (isAhead(timeOf(record), run.now())) return `it is dated ${record.date?.slice(0, 10)}`;
    return filterReason({ url: record.urls[0], tags: tagsOf(record) }, run.settings);
  };
  const rank = ({ channels }: PostRecord): number =>
    (channels[key]?.rejected ? 1 : 0) - (channels[key]?.requested ? 2 : 0);
  return ownRecords(run)
    .filter((record) => isPending(record.channels[key]))
    .sort((a, b) => rank(a) - rank(b) || timeOf(a) - timeOf(b))
    .filter((record) => {
      const why = whyNotYet(record);
      if (why) wait?.(record, why);
      return !why;
    });
}

/** How many posts an account may be sent in this run, and the setting that holds back the rest. */
function roomFor({ settings, state, now }: Run, key: string): { room: number; why: string } {
  const { maxPosts, minInterval } = settings;
  if (minInterval === 0 || maxPosts === 0) return { room: maxPosts, why: `max-posts is ${maxPosts}` };
  const since = now() - minInterval * MINUTE;
  const isTooSoon = state.ledger.posts.some(({ channels }) => Date.parse(channels[key]?.postedAt ?? "") > since);
  return { room: isTooSoon ? 0 : 1, why: `min-interval is ${minInterval} minutes` };
}

/** What becomes of a queued message that must no longer be sent. */
function endOfMessage(
  { accounts, now }: Run,
  { destination }: Messenger,
  record: PostRecord,
): DeliveryChange | undefined {
  if (Object.values(record.channels).some(({ sentTo }) => sentTo === destination))
    return { state: "announced", reason: "it was sent there for another account" };
  // A command that was not given the webhook may have taken the post out of the accounts' queues.
  if (!accountDeliveries(record).some((own) => isPending(own) || own.state === "announced"))
    return { state: "old", reason: "no account announces it" };
  const own = accounts.flatMap(({ key }) => record.channels[key] ?? []);
  const sentAt = own.filter(({ state }) => state === "announced").map(({ at }) => Date.parse(at));
  const isStale = sentAt.length > 0 && now() - Math.max(...sentAt) >= STALE;
  return isStale ? { state: "old", reason: "it could not be sent within a week" } : undefined;
}

/** A message links to the announcements, so it waits for those that `max-posts` or `min-interval` holds back. */
function awaitsAnnouncement({ accounts }: Run, record: PostRecord): boolean {
  return accounts.some(
    ({ key, error, picked }) =>
      record.channels[key]?.state === "queued" && error === undefined && !picked.includes(record),
  );
}

async function send(run: Run, sender: Sender, records: readonly PostRecord[]): Promise<void> {
  if (records.length === 0) return;
  await (run.settings.dryRun ? preview(run, sender, records) : sendOnce(run, sender, records));
}

async function preview(run: Run, sender: Omit<Sender, "prepare">, records: readonly PostRecord[]): Promise<void> {
  for (const item of await recordExisting(run, sender, outgoingOf(run, records))) {
    const why = item.record.channels[sender.key]?.reason ?? "";
    run.report.setOutcome(item.record, sender.name, "would send", why, { message: sender.preview(item) });
  }
}

async function submit(run: Run, index: SearchIndex, key: string, records: readonly PostRecord[]): Promise<void> {
  const sender = { ...index, key };
  if (run.settings.dryRun) return preview(run, sender, records);
  for (const batch of index.batches(outgoingOf(run, records))) {
    for (const { record } of batch) run.report.setOutcome(record, index.name, "queued", "the next run tries again");
    await attempt(run.report, async () => {
      const receipt = await index.submit(batch);
      for (const item of batch) recordReceipt(run, sender, item, receipt, "sent");
    });
  }
}
