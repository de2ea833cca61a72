import { isAbsolute, relative } from "node:path";
import { addressKey } from "../formats/address.ts";
import type { Feed } from "../blog/post.ts";
import { type Download, downloadFeed, isFeedAddress } from "../blog/read-feed.ts";
import { isLoopback, webUrl } from "../formats/hosts.ts";
import type { Http } from "../net/http.ts";
import { digest } from "../runtime/digest.ts";
import { UserError } from "../runtime/errors.ts";
import { once } from "../runtime/once.ts";
import { count } from "../runtime/text.ts";

/** One feed as a run has read it. */
export interface Listing extends Feed {
  /** Its key in the ledger. */
  readonly key: string;
  /** Set when some of its links lead nowhere for readers. Those posts are left out. */
  readonly problem?: UserError;
}

interface Reading {
  readonly http: Http;
  readonly workspace: string;
  readonly mastodonUrl: string;
  readonly fresh?: boolean;
}

/** A query may hold a secret, and the gist holds none. */
function feedKey(source: string, workspace: string): string {
  const url = webUrl(source);
  if (!url) return isAbsolute(source) ? relative(workspace, source) : relative(".", source);
  return addressKey(url.origin + url.pathname) + (url.search && `?${digest(url.search)}`);
}

/** A feed as it was fetched. It is parsed only when its posts are asked for. */
export interface FeedCopy extends Omit<Download, "parse"> {
  readonly key: string;
  listing(): Promise<Listing>;
}

export function fetchFeeds(sources: readonly string[], reading: Reading): Promise<FeedCopy[]> {
  const fetchOne = async (source: string): Promise<FeedCopy> => {
    const download = await downloadFeed(source, reading);
    const key = feedKey(source, reading.workspace).replaceAll("\\", "/");
    return { ...download, key, listing: once(async () => listingOf(await download.parse(), source, key, reading)) };
  };
  return Promise.all(sources.map(fetchOne));
}

export function listingsOf(copies: readonly FeedCopy[]): Promise<Listing[]> {
  return Promise.all(copies.map((copy) => copy.listing()));
}

export async function readListings(sources: readonly string[], reading: Reading): Promise<Listing[]> {
  return listingsOf(await fetchFeeds(sources, reading));
}

function listingOf(feed: Feed, source: string, key: string, reading: Reading): Listing {
  const feedHost = isFeedAddress(source) ? webUrl(feed.url ?? source)?.host : undefined;
  const local = new Set(feed.posts.filter(({ url }) => isDevelopmentLink(url, feedHost, reading.mastodonUrl)));
  const [example] = local;
  if (!example) return { ...feed, key };

  const problem = new UserError(
    `The feed ${key} is from a development build: it links to ${example.url}, which readers cannot open (${count(local.size, "post")} left out).`,
    "build with the site's public address: baseURL in Hugo, url and JEKYLL_ENV=production in Jekyll, site_url in MkDocs.",
  );
  // Recorded with no posts, the feed would have nothing but new ones once it is mended.
  if (local.size === feed.posts.length) throw problem;
  return { ...feed, key, problem, posts: feed.posts.filter((post) => !local.has(post)) };
}

/** A link to this machine is right only in a trial where the server is on this machine too. */
export function isDevelopmentLink(link: string, feedHost: string | undefined, mastodonUrl: string): boolean {
  const url = new URL(link);
  return isLoopback(url) && !(isLoopback(new URL(mastodonUrl)) && url.host === (feedHost ?? url.host));
}
