// The evidence by which a post at an unknown address is a known one. Pure.
import type { Post } from "../blog/post.ts";
import { isLongText, textDigest } from "../blog/text-digest.ts";
import { addressKey, pathKey } from "../formats/address.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { DAY } from "../runtime/time.ts";

const NEAR_DAYS = 2;
const SHORTEST_TITLE = 12;
const ALIKE = 0.8;

/** What was fetched to tell moved posts by. */
export interface Evidence {
  /** A post's file under `posts-dir`. */
  readonly fileOf?: (post: Post) => string | undefined;
  /** Where the addresses of posts that have left the feed lead now. */
  readonly redirects?: ReadonlyMap<PostRecord, readonly string[]>;
}

/** A post at an unknown address, beside a known post that is no longer listed. */
export interface Pair {
  readonly post: Post;
  readonly record: PostRecord;
  /** The record is from the post's feed, or from the one that this feed carries on. */
  readonly isSameBlog: boolean;
  /** No step has read the post's feed before. */
  readonly isNewFeed: boolean;
  /** How much later the record is dated than the feed's oldest entry. Below zero, it fell off the feed's end. */
  readonly afterOldest: number;
}

/** A sign that a moved post shares with its record, and what else must hold. */
export interface MoveRule {
  ofRecord(record: PostRecord): readonly (string | undefined)[];
  ofPost(post: Post): string | undefined;
  /** The sign proves nothing if several known posts have it, or several newcomers. */
  readonly mustBeUnique?: boolean;
  holds(pair: Pair): boolean;
}

/** Strongest first. */
export function moveRules({ fileOf, redirects }: Evidence, repeatedIds: ReadonlySet<string | undefined>): MoveRule[] {
  const mayBeSameBlog = ({ isSameBlog, isNewFeed }: Pair): boolean => isSameBlog || isNewFeed;
  return [
    {
      ofRecord: (record) => redirects?.get(record)?.map(addressKey) ?? [],
      ofPost: ({ url }) => addressKey(url),
      holds: mayBeSameBlog,
    },
    {
      ofRecord: ({ ids }) => ids,
      ofPost: ({ id }) => (repeatedIds.has(id) ? undefined : id),
      // An id such as "17" means something only within its feed.
      holds: (pair) => pair.isSameBlog || sharesTitle(pair) || /:/.test(pair.post.id ?? ""),
    },
    {
      ofRecord: ({ urls }) => urls.map((url) => pathKey(url)),
      ofPost: ({ url }) => pathKey(url),
      holds: (pair) => pair.isSameBlog || (pair.isNewFeed && sharesTitle(pair)),
    },
    {
      ofRecord: ({ text }) => [isLongText(text) ? text : undefined],
      ofPost: textDigest,
      mustBeUnique: true,
      holds: mayBeSameBlog,
    },
    // The blog has moved to another path, or a new generator files its posts differently.
    {
      ofRecord: ({ title, urls, date }) => nearDays(date).map((day) => all(titleKey(title), slugIn(urls[0]), day)),
      ofPost: ({ title, url, published }) => all(titleKey(title), slugIn(url), dayOf(published?.getTime())),
      mustBeUnique: true,
      holds: (pair) => mayBeSameBlog(pair) && distance(pair) < DAY,
    },
    // A new date is a new address where paths hold the date. A yearly post with one title has fallen off the end.
    {
      ofRecord: ({ title, urls }) => [all(titleKey(title), slugIn(urls[0]))],
      ofPost: ({ title, url }) => all(titleKey(title), slugIn(url)),
      mustBeUnique: true,
      holds: (pair) => pair.isSameBlog && pair.afterOldest >= 0,
    },
    // A text that is too short to prove anything alone does with the title.
    {
      ofRecord: ({ title, text }) => [all(titleKey(title), text)],
      ofPost: (post) => all(titleKey(post.title), textDigest(post)),
      mustBeUnique: true,
      holds: (pair) => pair.isSameBlog && (isNear(pair) || pair.afterOldest >= 0),
    },
    // A day with no time does not tell two posts with one title apart, so their texts must not differ.
    {
      ofRecord: ({ title, date }) => [all(titleKey(title), date)],
      ofPost: ({ title, published }) => all(titleKey(title), published?.toISOString()),
      holds: ({ isSameBlog, post, record, afterOldest }) =>
        isSameBlog && (hasTimeOfDay(post) || (afterOldest > 0 && (!record.text || record.text === textDigest(post)))),
    },
    // A title alone is no evidence against another text, once the post has fallen off the feed's end, or if several have it.
    {
      ofRecord: ({ title }) => [all(titleKey(title))],
      ofPost: ({ title }) => all(titleKey(title)),
      mustBeUnique: true,
      holds: (pair) => pair.isSameBlog && isNear(pair) && (pair.afterOldest >= 0 || !pair.record.text),
    },
    // Some generators make the address and the id from the title, so a corrected title changes all three.
    {
      ofRecord: ({ source }) => [source],
      ofPost: (post) => fileOf?.(post),
      holds: (pair) => pair.isSameBlog && isNear(pair),
    },
    {
      ofRecord: ({ date }) => [date],
      ofPost: ({ published }) => published?.toISOString(),
      holds: ({ isSameBlog, record, post }) => isSameBlog && isRetitled(record.title, post.title),
    },
  ];
}

/** One sign made of several parts, if none is missing. */
function all(...parts: readonly (string | undefined)[]): string | undefined {
  return parts.every(Boolean) ? parts.join("\n") : undefined;
}

function slugIn(url: string): string | undefined {
  return pathKey(url).split("/").at(-1);
}

function dayOf(time = NaN): string | undefined {
  return Number.isNaN(time) ? undefined : String(Math.floor(time / DAY));
}

function nearDays(date = ""): (string | undefined)[] {
  return Array.from({ length: 2 * NEAR_DAYS + 1 }, (_, day) => dayOf(Date.parse(date) + (day - NEAR_DAYS) * DAY));
}

function distance({ post, record }: Pair): number {
  return Math.abs(Date.parse(record.date ?? "") - (post.published?.getTime() ?? NaN));
}

function isNear(pair: Pair): boolean {
  return distance(pair) <= NEAR_DAYS * DAY;
}

/** Midnight, in UTC or in the author's zone, is what generators write for a post that has only a day. */
export function hasTimeOfDay({ published, writtenDate = "" }: Post): boolean {
  return published !== undefined && published.getTime() % DAY !== 0 && !/[\sT]00:00(?::00|(?!:))/.test(writtenDate);
}

/** Equal for titles that differ only in typography: quotes, dashes, an ellipsis, case. */
function titleKey(title: string): string {
  return title
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\p{Quotation_Mark}`ʼ\s]/gu, "")
    .replace(/\p{Dash}+/gu, "-");
}

function sharesTitle({ post, record }: Pair): boolean {
  return post.title !== "" && titleKey(post.title) === titleKey(record.title);
}

function letterPairs(title: string): Set<string> {
  const letters = title.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return new Set(Array.from({ length: letters.length - 1 }, (_, at) => letters.slice(at, at + 2)));
}

/** Whether one title is the other with a small correction. "Part 1" and "Part 2" are not. */
function isRetitled(before: string, after: string): boolean {
  const numbersIn = (title: string): string => String(title.match(/\d+|\b[IVX]+\b/g));
  if (Math.min(before.length, after.length) < SHORTEST_TITLE || numbersIn(before) !== numbersIn(after)) return false;
  const [old, next] = [letterPairs(before), letterPairs(after)];
  return (2 * [...old].filter((pair) => next.has(pair)).length) / (old.size + next.size) >= ALIKE;
}
