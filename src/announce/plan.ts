// Decides which posts are new. Pure: time and state arrive as arguments.
import type { Ledger, PostRecord } from "../ledger/ledger.ts";
import { isAhead, isPending, tootDeliveries } from "../ledger/records.ts";
import { UserError } from "../runtime/errors.ts";
import { DAY } from "../runtime/time.ts";
import { USUAL_MAX_POSTS } from "../settings/announce.ts";
import type { Sighting } from "./recognise.ts";

export interface Verdict {
  readonly state: "old" | "filtered" | "queued";
  readonly reason: string;
  readonly kind?: "first sight" | "archive" | "silenced";
}

export interface Situation {
  readonly sightings: readonly Sighting[];
  readonly ledger: Ledger;
  readonly account: string;
  readonly feeds: readonly string[];
  readonly now: number;
  /** The workflow run, whose other steps may have judged a post just now. */
  readonly workflowRun?: string;
  readonly settings: { readonly maxPosts: number; readonly firstRunPosts: number; readonly markSeen: boolean };
  /** Why `include` or `exclude` leaves the post out. */
  filtered(sighting: Sighting): string | undefined;
  /** Why its front matter asks for no toot. */
  silenced(sighting: Sighting): string | undefined;
  /** The owner has named its toot, in a row or in front matter. */
  hasToot(sighting: Sighting): boolean;
}

export interface Plan {
  /** For the posts whose state changes. */
  readonly verdicts: ReadonlyMap<Sighting, Verdict>;
  /** The feeds that this account sees for the first time. */
  readonly joined: readonly string[];
}

const ARCHIVE_AGE = 30 * DAY;
/** For this long, a post that one account's step has found new is new to the others'. */
const FRESH = 7 * DAY;
const MOST_AT_ONCE = 20;
const SMALLEST_FEED_TO_DOUBT = 5;

/** Whether the run has something to decide or send for this post, and so needs its source and its text. */
export function needsAttention(
  { record, post, moved }: Sighting,
  { account, workflowRun }: Pick<Situation, "account" | "workflowRun">,
): boolean {
  const own = record?.channels[account];
  if (!record || !own || moved || Object.values(record.channels).some(isPending)) return true;
  if (own.state !== "filtered") return false;
  // Lifting a filter announces nothing. A change to the post does, and so does another step with another filter.
  const wasUndated = record.date?.startsWith("0001") === true && (post.published?.getUTCFullYear() ?? 1) > 1;
  return (
    own.silenced || wasUndated || String(post.tags) !== String(record.tags) || own.run.startsWith(`${workflowRun}-`)
  );
}

/** Throws a `UserError` where going on could flood the account's followers. */
export function plan(situation: Situation): Plan {
  const { sightings, ledger, account, feeds, now, settings } = situation;
  const isUnseen = (feed: string, accounts: readonly string[]): boolean =>
    !accounts.some((id) => ledger.accounts[id]?.feeds.includes(feed)) &&
    !postsOf(feed, sightings).some(({ record }) => record?.feeds.length && accounts.some((id) => record.channels[id]));
  const joined = feeds.filter((feed) => isUnseen(feed, [account]));
  const firstSight = joined.filter((feed) => isUnseen(feed, Object.keys(ledger.accounts)));
  const newestKnown = ledger.posts
    .filter((record) => record.feeds.some((feed) => feeds.includes(feed)) || record.feeds.length === 0)
    .map(({ date }) => Date.parse(date ?? ""))
    .reduce((newest, date) => (date > newest && !isAhead(date, now) ? date : newest), -Infinity);

  const judge = (sighting: Sighting): Verdict | undefined => {
    const { post, record } = sighting;
    const own = record?.channels[account];
    if (own?.state === "old" || own?.state === "announced" || !needsAttention(sighting, situation)) return undefined;
    if (settings.markSeen) return { state: "old", reason: "mark-seen" };
    const silenced = situation.silenced(sighting);
    if (silenced) return own?.silenced ? undefined : { state: "filtered", reason: silenced, kind: "silenced" };
    if (isPending(own)) return undefined;

    const published = post.published?.getTime();
    const leftOut =
      post.published?.getUTCFullYear() === 1
        ? "dated year 1, Hugo's mark of a page that is no post"
        : situation.filtered(sighting);
    if (leftOut) return own && !own.silenced ? undefined : { state: "filtered", reason: leftOut };
    if (situation.hasToot(sighting)) return { state: "old", reason: "it has a toot" };
    const isIn = (some: readonly string[]): boolean => sighting.feeds.every((feed) => some.includes(feed));
    if (
      !own &&
      !isAhead(published, now) &&
      (isIn(firstSight) || (record && !isNewElsewhere(record, isIn(joined), now)))
    ) {
      return { state: "old", reason: "it was there before the first run", kind: "first sight" };
    }
    if (published !== undefined && published < now - ARCHIVE_AGE && published < newestKnown) {
      return { state: "old", reason: "over 30 days old, and older than the newest known post", kind: "archive" };
    }
    return { state: "queued", reason: "new in the feed" };
  };

  const verdicts = new Map<Sighting, Verdict>();
  for (const sighting of sightings) {
    const verdict = judge(sighting);
    if (verdict) verdicts.set(sighting, verdict);
  }
  if (!settings.markSeen)
    refuseFlood(
      situation,
      verdicts,
      feeds.filter((feed) => !firstSight.includes(feed)),
    );

  const atFirstSight = [...verdicts].filter(
    ([sighting, { kind }]) => kind === "first sight" && sighting.feeds.some((feed) => joined.includes(feed)),
  );
  const dated = atFirstSight.filter(([{ post }]) => post.published);
  for (const [sighting] of (dated.length > 0 ? dated : atFirstSight).toReversed().slice(0, settings.firstRunPosts)) {
    verdicts.set(sighting, { state: "queued", reason: "first-run-posts" });
  }
  return { verdicts, joined };
}

function postsOf(feed: string, sightings: readonly Sighting[]): Sighting[] {
  return sightings.filter(({ feeds }) => feeds.includes(feed));
}

/** For a post that only other accounts have seen. An account that joins takes over just what is still unsent. */
function isNewElsewhere(record: PostRecord, isJoining: boolean, now: number): boolean {
  const others = tootDeliveries(record);
  if (isJoining) return others.some(isPending) && !others.some(({ state }) => state === "announced");
  return now - Date.parse(record.firstSeen) < FRESH && others.some(({ state }) => state !== "old");
}

function refuseFlood(
  { sightings, settings, now }: Situation,
  verdicts: Plan["verdicts"],
  knownFeeds: readonly string[],
): void {
  const queued = [...verdicts].filter(
    ([{ post }, { state }]) => state === "queued" && !isAhead(post.published?.getTime(), now),
  ).length;
  if (settings.maxPosts > USUAL_MAX_POSTS && settings.maxPosts >= queued) return;
  const replaced = knownFeeds.find((feed) => {
    const posts = postsOf(feed, sightings);
    return posts.length >= SMALLEST_FEED_TO_DOUBT && posts.every(({ record }) => !record);
  });
  if (replaced === undefined && queued <= MOST_AT_ONCE) return;
  throw new UserError(
    `${replaced === undefined ? `${queued} posts are new at once` : `None of the posts in ${replaced} is known`}, which looks like a change of addresses, not like new writing. Nothing was tooted or recorded.`,
    `if they are old, run once with mark-seen: true. If they are all new, run with max-posts: ${Math.max(queued, USUAL_MAX_POSTS + 1)}.`,
  );
}
