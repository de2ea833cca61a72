// Follows a changed address, or all those under a changed domain or path. The old ones keep their rows.
import { addressKey } from "../../formats/address.ts";
import { MASTODON_MAPPING } from "../../formats/mapping-formats.ts";
import type { PostRecord } from "../../ledger/ledger.ts";
import type { Contents } from "../../ledger/merge.ts";
import { type Writer, indexByAddress, setDelivery } from "../../ledger/records.ts";
import { Rows } from "../../ledger/rows.ts";

export interface Move {
  readonly from: string;
  readonly to: string;
  /** Set when nothing was changed for this post. */
  readonly obstacle?: string;
}

/** The new address of a page under `from`. */
function rebased(address: string, from: URL, to: URL): string | undefined {
  const [key, root] = [addressKey(address), addressKey(from.href)];
  if (!key.startsWith(root) || !/^[/?#]/.test(key.slice(root.length))) return undefined;
  const { pathname, search, hash } = new URL(address);
  const depth = from.pathname.split("/").filter(Boolean).length;
  const rest = pathname.replace(new RegExp(`^(?:/+[^/]+){${depth}}`), "");
  return to.origin + to.pathname.replace(/\/$/, "") + rest + search + hash;
}

export function movePosts(contents: Contents, from: URL, to: URL, writer: Writer): Move[] {
  const records = indexByAddress(contents.ledger.posts);
  const rows = new Rows(contents, MASTODON_MAPPING);
  const addresses = [
    ...contents.ledger.posts.flatMap(({ urls }) => urls),
    ...contents.mappings.mastodon.rows.map(({ postUrl }) => postUrl),
  ];
  const known = [...new Map(addresses.filter(Boolean).map((address) => [addressKey(address), address])).values()];
  const single = known.find((address) => addressKey(address) === addressKey(from.href));
  // When a blog moves into a folder of its own host, what is there already stays.
  const goesDeeper = rebased(to.href, from, to) !== undefined;
  const moves = (
    single && from.pathname !== "/"
      ? [{ from: single, to: to.href }]
      : known.flatMap((address) => {
          const next = goesDeeper && rebased(address, to, to) ? undefined : rebased(address, from, to);
          return next === undefined ? [] : [{ from: address, to: next }];
        })
  ).map((move) => ({ ...move, obstacle: apply(move, records, rows, writer) }));
  rows.commit();
  return moves;
}

function apply({ from, to }: Move, records: Map<string, PostRecord>, rows: Rows, writer: Writer): string | undefined {
  const [row, rowThere] = [rows.for(from), rows.for(to)];
  if (row && rowThere?.postUrl && rowThere.statusId !== row.statusId)
    return 'it has another toot there; "tootback link" chooses one';
  const record = records.get(addressKey(from));
  // Where a run has taken the new address for a new post, the row is what maps it and keeps it from being tooted.
  if (record && !records.has(addressKey(to))) {
    record.urls.unshift(to);
    if (record.draft) record.draft = { ...record.draft, url: to };
    records.set(addressKey(to), record);
  }
  const newcomer = records.get(addressKey(to));
  if (record && newcomer && newcomer !== record && !row) {
    for (const [channel, { state }] of Object.entries(newcomer.channels)) {
      if (state === "queued") setDelivery(newcomer, channel, { state: "old", reason: `it was at ${from}` }, writer);
    }
  }
  if (row) for (const address of [from, to]) rows.put(address, row);
  return undefined;
}
