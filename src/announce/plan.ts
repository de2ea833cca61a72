// Decides which posts are new. Pure: time and state arrive as arguments.
import type { Delivery, Ledger, PostRecord } from "../ledger/ledger.ts";
import { isAhead, isPending, tootDeliveries } from "../ledger/records.ts";
import { UserError } from "../runtime/errors.ts";
import { DAY } from "../runtime/time.ts";
import { USUAL_MAX_POSTS } from "../settings/announce.ts";
import type { Sighting } from "./recognise.ts";

export interface Verdict {
  readonly state: "old" | "filtered" | "queued";
  readonly reason: string;
  readonly kind?: "first sight" | "archive";
  readonly marks?: Pick<Delivery, "silenced" | "fromFirstRun">;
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
  if (own.state !== "filtered" || own.fromFirstRun) return false;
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

  const verdicts = new Map<Sighting, Verdict>();
  for (const sighting of sightings) {
    const verdict = judge(sighting, situation, { joined, firstSight, newestKnown });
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

interface Background {
  readonly joined: readonly string[];
  /** The feeds that no account has seen. */
  readonly firstSight: readonly string[];
  readonly newestKnown: number;
}

/** Undefined: it stays as it is. */
function judge(sighting: Sighting, situation: Situation, background: Background): Verdict | undefined {
  const { post, record } = sighting;
  const own = record?.channels[situation.account];
  if (own?.state === "old" || own?.state === "announced" || !needsAttention(sighting, situation)) return undefined;
  if (situation.settings.markSeen) return { state: "old", reason: "mark-seen" };

  const source = situation.sourceOf(sighting);
  // Only the source itself can lift its "no": a step that cannot see it must not.
  if (own?.silenced && (!source || source.silenced)) return undefined;
  if (source?.silenced) return { state: "filtered", reason: source.silenced, marks: { silenced: true } };
  if (isPending(own)) return undefined;

  const wasThere = !own && wasThereBefore(sighting, situation.now, background);
  const isUndated = post.published?.getUTCFullYear() === 1;
  const leftOut = isUndated ? "dated year 1, Hugo's mark of a page that is no post" : situation.filtered(sighting);
  if (leftOut && own && !own.silenced) return undefined;
  if (leftOut) return { state: "filtered", reason: leftOut, marks: wasThere ? { fromFirstRun: true } : {} };
  if (situation.hasToot(sighting)) return { state: "old", reason: "it has a toot" };
  if (wasThere) return { state: "old", reason: "it was there before the first run", kind: "first sight" };
  if ((post.published?.getTime() ?? Infinity) < Math.min(situation.now - ARCHIVE_AGE, background.newestKnown)) {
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
