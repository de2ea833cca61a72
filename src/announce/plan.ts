// Decides what becomes of each post, for one account. Pure: all that it needs arrives as its input.
import { isHugoUndated } from "../blog/post.ts";
import { filterReason, withSourceTags } from "../compose/filter.ts";
import type { Wording } from "../compose/wording.ts";
import type { Ledger, PostRecord } from "../ledger/ledger.ts";
import { accountDeliveries, findFormat, formatOf, isAhead, isPending, timeOf } from "../ledger/records.ts";
import { UserError } from "../runtime/errors.ts";
import { DAY } from "../runtime/time.ts";
import type { AnnounceSettings } from "../settings/announce.ts";
import { type Dating, datingBy } from "./dates.ts";
import type { Match, MatchedPost } from "./match.ts";
import { inheritedHold, isFresh, recordedDoubt, takeOver, tookForNew } from "./other-accounts.ts";
import { shouldReconsider, type Step } from "./reconsider.ts";
import { hold, type Verdict } from "./verdict.ts";

const MOST_AT_ONCE = 20;
const SMALLEST_FEED_TO_DOUBT = 5;
// A date further ahead is a mistake, or from another calendar.
export const LONGEST_SCHEDULE = 365 * DAY;

/** `skip-url`, or else `post-url` and what has become of the post's earlier announcement. "unknown": the server could not be asked. */
export type Request = "skip" | "none" | "there" | "deleted" | "unknown";

/** What a post's source file means for the account. */
export interface SourceFacts {
  /** Why its front matter keeps it from all networks. `post-url` overrides this. */
  readonly silenced?: string;
  /** Why its front matter keeps it from this network. */
  readonly notHere?: string;
  readonly tags?: readonly string[];
}

export interface PlanInput extends Step {
  readonly settings: Wording & Pick<AnnounceSettings, "maxPosts" | "firstRunPosts" | "markSeen" | "requireApproval">;
  readonly feeds: readonly string[];
  readonly match: Match;
  readonly sources: ReadonlyMap<PostRecord, SourceFacts>;
  /** The posts whose announcement the owner has named, in a row or in front matter. */
  readonly named: ReadonlySet<PostRecord>;
  /** The posts that the network must not get, with the reason. */
  readonly declined: ReadonlyMap<PostRecord, string>;
  readonly requests: ReadonlyMap<PostRecord, Request>;
  /** Whether the account was searched for its claimed posts. Until then they may have been sent, and nothing may drop them. */
  readonly hasSearchedClaims: boolean;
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
  /** The known feeds that have no known post left. */
  readonly replaced: readonly string[];
  readonly dating: (matched: MatchedPost) => Dating;
}

const SEEN: Verdict = { state: "old", reason: "mark-seen" };

/** Throws a `UserError` where going on could flood the account's followers. */
export function plan(input: PlanInput): Plan {
  const { match, ledger, account, feeds, settings, now } = input;
  const keysOf = (feed: string): string[] => [feed, ...(match.carriedOn.get(feed) ?? [])];
  const isUnseenBy = (accounts: readonly string[], feed: string): boolean =>
    !accounts.some((key) => keysOf(feed).some((some) => ledger.accounts[key]?.feeds.includes(some)));
  const joined = feeds.filter((feed) => isUnseenBy([account], feed));
  const firstSight = joined.filter((feed) => isUnseenBy(Object.keys(ledger.accounts), feed));
  const blogFeeds = feeds.flatMap(keysOf);
  const known = ledger.posts.filter((record) => record.feeds.some((feed) => blogFeeds.includes(feed)));
  const replaced = feeds.filter((feed) => !firstSight.includes(feed) && hasNoKnownPost(feed, match.posts));
  const background = { joined, firstSight, replaced, dating: datingBy(known, match, now) };

  const verdicts = new Map<PostRecord, Verdict>();
  const decide = (record: PostRecord, verdict: Verdict | undefined): void => {
    const own = record.channels[account];
    // A post that waits already may have been made private since.
    const isToBeSent = verdict ? verdict.state === "queued" || verdict.marks?.held : isPending(own) || own?.held;
    const refusal = (isToBeSent ? input.declined.get(record) : undefined) ?? (verdict ? undefined : own?.givenUp);
    const decided: Verdict | undefined = refusal ? { state: "old", reason: refusal } : verdict;
    const mayHaveBeenSent = own?.state === "claimed" && !input.hasSearchedClaims;
    if (decided) verdicts.set(record, mayHaveBeenSent ? untilSearched(decided) : decided);
  };
  const listed = new Set(match.posts.map(({ record }) => record));
  for (const matched of match.posts) decide(matched.record, verdictOn(matched, input, background));
  for (const record of known)
    if (!listed.has(record)) decide(record, verdictOnUnlisted(record, input, joined.flatMap(keysOf)));
  // A network that is switched on later gets no earlier post, though the workflow may still have first-run-posts.
  const elsewhere = Object.keys(ledger.accounts).filter((key) => findFormat(key) !== formatOf(account));
  const started = joined.filter((feed) => isUnseenBy(elsewhere, feed));
  for (const record of firstRunPosts(match.posts, verdicts, started).slice(0, settings.firstRunPosts))
    decide(record, queue("first-run-posts", input));
  for (const [record, request] of input.requests) decide(record, verdictOnRequest(record, request, input));
  refuseFlood(input, verdicts);
  return { verdicts, joined };
}

/** A claimed post keeps its claim until the server can be asked. `skip-url` and `mark-seen` are remembered until then. */
function untilSearched({ state, reason }: Verdict): Verdict {
  const marks = { givenUp: state === "old" ? reason : undefined };
  return { state: "claimed", reason: `${reason}, but first a run must find out whether it was sent`, marks };
}

function hasNoKnownPost(feed: string, posts: readonly MatchedPost[]): boolean {
  const listed = posts.filter(({ feeds }) => feeds.includes(feed));
  return listed.length >= SMALLEST_FEED_TO_DOUBT && listed.every(({ change }) => change === "new");
}

/** Undefined: the post stays as it is. */
function verdictOn(matched: MatchedPost, input: PlanInput, background: Background): Verdict | undefined {
  const { post, record } = matched;
  const own = record.channels[input.account];
  const isWaiting = isPending(own) || own?.held !== undefined;
  if (own && !isWaiting && !shouldReconsider(matched, own, input)) return undefined;
  if (input.settings.markSeen) return SEEN;

  if (own?.requested) return undefined;
  const source = input.sources.get(record);
  const silenced = source?.silenced ?? source?.notHere;
  // A post that its front matter silenced stays silent in a step that cannot read that front matter.
  if (own?.silenced && (!source || silenced)) return undefined;
  const origin = own ? "new" : originOf(matched, input, background);
  const doubt = (): Verdict["marks"] => (origin === "new" ? doubtToRecord(matched, background) : undefined);
  if (silenced) return { state: "filtered", reason: silenced, marks: { silenced: true, ...doubt() } };
  if (isWaiting) return wasMisdatedAtFirstRun(record, input.ledger) ? FIRST_SIGHT : undefined;

  const leftOut = isHugoUndated(post)
    ? "dated year 1, Hugo's mark of a page with no date"
    : filterReason(withSourceTags(post, source), input.settings);
  if (leftOut && own?.state === "filtered" && !own.silenced) return undefined;
  if (leftOut) {
    const marks = origin === "old" ? { fromFirstRun: true } : { filter: input.filter, ...doubt() };
    return { state: "filtered", reason: leftOut, marks };
  }
  if (input.named.has(record)) return { state: "old", reason: `it has a ${formatOf(input.account).noun}` };
  if (origin === "old") return FIRST_SIGHT;
  if (origin !== "new") return origin;
  if (own?.dropped) return { state: "queued", reason: "new in the feed" };
  return recordedDoubt(record) ?? doubtAbout(matched, background) ?? queue("new in the feed", input);
}

const FIRST_SIGHT: Verdict = { state: "old", reason: "it was there before the first run", kind: "first sight" };

/** Earlier releases queued whatever the first run saw dated ahead, however far. */
function wasMisdatedAtFirstRun(record: PostRecord, { posts }: Ledger): boolean {
  const seen = Date.parse(record.firstSeen);
  return timeOf(record) > seen + LONGEST_SCHEDULE && seen - Date.parse(posts[0]?.firstSeen ?? "") < 60_000;
}

/** For a post that the account has not seen: whether it was there before, or else what other accounts have made of it. */
function originOf(matched: MatchedPost, input: PlanInput, background: Background): "old" | "new" | Verdict {
  const { post, record, feeds, change } = matched;
  const others = accountDeliveries(record);
  const isJoining = feeds.every((feed) => background.joined.includes(feed));
  const takenOver = isJoining ? takeOver(record, input.account, input.settings.requireApproval) : undefined;
  const date = post.published?.getTime() ?? 0;
  const isScheduled = isAhead(date, input.now) && date < input.now + LONGEST_SCHEDULE;
  if (isScheduled && others.every((other) => isPending(other) || other.state === "filtered")) return takenOver ?? "new";
  if (feeds.every((feed) => background.firstSight.includes(feed))) return "old";
  if (change === "new") return "new";

  // Each step has its own `require-approval`, but a doubt is everyone's.
  const held = inheritedHold(record);
  if (held && (isJoining || held.marks?.held !== "approval")) return held;
  // It was taken down before any account had announced it, and is back.
  if (others.length > 0 && others.every(({ dropped, handedOver }) => dropped && !handedOver)) return "new";
  if (isJoining) return takenOver ?? "old";
  return isFresh(record, input.now) && others.some(tookForNew) ? "new" : "old";
}

/** Why a post that is new to the ledger may not be new writing. */
function doubtAbout(matched: MatchedPost, { replaced, dating }: Background): Verdict | undefined {
  const dated = dating(matched);
  if (dated.kind === "archive") return { state: "old", reason: dated.why, kind: "archive" };
  if (matched.feeds.some((feed) => replaced.includes(feed))) return hold("unknown-feed");
  if (dated.kind === "same-time") return hold("same-time", dated.twin.urls[0]);
  return dated.kind === "backdated" ? hold("backdated") : undefined;
}

/** For a post that this step leaves out and another may want. That step can tell a backdated post by itself. */
function doubtToRecord(matched: MatchedPost, background: Background): Verdict["marks"] {
  const verdict = matched.change === "new" && !isHugoUndated(matched.post) && doubtAbout(matched, background);
  if (!verdict || verdict.marks?.held === "backdated") return undefined;
  return { doubt: verdict.marks?.held ?? "archive", twin: verdict.marks?.twin };
}

function queue(reason: string, { settings }: PlanInput): Verdict {
  return settings.requireApproval ? hold("approval") : { state: "queued", reason };
}

function verdictOnUnlisted(record: PostRecord, input: PlanInput, joined: readonly string[]): Verdict | undefined {
  const own = record.channels[input.account];
  if (input.settings.markSeen) return isPending(own) || own?.held ? SEEN : undefined;
  if (own?.handedOver) return { state: "queued", reason: "its account is still in use" };
  if (own || !record.feeds.some((feed) => joined.includes(feed))) return undefined;

  const verdict = inheritedHold(record) ?? takeOver(record, input.account, input.settings.requireApproval);
  // Its front matter cannot be read now, and may have named one network alone.
  const isFromOtherNetwork = verdict?.takenFrom && findFormat(verdict.takenFrom) !== formatOf(input.account);
  if (verdict && !isFromOtherNetwork) return verdict;
  // Back in the feed, a recent post would look like one that another step has just found new.
  const isAnnounced = accountDeliveries(record).some(({ state }) => state === "announced");
  return isAnnounced && isFresh(record, input.now) ? { state: "old", reason: FIRST_SIGHT.reason } : undefined;
}

/** The posts of feeds that the account joins, newest first. Undated ones count only where none has a date. */
function firstRunPosts(
  posts: readonly MatchedPost[],
  verdicts: Plan["verdicts"],
  joined: readonly string[],
): PostRecord[] {
  const seen = posts.filter(
    ({ record, feeds }) => verdicts.get(record)?.kind === "first sight" && feeds.some((feed) => joined.includes(feed)),
  );
  const dated = seen.filter(({ post }) => post.published);
  return (dated.length > 0 ? dated : seen).map(({ record }) => record).reverse();
}

function verdictOnRequest(record: PostRecord, request: Request, input: PlanInput): Verdict | undefined {
  const own = record.channels[input.account];
  const { noun } = formatOf(input.account);
  const { silenced, notHere } = input.sources.get(record) ?? {};
  if (request === "skip") return own?.state === "announced" ? undefined : { state: "old", reason: "skip-url" };
  if (request === "unknown")
    return {
      state: "announced",
      reason: `the next run checks that its ${noun} is still there`,
      marks: { requested: true },
    };
  if (request === "there") return { state: "announced", reason: `it has its ${noun}, so post-url sends no second one` };
  if (request === "none" && input.named.has(record)) return undefined;

  // An approval overrides no front matter, also on a network that the post was not held for.
  const isApproval = request === "none" && accountDeliveries(record).some(({ held, wasHeld }) => held ?? wasHeld);
  const lastKnownRefusal = own?.silenced && !input.sources.has(record) ? own.reason : undefined;
  const refusal = notHere ?? (isApproval ? (silenced ?? lastKnownRefusal) : undefined);
  if (refusal && request === "deleted") return { state: "announced", reason: refusal };
  if (refusal) return { state: "filtered", reason: refusal, marks: { silenced: true } };
  if (own?.held ?? own?.wasHeld) return { state: "queued", reason: "post-url" };
  // The search before sending finds a redraft. Failing that, a new round gives a fresh idempotency key.
  const round = request === "deleted" ? { round: (own?.round ?? 0) + 1 } : {};
  return { state: "queued", reason: "post-url", marks: { requested: true, ...round } };
}

function refuseFlood({ match, account, requests, settings, now }: PlanInput, verdicts: Plan["verdicts"]): void {
  const queued = match.posts.filter(({ post, record }) => {
    const wasAccepted = requests.has(record) || record.channels[account]?.dropped || verdicts.get(record)?.takenFrom;
    return verdicts.get(record)?.state === "queued" && !wasAccepted && !isAhead(post.published?.getTime(), now);
  }).length;
  if (queued <= Math.max(MOST_AT_ONCE, settings.maxPosts, settings.firstRunPosts)) return;
  throw new UserError(
    `${queued} posts are new at once, which looks like a change of addresses, not like new writing. Nothing was tooted or recorded.`,
    `if they are old, run once with mark-seen: true. If they are all new, run with max-posts: ${queued}.`,
  );
}
