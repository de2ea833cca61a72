// Keeps posts.csv and the ledger in step. The file says which toot a post has; the ledger says that it has had one.
import { addressKey, pathKey, slugOf } from "../formats/address.ts";
import type { Delivery, PostRecord } from "./ledger.ts";
import { indexRows, type Row, rowKey, slugRowKey } from "../formats/mapping.ts";
import type { Contents } from "./merge.ts";
import { type Author, setDelivery } from "./records.ts";

export interface TootReference {
  readonly statusId: string;
  readonly statusUrl?: string;
  readonly postedAt?: string;
}

/** The keys of the rows that can stand for an address. A slug has only the path, so it cannot name `?p=1` or `#a`. */
export function rowKeysFor(url: string): string[] {
  return /[?#]/.test(url) && /[?#]/.test(pathKey(url)) ? [addressKey(url)] : [addressKey(url), slugRowKey(slugOf(url))];
}

/** The rows of posts.csv, to look up and change many at once. `commit` puts them back. */
export class Rows {
  readonly #contents: Contents;
  #built: Map<string, Row> | undefined;
  readonly #replaced = new Map<Row, Row>();
  readonly #added: Row[] = [];

  constructor(contents: Contents) {
    this.#contents = contents;
  }

  get #index(): Map<string, Row> {
    return (this.#built ??= indexRows(this.#contents.mapping.rows));
  }

  for(url: string): Row | undefined {
    if (this.#index.size === 0) return undefined;
    return rowKeysFor(url)
      .map((key) => this.#index.get(key))
      .find(Boolean);
  }

  /** Sets an address's toot, in its row or in a new one. */
  put(url: string, { statusId, statusUrl = "", postedAt = "" }: TootReference): void {
    const old = this.for(url);
    const row = {
      ...old,
      statusId,
      slug: old?.postUrl ? old.slug : slugOf(url),
      postUrl: old?.postUrl || url,
      statusUrl,
      postedAt,
    };
    if (old) this.#index.delete(rowKey(old));
    this.#index.set(rowKey(row), row);
    if (old) this.#replaced.set(old, row);
    else this.#added.unshift(row);
  }

  /** Gives each of a post's addresses a row, where it has none. */
  putMissing(record: PostRecord, toot: TootReference): void {
    for (const url of record.urls) if (!this.for(url)) this.put(url, toot);
  }

  commit(): void {
    if (this.#added.length + this.#replaced.size === 0) return;
    const newest = (row: Row): Row => {
      const next = this.#replaced.get(row);
      return next ? newest(next) : row;
    };
    const { mapping } = this.#contents;
    this.#contents.mapping = { ...mapping, rows: [...this.#added, ...mapping.rows].map(newest) };
  }
}

export function removeRowsOf(contents: Contents, statusId: string): void {
  contents.mapping = { ...contents.mapping, rows: contents.mapping.rows.filter((row) => row.statusId !== statusId) };
}

/** Records a post's toot in both files. A row with another account's toot stays, unless the owner chose this one. */
export function recordToot(
  rows: Rows,
  record: PostRecord,
  account: string,
  toot: TootReference & Pick<Delivery, "byOwner" | "reason" | "wrote">,
  author: Author,
): void {
  const replaced = record.channels[account]?.statusId;
  setDelivery(record, account, { ...toot, state: "announced" }, author);
  for (const url of record.urls) {
    const row = rows.for(url);
    if (!row || row.statusId === replaced || row.statusId === toot.statusId || toot.byOwner) rows.put(url, toot);
  }
}
