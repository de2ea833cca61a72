// Decides what becomes of each post, for one account. Pure: all that it needs arrives as its input.
import { isHugoUndated } from "../blog/post.ts";
import type { SourceMatch } from "../blog/sources.ts";
import { filterReason, withSourceTags } from "../compose/filter.ts";
import type { Wording } from "../compose/wording.ts";
import type { Delivery, Ledger, PostRecord } from "../ledger/ledger.ts";
import { accountDeliveries, isAhead, isPending } from "../ledger/records.ts";
import { digest } from "../runtime/digest.ts";
import { UserError } from "../runtime/errors.ts";
import { DAY } from "../runtime/time.ts";
import { type AnnounceSettings, USUAL_MAX_POSTS } from "../settings/announce.ts";
import type { MatchedPost } from "./match.ts";

/** For this long, a post that one step has found new is new to the others. */
const FRESH = 7 * DAY;
const ARCHIVE_AGE = 30 * DAY;
const MOST_AT_ONCE = 20;
const SMALLEST_FEED_TO_DOUBT = 5;

/** The workflow step that plans, for one of its accounts. */
export interface Step {
  readonly ledger: Ledger;
  readonly account: string;
  readonly now: number;
  /** The workflow run, whose other steps may have judged a post just now. */
  readonly workflowRun?: string;
  readonly filter?: string;
}

/** What has become of a requested post's earlier announcement. "unknown": the server could not be asked. */
export type Existing = "none" | "there" | "deleted" | "unknown";

export interface PlanInput extends Step {
  /** What the account's network calls a post. */
  readonly noun: string;
  readonly settings: Wording & Pick<AnnounceSettings, "maxPosts" | "firstRunPosts" | "markSeen">;
  readonly feeds: readonly string[];
  readonly posts: readonly MatchedPost[];
  readonly sources: ReadonlyMap<PostRecord, SourceMatch>;
  /** The posts whose announcement the owner has named, in a row or in front matter. */
  readonly named: ReadonlySet<PostRecord>;
  readonly requests: ReadonlyMap<PostRecord, Existing>;
  /** If not, a claimed post may have been sent, and nothing may drop it. */
  readonly hasSearchedClaims: boolean;
}

export interface Verdict {
  /** "announced": it keeps the announcement that it has. */
  readonly state: "old" | "filtered" | "queued" | "announced";
  readonly reason: string;
  readonly kind?: "first sight" | "archive";
  readonly marks?: Pick<Delivery, "silenced" | "fromFirstRun" | "filter" | "requested" | "round">;
}

export interface Plan {
  /** For the posts whose state changes. */
  readonly verdicts: ReadonlyMap<PostRecord, Verdict>;
  /** The feeds that this account sees for the first time. */
  readonly joined: readonly string[];
}

interface Background extends Pick<Plan, "joined"> {
  /** The feeds that no account has seen. */
  readonly firstSight: readonly string[];
  readonly newestKnown: number;
}

/** Throws a `UserError` where going on could flood the account's followers. */
export function plan(input: PlanInput): Plan {
  const { posts, ledger, account, feeds, settings } = input;
  const isUnseen = (feed: string, accounts: readonly string[]): boolean =>
    !accounts.some((key) => ledger.accounts[key]?.feeds.includes(feed)) &&
    !postsOf(feed, posts).some(({ record }) => record.feeds.length && accounts.some((key) => record.channels[key]));
  const joined = feeds.filter((feed) => isUnseen(feed, [account]));
  const firstSight = joined.filter((feed) => isUnseen(feed, Object.keys(ledger.accounts)));
  const known = ledger.posts.filter((record) => record.feeds.some((feed) => feeds.includes(feed)));
  const background = { joined, firstSight, newestKnown: newestDate(known, input) };

  const verdicts = new Map<PostRecord, Verdict>();
  const decide = (record: PostRecord, verdict: Verdict | undefined): void => {
    if (verdict && (input.hasSearchedClaims || record.channels[account]?.state !== "claimed"))
      verdicts.set(record, verdict);
  };
  for (const matched of posts) decide(matched.record, verdictOn(matched, input, background));
  if (settings.markSeen) {
    for (const record of known) if (isPending(record.channels[account])) decide(record, SEEN);
  } else refuseFlood(input, verdicts, firstSight);

  const atFirstSight = posts.filter(
    (matched) => verdicts.get(matched.record)?.kind === "first sight" && matched.feeds.some((f) => joined.includes(f)),
  );
  const dated = atFirstSight.filter(({ post }) => post.published);
  for (const { record } of (dated.length > 0 ? dated : atFirstSight).toReversed().slice(0, settings.firstRunPosts))
    decide(record, { state: "queued", reason: "first-run-posts" });
  for (const [record, existing] of input.requests) decide(record, verdictOnRequest(record, existing, input));
  return { verdicts, joined };
}

const SEEN: Verdict = { state: "old", reason: "mark-seen" };

function postsOf(feed: string, posts: readonly MatchedPost[]): MatchedPost[] {
  return posts.filter(({ feeds }) => feeds.includes(feed));
}

function newestDate(records: readonly PostRecord[], { posts, now }: PlanInput): number {
  const newest = records
    .map(({ date }) => Date.parse(date ?? ""))
    .reduce((latest, date) => (date > latest && !isAhead(date, now) ? date : latest), -Infinity);
  // Into a feed that was empty, one old post may be a blog's first. Several are an archive.
  return newest === -Infinity && posts.length > 1 ? Infinity : newest;
}

/** Undefined: the post stays as it is. */
function verdictOn(matched: MatchedPost, input: PlanInput, background: Background): Verdict | undefined {
  const { post, record } = matched;
  const own = record.channels[input.account];
  if (own && !isPending(own) && !shouldReconsider(matched, own, input)) return undefined;
  if (input.settings.markSeen) return SEEN;

  if (own?.requested) return undefined;
  const { source } = input.sources.get(record) ?? {};
  // Only the source itself can lift its "no": a step that cannot see it must not.
  if (own?.silenced && (!source || source.silenced)) return undefined;
  if (source?.silenced) return { state: "filtered", reason: source.silenced, marks: { silenced: true } };
  if (isPending(own)) return undefined;

  const wasThere = !own && wasThereBefore(matched, input.now, background);
  const leftOut = isHugoUndated(post)
    ? "dated year 1, Hugo's mark of a page with no date"
    : filterReason(withSourceTags(post, source), input.settings);
  if (leftOut && own?.state === "filtered" && !own.silenced) return undefined;
  if (leftOut)
    return { state: "filtered", reason: leftOut, marks: wasThere ? { fromFirstRun: true } : { filter: input.filter } };
  if (input.named.has(record)) return { state: "old", reason: `it has a ${input.noun}` };
  if (wasThere) return { state: "old", reason: "it was there before the first run", kind: "first sight" };
  const date = post.published?.getTime() ?? Infinity;
  if (!own?.dropped && date < Math.min(input.now - ARCHIVE_AGE, background.newestKnown))
    return { state: "old", reason: "over 30 days old, and older than the newest known post", kind: "archive" };
  return { state: "queued", reason: "new in the feed" };
}

function verdictOnRequest(record: PostRecord, existing: Existing, input: PlanInput): Verdict | undefined {
  const own = record.channels[input.account];
  if (existing === "there" || existing === "unknown")
    return { state: "announced", reason: `it has its ${input.noun}, so post-url sends no second one` };
  if (existing === "none" && input.named.has(record)) return undefined;
  // The search before sending finds a redraft. Failing that, a new round gives a fresh idempotency key.
  const round = existing === "deleted" ? { round: (own?.round ?? 0) + 1 } : {};
  return { state: "queued", reason: "post-url", marks: { requested: true, ...round } };
}

function wasThereBefore({ post, record, feeds, change }: MatchedPost, now: number, seen: Background): boolean {
  const isIn = (some: readonly string[]): boolean => feeds.every((feed) => some.includes(feed));
  if (isAhead(post.published?.getTime(), now)) return false;
  return isIn(seen.firstSight) || (change !== "new" && !isNewElsewhere(record, isIn(seen.joined), now));
}

/** For a post that only other accounts have seen. An account that joins takes over just what is still unsent. */
function isNewElsewhere(record: PostRecord, isJoining: boolean, now: number): boolean {
  const others = accountDeliveries(record);
  if (isJoining) return others.some(isPending) && !others.some(({ state }) => state === "announced");
  return now - Date.parse(record.firstSeen) < FRESH && others.some(({ state }) => state !== "old");
}

function refuseFlood(input: PlanInput, verdicts: Plan["verdicts"], firstSight: readonly string[]): void {
  const { posts, feeds, settings, now } = input;
  const queued = posts.filter(
    ({ post, record }) => verdicts.get(record)?.state === "queued" && !isAhead(post.published?.getTime(), now),
  ).length;
  if (settings.maxPosts > USUAL_MAX_POSTS && settings.maxPosts >= queued) return;
  const replaced = feeds.find((feed) => {
    const listed = firstSight.includes(feed) ? [] : postsOf(feed, posts);
    return listed.length >= SMALLEST_FEED_TO_DOUBT && listed.every(({ change }) => change === "new");
  });
  if (replaced === undefined && queued <= MOST_AT_ONCE) return;
  throw new UserError(
    `${replaced === undefined ? `${queued} posts are new at once` : `None of the posts in ${replaced} is known`}, which looks like a change of addresses, not like new writing. Nothing was tooted or recorded.`,
    `if they are old, run once with mark-seen: true. If they are all new, run with max-posts: ${Math.max(queued, USUAL_MAX_POSTS + 1)}.`,
  );
}

/** A digest of `include` and `exclude`, if there are any. */
export function filterOf({ include, exclude }: Pick<Wording, "include" | "exclude">): string | undefined {
  return include.length + exclude.length > 0 ? digest(include, exclude) : undefined;
}

/** Whether the run has something to decide or send for this post, and so needs its source. */
export function needsAttention(matched: MatchedPost, step: Step): boolean {
  const { record, change } = matched;
  const own = record.channels[step.account];
  if (!own || change || Object.values(record.channels).some(isPending)) return true;
  return shouldReconsider(matched, own, step);
}

/** Whether a post that was left out is judged again. Lifting a filter announces nothing; a change to the post may. */
function shouldReconsider({ post, record, change }: MatchedPost, own: Delivery, step: Step): boolean {
  if (own.dropped) return true;
  if (own.state !== "filtered" || own.fromFirstRun) return false;
  if (own.silenced || own.run.startsWith(`${step.workflowRun}-`)) return true;
  if (own.filter !== step.filter) {
    // Another step's filter left it out, and this step's was in use before the post came.
    const seen = Date.parse(record.firstSeen);
    const inUseSince = Date.parse(step.ledger.accounts[step.account]?.filters?.[step.filter ?? ""] ?? "");
    return inUseSince < seen && step.now - seen < FRESH;
  }
  const wasUndated = record.date?.startsWith("0001") === true && !isHugoUndated(post) && post.published !== undefined;
  return change === "moved" || wasUndated || String(post.tags) !== String(record.tags);
}
