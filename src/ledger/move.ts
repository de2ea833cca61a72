// Follows a changed address, or all those under a changed domain or path. The old ones keep their rows.
import { addressKey } from "../formats/address.ts";
import type { PostRecord } from "./ledger.ts";
import type { Contents } from "./merge.ts";
import { type Writer, indexByAddress, setDelivery } from "./records.ts";
import { allRows, type Rows } from "./rows.ts";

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

/** Moves the known addresses at or under `from`. With `only`, just those under it that are among these. */
export function movePosts(contents: Contents, from: URL, to: URL, writer: Writer, only?: readonly string[]): Move[] {
  const records = indexByAddress(contents.ledger.posts);
  const files = allRows(contents);
  const addresses = only ?? [
    ...contents.ledger.posts.flatMap(({ urls }) => urls),
    ...Object.values(contents.mappings).flatMap(({ rows }) => rows.map(({ postUrl }) => postUrl)),
  ];
  const known = [...new Map(addresses.filter(Boolean).map((address) => [addressKey(address), address])).values()];
  const single = only ? undefined : known.find((address) => addressKey(address) === addressKey(from.href));
  // When a blog moves into a folder of its own host, what is there already stays.
  const goesDeeper = rebased(to.href, from, to) !== undefined;
  const moves = (
    single && from.pathname !== "/"
      ? [{ from: single, to: to.href }]
      : known.flatMap((address) => {
          const next = goesDeeper && rebased(address, to, to) ? undefined : rebased(address, from, to);
          return next === undefined ? [] : [{ from: address, to: next }];
        })
  ).map((move) => ({ ...move, obstacle: applyMove(move, records, files, writer) }));
  for (const rows of files) rows.commit();
  return moves;
}

function applyMove(
  { from, to }: Move,
  records: Map<string, PostRecord>,
  files: readonly Rows[],
  writer: Writer,
): string | undefined {
  const isTaken = (rows: Rows): boolean => {
    const [row, rowThere] = [rows.for(from), rows.for(to)];
    return row !== undefined && Boolean(rowThere?.postUrl) && rowThere?.statusId !== row.statusId;
  };
  if (files.some(isTaken)) return 'it has another toot there; "tootback link" chooses one';
  const [record, newcomer] = [records.get(addressKey(from)), records.get(addressKey(to))];
  if (record && !newcomer) {
    record.urls.unshift(to);
    if (record.draft) record.draft = { ...record.draft, url: to };
    records.set(addressKey(to), record);
  }
  if (record && newcomer && newcomer !== record) mergeNewcomer(record, newcomer, writer);
  for (const rows of files) {
    const row = rows.for(from);
    if (row) for (const address of [from, to]) rows.put(address, row);
  }
  return undefined;
}

/** A run has taken the new address for another post. That one now stands for the known post, and is sent only if it was still waiting. */
function mergeNewcomer(record: PostRecord, newcomer: PostRecord, writer: Writer): void {
  for (const [channel, { state, held }] of Object.entries(newcomer.channels)) {
    const former = record.channels[channel];
    if (state !== "queued" && !held) continue;
    if (former?.state === "queued" || former?.held || former?.dropped) {
      setDelivery(newcomer, channel, former, writer);
      setDelivery(record, channel, { state: "old", reason: `it is at ${newcomer.urls[0]}` }, writer);
    } else setDelivery(newcomer, channel, { state: "old", reason: `it was at ${record.urls[0]}` }, writer);
  }
}
