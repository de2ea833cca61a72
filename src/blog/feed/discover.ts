import { isLoopback, webUrl } from "../../formats/hosts.ts";
import { readHead } from "../page-head.ts";

const FEED_TYPE = /^application\/(?:(?:rss|atom|rdf)\+xml|feed\+json)\b/i;
const LOOSE_TYPE = /^(?:application|text)\/(?:xml|json)\b/i;

/** The feeds that a page names, the likeliest to hold its posts first. */
export function feedsNamedIn(html: string, pageAddress: string): string[] {
  const { links, base } = readHead(html);
  const page = new URL(pageAddress);
  const feeds = links.flatMap(({ rel = "", type = "", href = "", title = "" }) => {
    const url = href.trim() ? webUrl(href.trim(), webUrl(base ?? "", page) ?? page) : undefined;
    if (!url || !/(?:^|\s)(?:alternate|feed)(?:\s|$)/i.test(rel) || (isLoopback(url) && !isLoopback(page))) return [];
    // WordPress names its API as a JSON alternate.
    if (!FEED_TYPE.test(type) && !(LOOSE_TYPE.test(type) && /feed|rss|atom/i.test(url.pathname + title))) return [];
    // MkDocs also has a feed of the pages that were last changed.
    const isSecondary = /\bcomments?\b|_updated\b/i.test(`${url.pathname} ${title}`);
    return [{ address: url.href, rank: Number(isSecondary) }];
  });
  return [...new Set(feeds.sort((a, b) => a.rank - b.rank).map(({ address }) => address))];
}
