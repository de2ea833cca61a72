// What a newcomer's date says of it, beside the dates of the blog's known posts. Pure.
import { isHugoUndated } from "../blog/post.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { isAhead } from "../ledger/records.ts";
import { DAY } from "../runtime/time.ts";
import type { Match, MatchedPost } from "./match.ts";
import { hasTimeOfDay } from "./move-rules.ts";

const ARCHIVE_AGE = 30 * DAY;

export type Dating =
  | { readonly kind: "new" | "backdated" }
  | { readonly kind: "archive"; readonly why: string }
  /** `twin` has just left the feed. */
  | { readonly kind: "same-time"; readonly twin: PostRecord };

function rangeOf(times: readonly number[]): { oldest: number; newest: number } {
  return {
    oldest: times.reduce((a, b) => Math.min(a, b), Infinity),
    newest: times.reduce((a, b) => Math.max(a, b), -Infinity),
  };
}

/** `known` are the records of the blog's feeds. */
export function datingBy(known: readonly PostRecord[], match: Match, now: number): (matched: MatchedPost) => Dating {
  const datesOf = (records: readonly PostRecord[]): number[] =>
    records
      .map(({ date = "" }) => (date.startsWith("0001") ? NaN : Date.parse(date)))
      .filter((time) => !Number.isNaN(time) && !isAhead(time, now));
  const all = rangeOf(datesOf(known));
  const firstRun = rangeOf(known.map(({ firstSeen }) => Date.parse(firstSeen))).oldest;
  // The feed's old end is judged by what the feed showed: `post-url` can add a far older post to the ledger.
  const stayed = match.posts.filter(({ change, record }) => change !== "new" && record.feeds.length > 0);
  const shown = rangeOf(datesOf([...stayed.map(({ record }) => record), ...match.justLeft]));
  const isFromBeforeFirstRun = ({ post, record }: MatchedPost): boolean => {
    const date = post.published?.getTime() ?? Infinity;
    const isAtOldEnd = date <= shown.oldest && date < shown.newest + (date < shown.oldest ? 1 : 0);
    return record.feeds.length === 0 && !isHugoUndated(post) && isAtOldEnd && date < firstRun;
  };
  const hasCompany = match.justLeft.length > 0 || match.posts.filter(isFromBeforeFirstRun).length > 1;
  const twins = new Map(match.justLeft.map((record) => [record.date, record]));

  return (matched) => {
    const { post, change } = matched;
    if (!post.published) return { kind: "new" };
    const date = post.published.getTime();
    const twin = change === "new" && hasTimeOfDay(post) ? twins.get(post.published.toISOString()) : undefined;
    if (twin) return { kind: "same-time", twin };
    // Into a feed that was empty, one old post may be a blog's first. Several are an archive.
    const isOverAge = date < now - ARCHIVE_AGE && (all.newest > -Infinity || match.posts.length > 1);
    if (isOverAge && date < all.oldest)
      return { kind: "archive", why: "over 30 days old, and older than every known post" };
    if (hasCompany && isFromBeforeFirstRun(matched))
      return { kind: "archive", why: "it came into view at the feed's old end, and is dated before the first run" };
    // A date with no time is midnight, and so before the known posts of its own day.
    return { kind: isOverAge && date + (hasTimeOfDay(post) ? 0 : DAY) <= all.newest ? "backdated" : "new" };
  };
}
