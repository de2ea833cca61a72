// Tells which posts of the feeds the ledger knows, and which feeds. Pure.
import { isHugoUndated, type Post } from "../blog/post.ts";
import { addressKey } from "../formats/address.ts";
import type { Ledger, PostRecord } from "../ledger/ledger.ts";
import { addOnce, indexByAddress, newRecord, timeOf } from "../ledger/records.ts";
import { groupBy } from "../runtime/group-by.ts";
import { type Evidence, type MoveRule, moveRules, type Pair } from "./move-rules.ts";

// A sign that more posts than this share tells none of them apart, and comparing them all would take square time.
const MOST_CANDIDATES = 50;

/** A post as the feeds show it now, with its record. */
export interface MatchedPost {
  readonly post: Post;
  readonly key: string;
  readonly feeds: string[];
  /** For a new post, a record that is not in the ledger yet. */
  readonly record: PostRecord;
  /** "moved": it is known, but not under this address. */
  readonly change?: "new" | "moved";
}

export interface Match {
  /** Oldest first, each post once. */
  readonly posts: readonly MatchedPost[];
  /** For a feed at a new or a former address that is the same blog: the known feeds that it carries on. */
  readonly carriedOn: ReadonlyMap<string, readonly string[]>;
  /** The blog's unlisted posts that are dated no earlier than their feed's oldest entry. The others fell off its end. */
  readonly justLeft: readonly PostRecord[];
}

type ListedPost = Pick<MatchedPost, "post" | "key" | "feeds">;
interface Feed {
  readonly key: string;
  readonly posts: readonly Post[];
}

export function matchPosts(feeds: readonly Feed[], ledger: Ledger, now: number, evidence: Evidence = {}): Match {
  const listed = listPosts(feeds);
  const byAddress = indexByAddress(ledger.posts);
  const records = new Map<ListedPost, PostRecord>();
  // Only a post that has left can have moved: two that are listed together are never one.
  const departed = new Set(ledger.posts);
  for (const one of listed) {
    const record = byAddress.get(one.key);
    // A moved post that is listed under both its addresses is still one post.
    if (record && departed.delete(record)) records.set(one, record);
  }

  const knownFeeds = feedsOf(ledger);
  const oldest = new Map(feeds.map(({ key, posts }) => [key, oldestDate(posts)]));
  const carriedOn = new Map<string, string[]>();
  const isOf = (record: PostRecord, feed: string): boolean =>
    record.feeds.some((known) => known === feed || carriedOn.get(feed)?.includes(known));
  const afterOldest = (record: PostRecord, feed = ""): number => timeOf(record) - (oldest.get(feed) ?? NaN);
  const pairOf = ({ post, feeds: keys }: ListedPost, record: PostRecord): Pair => ({
    post,
    record,
    isSameBlog: keys.some((feed) => isOf(record, feed)),
    isNewFeed: !keys.some((feed) => knownFeeds.includes(feed)),
    afterOldest: afterOldest(record, keys.find((feed) => isOf(record, feed)) ?? keys[0]),
  });
  const findMoved = (): void => {
    for (const rule of moveRules(evidence, repeatedIds(listed))) {
      const unknown = listed.filter((one) => !byAddress.has(one.key) && !records.has(one));
      if (unknown.length === 0 || departed.size === 0) return;
      for (const [one, candidates] of candidatesBy(rule, unknown, rule.mustBeUnique ? ledger.posts : [...departed])) {
        const record = candidates.find((candidate) => departed.has(candidate) && rule.holds(pairOf(one, candidate)));
        if (record && departed.delete(record)) records.set(one, record);
      }
    }
  };

  findMoved();
  for (const { key } of feeds) {
    const own = listed.filter((one) => one.feeds.includes(key));
    const isNew = !knownFeeds.includes(key);
    if (isNew ? isKnownBlog(own, records) || hasMovedWithNewPosts(own, records) : hasMovedBack(own, records))
      carriedOn.set(key, [...new Set(own.flatMap((one) => records.get(one)?.feeds ?? []))]);
  }
  // Within one blog, weaker signs count too.
  if (carriedOn.size > 0) findMoved();

  const posts = listed.flatMap((one): MatchedPost[] => {
    const record = records.get(one);
    if (byAddress.has(one.key)) return record ? [{ ...one, record }] : [];
    return [{ ...one, record: record ?? newRecord(one.post.url, now), change: record ? "moved" : "new" }];
  });
  const hasJustLeft = (record: PostRecord): boolean =>
    feeds.some(({ key }) => isOf(record, key) && afterOldest(record, key) >= 0);
  return { posts, carriedOn, justLeft: [...departed].filter(hasJustLeft) };
}

function feedsOf({ accounts }: Ledger): string[] {
  return Object.values(accounts).flatMap(({ feeds }) => feeds);
}

function listPosts(feeds: readonly Feed[]): ListedPost[] {
  const byKey = new Map<string, ListedPost>();
  for (const { key: feed, posts } of feeds) {
    const listsOldestFirst = (posts[0]?.published?.getTime() ?? 0) < (posts.at(-1)?.published?.getTime() ?? 0);
    for (const post of listsOldestFirst ? posts : posts.toReversed()) {
      const key = addressKey(post.url);
      const listed = byKey.get(key) ?? { post, key, feeds: [] };
      addOnce(listed.feeds, feed);
      byKey.set(key, listed);
    }
  }
  const dateOf = ({ post }: ListedPost): number => post.published?.getTime() ?? Number.MAX_SAFE_INTEGER;
  return [...byKey.values()].sort((a, b) => dateOf(a) - dateOf(b));
}

/** Nothing falls off the end of a feed that has no dates. */
function oldestDate(posts: readonly Post[]): number {
  const dates = posts.flatMap((post) => (post.published && !isHugoUndated(post) ? [post.published.getTime()] : []));
  return dates.length > 0 ? dates.reduce((a, b) => Math.min(a, b)) : -Infinity;
}

/** Some themes give every post the same id. */
function repeatedIds(posts: readonly ListedPost[]): Set<string | undefined> {
  const seen = new Set<string>();
  const repeated = posts.filter(({ post, feeds }) => seen.size === seen.add(`${feeds[0]} ${post.id}`).size);
  return new Set(repeated.map(({ post }) => post.id));
}

/** For each unknown post, the records that share the rule's sign with it. */
function* candidatesBy(
  rule: MoveRule,
  unknown: readonly ListedPost[],
  records: readonly PostRecord[],
): Generator<[ListedPost, PostRecord[]]> {
  const bySign = groupBy(records, (record) => rule.ofRecord(record));
  if (bySign.size === 0) return;
  for (const [sign, posts] of groupBy(unknown, ({ post }) => [rule.ofPost(post)])) {
    const candidates = bySign.get(sign) ?? [];
    const isShared = rule.mustBeUnique ? posts.length + candidates.length > 2 : candidates.length > MOST_CANDIDATES;
    if (!isShared) for (const one of posts) yield [one, candidates];
  }
}

/**
 * Whether over half of a new feed's posts are known. Posts before the oldest known one may only show that the feed is
 * longer. Those after the newest may be new writing, and count against it only if they outnumber the known ones.
 */
function isKnownBlog(posts: readonly ListedPost[], records: ReadonlyMap<ListedPost, PostRecord>): boolean {
  const isKnown = posts.map((one) => Boolean(records.get(one)?.feeds.length));
  const known = isKnown.filter(Boolean).length;
  const [first, last] = [isKnown.indexOf(true), isKnown.lastIndexOf(true)];
  return (
    known > 0 &&
    (known * 2 > posts.length - first || (known * 2 > last - first + 1 && known >= posts.length - 1 - last))
  );
}

/**
 * A blog that moves may come with more new posts than its short feed has known ones. Two known posts at new addresses
 * are enough then, if fewer unknown ones are dated among them. A second feed of the same blog lists the old addresses.
 */
function hasMovedWithNewPosts(posts: readonly ListedPost[], records: ReadonlyMap<ListedPost, PostRecord>): boolean {
  const moved = posts.flatMap((one) => {
    const record = records.get(one);
    return record?.feeds.length && hasLeftItsAddress(record, one) ? [timeOf(record)] : [];
  });
  const [oldest, newest] = [
    moved.reduce((a, b) => Math.min(a, b), Infinity),
    moved.reduce((a, b) => Math.max(a, b), 0),
  ];
  const isAmongThem = ({ post: { published } }: ListedPost): boolean =>
    !published || (published.getTime() >= oldest && published.getTime() <= newest);
  return moved.length >= 2 && posts.filter((one) => !records.has(one) && isAmongThem(one)).length < moved.length;
}

/** A move that is undone brings back a known feed, with most of its posts at addresses that they had before. */
function hasMovedBack(posts: readonly ListedPost[], records: ReadonlyMap<ListedPost, PostRecord>): boolean {
  const known = posts.flatMap((one) => (records.has(one) ? [hasLeftItsAddress(records.get(one), one)] : []));
  return known.filter(Boolean).length * 2 > known.length;
}

function hasLeftItsAddress(record: PostRecord | undefined, { post, key }: ListedPost): boolean {
  return record !== undefined && record.urls[0] !== post.url && addressKey(record.urls[0]) !== key;
}

/** A query that changes with each run, to get past a cache, makes no new feed: the feed keeps its known key. */
export function withKnownKeys<Read extends Feed>(feeds: readonly Read[], ledger: Ledger): Read[] {
  const knownFeeds = feedsOf(ledger);
  const withoutQuery = (key: string): string => key.replace(/\?.*/, "");
  return feeds.map((feed) => {
    if (knownFeeds.includes(feed.key)) return feed;
    const addresses = new Set(feed.posts.map(({ url }) => addressKey(url)));
    const key = knownFeeds.findLast((known) => {
      if (withoutQuery(known) !== withoutQuery(feed.key) || feeds.some((other) => other.key === known)) return false;
      const urls = ledger.posts.flatMap((record) => (record.feeds.includes(known) ? record.urls : []));
      return urls.length === 0 || addresses.size === 0 || urls.some((url) => addresses.has(addressKey(url)));
    });
    return { ...feed, key: key ?? feed.key };
  });
}

/** The change of host or path that most known posts have undergone, if none has stayed. One with a new slug has no say. */
export function changedPrefix(posts: readonly MatchedPost[]): { from: URL; to: URL } | undefined {
  const known = posts.filter(({ change }) => change !== "new");
  if (known.some((one) => !hasLeftItsAddress(one.record, one))) return undefined;
  const changes = groupBy(known, ({ record, post }) => [prefixesOf(record.urls[0], post.url)]);
  const total = [...changes.values()].flat().length;
  const [prefixes, moved = []] = [...changes].find(([, some]) => some.length * 2 > total) ?? [];
  const [from, to] = prefixes?.split(" ").map((address) => new URL(address)) ?? [];
  // One post that is filed elsewhere says nothing of the others.
  return from && to && (moved.length > 1 || from.host !== to.host) ? { from, to } : undefined;
}

function prefixesOf(...addresses: [string, string]): string | undefined {
  const [from = [], to = []] = addresses.map((address) =>
    new URL(address).pathname
      .replace(/\/index\.html$|\.html$/, "")
      .split("/")
      .filter(Boolean),
  );
  let shared = 0;
  while (shared < from.length && from.at(-1 - shared) === to.at(-1 - shared)) shared += 1;
  if (shared === 0 && from.length + to.length > 0) return undefined;
  const prefix = (path: string[], address: string): string =>
    `${new URL(address).origin}/${path.slice(0, path.length - shared).join("/")}`;
  return `${prefix(from, addresses[0])} ${prefix(to, addresses[1])}`;
}
