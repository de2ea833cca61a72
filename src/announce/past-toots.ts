// Maps the toots that the account sent before tootback came, so that old posts get their comments.
import { addressKey, hostKey } from "../formats/address.ts";
import { firstLink, isOpenToAll, referenceTo, type Status } from "../networks/mastodon/status.ts";
import type { Session } from "../networks/mastodon/session.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import type { Contents } from "../ledger/merge.ts";
import { type Author, indexByAddress, newRecord, recordForLink, setDelivery } from "../ledger/records.ts";
import { recordToot, Rows } from "../ledger/rows.ts";
import type { Log } from "../runtime/log.ts";
import type { Listing } from "./listing.ts";

const MOST_TOOTS = 2000;
const NOT_A_PAGE = /\.(?:xml|atom|rss|json|txt|pdf|zip|png|jpe?g|gif|webp|svg|mp[34])$/i;

/** The key that every page of the blog starts with. On a project's Pages site that includes a path. */
export function blogRoots({ siteUrl, url, posts }: Listing): string[] {
  const keys = posts.map((post) => addressKey(post.url));
  const site = siteUrl === undefined ? undefined : addressKey(siteUrl);
  if (site !== undefined && keys.every((key) => isUnder(key, site))) return [site];
  const hosts = new Set(posts.map((post) => hostKey(post.url)));
  // Where the links lead to many hosts, only the blog's own counts.
  const own = siteUrl ?? url;
  return hosts.size === 1 ? [...hosts] : own === undefined ? [] : [hostKey(own)];
}

function isUnder(key: string, root: string): boolean {
  return key.startsWith(root) && /^[/?]/.test(key.slice(root.length));
}

export interface Adoption {
  readonly record: PostRecord;
  readonly statusUrl: string;
}

/** With `restoreRows`, a post whose row was deleted gets it back. */
export async function mapPastToots(
  contents: Contents,
  session: Session,
  roots: readonly string[],
  { author, log, restoreRows = false }: { author: Author; log: Log; restoreRows?: boolean },
): Promise<Adoption[]> {
  const toots: Status[] = [];
  for await (const toot of session.ownToots({ most: MOST_TOOTS })) {
    toots.push(toot);
    log.progress(`Read ${toots.length} of the account's toots`);
  }

  const account = session.channelId;
  const records = indexByAddress(contents.ledger.posts);
  const rows = new Rows(contents);
  const byId = new Map(toots.map((toot) => [toot.id, toot]));
  const adopted = new Map<PostRecord, Adoption>();
  // Only a toot that all may read has comments, so those come first.
  for (const oldest of toots.toReversed().sort((a, b) => Number(isOpenToAll(b)) - Number(isOpenToAll(a)))) {
    const link = firstLink(oldest);
    if (link === undefined) continue;
    let record = recordForLink(records, link);
    if (!record) {
      // A link that was shared with followers alone must not reach the gist.
      if (!isOpenToAll(oldest)) continue;
      const page = link.replace(/#.*/, "");
      if (NOT_A_PAGE.test(new URL(page).pathname) || !roots.some((root) => isUnder(addressKey(page), root))) continue;
      record = newRecord(page, author.now());
      records.set(record.key, record);
      contents.ledger.posts.push(record);
    }
    const row = rows.for(record.urls[0]);
    // The owner's row wins, and is filled in if its toot is among these.
    const toot = row ? byId.get(row.statusId) : oldest;
    const isMapped = record.channels[account]?.state === "announced" && (row ? row.statusUrl !== "" : !restoreRows);
    if (!toot || isMapped || adopted.has(record)) continue;
    const reference = referenceTo(toot);
    recordToot(rows, record, account, { ...reference, reason: "its toot was there already" }, author);
    adopted.set(record, { record, statusUrl: reference.statusUrl });
  }
  rows.commit();
  return [...adopted.values()];
}

const MOST_LOOKUPS = 100;

/** Asks the server for the toots that are known by their id alone: the page needs their address. */
export async function fillInToots(
  contents: Contents,
  records: readonly PostRecord[],
  session: Session,
  author: Author,
): Promise<void> {
  const account = session.channelId;
  const rows = new Rows(contents);
  try {
    for (const record of records.slice(0, MOST_LOOKUPS)) {
      const own = record.channels[account];
      if (own?.statusId === undefined || own.statusUrl) continue;
      const toot = await session.status(own.statusId);
      if (toot) recordToot(rows, record, account, { ...referenceTo(toot), byOwner: true, reason: own.reason }, author);
      else setDelivery(record, account, { ...own, notOnServer: true }, author);
    }
  } finally {
    rows.commit();
  }
}
