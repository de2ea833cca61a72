// Tells which posts of the feeds the ledger knows. Pure.
import { addressKey, pathKey } from "../formats/address.ts";
import type { Post } from "../blog/post.ts";
import type { Ledger, PostRecord } from "../ledger/ledger.ts";
import { addOnce, indexByAddress } from "../ledger/records.ts";
import { DAY } from "../runtime/time.ts";
import { isRetitled } from "./retitled.ts";

/** A post as the feeds show it now. */
export interface Sighting {
  readonly post: Post;
  readonly key: string;
  readonly feeds: string[];
  /** Missing for a post that has never been seen. */
  record?: PostRecord;
  /** It is known, but not under this address. */
  moved?: boolean;
}

interface ListedPosts {
  readonly key: string;
  readonly posts: readonly Post[];
}

/** Oldest first, each post once. `fileOf` gives a post's source file, where sources are read. */
export function recognise(
  listings: readonly ListedPosts[],
  ledger: Ledger,
  fileOf: Clue["ofPost"] = () => undefined,
): Sighting[] {
  const sightings = sight(listings);
  if (sightings.length === 0) return [];
  const byAddress = indexByAddress(ledger.posts);
  const listed = new Set<PostRecord>();
  const repeated = new Set<Sighting>();
  for (const sighting of sightings) {
    sighting.record = byAddress.get(sighting.key);
    if (!sighting.record) continue;
    // A moved post that is listed under both its addresses is still one post.
    if (listed.has(sighting.record)) repeated.add(sighting);
    listed.add(sighting.record);
  }

  const unknown = sightings.filter(({ record }) => !record);
  if (unknown.length > 0) {
    // Only a post that has left can have moved: two that are listed together are never one.
    const departed = ledger.posts.filter((record) => !listed.has(record));
    const knownFeeds = new Set(Object.values(ledger.accounts).flatMap(({ feeds }) => feeds));
    // A feed at a new address that lists known posts carries on their feeds.
    const carriedOn = sightings.flatMap(({ feeds, record }) =>
      feeds.some((feed) => knownFeeds.has(feed)) ? [] : (record?.feeds ?? []),
    );
    for (const clue of clues(knownFeeds, new Set(carriedOn), repeatedIds(sightings), fileOf))
      matchMoved(unknown, departed, listed, clue);
  }
  return sightings.filter((sighting) => !repeated.has(sighting));
}

function sight(listings: readonly ListedPosts[]): Sighting[] {
  const byKey = new Map<string, Sighting>();
  for (const { key: feed, posts } of listings) {
    const listsOldestFirst = (posts[0]?.published?.getTime() ?? 0) < (posts.at(-1)?.published?.getTime() ?? 0);
    for (const post of listsOldestFirst ? posts : posts.toReversed()) {
      const key = addressKey(post.url);
      const sighting = byKey.get(key) ?? { post, key, feeds: [] };
      addOnce(sighting.feeds, feed);
      byKey.set(key, sighting);
    }
  }
  const timeOf = ({ post }: Sighting): number => post.published?.getTime() ?? Number.MAX_SAFE_INTEGER;
  return [...byKey.values()].sort((a, b) => timeOf(a) - timeOf(b));
}

/** Some themes give every post the same id. */
function repeatedIds(sightings: readonly Sighting[]): Set<string | undefined> {
  const seen = new Set<string>();
  const repeated = sightings.filter(({ post, feeds }) => seen.size === seen.add(`${feeds[0]} ${post.id}`).size);
  return new Set(repeated.map(({ post }) => post.id));
}

/** One way to tell a moved post: something that it shares with its record, and what else must hold. */
interface Clue {
  ofRecord(record: PostRecord): readonly string[];
  readonly ofPost: (post: Post) => string | undefined;
  holds(sighting: Sighting, record: PostRecord): boolean;
}

function clues(
  knownFeeds: ReadonlySet<string>,
  carriedOn: ReadonlySet<string>,
  uselessIds: ReadonlySet<string | undefined>,
  fileOf: Clue["ofPost"],
): Clue[] {
  const sharesDate = ({ post }: Sighting, { date = "" }: PostRecord): boolean =>
    Math.abs(Date.parse(date) - (post.published?.getTime() ?? NaN)) <= 2 * DAY;
  const sharesFeed = ({ feeds }: Sighting, record: PostRecord): boolean =>
    feeds.some((feed) => record.feeds.includes(feed));
  const sharesTitle = ({ post }: Sighting, record: PostRecord): boolean =>
    post.title !== "" && post.title === record.title;
  // When the feed's own address has changed too, its posts can only be told by more than one sign.
  const isNewFeed = ({ feeds }: Sighting): boolean => !feeds.some((feed) => knownFeeds.has(feed));
  return [
    {
      ofRecord: ({ ids }) => ids,
      ofPost: ({ id }) => (uselessIds.has(id) ? undefined : id),
      // An id such as "17" means something only within its feed.
      holds: (sighting, record) =>
        sharesFeed(sighting, record) || sharesTitle(sighting, record) || /:/.test(sighting.post.id ?? ""),
    },
    {
      ofRecord: ({ urls }) => urls.map((url) => pathKey(url)),
      ofPost: ({ url }) => pathKey(url) || undefined,
      holds: (sighting, record) =>
        sharesFeed(sighting, record) || (isNewFeed(sighting) && sharesTitle(sighting, record)),
    },
    {
      ofRecord: ({ title }) => [title],
      ofPost: ({ title }) => title || undefined,
      holds: (sighting, record) =>
        (sharesFeed(sighting, record) || (isNewFeed(sighting) && record.feeds.some((feed) => carriedOn.has(feed)))) &&
        sharesDate(sighting, record),
    },
    // Some generators make the address and the id from the title, so a corrected title changes all three.
    {
      ofRecord: ({ source }) => (source === undefined ? [] : [source]),
      ofPost: fileOf,
      holds: (sighting, record) => sharesFeed(sighting, record) && sharesDate(sighting, record),
    },
    {
      ofRecord: ({ date }) => (date === undefined ? [] : [date]),
      ofPost: ({ published }) => published?.toISOString(),
      holds: (sighting, record) => sharesFeed(sighting, record) && isRetitled(record.title, sighting.post.title),
    },
  ];
}

function matchMoved(
  unknown: readonly Sighting[],
  departed: readonly PostRecord[],
  taken: Set<PostRecord>,
  clue: Clue,
): void {
  const candidates = new Map<string | undefined, PostRecord[]>();
  for (const record of departed) {
    for (const sign of clue.ofRecord(record)) {
      if (!candidates.has(sign)) candidates.set(sign, []);
      candidates.get(sign)?.push(record);
    }
  }
  for (const sighting of unknown) {
    if (sighting.record) continue;
    const record = candidates
      .get(clue.ofPost(sighting.post))
      ?.find((known) => !taken.has(known) && clue.holds(sighting, known));
    if (!record) continue;
    Object.assign(sighting, { record, moved: true });
    taken.add(record);
  }
}
