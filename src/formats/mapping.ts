// Reads a mapping file, such as posts.csv. The comments element shares this file, so it uses nothing of Node's.
import { dsvFormat } from "d3-dsv";
import { addressKey, candidateKeys, slugKey, slugOf } from "./address.ts";
import { isWebAddress, webUrl } from "./hosts.ts";
import { type MappingFormat, MASTODON_MAPPING } from "./mapping-formats.ts";

/** The mapping file that always exists. The others lie beside it. */
export const MAPPING_FILE = MASTODON_MAPPING.file;
export const MAPPING_HEADER = ["status_id", "slug", "post_url", "status_url", "posted_at"] as const;

/** A cell that the file leaves out is "". An address that is there is a valid `http` or `https` one. */
export interface Row {
  readonly statusId: string;
  readonly slug: string;
  readonly postUrl: string;
  readonly statusUrl: string;
  readonly postedAt: string;
  /** Cells of columns that the owner added. */
  readonly extra?: readonly string[];
}

export interface Mapping {
  readonly rows: readonly Row[];
  readonly extraColumns: readonly string[];
  /** Lines that are no row, such as a title or a `#` comment. */
  readonly notes: readonly string[];
}

/** A line that cannot be read. It is left out of the rows. */
export interface Damage {
  readonly line: number;
  readonly problem: string;
}

// One pattern for each of MAPPING_HEADER, matched against a name's letters.
const COLUMN_NAMES = [
  /^(?:status|mastodon|toot)?id$/,
  /^(?:blog|post)?slug$/,
  /^(?:post|blog)?url$/,
  /^(?:status|mastodon|toot)url$/,
  /^postedat$/,
];
const SPREADSHEET_NUMBER = /^\d[.,]\d+e\+?\d+$/i;

export function parseMapping(text: string, format: MappingFormat): Mapping & { readonly damage: readonly Damage[] } {
  const lines = splitLines(text);
  const headerAt = findHeader(lines, format);
  const header = lines[headerAt] ?? [];
  const named = COLUMN_NAMES.map((pattern) => header.findIndex((name) => pattern.test(letters(name))));
  const isNamed = named.filter((column) => column >= 0).length >= 2;
  const columns = isNamed ? named : COLUMN_NAMES.map((_, column) => column);
  const width = lines.reduce((widest, cells) => Math.max(widest, cells.findLastIndex(Boolean) + 1), 0);
  const extra = Array.from({ length: width }, (_, column) => column).filter(
    (column) => !columns.includes(column) && lines.some((cells) => cells[column]),
  );

  const rows: Row[] = [];
  const notes: string[] = [];
  const damage: Damage[] = [];
  lines.forEach((cells, index) => {
    if (index === headerAt || !cells.some(Boolean) || (cells[0] === header[0] && cells[1] === header[1])) return;
    if (index < headerAt || cells[0]?.startsWith("#")) {
      notes.push(cells.filter(Boolean).join(", "));
      return;
    }
    const pick = (column: number): string => cells[column] ?? "";
    const row = readRow(columns.map(pick), format);
    if (typeof row === "string") damage.push({ line: index + 1, problem: row });
    else rows.push(extra.length > 0 ? { ...row, extra: extra.map(pick) } : row);
  });
  return { rows, extraColumns: extra.map((column) => header[column] ?? ""), notes, damage };
}

function splitLines(text: string): string[][] {
  const body = text.replace(/^\ufeff/, "").replace(/^sep=.(?=[\r\n])/, "");
  const sample = body.slice(0, 2000).replace(/^#.*/gm, "");
  const delimiter = [",", ";", "\t", "|"].reduce((best, next) =>
    sample.split(next).length > sample.split(best).length ? next : best,
  );
  // The apostrophe is how a spreadsheet, and our own writer, keep a cell from being read as a formula or a number.
  return dsvFormat(delimiter).parseRows(body, (cells) =>
    cells.map((cell) => cell.trim().replace(/^"(.*)"$|^="(.*)"$|^'(?=[-=+@'"\d])/, "$1$2")),
  );
}

function letters(name: string): string {
  return name.toLowerCase().replace(/[^a-z]/g, "");
}

/** The last line with two names on it before the first toot, or -1. */
function findHeader(lines: readonly string[][], format: MappingFormat): number {
  const isToot = (cell: string): boolean => format.isId(cell) || SPREADSHEET_NUMBER.test(cell) || !!webUrl(cell);
  const firstRow = lines.findIndex((cells) => cells.some(isToot));
  const above = firstRow < 0 ? lines : lines.slice(0, firstRow);
  const known = above.findIndex((cells) => cells.some((name) => COLUMN_NAMES[0]?.test(letters(name))));
  return known >= 0 ? known : above.findIndex((cells) => cells.filter(Boolean).length > 1 && cells[0]?.[0] !== "#");
}

/** The row, or what is wrong with it. */
function readRow(cells: readonly string[], format: MappingFormat): Row | string {
  let [statusId = "", slug = "", postUrl = "", statusUrl = ""] = cells;
  if (cells.some((cell) => /[\r\n]/.test(cell))) return "a quotation mark is never closed";
  // People paste whole addresses into the first two columns.
  if (webUrl(statusId)) [statusId, statusUrl] = ["", statusId];
  if (!postUrl && webUrl(slug)) [slug, postUrl] = [slugOf(slug), slug];
  for (const address of [postUrl, statusUrl]) {
    if (address && !isWebAddress(address)) return `"${address}" is not an address that starts with https://`;
  }
  const idInAddress = statusId && statusUrl.endsWith(statusId) ? statusId : format.idIn(statusUrl);
  const isRounded = SPREADSHEET_NUMBER.test(statusId);
  const lostItsLastDigits = /^\d{15}0+$/.test(statusId) && idInAddress?.startsWith(statusId.slice(0, 13));
  if (idInAddress && (!statusId || isRounded || lostItsLastDigits)) statusId = idInAddress;
  else if (isRounded) return `a spreadsheet has rounded the ${format.noun}'s id to ${statusId}`;
  if (!format.isId(statusId)) return `"${statusId}" is not a ${format.noun}'s id`;
  if (!slug && !postUrl) return "it names no post";
  return { statusId, slug, postUrl, statusUrl, postedAt: cells[4] ?? "" };
}

/** What a row is about: one post, by its address or else by its slug. */
export function rowKey(row: Row): string {
  return row.postUrl ? addressKey(row.postUrl) : slugRowKey(row.slug);
}

export function slugRowKey(slug: string): string {
  return `slug ${slugKey(slug)}`;
}

/** Rows by `rowKey`. Of two rows for one post the upper one counts. */
export function indexRows(rows: readonly Row[]): Map<string, Row> {
  return new Map(rows.toReversed().map((row) => [rowKey(row), row]));
}

/** The row for a page that a reader has opened. */
export function rowForPage(index: ReadonlyMap<string, Row>, pageAddress: string): Row | undefined {
  return [...candidateKeys(pageAddress), slugRowKey(slugOf(pageAddress))].map((key) => index.get(key)).find(Boolean);
}
