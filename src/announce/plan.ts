// Decides which posts are new. Pure: time and state arrive as arguments.
import { isHugoUndated } from "../blog/post.ts";
import type { Delivery, PostRecord } from "../ledger/ledger.ts";
import { isAhead, isPending, tootDeliveries } from "../ledger/records.ts";
import { UserError } from "../runtime/errors.ts";
import { DAY } from "../runtime/time.ts";
import { USUAL_MAX_POSTS } from "../settings/announce.ts";
import type { Sighting } from "./recognise.ts";
import { FRESH, getsSecondChance, type Judge } from "./second-chance.ts";

export interface Verdict {
  readonly state: "old" | "filtered" | "queued";
  readonly reason: string;
  readonly kind?: "first sight" | "archive";
  readonly marks?: Pick<Delivery, "silenced" | "fromFirstRun" | "filter">;
}

export interface Situation extends Judge {
  readonly sightings: readonly Sighting[];
  readonly feeds: readonly string[];
  readonly settings: { readonly maxPosts: number; readonly firstRunPosts: number; readonly markSeen: boolean };
  /** Why `include` or `exclude` leaves the post out. */
  filtered(sighting: Sighting): string | undefined;
  /** Its source file, if one was found. */
  sourceOf(sighting: Sighting): { readonly silenced?: string } | undefined;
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
const MOST_AT_ONCE = 20;
const SMALLEST_FEED_TO_DOUBT = 5;

/** Whether the run has something to decide or send for this post, and so needs its source and its text. */
export function needsAttention(sighting: Sighting, judge: Judge): boolean {
  const { record, moved } = sighting;
  const own = record?.channels[judge.account];
  if (!record || !own || moved || Object.values(record.channels).some(isPending)) return true;
  return getsSecondChance(sighting, record, own, judge);
}

/** Throws a `UserError` where going on could flood the account's followers. */
export function plan(situation: Situation): Plan {
  const { sightings, ledger, account, feeds, settings } = situation;
  const isUnseen = (feed: string, accounts: readonly string[]): boolean =>
    !accounts.some((id) => ledger.accounts[id]?.feeds.includes(feed)) &&
    !postsOf(feed, sightings).some(({ record }) => record?.feeds.length && accounts.some((id) => record.channels[id]));
  const joined = feeds.filter((feed) => isUnseen(feed, [account]));
  const firstSight = joined.filter((feed) => isUnseen(feed, Object.keys(ledger.accounts)));
  const newestKnown = newestKnownDate(situation);

  const verdicts = new Map<Sighting, Verdict>();
  for (const sighting of sightings) {
    const verdict = verdictOn(sighting, situation, { joined, firstSight, newestKnown });
    if (verdict) verdicts.set(sighting, verdict);
  }
  const knownFeeds = feeds.filter((feed) => !firstSight.includes(feed));
  if (!settings.markSeen) refuseFlood(situation, verdicts, knownFeeds);

  const atFirstSight = [...verdicts].filter(
    ([sighting, { kind }]) => kind === "first sight" && sighting.feeds.some((feed) => joined.includes(feed)),
  );
  const dated = atFirstSight.filter(([{ post }]) => post.published);
  for (const [sighting] of (dated.length > 0 ? dated : atFirstSight).toReversed().slice(0, settings.firstRunPosts)) {
    verdicts.set(sighting, { state: "queued", reason: "first-run-posts" });
  }
  return { verdicts, joined };
}

function newestKnownDate({ ledger, feeds, sightings, now }: Situation): number {
  const newest = ledger.posts
    .filter((record) => record.feeds.some((feed) => feeds.includes(feed)) || record.feeds.length === 0)
    .map(({ date }) => Date.parse(date ?? ""))
    .reduce((latest, date) => (date > latest && !isAhead(date, now) ? date : latest), -Infinity);
  // Into a feed that was empty, one old post may be a blog's first. Several are an archive.
  return newest === -Infinity && sightings.length > 1 ? Infinity : newest;
}

interface Background {
  readonly joined: readonly string[];
  /** The feeds that no account has seen. */
  readonly firstSight: readonly string[];
  readonly newestKnown: number;
}

/** Undefined: it stays as it is. */
function verdictOn(sighting: Sighting, situation: Situation, background: Background): Verdict | undefined {
  const { post, record } = sighting;
  const own = record?.channels[situation.account];
  if (record && own && !isPending(own) && !getsSecondChance(sighting, record, own, situation)) return undefined;
  if (situation.settings.markSeen) return { state: "old", reason: "mark-seen" };

  if (own?.requested) return undefined;
  const source = situation.sourceOf(sighting);
  // Only the source itself can lift its "no": a step that cannot see it must not.
  if (own?.silenced && (!source || source.silenced)) return undefined;
  if (source?.silenced) return { state: "filtered", reason: source.silenced, marks: { silenced: true } };
  if (isPending(own)) return undefined;

  const wasThere = !own && wasThereBefore(sighting, situation.now, background);
  const leftOut = isHugoUndated(post)
    ? "dated year 1, Hugo's mark of a page with no date"
    : situation.filtered(sighting);
  if (leftOut && own?.state === "filtered" && !own.silenced) return undefined;
  if (leftOut)
    return {
      state: "filtered",
      reason: leftOut,
      marks: wasThere ? { fromFirstRun: true } : { filter: situation.filter },
    };
  if (situation.hasToot(sighting)) return { state: "old", reason: "it has a toot" };
  if (wasThere) return { state: "old", reason: "it was there before the first run", kind: "first sight" };
  if (
    !own?.dropped &&
    (post.published?.getTime() ?? Infinity) < Math.min(situation.now - ARCHIVE_AGE, background.newestKnown)
  ) {
    return { state: "old", reason: "over 30 days old, and older than the newest known post", kind: "archive" };
  }
  return { state: "queued", reason: "new in the feed" };
}

function wasThereBefore({ post, record, feeds }: Sighting, now: number, { joined, firstSight }: Background): boolean {
  const isIn = (some: readonly string[]): boolean => feeds.every((feed) => some.includes(feed));
  if (isAhead(post.published?.getTime(), now)) return false;
  return isIn(firstSight) || (record !== undefined && !isNewElsewhere(record, isIn(joined), now));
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
