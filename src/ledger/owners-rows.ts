import type { Delivery, PostRecord } from "./ledger.ts";
import { type Row, rowKey } from "../formats/mapping.ts";
import type { Contents } from "./merge.ts";
import { type Author, tootDeliveries } from "./records.ts";
import { recordToot, rowKeysFor, Rows, type TootReference } from "./rows.ts";
import { statusIdIn } from "../formats/status-address.ts";

/** Takes the rows that the owner added or corrected into the ledger, and fills in their addresses. Returns their posts. */
export function followOwnersRows(
  contents: Contents,
  records: readonly PostRecord[],
  account: string,
  author: Author,
): PostRecord[] {
  setAsideReplacedRows(contents, records);
  const rows = new Rows(contents);
  const followed = records.filter((record) => {
    const own = record.channels[account];
    const found = record.urls.flatMap((url) => {
      const row = rows.for(url);
      return row ? [{ url, row, toot: tootOf(row, own) }] : [];
    });
    for (const { url, row, toot } of found) {
      const isRecorded = toot.statusId === own?.statusId;
      const filled = { ...toot, statusUrl: toot.statusUrl ?? own?.statusUrl, postedAt: toot.postedAt ?? own?.postedAt };
      if (isRecorded && !row.postUrl) rows.put(url, filled);
    }
    const known = tootDeliveries(record).map(({ statusId }) => statusId);
    const chosen = found.find(({ toot }) => !known.includes(toot.statusId));
    if (chosen)
      recordToot(rows, record, account, { ...chosen.toot, byOwner: true, reason: "its row in posts.csv" }, author);
    return chosen !== undefined;
  });
  rows.commit();
  return followed;
}

/** Where the owner has added a row for an address that had one, theirs stays. The other becomes a note. */
function setAsideReplacedRows(contents: Contents, records: readonly PostRecord[]): void {
  const { rows, notes } = contents.mapping;
  const byKey = new Map<string, Row[]>();
  for (const row of rows) byKey.set(rowKey(row), [...(byKey.get(rowKey(row)) ?? []), row]);
  if (byKey.size === rows.length && rows.every(({ postUrl }) => postUrl)) return;

  const replaced = new Set<Row>();
  for (const record of records) {
    const known = tootDeliveries(record).map(({ statusId }) => statusId);
    for (const url of record.urls) {
      const rivals = rowKeysFor(url).flatMap((key) => byKey.get(key) ?? []);
      const winner = rivals.find(({ statusId }) => !known.includes(statusId)) ?? rivals[0];
      for (const row of rivals) if (row !== winner) replaced.add(row);
    }
  }
  if (replaced.size === 0) return;
  const asNotes = [...replaced].map(
    (row) => `# replaced: ${row.statusUrl || row.statusId} for ${row.postUrl || row.slug}`,
  );
  contents.mapping = {
    ...contents.mapping,
    rows: rows.filter((row) => !replaced.has(row)),
    notes: [...notes, ...asNotes],
  };
}

/** The row's toot. Where the owner changed only the id or only the address, the other follows. */
function tootOf({ statusId, statusUrl, postedAt }: Row, recorded: Delivery | undefined): TootReference {
  const idInAddress = statusIdIn(statusUrl) ?? statusId;
  const date = Number.isNaN(Date.parse(postedAt)) ? undefined : postedAt;
  if (statusId === recorded?.statusId && statusUrl !== recorded.statusUrl && statusUrl) {
    return { statusId: idInAddress, statusUrl, postedAt: date };
  }
  return { statusId, statusUrl: statusUrl.replace(idInAddress, statusId) || undefined, postedAt: date };
}

/** A quick look that needs no address keys: whether any row says something that the ledger does not. */
export function hasUnrecordedRows({ ledger, mapping }: Contents): boolean {
  const recorded = new Map<string, PostRecord>();
  for (const record of ledger.posts) for (const url of record.urls) recorded.set(url, record);
  return mapping.rows.some(({ postUrl, statusId, statusUrl }) => {
    const deliveries = Object.values(recorded.get(postUrl)?.channels ?? {});
    return !deliveries.some((delivery) => delivery.statusId === statusId && (delivery.statusUrl ?? "") === statusUrl);
  });
}
