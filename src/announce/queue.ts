import type { Delivery, PostRecord } from "../ledger/ledger.ts";
import { isPending, setDelivery, timeOf, tootDeliveries } from "../ledger/records.ts";
import { MINUTE } from "../runtime/time.ts";
import type { Run } from "./run.ts";

/** Several steps may share a gist. Each sends only the posts of its own feeds. */
export function ownRecords({ state, feeds }: Run): PostRecord[] {
  return state.ledger.posts.filter((record) => record.feeds.some((feed) => feeds.includes(feed)));
}

/** Queues a post for its toot, and for the other channels that are on now: one switched on later is owed nothing. */
export function enqueue(run: Run, record: PostRecord, reason: string, marks: Pick<Delivery, "requested"> = {}): void {
  for (const channel of [run.account, ...run.others.map(({ id }) => id)]) {
    const delivery = record.channels[channel];
    const isOwed = delivery?.state !== "announced" && !isPending(delivery);
    const gainsMark = delivery?.state === "queued" && marks.requested && !delivery.requested;
    if (isOwed || gainsMark) setDelivery(record, channel, { state: "queued", reason, ...marks }, run);
  }
}

/** Search engines are told of a post's new address, unless the post is filtered out. */
export function enqueueMove(run: Run, record: PostRecord): void {
  if (record.channels[run.account]?.state === "filtered") return;
  for (const { id } of run.others.filter(({ isIndex }) => isIndex)) {
    const round = (record.channels[id]?.round ?? 0) + 1;
    setDelivery(record, id, { state: "queued", reason: "its address has changed", round }, run);
  }
}

/** Takes a post out of the queues of the step's other channels. */
export function withdraw(run: Run, record: PostRecord, reason: string): void {
  // An index is shared by all accounts, and another's step may want the post in it.
  const isWantedElsewhere = tootDeliveries(record).some(
    (toot) => toot !== record.channels[run.account] && toot.state === "announced",
  );
  for (const { id: channel, isIndex } of run.others) {
    if (isIndex && isWantedElsewhere) continue;
    if (isPending(record.channels[channel])) setDelivery(record, channel, { state: "old", reason }, run);
  }
}

/** Oldest first. A post that the service has rejected goes last, so that it cannot block the rest. */
export function queueOf(run: Run, channel: string): PostRecord[] {
  const isRejected = (record: PostRecord): number => Number(record.channels[channel]?.rejected === true);
  return ownRecords(run)
    .filter((record) => isPending(record.channels[channel]))
    .sort((a, b) => isRejected(a) - isRejected(b) || timeOf(a) - timeOf(b));
}

/** How many toots this run may send, and the setting that holds back the rest. */
export function roomForToots({ settings, state, account, now }: Run): { room: number; why: string } {
  const { maxPosts, minInterval } = settings;
  if (minInterval === 0 || maxPosts === 0) return { room: maxPosts, why: `max-posts is ${maxPosts}` };
  const since = now() - minInterval * MINUTE;
  const isTooSoon = state.ledger.posts.some(({ channels }) => Date.parse(channels[account]?.postedAt ?? "") > since);
  return { room: isTooSoon ? 0 : 1, why: `min-interval is ${minInterval} minutes` };
}
