// Tells which posts of the feeds the ledger knows. Pure.
import { addressKey, pathKey } from "../formats/address.ts";
import type { Post } from "../blog/post.ts";
import type { Ledger, PostRecord } from "../ledger/ledger.ts";
import { addOnce, indexByAddress, newRecord } from "../ledger/records.ts";
import { DAY } from "../runtime/time.ts";

const SHORTEST_TITLE = 12;
const ALIKE = 0.8;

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

type ListedPost = Pick<MatchedPost, "post" | "key" | "feeds">;
type Feeds = readonly { readonly key: string; readonly posts: readonly Post[] }[];

/** Oldest first, each post once. `fileOf` gives a post's source file, where sources are read. */
export function matchPosts(
  feeds: Feeds,
  ledger: Ledger,
  now: number,
  fileOf: MoveRule["ofPost"] = () => undefined,
): MatchedPost[] {
  const posts = listPosts(feeds);
  const byAddress = indexByAddress(ledger.posts);
  const stayed = new Map<PostRecord, ListedPost>();
  for (const listed of posts) {
    const record = byAddress.get(listed.key);
    // A moved post that is listed under both its addresses is still one post.
    if (record && !stayed.has(record)) stayed.set(record, listed);
  }

  const moved = new Map<ListedPost, PostRecord>();
  const unknown = posts.filter(({ key }) => !byAddress.has(key));
  if (unknown.length > 0) {
    // Only a post that has left can have moved: two that are listed together are never one.
    const departed = new Set(ledger.posts.filter((record) => !stayed.has(record)));
    const knownFeeds = new Set(Object.values(ledger.accounts).flatMap((account) => account.feeds));
    // A feed at a new address that lists known posts carries on their feeds.
    const carriedOn = [...stayed].flatMap(([record, listed]) =>
      listed.feeds.some((feed) => knownFeeds.has(feed)) ? [] : record.feeds,
    );
    for (const rule of moveRules(knownFeeds, new Set(carriedOn), repeatedIds(posts), fileOf))
      matchMoved(unknown, departed, moved, rule);
  }
  return posts.flatMap((listed): MatchedPost[] => {
    const record = byAddress.get(listed.key);
    if (record) return stayed.get(record) === listed ? [{ ...listed, record }] : [];
    const before = moved.get(listed);
    return [{ ...listed, record: before ?? newRecord(listed.post.url, now), change: before ? "moved" : "new" }];
  });
}

function listPosts(feeds: Feeds): ListedPost[] {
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
  const timeOf = ({ post }: ListedPost): number => post.published?.getTime() ?? Number.MAX_SAFE_INTEGER;
  return [...byKey.values()].sort((a, b) => timeOf(a) - timeOf(b));
}

/** Some themes give every post the same id. */
function repeatedIds(posts: readonly ListedPost[]): Set<string | undefined> {
  const seen = new Set<string>();
  const repeated = posts.filter(({ post, feeds }) => seen.size === seen.add(`${feeds[0]} ${post.id}`).size);
  return new Set(repeated.map(({ post }) => post.id));
}

/** One way to tell a moved post: something that it shares with its record, and what else must hold. */
interface MoveRule {
  ofRecord(record: PostRecord): readonly string[];
  readonly ofPost: (post: Post) => string | undefined;
  holds(listed: ListedPost, record: PostRecord): boolean;
}

function moveRules(
  knownFeeds: ReadonlySet<string>,
  carriedOn: ReadonlySet<string>,
  uselessIds: ReadonlySet<string | undefined>,
  fileOf: MoveRule["ofPost"],
): MoveRule[] {
  const sharesDate = ({ post }: ListedPost, { date = "" }: PostRecord): boolean =>
    Math.abs(Date.parse(date) - (post.published?.getTime() ?? NaN)) <= 2 * DAY;
  const sharesFeed = ({ feeds }: ListedPost, record: PostRecord): boolean =>
    feeds.some((feed) => record.feeds.includes(feed));
  const sharesTitle = ({ post }: ListedPost, record: PostRecord): boolean =>
    post.title !== "" && post.title === record.title;
  // When the feed's own address has changed too, its posts can only be told by more than one sign.
  const isNewFeed = ({ feeds }: ListedPost): boolean => !feeds.some((feed) => knownFeeds.has(feed));
  return [
    {
      ofRecord: ({ ids }) => ids,
      ofPost: ({ id }) => (uselessIds.has(id) ? undefined : id),
      // An id such as "17" means something only within its feed.
      holds: (listed, record) =>
        sharesFeed(listed, record) || sharesTitle(listed, record) || /:/.test(listed.post.id ?? ""),
    },
    {
      ofRecord: ({ urls }) => urls.map((url) => pathKey(url)),
      ofPost: ({ url }) => pathKey(url) || undefined,
      holds: (listed, record) => sharesFeed(listed, record) || (isNewFeed(listed) && sharesTitle(listed, record)),
    },
    {
      ofRecord: ({ title }) => [title],
      ofPost: ({ title }) => title || undefined,
      holds: (listed, record) =>
        (sharesFeed(listed, record) || (isNewFeed(listed) && record.feeds.some((feed) => carriedOn.has(feed)))) &&
        sharesDate(listed, record),
    },
    // Some generators make the address and the id from the title, so a corrected title changes all three.
    {
      ofRecord: ({ source }) => (source === undefined ? [] : [source]),
      ofPost: fileOf,
      holds: (listed, record) => sharesFeed(listed, record) && sharesDate(listed, record),
    },
    {
      ofRecord: ({ date }) => (date === undefined ? [] : [date]),
      ofPost: ({ published }) => published?.toISOString(),
      holds: (listed, record) => sharesFeed(listed, record) && isRetitled(record.title, listed.post.title),
    },
  ];
}

function matchMoved(
  unknown: readonly ListedPost[],
  departed: Set<PostRecord>,
  moved: Map<ListedPost, PostRecord>,
  rule: MoveRule,
): void {
  const candidates = new Map<string | undefined, PostRecord[]>();
  for (const record of departed) {
    for (const sign of rule.ofRecord(record)) {
      if (!candidates.has(sign)) candidates.set(sign, []);
      candidates.get(sign)?.push(record);
    }
  }
  for (const listed of unknown.filter((candidate) => !moved.has(candidate))) {
    const record = candidates
      .get(rule.ofPost(listed.post))
      ?.find((one) => departed.has(one) && rule.holds(listed, one));
    if (!record) continue;
    moved.set(listed, record);
    departed.delete(record);
  }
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
